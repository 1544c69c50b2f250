"""A stage's readings or trials as intervals of flow, each of which gives one determination."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from ....compute.fitting import spread_indices
from ....compute.flexible_wall import MERCURY_HEAD
from ....compute.water import pressure_head
from ...doubts.cells import typed_at
from ...parts import Row, counted, readable
from ...problems import Problem
from ...timeline import MOST_PLOTTED
from .sheet import FlexibleWallSheet
from .stage import USUALLY_AVERAGED, Stage

FLICKER = 0.02  # of all that a column has moved


class Gauged(NamedTuple):
    """The water that has passed one end of the specimen at each reading, and the column read."""

    column: str
    volumes: np.ndarray


class Interval(NamedTuple):
    row: Row  # the trial, or the reading that ends it
    source: str
    since: str  # the path of the reading that starts it; empty for a trial
    elapsed: float  # at its end
    duration: float
    inflow: float | None
    outflow: float | None
    head_start: float
    head_end: float
    mean_head: float
    temperature: float | None


class Readings:
    """The columns of a stage's counted readings, in SI."""

    def __init__(self, sheet: FlexibleWallSheet, stage: Stage, path: str) -> None:
        self.sheet, self.stage, self.path = sheet, stage, path
        self.places, self.rows, _times = stage.timeline
        self.times = np.array(stage.timeline.elapsed)
        self.flowed = self._flowed()
        self.heads = self._heads()
        self.inflow = self._gauged("inflow", "inlet_level", -(sheet.inlet_area or 0))
        self.outflow = self._gauged("outflow", "outlet_level", sheet.outlet_area or 0)
        self.temperatures = self._temperatures()

    def path_of(self, index: int) -> str:
        return f"{self.path}.readings.{self.places[index]}"

    def cells(self, name: str) -> list[str]:
        return [f"{self.path}.readings.{place}.{name}" for place in self.places]

    def column(self, name: str) -> np.ndarray:
        """An empty cell repeats the one above it, and an empty column is all zeros."""
        values = np.array([getattr(row, name) for row in self.rows], dtype=float)
        given = np.flatnonzero(np.isfinite(values))
        if not len(given):
            return np.zeros(len(values))
        latest = np.searchsorted(given, np.arange(len(values)), side="right") - 1
        return values[given[np.maximum(latest, 0)]]

    def _flowed(self) -> np.ndarray:
        """Whether each step between two readings is free of a refill, even an excluded one."""
        refills = np.cumsum(
            [
                typed_at(self.sheet, f"{self.path}.readings.{place}.refilled") is True
                if row.spoilt
                else row.refilled
                for place, row in enumerate(self.stage.readings)
            ]
        )
        return np.diff(refills[self.places]) == 0

    def _heads(self) -> np.ndarray:
        if self.sheet.has_mercury:
            return MERCURY_HEAD * self.column("mercury_difference")
        levels = self.column("inlet_level") - self.column("outlet_level")
        if self.stage.reads("pressure_difference"):
            return levels + self.column("pressure_difference") * pressure_head(1)
        return levels + applied_head(self.stage)

    def _gauged(self, volume: str, level: str, area: float) -> Gauged | None:
        if self.stage.reads(volume):
            sign = -1 if self.sheet.counts_down in (volume, "both") else 1
            return Gauged(volume, sign * self.column(volume))
        levels = self.column(level)
        # A level that never moves is an overflow, unless the method needs it to move.
        if area and (np.ptp(levels) or self.sheet.method == "rising_tail"):
            return Gauged(level, area * levels)
        return None

    def _temperatures(self) -> np.ndarray | None:
        """A reading that has none takes the stage's, or else lies between its neighbours."""
        values = np.array([row.temperature or self.stage.temperature or 0 for row in self.rows])
        if not values.any():
            return None
        between = np.interp(self.times, self.times[values > 0], values[values > 0])
        return np.where(values > 0, values, between)

    def spans(self) -> list[tuple[int, int]]:
        """The first and last reading of each determination. None reaches across a refill."""
        shortest, times, spans = (self.stage.interval or 0) - 1e-6, self.times.tolist(), []
        start, filled = 0, 0
        for index, has_flowed in enumerate(self.flowed.tolist(), 1):
            if not has_flowed:
                start = filled = index
            elif times[index] - times[start] >= shortest:
                spans.append((start, index))
                start = index
        # The newest readings lengthen the last determination until they fill one of their own.
        last = len(times) - 1
        if spans and filled < start < last:
            spans[-1] = spans[-1][0], last
        return spans

    def interval(self, start: int, end: int) -> Interval:
        inflow, outflow = (
            float(side.volumes[end] - side.volumes[start]) if side else None
            for side in (self.inflow, self.outflow)
        )
        times = self.times[start : end + 1]

        def mean(column: np.ndarray) -> float:
            return float(np.trapezoid(column[start : end + 1], times) / np.ptp(times))

        return Interval(
            self.rows[end],
            self.path_of(end),
            self.path_of(start),
            float(times[-1]),
            float(np.ptp(times)),
            inflow,
            outflow,
            float(self.heads[start]),
            float(self.heads[end]),
            mean(self.heads),
            None if self.temperatures is None else round(mean(self.temperatures), 9),
        )

    def intervals(self) -> list[Interval]:
        """Those that are averaged, and as many of the earlier ones as a plot can show."""
        spans, count = self.spans(), self.stage.use_last or USUALLY_AVERAGED
        earlier = spans[:-count]
        shown = [earlier[index] for index in spread_indices(len(earlier), MOST_PLOTTED)]
        return [self.interval(*span) for span in (*shown, *spans[-count:])]

    def problems(self) -> Iterator[Problem]:
        """What makes the determinations that are averaged meaningless."""
        spans = self.spans()[-(self.stage.use_last or USUALLY_AVERAGED) :]
        if not spans:
            yield Problem(f"{self.path}.readings", _("More readings are needed."), missing=True)
        if idle := [index for span in spans for index in span if self.heads[index] <= 0]:
            yield self._no_head(idle[0])
            return
        for column, rising in self._progress():
            allowed = FLICKER * np.ptp(rising)
            ends = [end for start, end in spans if rising[start] - rising[end] > allowed]
            # A logger's steps are each too small to tell, but they all go the wrong way.
            steps = np.diff(rising) * self.flowed
            if not ends and spans and steps.max() <= allowed < -steps.sum() / 25:
                ends = [spans[-1][1]]
            for end in ends:
                yield Problem(f"{self.path_of(end)}.{column}", _goes_back(column))

    def _progress(self) -> Iterator[Gauged]:
        """Each column that measures the flow, turned so that it should rise."""
        sides = [side for side in (self.inflow, self.outflow) if side]
        yield from sides
        if self.sheet.method == "mercury_falling_head":
            yield Gauged("mercury_difference", -self.heads)

    def _no_head(self, index: int) -> Problem:
        message = _("The head at the inlet must be above that at the outlet.")
        if self.stage.reads("pressure_difference"):
            return Problem(f"{self.path_of(index)}.pressure_difference", message)
        if applied_head(self.stage) < 0 or not self.stage.reads("inlet_level"):
            return Problem(f"{self.path}.inlet_pressure", message)
        return Problem(f"{self.path_of(index)}.inlet_level", message)


def _goes_back(column: str) -> str:
    if column in ("inflow", "outflow"):
        return _(
            "This total goes back. Enter totals since the start, and tick “Refilled” after a "
            "refill. If this scale counts down, say so under “Burettes”."
        )
    if column == "outlet_level":
        return _(
            "The level falls here. Enter heights above one datum, and tick “Refilled” if the "
            "burette was emptied."
        )
    return _(
        "The level rises here. Enter heights above one datum, and tick “Refilled” after a refill."
    )


def applied_head(stage: Stage) -> float:
    return pressure_head((stage.inlet_pressure or 0) - (stage.outlet_pressure or 0))


def trial_intervals(stage: Stage, path: str) -> list[Interval]:
    """Every trial that can be read. One that is excluded adds no time to the plots."""
    intervals, elapsed = [], 0.0
    for index, trial in readable(stage.trials):
        head, time = trial.head or applied_head(stage), float(trial.time)
        elapsed += 0 if trial.exclude else time
        flows, temperature = (trial.inflow, trial.outflow), trial.temperature or stage.temperature
        source = f"{path}.trials.{index}"
        intervals.append(
            Interval(trial, source, "", elapsed, time, *flows, head, head, head, temperature)
        )
    return intervals


def trial_problems(stage: Stage, path: str) -> Iterator[Problem]:
    if applied_head(stage) <= 0 and any(not trial.head for _index, trial in counted(stage.trials)):
        message = _("The head at the inlet must be above that at the outlet.")
        yield Problem(f"{path}.inlet_pressure", message)
