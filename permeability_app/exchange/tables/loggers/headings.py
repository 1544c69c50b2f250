"""What a logger's headings, and the lines above them, say about its columns."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from ....language.letters import fold
from ....sheets.fields import Field, Quantity, RecordTime
from ....sheets.typed.units import FOOT, INCH, LENGTH, PRESSURE, Dimension, Unit
from ..grid import Grid

METRE_OF_WATER = 9806.65  # Pa; loggers' makers use water at 4 °C
_MERCURY = 133322.387415  # Pa in a metre of it
_PASCALS = {unit.name: unit.factor for unit in PRESSURE.units}
PRESSURES = (
    *(
        replace(unit, factor=unit.factor / METRE_OF_WATER)
        for unit in PRESSURE.units
        if unit.name not in ("mH2O", "psi")
    ),
    Unit("psi", _PASCALS["psi"] / METRE_OF_WATER, "psia|psig"),
    Unit("hPa", 100 / METRE_OF_WATER),
    Unit("mmHg", 1e-3 * _MERCURY / METRE_OF_WATER),
    Unit("inHg", INCH * _MERCURY / METRE_OF_WATER),
    Unit("mH2O", 1.0, "m water|mWC|mWS|متر آب"),
    Unit("cmH2O", 1e-2, "cm water|cmWC|cmWS"),
    Unit("mmH2O", 1e-3, "mm water|mmWC"),
    Unit("ftH2O", FOOT, "ft water"),
    Unit("inH2O", INCH, "in water|inWC"),
)
WATER_COLUMN = Dimension(LENGTH.noun, (*LENGTH.units, *PRESSURES))
WATER_FIELDS = ("level", "drawdown", "head")
DISPLACEMENT = "displacement"  # a field that a level can fill instead, when it has no datum

# What a column of levels can hold.
DEPTH, HEIGHT, ABSOLUTE = "depth", "height", "absolute"
GROUND = "depth-below-ground"
DRAWDOWN, NEGATIVE = "drawdown", "negative-drawdown"
LEVEL, SOME_PRESSURE, AIR = "level", "pressure", "air"  # the first two leave the question open

_SAYS = {
    AIR: r"baro|atmos|air ?pres|فشار هوا",
    DRAWDOWN: r"^(drawdown|dd|s|افت)\b",
    GROUND: r"bgl\b|b\.g\.l|below (the )?ground|از سطح زمین",
    DEPTH: r"depth ?to ?(ground ?)?water|dtw\b|^dip$|\bbtoc\b|below (the )?(top|casing|toc)"
    r"|عمق (تا )?سطح آب",
    ABSOLUTE: r"abs(olute)? ?pres|pres\w* ?abs|psia\b|فشار مطلق",
    HEIGHT: r"above (the )?(sensor|transducer|logger|probe)|^sensor depth|water column"
    r"|^submergence|(gauge|gage|vented|diff\w*) ?pres|psig\b|ارتفاع آب (روی|بالای)",
    SOME_PRESSURE: r"^(water )?(pres(s|sure)?|فشار( آب)?)\b",
    LEVEL: r"^((ground)?water ?)?(level|lvl|wl|depth|head|height)\b|^(تراز|سطح|ارتفاع|عمق) آب",
}
_SERIAL = re.compile(r"\s*\((?:LGR |SEN |LBL:|#?\d{3})[^()]*\)?")
_ZONE = re.compile(
    r"[\s,(-]*\b(?:GMT|UTC)\s*(?:([-+])(\d\d?)(?::?(\d\d))?)?\)?$|\s*\((?:[A-Z]{1,3}[SD]T|CET)\)$"
)
_MAKERS_LINE = re.compile("^Serial_number:|Level Measurement Mode|^Log Data:|^Location Properties")
_UNIT_LINE = re.compile(r"(.{0,40}?)\bunits?\s*[:=]\s*(\S.{0,20})", re.I)


def water_field(fields: Mapping[str, Field]) -> str:
    """The field of a record that a logger's level can fill, if there is one."""
    is_record = isinstance(fields.get("time"), RecordTime)
    return next((name for name in WATER_FIELDS if is_record and name in fields), "")


def as_logged(fields: Mapping[str, Field]) -> Mapping[str, Field]:
    """The same fields, with one that takes a level as any logger might give it."""
    declared = fields.get(name := water_field(fields))
    if not isinstance(declared, Quantity):
        return fields
    return {**fields, name: replace(declared, dimension=WATER_COLUMN, low=-1e5, high=1e5)}


def plain(heading: str) -> str:
    """Without the serial number and the time zone, and with a mangled degree sign mended."""
    heading = re.sub(r"(?:Â°|\ufffd|ï¿½|\*)(?=[CF]\b)", "°", heading[:120].strip())
    return _ZONE.sub("", _SERIAL.sub("", heading)).strip()


def utc_offset(heading: str) -> float | None:
    """In seconds, from a heading such as "Date Time, GMT+01:00"."""
    zone = _ZONE.search(heading[:120].strip())
    if not zone or not re.search("GMT|UTC", zone[0]):
        return None
    sign, hours, minutes = zone.groups("0")
    return (-1 if sign == "-" else 1) * (3600.0 * int(hours) + 60 * int(minutes))


def level_said_by(heading: str) -> str:
    words = fold(plain(heading)).replace("_", " ").lstrip("#% ")
    return next((meaning for meaning, pattern in _SAYS.items() if re.search(pattern, words)), "")


def is_divers(rows_above: list[list[str]]) -> bool:
    """A Diver is sealed, so its pressure is always absolute."""
    return any(re.search(r"instrument type.*diver", fold(" ".join(row))) for row in rows_above)


def is_loggers_own(grid: Grid, rows_above: list[list[str]]) -> bool:
    """Whether this is Solinst's, Diver's or In-Situ's own file. Even "Depth" is a height there."""
    is_laid_out_again = bool(grid.encoding) and not grid.delimiter
    return is_laid_out_again or any(_MAKERS_LINE.search(" ".join(row[:3])) for row in rows_above)


def stated_units(rows_above: list[list[str]]) -> Iterator[tuple[str, str]]:
    """Each unit that stands above a table, after the name of what it is for, if that is given."""
    before = ""
    for row in rows_above:
        line = " ".join(cell.strip() for cell in row[:4] if cell.strip())[:80]
        if stated := _UNIT_LINE.fullmatch(line):
            yield stated[1].strip() or before, plain(stated[2])
        before = line or before
