"""A number with its unit, and times as a stopwatch or a clock shows them."""

import re
from datetime import datetime, timedelta
from typing import NamedTuple

from django.utils.translation import gettext as _

from ...language.letters import fold, latin_digits
from ...language.script import isolated, listed
from . import Unreadable
from .numbers import PADDING, leading_number, slash_is_unclear, trim
from .units import DIMENSIONS, TIME, UNITS, Dimension, Unit

DAY = 86400.0
_EPOCH = datetime(1970, 1, 1)

_PLAIN = re.compile(r"(-?[0-9]{1,15}(?:\.[0-9]{1,20})?) (\S+)")
_COLONS = re.compile(r"([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9]))?([.,٫][0-9]+)?(?![0-9:.,])(.*)")


class ClockTime(float):
    """Seconds typed as hours and minutes: they may be a time of day, and so wrap at midnight."""


class MinutesAndSeconds(float):
    """Seconds typed like 9:30 min, which in a record could be a time of day in the wrong unit."""


class Moment(float):
    """A date with its time of day, as seconds on the laboratory's own clock from 1970."""

    @classmethod
    def of(cls, when: datetime) -> "Moment":
        return cls((when - _EPOCH).total_seconds())

    @property
    def when(self) -> datetime:
        return _EPOCH + timedelta(seconds=self)


class Measure(NamedTuple):
    si: float
    number: str
    unit: Unit


def read_quantity(typed: str, dimension: Dimension) -> float:
    """The value in SI. Loggers give 100,000 plain ones at a time, hence the short cut."""
    if (plain := _PLAIN.fullmatch(typed)) and (unit := dimension.by_name.get(plain[2])):
        return unit.to_si(float(plain[1]))
    return read_measure(typed, dimension).si


def read_measure(typed: str, dimension: Dimension, default: Unit | None = None) -> Measure:
    """Read a quantity. `default` is the unit printed beside the box, where there is one."""
    if dimension is TIME and ":" in typed:
        return _read_colons(trim(typed))
    number = leading_number(typed)
    unit = default if default and not number.rest else _unit(number.rest, dimension)
    if number.slashed and unit.name in ("in", "ft"):
        raise slash_is_unclear(typed)
    return Measure(unit.to_si(number.value), number.text, unit)


def _unit(spelling: str, dimension: Dimension) -> Unit:
    if unit := dimension.find(spelling):
        return unit
    words = {
        "unit": isolated(spelling),
        "wanted": dimension.noun,
        "examples": listed([isolated(unit.symbol) for unit in dimension.units[:3]]),
    }
    if not spelling:
        raise Unreadable(_("Add a unit of %(wanted)s, such as %(examples)s.") % words)
    if re.match("(gal|gallons?|گالن)($|/)|gpm$", fold(spelling)):
        raise Unreadable(_("Say which gallon: “US gal” or “imp gal”."))
    if other := next((each for each in DIMENSIONS if each.find(spelling)), None):
        raise Unreadable(
            _("“%(unit)s” measures %(found)s. Use a unit of %(wanted)s, such as %(examples)s.")
            % {**words, "found": other.noun}
        )
    raise Unreadable(_("“%(unit)s” is not a known unit. Use one such as %(examples)s.") % words)


def _read_colons(typed: str) -> Measure:
    match = _COLONS.fullmatch(latin_digits(typed))
    if not match:
        raise Unreadable(_("“%(text)s” is not a time.") % {"text": isolated(typed)})
    first, second, third, decimals, rest = match.groups("")
    rest = rest.strip(PADDING)
    unit = _unit(rest, TIME) if rest else UNITS["h" if third else "s"]
    if unit.name != "h" and (third or unit.name != "min"):
        raise Unreadable(
            _("Say what “%(text)s” counts: write it like 1:30 min, 1:30 h or 0:01:30.")
            % {"text": isolated(typed)}
        )
    parts = [part for part in (first, second, third) if part]
    parts[-1] += f".{decimals[1:]}" if decimals else ""
    seconds = sum(float(part) * (unit.factor / 60**place) for place, part in enumerate(parts))
    if int(first) < 24:
        seconds = ClockTime(seconds) if unit.name == "h" else MinutesAndSeconds(seconds)
    return Measure(seconds, ":".join(parts), unit)
