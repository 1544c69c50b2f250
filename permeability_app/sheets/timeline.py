"""Readings against time: their order, midnight, and the few that a plot needs."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ..compute.fitting import spread_indices
from .cautions import Caution
from .fields import Quantity
from .parts import counted, readable
from .problems import Json, Problem
from .typed.quantities import DAY, ClockTime, MinutesAndSeconds
from .typed.units import TIME

# An overnight wait is plausible. A longer one is more likely a slip in the hour.
LONGEST_NIGHT = 18 * 3600
EARLIEST_TIME_OF_DAY = 5
MOST_PLOTTED = 300
YEAR = 365 * DAY

Elapsed = Annotated[float, Quantity(gettext_lazy("Time"), TIME, "min", symbol="t", high=YEAR)]

CROSSES_MIDNIGHT = Caution(
    "crosses_midnight", gettext_lazy("The clock times were read as running past midnight.")
)


class Timeline(NamedTuple):
    """The rows that count, with their places on the sheet and their times in seconds."""

    places: list[int]
    rows: list[Any]
    times: list[float]

    @classmethod
    def of(cls, readings: Sequence[Any]) -> "Timeline":
        timeline, days = cls([], [], []), 0.0
        for index, row in counted(readings):
            if timeline.rows and _wraps(timeline.rows[-1].time, row.time):
                days += DAY
            timeline.places.append(index)
            timeline.rows.append(row)
            timeline.times.append(row.time + days)
        return timeline

    @property
    def crosses_midnight(self) -> bool:
        return bool(self.rows) and self.times[-1] != self.rows[-1].time

    @property
    def starts_on_the_clock(self) -> bool:
        """Few tests wait an hour for their first reading, so such a time is likely one of day."""
        return isinstance(self.rows[0].time, ClockTime) and self.times[0] >= 3600

    def check(self, least: int = 2) -> Iterator[Problem]:
        if len(self.rows) < least:
            yield Problem("readings", _("More readings are needed."), missing=True)
        is_unclear = all(isinstance(row.time, MinutesAndSeconds) for row in self.rows)
        if is_unclear and len(self.rows) > 1 and self.times[0] >= EARLIEST_TIME_OF_DAY * 60:
            message = _(
                "Are these times of day? Then set the unit to h. If they are minutes and seconds, "
                "add the reading at time zero."
            )
            yield Problem(f"readings.{self.places[0]}.time", message)
        for place, before, time in zip(self.places[1:], self.times, self.times[1:], strict=False):
            if time - before < 1e-6:
                message = _("This must be later than the reading before it.")
                yield Problem(f"readings.{place}.time", message)

    def excluded(self, readings: Sequence[Any]) -> list[tuple[float, Any]]:
        """The excluded rows that have values, each with its time on this timeline."""
        if len(readings) == len(self.rows):
            return []
        found, days, last = [], 0.0, None
        for _index, row in readable(readings):
            today = days + (DAY if last is not None and _wraps(last, row.time) else 0.0)
            if row.exclude:
                found.append((row.time + today, row))
            else:
                days, last = today, row.time
        return found


def _wraps(before: float, after: float) -> bool:
    both_clock = isinstance(before, ClockTime) and isinstance(after, ClockTime)
    # 12:00 and then 1:00 is a twelve-hour clock, not a night.
    return both_clock and before >= 13 * 3600 and after + DAY - before <= LONGEST_NIGHT


def plotted(**columns: Sequence[float] | np.ndarray) -> Json:
    """Equal-length columns, thinned so that a logger's day does not swell the result."""
    keep = spread_indices(len(next(iter(columns.values()))), MOST_PLOTTED)
    return {name: [float(values[index]) for index in keep] for name, values in columns.items()}
