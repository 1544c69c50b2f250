"""Which field a column's heading means, and in what unit."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from ...language.letters import fold
from ...language.script import writing_in
from ...sheets.fields import Field, Number, Quantity, RecordTime
from ...sheets.parts import OneOf
from ...sheets.typed.units import DIMENSIONS, TIME
from .doubts import is_elapsed
from .loggers import headings as logged
from .minutes import SAYS_MINUTES
from .split_times import MILLISECOND

IGNORE = "-"
DATE = "_date"  # the day of a time that stands in another column
PARENT = "_parent"  # the column that says which record or well a reading is of
SUBJECT = "_subject"  # a column that names the sample or the hole, of which one must be chosen
MILLISECONDS = "_ms"
REST = "_rest"  # the seconds beside a column of whole minutes, or the minutes beside hours
CLOCK = "_clock"  # dates and times beside a column of the time elapsed
HELPERS = (
    DATE,
    MILLISECONDS,
    REST,
    CLOCK,
    SUBJECT,
    IGNORE,
)  # what a column can be, other than a field

_OTHER_NAMES = {
    "time": "elapsed|elapsed time|et|time elapsed|duration|timestamp|date time|datetime"
    "|date and time|unix time|epoch|clock|clock time|t"
    "|time since start|time since start of stage|time since start of test"
    "|مدت|ساعت|زمان سپری شده|تاریخ و ساعت|تاریخ و زمان",
    "duration": "time|t|interval|زمان",
    "head": "head loss|head difference|water head|height|level|water level|بار|ارتفاع آب",
    "volume": "vol|w|q|outflow|water|cumulative volume|quantity|حجم|حجم آب",
    "temperature": "temp|water temperature|water temp|دمای آب",
    "head_start": "initial head|start head|بار آبی اولیه",
    "head_end": "final head|end head|بار آبی نهایی",
    "drop": "dh|fall|افت",
    "drawdown": "افت",
    "displacement": "disp|drawdown|change|head change|change in head|level change|excess head"
    "|residual head|افت|تغییر سطح آب",
    "level": "depth|depth to water|water depth|عمق آب",
    "meter": "meter reading|قرائت کنتور",
    "size": "sieve|particle size|aperture|الک",
    "passing": "percent passing|finer|percent finer|عبوری",
    "exclude": "excluded",
    "name": "id|no|number|نام|شماره|sample|sample id|sample ref|نمونه",
    PARENT: "piezometer|observation well|well no|stage no|stage number|پیزومتر",
    "borehole": "hole|hole no|hole id|bh|bh no|bh id|borehole ref"
    "|borehole id|borehole no|location|loca id|شماره گمانه",
    "depth": "top|depth from|from|عمق",
    "base": "bottom|depth to|to",
    "description": "soil|توصیف|شرح",
    "test": "tests|test type|type of test|test required|tests required|testing|نوع آزمایش|آزمایش‌ها",
    "due": "due by|date due|required by|date required|deadline|مهلت|موعد|تاریخ تحویل|سررسید",
    "assignee": "technician|assigned|کاردان|مسئول",
    "instructions": "remarks|notes|comments|توضیحات|ملاحظات",
    "easting": "x",
    "northing": "y",
    "ground_level": "z|elevation|level|رقوم",
    DATE: "date|day|تاریخ",
    MILLISECONDS: "|".join(MILLISECOND),
    SUBJECT: "sample|sample id|sample no|sample ref|sample name|specimen|specimen id|specimen no"
    "|borehole|borehole id|borehole no|hole|hole id|bh|bh no|well|well id|well name|location"
    "|نمونه|شماره نمونه|گمانه|شماره گمانه",
    IGNORE: "|no|nr|n|row|index|id|record|rec|scan|reading|trial|point|test|ردیف|شماره|نوبت|قرائت",
}
_TIERED = {  # what a word means under "Head" or "Manometer"
    "head_start": "start|initial|first|ابتدا|اولیه|شروع",
    "head_end": "end|final|last|انتها|نهایی|پایان",
    "meter_start": "start|initial|ابتدا|شروع",
    "meter_end": "end|final|انتها|پایان",
    "head": "difference|diff|loss|اختلاف",
}
_DATUM = re.compile(r"(?<=[mt]) ?(bgl|btoc|b\.g\.l\.?)$", re.I)  # the heading's words deal with it
_ANY_DIMENSION = (*DIMENSIONS, logged.WATER_COLUMN)
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*(?:\([^()]*\))?)[)\]]\s*:?")


class Meaning(NamedTuple):
    field: str = ""  # empty: not understood
    unit: str = ""


def key_of(name: str) -> str:
    return re.sub(r"[\W_]+", "", fold(name).replace("ٔ", ""))


def names_of(label: object) -> set[str]:
    """A label's keys in both languages."""
    keys = set()
    for language in ("en", "fa"):
        with writing_in(language):
            keys.add(key_of(str(label)))
    return keys


def unit_in(text: str, field: Field | None = None) -> str:
    """The name of the unit that `text` spells, if any: of this field's, or of any."""
    text = _DATUM.sub("", logged.plain(text).strip("()[]"))
    if SAYS_MINUTES.fullmatch(fold(text)):
        text = "min"
    text = {"hh:mm": "h", "h:mm": "h"}.get(text.lower(), text)
    if text in ("%", "٪", "درصد"):
        return "%" if not field or isinstance(field, Number) else ""
    dimensions = (
        (field.dimension,) if isinstance(field, Quantity) else () if field else _ANY_DIMENSION
    )
    return next((unit.name for each in dimensions if (unit := each.find(text))), "")


class Vocabulary:
    """What a table's columns can be called. Our own labels outrank symbols and other names."""

    def __init__(self, fields: Mapping[str, Field], alternatives: Sequence[OneOf] = ()) -> None:
        self.fields, self.alternatives = fields, alternatives
        self.own = {name: {key_of(name), *names_of(field.label)} for name, field in fields.items()}
        for name, field in fields.items():
            self.own[name] |= {each + key_of(field.symbol) for each in self.own[name]}
        self.is_record = isinstance(fields.get("time"), RecordTime)
        # Such a table is of one test, and has a number in nearly every cell.
        self.is_of_readings = not {"time", "duration", "passing"}.isdisjoint(fields)
        self.water = logged.water_field(fields)
        self.known: dict[tuple[str, str], Meaning] = {}
        extra = [DATE] * ("time" in fields) + [MILLISECONDS] * self.is_record
        extra += [SUBJECT] * self.is_of_readings + [IGNORE]
        self.other = {
            name: set(map(key_of, _OTHER_NAMES[name].split("|")))
            for name in [*fields, *extra]
            if name in _OTHER_NAMES
        }
        for name, field in fields.items():
            if field.also_called:
                self.other.setdefault(name, set()).update(map(key_of, field.also_called.split("|")))
        if "easting" in fields:  # a table of boreholes
            self.other["name"] = set(
                map(key_of, f"id|no|نام|گمانه|borehole|{_OTHER_NAMES['borehole']}".split("|"))
            )

    def meaning(self, heading: str, below: str = "") -> Meaning:
        """`below` is the column's cell in a row of units."""
        if (heading, below) not in self.known:
            plain = logged.plain(unicodedata.normalize("NFKC", heading[:200])).lstrip("#% ")
            meant = self._named(plain, below)
            self.known[heading, below] = meant if meant.field else self._logged(plain, below)
        return self.known[heading, below]

    def is_usual_name(self, heading: str, below: str) -> bool:
        """Whether it is a name for the field itself, and not only one that a logger might use."""
        return bool(self._named(logged.plain(heading), below).field)

    def meaning_under(self, above: str, heading: str, below: str) -> Meaning:
        """A heading in the lower of two rows, such as "Start" under "Head (cm)"."""
        upper, upper_unit = _splits(above[:120])[-1]
        name, unit = _splits(heading[:120])[-1]
        unit = unit or below or upper_unit
        for words in (f"{name} {upper}", f"{upper} {name}", name):
            if (meant := self.meaning(words, unit)).field:
                return meant
        for field, words in _TIERED.items():
            is_above = any(key_of(upper) in key for key in self.own.get(field, ()))
            if is_above and key_of(name) in map(key_of, words.split("|")):
                return Meaning(field, unit_in(unit, self.fields[field]))
        return Meaning()

    def _logged(self, heading: str, below: str) -> Meaning:
        """Loggers have many names for a level, and head the time elapsed with its unit alone."""
        spelt = _splits(heading)[-1][1]
        unit = TIME.find(fold(heading).removeprefix("elapsed ").removeprefix("time in "))
        if self.is_record and unit and len(heading) > 2:
            return Meaning("time", unit.name)
        said = logged.level_said_by(heading)
        unsuited = ["", logged.AIR, logged.DRAWDOWN]
        unsuited += [logged.DEPTH, logged.GROUND, logged.LEVEL] * (
            self.water == "head"
        )  # it could be the drop
        if not self.water or said in unsuited:
            return Meaning()
        unit_name = unit_in(spelt or below, self.fields[self.water])
        is_other_measure = not unit_name and unit_in(spelt or below)
        return Meaning() if is_other_measure else Meaning(self.water, unit_name)

    def _named(self, heading: str, below: str) -> Meaning:
        for name, spelt in _splits(heading):
            spelt = spelt or below
            for each in self._candidates(name):
                field = self.fields.get(each)
                unit = unit_in(spelt, field) if field else ""
                if unit or not unit_in(spelt) or not field:
                    # A unit that is not known stays as it is spelt, to be refused by name.
                    is_unknown = isinstance(field, Quantity) and not re.search("[:-]", spelt)
                    return Meaning(each, unit or (spelt.strip("()[] ") if is_unknown else ""))
        return Meaning()

    def unit_for(self, name: str, heading: str, below: str) -> str:
        """The unit in a heading, once someone has said which field it is."""
        spelt = _splits(logged.plain(heading))[-1][1] or below
        return unit_in(spelt, self.fields[name]) if name in self.fields else ""

    def could_be(self, heading: str, cells: list[str], unfilled: set[str]) -> bool:
        """Whether an unknown column might be one of these fields, misspelt or otherwise named.

        Remarks and a logger's battery voltage cannot be, and are passed over with a note.
        """
        name, unit = _splits(logged.plain(heading))[-1]
        if get_close_matches(
            key_of(name), [key for each in unfilled for key in self.own[each]], cutoff=0.7
        ):
            return True
        if not any(re.match(r"\W*\d", cell) for cell in cells):
            return False
        numeric = [
            self.fields[each]
            for each in unfilled
            if isinstance(self.fields[each], Number | Quantity)
            # A record needs no temperatures, so only a column in degrees could be them.
            and (unit or each != "temperature" or not is_elapsed(self.fields.get("time")))
        ]
        return any(not unit or unit_in(unit, field) for field in numeric)

    def _candidates(self, name: str) -> list[str]:
        key, symbols = (
            key_of(name),
            {n: f.symbol.replace("_", "") for n, f in self.fields.items() if f.symbol},
        )
        return [
            *(each for each, keys in self.own.items() if key in keys),
            *(each for each, symbol in symbols.items() if symbol == name.replace("_", "").strip()),
            *(each for each, symbol in symbols.items() if key_of(symbol) == key),
            *(each for each, keys in self.other.items() if key in keys),
        ]


def _splits(heading: str) -> list[tuple[str, str]]:
    """The ways in which a heading could be a name and a unit."""
    if bracketed := _BRACKETED.fullmatch(heading):
        return [(bracketed[1], bracketed[2])]
    cuts = [
        (heading[: cut.start()], heading[cut.end() :])
        for cut in re.finditer(r"\s*(?:,|/|_| in |\s)\s*", heading)
    ]
    return [(heading, ""), *((name, unit) for name, unit in cuts if unit_in(unit))]
