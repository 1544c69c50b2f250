"""The values of an AGS row, in SI. One that cannot be read is left out, and the plan says so."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, time

from django.utils.translation import gettext as _

from ...language.script import figure, isolated, listed
from ...sheets.fields import Quantity
from ...sheets.typed import Unreadable
from ...sheets.typed.dates import read_date
from ...sheets.typed.numbers import read_number
from ...sheets.typed.units import FLOW, LENGTH, TIME
from .parsing import Row
from .speeds import PERMEABILITY, Speed, read_speed, split_bound

__all__ = ["DEPTH", "DISCHARGE", "DISTANCE", "ELAPSED", "LEVEL", "PERMEABILITY", "Values"]

DEPTH = Quantity("", LENGTH, "m", high=10_000)
LEVEL = Quantity("", LENGTH, "m", low=-10_000, high=10_000)  # water may stand above the ground
DISTANCE = Quantity("", LENGTH, "m", high=1e5)
ELAPSED = Quantity("", TIME, "s", high=1e8)
DISCHARGE = Quantity("", FLOW, "L/s", low=-100, high=100)

MOST_LINES_NAMED = 8
FASTEST_GROUND = 1.0  # m/s, which only clean coarse gravel reaches
_SPELLINGS = {"degrees": "deg", "deg C": "degC", "oC": "degC"}
_BELOW_GROUND = re.compile(r"(m|ft) ?\(?b\.?g\.?l\.?\)?", re.I)
# Ordnance, Principal, Chart and Australian Height Datum, and sea level.
_ABOVE_A_DATUM = re.compile(r"(m|ft) ?\(?(a?\.?[opc]\.?d\.?n?|ahd|a?m?sl|rl)\)?", re.I)
_LEVELS = ("LOCA_GL", "LOCA_LOCZ")


class Values:
    def __init__(self, skipped: list[str]) -> None:
        self.skipped = skipped
        self._noted: dict[tuple[str, str], dict[int, None]] = defaultdict(dict)

    def skip(self, row: Row, reason: object, heading: str = "") -> None:
        words = {"where": heading or row.group.name, "line": figure(row.line), "reason": reason}
        self.skipped.append(_("%(where)s, line %(line)s: %(reason)s") % words)

    def note(self, row: Row, sentence: str, heading: str = "") -> None:
        """Say what was guessed. Rows of which the same is said share one note."""
        self._noted[heading or row.group.name, sentence][row.line] = None

    def notes(self) -> Iterator[str]:
        for (where, sentence), lines in self._noted.items():
            named = listed([figure(line) for line in sorted(lines)[:MOST_LINES_NAMED]])
            more = len(lines) - MOST_LINES_NAMED
            if len(lines) == 1:
                message = _("%(where)s, line %(line)s: %(reason)s")
            elif more > 0:
                message = _("%(where)s, lines %(line)s and %(more)s more: %(reason)s")
            else:
                message = _("%(where)s, lines %(line)s: %(reason)s")
            yield message % {
                "where": where,
                "line": named,
                "more": figure(more),
                "reason": sentence,
            }

    def measure(self, row: Row, heading: str, quantity: Quantity = DEPTH) -> float | None:
        """In the unit that the file states, or else the dictionary's."""
        if not (text := row[heading].strip().lstrip("#")):  # "#" marks an assumed value
            return None
        unit = row.group.units.get(heading, "").strip() or quantity.unit
        # A depth that is given above a datum is no depth, so its unit stays unknown.
        if plain := (_ABOVE_A_DATUM if heading in _LEVELS else _BELOW_GROUND).fullmatch(unit):
            unit = plain[1]
        try:
            return float(f"{quantity.read(f'{text} {_SPELLINGS.get(unit, unit)}', {}):.13g}")
        except Unreadable as error:
            self.skip(row, error, heading)
            return None

    def speed(self, row: Row, heading: str) -> Speed | None:
        """Read a permeability or an infiltration rate, which may be only a limit."""
        if not (text := row[heading].strip()):
            return None
        unit = row.group.units.get(heading, "").strip()
        try:
            speed = read_speed(text, unit)
        except Unreadable as error:
            self.skip(row, error, heading)
            return None
        if not speed.value:  # the field was too narrow, or nothing was measured
            self.note(row, _("A value of zero was taken to mean that there is no value."), heading)
            return None
        if not unit and not re.search(r"/|s\W?-1", text):
            self.note(row, _("No unit is given, so the value was taken to be in m/s."), heading)
        if speed.is_unclear:
            sentence = _("A value such as 10E-8 was read as 1E-7. Check that 1E-8 was not meant.")
            self.note(row, sentence, heading)
        if speed.value > FASTEST_GROUND:
            sentence = _("The value is over 1 m/s. Check whether its power of ten is missing.")
            self.note(row, sentence, heading)
        return speed

    def permeability(self, row: Row, heading: str) -> float | None:
        """Return nothing for a limit, which is no value."""
        speed = self.speed(row, heading)
        return speed.value if speed and not speed.bound else None

    def number(self, row: Row, heading: str) -> float | None:
        _bound, text = split_bound(row[heading].strip())
        try:
            return read_number(text.lstrip("#= ")) if row[heading].strip() else None
        except Unreadable as error:
            self.skip(row, error, heading)
            return None

    def day(self, row: Row, heading: str) -> date | None:
        text = re.split("[T ]", row[heading].strip())[0]
        order = "mdy" if row.group.units.get(heading, "").lower().startswith("mm") else "dmy"
        try:
            return read_date(text, order) if text else None
        except Unreadable as error:
            self.skip(row, error, heading)
            return None

    def bound(self, row: Row, heading: str) -> str:
        """ "<" or ">", if its number is only a limit."""
        return split_bound(row[heading].strip())[0]

    def moment(self, row: Row, heading: str) -> str:
        clock = re.split("[T ]", row[heading].strip(), maxsplit=1)[1:] or ["00:00"]
        if not (day := self.day(row, heading)):
            return ""
        try:
            return datetime.combine(
                day, time.fromisoformat(re.sub(r"^(?=\d:)", "0", clock[0])), None
            ).isoformat()
        except ValueError:
            self.skip(
                row, _("“%(text)s” is not a time.") % {"text": isolated(row[heading][:40])}, heading
            )
            return ""

    def seconds(self, row: Row, heading: str) -> float | None:
        if not (text := row[heading].strip()):
            return None
        unit = row.group.units.get(heading, "").strip().lower()
        unit = (
            "min"
            if unit.startswith("mm:")
            else "h"
            if ":" in unit or (not unit and ":" in text)
            else unit
        )
        try:
            return ELAPSED.read(text if text.count(":") > 1 else f"{text} {unit}", {})
        except Unreadable as error:
            self.skip(row, error, heading)
            return None
