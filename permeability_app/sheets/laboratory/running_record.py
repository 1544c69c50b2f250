"""A laboratory record whose readings have their own temperatures, as one that runs for days."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from django.utils.translation import gettext_lazy as _

from ...compute import water
from ..parts import Row, Rows
from ..timeline import Timeline

READINGS = Rows(
    _("Readings"),
    _("Reading"),
    stopwatch=("time", "elapsed"),
    optional=("temperature", _("A temperature at each reading")),
)


class RunningRecord(Row):
    if TYPE_CHECKING:  # each kind declares these, in the order of its form
        temperature: float | None
        readings: list[Any]

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline.of(self.readings)

    @property
    def times(self) -> list[float]:
        """Of each point of its line, from the start."""
        return self.timeline.elapsed

    @cached_property
    def temperatures(self) -> np.ndarray | None:
        """At each point, if any reading has its own. One that lacks it takes the record's, or
        else lies between its neighbours."""
        given = [row.temperature for row in self.timeline.rows]
        if not any(given):
            return None
        given = [None] * (len(self.times) - len(given)) + given
        values, times = (
            np.array([value or self.temperature or 0 for value in given]),
            np.array(self.times),
        )
        return np.interp(times, times[values > 0], values[values > 0])

    @property
    def times_at_20(self) -> np.ndarray:
        """The times that its line is straight against, whatever the temperature did."""
        if self.temperatures is None:
            return np.array(self.times)
        return water.time_at_standard_temperature(np.array(self.times), self.temperatures)
