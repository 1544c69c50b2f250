"""Readings against time: their order, midnight, and the few that a plot needs."""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import Annotated, Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ..compute.fitting import spread_indices
from .cautions import Caution
from .fields import RecordTime
from .parts import counted, readable
from .problems import Problem
from .typed.quantities import DAY, ClockTime, MinutesAndSeconds, Moment
from .typed.units import TIME

# An overnight wait is plausible. A longer one is more likely a slip in the hour.
LONGEST_NIGHT = 18 * 3600
BEFORE_THE_START = 6 * 3600
EARLIEST_TIME_OF_DAY = 5
MOST_PLOTTED = 300
YEAR = 365 * DAY

READING_TIME = RecordTime(gettext_lazy("Time"), TIME, "min", symbol="t", high=YEAR)
Elapsed = Annotated[float, READING_TIME]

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
    def is_dated(self) -> bool:
        return bool(self.rows) and isinstance(self.rows[0].time, Moment)

    @property
    def is_mixed(self) -> bool:
        """Whether some readings have a date and others none."""
        return len({isinstance(row.time, Moment) for row in self.rows}) > 1

    @property
    def starts_on_the_clock(self) -> bool:
        """Few tests wait an hour for their first reading, so such a time is likely one of day."""
        return isinstance(self.rows[0].time, ClockTime | Moment) and self.times[0] >= 3600

    @property
    def elapsed(self) -> list[float]:
        """The times from the start, which is the first reading if they were read off a clock."""
        start = self.times[0] if self.starts_on_the_clock else 0.0
        return [time - start for time in self.times]

    def since(self, start: float) -> list[float]:
        """Dates or times of day, as seconds from a start that is either."""
        if not (self.is_dated and isinstance(start, Moment)):
            # A first reading just before the start is the level at rest; long before, the next day.
            wait = self.times[0] % DAY - start % DAY
            if wait < -BEFORE_THE_START:
                wait += DAY
            elif self.is_dated and wait > DAY - BEFORE_THE_START:
                wait -= DAY
            start = self.times[0] - wait
        return [time - start for time in self.times]

    def check(self, least: int = 2) -> Iterator[Problem]:
        if len(self.rows) < least:
            yield Problem("readings", _("More readings are needed."), missing=True)
        if self.is_mixed:
            undated = (not isinstance(row.time, Moment) for row in self.rows)
            message = _("Other readings of this record have a date. Enter this one's date too.")
            for place in compress(self.places, undated):
                yield Problem(f"readings.{place}.time", message)
            return
        if self.is_dated and self.times[-1] - self.times[0] > YEAR:
            message = _("This is more than a year after the first reading. Check both dates.")
            yield Problem(f"readings.{self.places[-1]}.time", message)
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
                if self.starts_on_the_clock and not self.is_dated:
                    message += " " + _("If the test ran for days, enter the date with each time.")
                yield Problem(f"readings.{place}.time", message)

    def excluded(self, readings: Sequence[Any]) -> list[tuple[float, Any]]:
        """The excluded rows that have values, each with its time on this timeline."""
        if len(readings) == len(self.rows):
            return []
        found, days, last = [], 0.0, None
        for _index, row in readable(readings):
            today = days + (DAY if last is not None and _wraps(last, row.time) else 0.0)
            if not row.exclude:
                days, last = today, row.time
            elif isinstance(row.time, Moment) == self.is_dated:
                found.append((row.time + today, row))
        return found


def _wraps(before: float, after: float) -> bool:
    both_clock = isinstance(before, ClockTime) and isinstance(after, ClockTime)
    # 12:00 and then 1:00 is a twelve-hour clock, not a night.
    return both_clock and before >= 13 * 3600 and after + DAY - before <= LONGEST_NIGHT


def thinned(column: Sequence[float] | np.ndarray) -> list[float]:
    """Evenly spread values of a column, so that a logger's day does not swell the result."""
    return [float(column[index]) for index in spread_indices(len(column), MOST_PLOTTED)]


def plotted(**columns: Sequence[float] | np.ndarray) -> dict[str, list[float]]:
    """Columns of equal length, each thinned at the same rows."""
    return {name: thinned(column) for name, column in columns.items()}
