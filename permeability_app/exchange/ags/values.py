"""The values of an AGS row, in SI. One that cannot be read is left out, and the plan says so."""

import re
from datetime import date, datetime, time

from django.utils.translation import gettext as _

from ...language.script import figure, isolated
from ...sheets.fields import Quantity
from ...sheets.typed import Unreadable
from ...sheets.typed.dates import read_date
from ...sheets.typed.numbers import read_number
from ...sheets.typed.units import FLOW, LENGTH, TIME, VELOCITY
from .parsing import Row

DEPTH = Quantity("", LENGTH, "m", high=10_000)
LEVEL = Quantity("", LENGTH, "m", low=-10_000, high=10_000)  # water may stand above the ground
PERMEABILITY = Quantity("", VELOCITY, "m/s", high=100)
ELAPSED = Quantity("", TIME, "s", high=1e8)
DISCHARGE = Quantity("", FLOW, "L/s", low=-100, high=100)


class Values:
    def __init__(self, skipped: list[str]) -> None:
        self.skipped = skipped

    def skip(self, row: Row, reason: object, heading: str = "") -> None:
        words = {"where": heading or row.group.name, "line": figure(row.line), "reason": reason}
        self.skipped.append(_("%(where)s, line %(line)s: %(reason)s") % words)

    def measure(self, row: Row, heading: str, quantity: Quantity = DEPTH) -> float | None:
        """In the unit that the file states, or else the dictionary's."""
        if not (text := row[heading].strip().lstrip("#")):  # "#" marks an assumed value
            return None
        unit = row.group.units.get(heading, "").strip() or quantity.unit
        try:
            return float(f"{quantity.read(f'{text} {_SPELLINGS.get(unit, unit)}', {}):.13g}")
        except Unreadable as error:
            self.skip(row, error, heading)
            return None

    def permeability(self, row: Row, heading: str) -> float | None:
        """Zero means that the field was too narrow, or that nothing was measured."""
        return self.measure(row, heading, PERMEABILITY) or None

    def number(self, row: Row, heading: str) -> float | None:
        try:
            return (
                read_number(row[heading].strip().lstrip("#<>= ")) if row[heading].strip() else None
            )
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
        return row[heading].strip()[:1] if row[heading].strip().startswith(("<", ">")) else ""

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


_SPELLINGS = {"mOD": "m", "m OD": "m", "mAOD": "m", "mbgl": "m", "ms-1": "m/s", "degrees": "deg"}
