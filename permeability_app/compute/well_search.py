"""Where the fit of a well function starts: the best point of a coarse grid of shapes.

A change of lag only slides a type curve along ln t, so the curves are tabulated once.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from .pumping_rates import Schedule
from .well_models import Shape, well_function

LOG_U = np.arange(-34, 5.1, 0.5)
LAGS_TRIED = 60


class Ranges(NamedTuple):
    """`Ranges` has the logarithms that are tried: of a middling well's supply, and of σ."""

    supplies: np.ndarray
    sigmas: np.ndarray


_NONE = np.zeros(1)
RANGES = {
    "theis": Ranges(_NONE, _NONE),
    "hantush_jacob": Ranges(np.linspace(math.log(1e-9), math.log(40), 25), _NONE),
    "neuman": Ranges(
        np.linspace(math.log(1e-5), math.log(100), 17), np.linspace(math.log(1e-4), -1, 7)
    ),
}


class Readings(NamedTuple):
    """`Readings` are one well's, in time order. Each counts `weights` times in a fit."""

    distance: float
    times: np.ndarray
    drawdowns: np.ndarray
    weights: np.ndarray

    def pooled(self, schedule: Schedule, most: int) -> "Readings":
        """Return the means of about `most` groups, equally wide in ln t since each change of rate.

        Least squares on narrow groups, weighted by their sizes, has the same answer as on all.
        """
        if len(self.times) <= most:
            return self
        periods, logs = schedule.period_of(self.times), np.log(schedule.since_change(self.times))
        spans = sum(np.ptp(logs[rows]) for _start, rows in schedule.periods(self.times))
        bins = np.floor(logs * most / max(spans, 1e-9))
        groups = np.append(0, np.cumsum((np.diff(bins) != 0) | (np.diff(periods) != 0)))
        weights = np.bincount(groups, self.weights)
        log, start, drawdown = (
            np.bincount(groups, self.weights * column) / weights
            for column in (logs, schedule.times[periods], self.drawdowns)
        )
        return Readings(self.distance, start + np.exp(log), drawdown, weights)


def middling_area(wells: list[Readings]) -> float:
    """Return the square of the geometric mean of the wells' distances."""
    return math.exp(2 * sum(math.log(well.distance) for well in wells) / len(wells))


def lag_range(wells: list[Readings]) -> tuple[float, float]:
    """Return ln lag for u = 1e-14 and for u = 30 at the latest reading: wider than any test."""
    latest = math.log(max(well.times[-1] / well.distance**2 for well in wells))
    return latest + math.log(1e-14), latest + math.log(30)


@cache
def _type_curves(method: str) -> np.ndarray:
    """Return W by σ, by supply and by u."""
    supplies, sigmas = map(np.exp, RANGES[method])
    u = np.exp(LOG_U)
    return np.array([[well_function(method, u, x, sigma) for x in supplies] for sigma in sigmas])


def _between(table: np.ndarray, axis: int, grid: np.ndarray, at: np.ndarray) -> np.ndarray:
    """Interpolate along one axis of a table, holding its end values beyond the grid."""
    place = np.interp(at, grid, np.arange(len(grid)))
    below = place.astype(int)
    above = np.minimum(below + 1, len(grid) - 1)
    share = (place - below).reshape(at.shape + (1,) * (table.ndim - 1 - axis))
    return table.take(below, axis) * (1 - share) + table.take(above, axis) * share


def _slid(
    curves: np.ndarray, schedule: Schedule, well: Readings, log_lags: np.ndarray
) -> np.ndarray:
    """Return the unit drawdowns of tabulated curves, by σ, supply, lag and reading.

    Interpolating and superposing are one sparse product. A dense one would start the threads of the
    linear algebra library, which on a busy server take ten times as long as the whole fit.
    """
    from scipy.sparse import csr_array

    lags = well.times[:, None] - schedule.times
    log_u = log_lags[:, None, None] + np.log(well.distance**2 / np.where(lags > 0, lags, 1))
    place = np.interp(log_u, LOG_U, np.arange(len(LOG_U)))
    below = np.minimum(place.astype(int), len(LOG_U) - 2)
    shares = np.stack([1 - place + below, place - below], -1)
    shares *= (schedule.steps * (lags > 0))[..., None]
    starts = np.arange(0, shares.size + 1, 2 * len(schedule.times))
    matrix = csr_array(
        (shares.ravel(), np.stack([below, below + 1], -1).ravel(), starts),
        shape=(len(starts) - 1, len(LOG_U)),
    )
    slid = matrix @ curves.reshape(-1, len(LOG_U)).T
    return slid.T.reshape(*curves.shape[:2], len(log_lags), len(well.times))


def best_of_grid(method: str, schedule: Schedule, wells: list[Readings]) -> Shape:
    """Return the shape that leaves the least squares, each with its own best scale."""
    ranges, area = RANGES[method], middling_area(wells)
    log_lags = np.linspace(*lag_range(wells), LAGS_TRIED + 2)[1:-1]
    products = norms = np.zeros((len(ranges.sigmas), len(ranges.supplies), LAGS_TRIED))
    for whole in wells:
        well = whole.pooled(schedule, 24)
        own = ranges.supplies + math.log(well.distance**2 / area)
        curves = _between(_type_curves(method), 1, ranges.supplies, own)
        shapes = _slid(curves, schedule, well, log_lags)
        products = products + np.einsum("...i,i", shapes, well.weights * well.drawdowns)
        norms = norms + np.einsum("...i,...i,i", shapes, shapes, well.weights)
    explained = np.maximum(products, 0) ** 2 / np.maximum(norms, 1e-6)
    sigma, supply, lag = np.unravel_index(np.argmax(explained), explained.shape)
    return Shape(
        math.exp(log_lags[lag]),
        math.exp(ranges.supplies[supply]) / area,
        math.exp(ranges.sigmas[sigma]),
    )
