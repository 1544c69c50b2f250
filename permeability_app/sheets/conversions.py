"""How a logger's figures became a record's readings. The sheet keeps it, and the report prints it.

It is stored as lines of `name=value; name=value`, so that it can be worded in either language.
"""

import re
from collections.abc import Iterator
from dataclasses import asdict, dataclass, fields
from typing import Annotated

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ..language.dates import reading_moment_in_words
from ..language.script import figure, isolated
from .elapsed import lists_in
from .fields import Text
from .parts import Part, holds_lists
from .problems import Json, join_path
from .typed import Unreadable
from .typed.dates import read_moment
from .typed.quantities import read_measure
from .typed.units import LENGTH

NOTABLE_DRIFT = 0.02  # m


@dataclass
class Conversion:
    file: str = ""
    holds: str = ""
    pressure_unit: str = ""
    barometer: str = ""
    tape_time: str = ""
    tape_level: str = ""
    sensor_depth: str = ""
    casing_height: str = ""
    check_time: str = ""  # of the later tape reading that differs most
    check_level: str = ""
    drift: str = ""  # the logger's depth less the tape's
    static_level: str = ""
    start: str = ""
    end: str = ""
    rest_time: str = ""  # of the level above which displacements are measured

    def as_line(self) -> str:
        values = {
            name: re.sub(r"[;\s\x00]+", " ", text)[:100] for name, text in asdict(self).items()
        }
        return "; ".join(f"{name}={text.strip()}" for name, text in values.items() if text.strip())

    @classmethod
    def of(cls, line: str) -> "Conversion | None":
        """None for a line that someone wrote in their own words."""
        pairs = [part.strip().partition("=") for part in line.split(";")]
        names = {field.name for field in fields(cls)}
        is_ours = all(name in names and equals for name, equals, _value in pairs)
        return cls(**{name: value for name, _equals, value in pairs}) if is_ours else None


@dataclass(frozen=True, eq=False, kw_only=True)
class ConversionText(Text):
    widget = "conversion"


LoggerConversion = Annotated[
    str | None, ConversionText(gettext_lazy("Conversion of the logger's record"), longest=20_000)
]


def conversion_in_words(text: str) -> str:
    lines = [(line.strip(), Conversion.of(line)) for line in text.splitlines() if line.strip()]
    return " ".join(" ".join(_sentences(ours)) if ours else line for line, ours in lines)


def has_signed_displacements(text: str | None) -> bool:
    """Whether an import wrote them, so that a positive one is above the static level."""
    return any(
        (ours := Conversion.of(line)) and ours.rest_time for line in (text or "").splitlines()
    )


def conversions_by_path(model: type[Part], sheet: Json) -> dict[str, str]:
    """Each conversion of a draft, in words."""
    holders = {"": sheet} | {
        f"{path}.{index}": row
        for path, inner, rows in lists_in(model, sheet, "")
        if holds_lists(inner)
        for index, row in enumerate(rows)
    }
    return {
        join_path(path, "conversion"): conversion_in_words(str(holder["conversion"]))
        for path, holder in holders.items()
        if isinstance(holder, dict) and holder.get("conversion")
    }


def _time(text: str) -> str:
    try:
        when = read_moment(text)
    except Unreadable:
        return figure(text)
    fraction = f"{when.microsecond / 1e6:.3f}".strip("0").rstrip(".")
    return reading_moment_in_words(when, bool(when.second or fraction)) + figure(fraction) * bool(
        fraction
    )


def _length(text: str) -> str:
    try:
        measure = read_measure(text, LENGTH)
    except Unreadable:
        return isolated(text)
    return figure(f"{measure.number}\u00a0{measure.unit.symbol}".replace("-", "−"))


def _sentences(done: Conversion) -> Iterator[str]:
    if done.file:
        yield _("The readings are from the file %(file)s.") % {"file": isolated(done.file)}
    if sentence := {
        "depth": _("The logger recorded the depth to water."),
        "height": _("The logger recorded the height of water above its sensor."),
        "absolute": _("The logger recorded absolute pressure."),
        "negative-drawdown": _("The logger's drawdowns were negative, so their sign was changed."),
    }.get(done.holds):
        yield sentence
    if done.pressure_unit and not done.pressure_unit.endswith("H2O"):
        yield _("A metre of water was taken as 9806.65 Pa.")
    if done.barometer:
        yield _("The air pressure in %(file)s was subtracted.") % {"file": isolated(done.barometer)}
    elif done.holds == "absolute":
        yield _("No barometer was used, so any change in air pressure remains in the readings.")
    if done.tape_level:
        words = {"level": _length(done.tape_level), "time": _time(done.tape_time)}
        yield _("The depths are tied to a tape reading of %(level)s at %(time)s.") % words
    if done.sensor_depth:
        words = {"depth": _length(done.sensor_depth)}
        yield _("The sensor was %(depth)s below the top of the casing.") % words
    if done.casing_height:
        words = {"height": _length(done.casing_height)}
        yield (
            _(
                "Depths were recorded below the ground, so the casing's height of %(height)s "
                "was added."
            )
            % words
        )
    if done.drift:
        yield drift_in_words(done)
    if done.static_level == "start":
        yield _("Drawdown is measured from the level at the start.")
    elif done.static_level:
        words = {"level": _length(done.static_level)}
        yield _("Drawdown is measured from a static level of %(level)s.") % words
    if done.rest_time:
        message = _("Displacement is the height above the level at %(time)s, taken as static.")
        yield message % {"time": _time(done.rest_time)}
    if done.start:
        yield _("Time zero is %(time)s on the logger's clock.") % {"time": _time(done.start)}
    if done.end:
        yield _("Readings after %(time)s were left out.") % {"time": _time(done.end)}


def drift_in_words(done: Conversion) -> str:
    size = done.drift.removeprefix("-")
    words = {
        "time": _time(done.check_time),
        "level": _length(done.check_level),
        "drift": _length(size),
    }
    sentence = (
        _("At %(time)s the tape read %(level)s, and the logger differed by %(drift)s.") % words
    )
    try:
        is_notable = read_measure(size, LENGTH).si > NOTABLE_DRIFT
    except Unreadable:
        is_notable = False
    notice = _("This drift is more than 20 mm, and has not been corrected.")
    return f"{sentence} {notice}" if is_notable else sentence
