"""A well's readings, its fitted curve and their derivatives, thinned to what a plot needs."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....compute.drawdown_derivative import within_a_period
from ....compute.pumping_rates import INSTANT, Schedule
from ....compute.well_models import Model, RecoveryLine
from ....compute.well_search import Readings
from ...timeline import MOST_PLOTTED
from .result import Derivative, Drawdowns, WellResult
from .sheet import PumpingSheet, Well
from .wells_doubts import fitted_span, in_the_fit

ALONG_A_CURVE = 40  # points
MOST_DERIVATIVES = 120


class Observed(NamedTuple):
    """One well's readings after the pump started, with drawdowns as the fit takes them."""

    place: int
    well: Well
    times: np.ndarray
    drawdowns: np.ndarray
    used: np.ndarray

    @property
    def to_fit(self) -> Readings:
        times = self.times[self.used]
        return Readings(self.well.distance, times, self.drawdowns[self.used], np.ones(len(times)))


def observed_in(sheet: PumpingSheet, index: int, well: Well) -> Observed:
    times, drawdowns = sheet.times_of(well), in_the_fit(sheet, well.drawdowns)
    pumped, (first, last) = times > INSTANT, fitted_span(sheet)
    times = times[pumped]
    return Observed(index, well, times, drawdowns[pumped], (times >= first) & (times <= last))


def well_result(
    observed: Observed, schedule: Schedule, model: Model | RecoveryLine | None
) -> WellResult:
    shown = _shown(observed.times, schedule)
    times, drawdowns, used = observed.times[shown], observed.drawdowns[shown], observed.used[shown]
    distance = observed.well.distance
    well: WellResult = {
        "source": f"wells.{observed.place}",
        "name": observed.well.name,
        "distance": distance,
        "readings_used": int(observed.used.sum()),
        "points": _points(times[used], drawdowns[used]),
        "unused_points": _points(times[~used], drawdowns[~used]),
    }
    if model and len(times):
        along = _along(times, schedule)
        if isinstance(model, RecoveryLine):
            along = along[schedule.period_of(along) == len(schedule.times) - 1]
        fitted = model.drawdown(observed.times, distance)
        well["curve"] = _points(along, model.drawdown(along, distance) if len(along) else along)
        well["residuals"] = (drawdowns - fitted[shown])[used].tolist()
        well["derivatives"] = list(_derivatives(observed, fitted, schedule))
    return well


def _points(times: np.ndarray, drawdowns: np.ndarray) -> Drawdowns:
    return {"time": times.tolist(), "drawdown": drawdowns.tolist()}


def _on_log_scale(times: np.ndarray, most: int) -> np.ndarray:
    """A logger's early readings fill half of a log plot, so thin evenly in log time."""
    if len(times) <= most:
        return np.arange(len(times))
    wanted = np.geomspace(times[0], times[-1], most)
    return np.unique(np.minimum(np.searchsorted(times, wanted), len(times) - 1))


def _shown(times: np.ndarray, schedule: Schedule) -> np.ndarray:
    if len(times) <= MOST_PLOTTED:
        return np.arange(len(times))
    each = MOST_PLOTTED // len(schedule.times)
    return np.concatenate(
        [rows[_on_log_scale(times[rows] - start, each)] for start, rows in schedule.periods(times)]
    )


def _along(times: np.ndarray, schedule: Schedule) -> np.ndarray:
    """The times of a smooth curve, which turns sharply at each change of rate."""
    count = max(min(ALONG_A_CURVE, MOST_PLOTTED // len(schedule.times)), 2)
    ends, stretches = np.minimum(np.append(schedule.times[1:], np.inf), times[-1]), []
    for start, end in zip(schedule.times, ends, strict=True):
        if end > start + INSTANT and end >= times[0]:
            first = min(times[times > start + INSTANT][0], end) - start
            stretches.append(start + np.geomspace(first, end - start, count))
    return np.concatenate(stretches)


def _derivatives(
    observed: Observed, fitted: np.ndarray, schedule: Schedule
) -> Iterator[Derivative]:
    """The model's is taken from the same times as the readings', so that the two compare."""
    logs, most = schedule.log_time(observed.times), max(MOST_DERIVATIVES // len(schedule.times), 6)
    for start, rows in schedule.periods(observed.times):
        at, measured = within_a_period(logs[rows], observed.drawdowns[rows])
        if len(at):
            times = observed.times[rows[at]] - start
            kept = _on_log_scale(times, most)
            yield {
                "since": start,
                "time": times[kept].tolist(),
                "measured": measured[kept].tolist(),
                "fitted": within_a_period(logs[rows], fitted[rows])[1][kept].tolist(),
            }
