"""Fitting the transient methods to drawdowns, by unweighted least squares. Units are SI.

Drawdown is proportional to 1/T in every model, so only the shape is searched for, in logarithms.
"""

import math
from typing import NamedTuple

import numpy as np

from . import pumping
from .fitting import straight_line
from .pumping import Limits, NoFit
from .pumping_rates import Schedule
from .well_models import Model, RecoveryLine, Shape, unit_drawdown
from .well_search import RANGES, Readings, best_of_grid, lag_range, middling_area

UNKNOWNS = {"theis": 2, "cooper_jacob": 2, "theis_recovery": 2, "hantush_jacob": 3, "neuman": 4}
LEAKAGE_SEEN_ABOVE = 10  # the F ratio
MOST_FITTED = 400  # readings of a well; more are pooled
NUDGE = 1e-4  # of a logarithm, well above the noise of Stehfest's sum


class WellFit(NamedTuple):
    """A `WellFit` holds a model, its rmse in m, and the 95 % limits of T and S."""

    model: Model | RecoveryLine
    rmse: float
    transmissivity_limits: Limits
    storativity_limits: Limits = None


def fewest_readings(method: str) -> int:
    """Two points fix a line, but a curve with more unknowns can be bent through too much."""
    return 2 if UNKNOWNS[method] == 2 else UNKNOWNS[method] + 2


def fit_wells(method: str, schedule: Schedule, wells: list[Readings]) -> WellFit:
    """Fit a method to all the wells together. Readings of the wrong shape raise `NoFit`."""
    wells = [well for well in wells if len(well.times)]
    if _count(wells) < fewest_readings(method):
        raise NoFit
    if method == "theis_recovery":
        return _recovery(schedule, wells)
    if schedule.is_constant and method in ("theis", "cooper_jacob"):
        return _at_one_rate(method, schedule, wells)
    pooled = [well.pooled(schedule, MOST_FITTED) for well in wells]
    model = _line(schedule, wells) if method == "cooper_jacob" else _curve(method, schedule, pooled)
    squares = sum(
        float(np.sum((well.drawdowns - model.drawdown(well.times, well.distance)) ** 2))
        for well in wells
    )
    limits = _limits(model, pooled, squares, _count(wells) - UNKNOWNS[method])
    return WellFit(model, math.sqrt(squares / _count(wells)), *limits)


def is_leakage_seen(leaky: WellFit, wells: list[Readings]) -> bool:
    """Return whether leakage explains more than chance would: (n − 3)·(SS_theis/SS − 1) ≥ 10."""
    try:
        theis = fit_wells("theis", leaky.model.schedule, wells)
    except NoFit:  # the levels are too steady for Theis's curve
        return True
    gain = theis.rmse**2 - leaky.rmse**2
    return (_count(wells) - 3) * gain >= LEAKAGE_SEEN_ABOVE * max(leaky.rmse**2, 1e-14)


def _count(wells: list[Readings]) -> int:
    return sum(len(well.times) for well in wells)


def _columns(wells: list[Readings]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the time, the distance and the drawdown of every reading."""
    return (
        np.concatenate([well.times for well in wells]),
        np.concatenate([np.full(len(well.times), well.distance) for well in wells]),
        np.concatenate([well.drawdowns for well in wells]),
    )


def _at_one_rate(method: str, schedule: Schedule, wells: list[Readings]) -> WellFit:
    fit = pumping.fit_transient(method, schedule.last_rate, *_columns(wells))
    aquifer = fit.aquifer
    scale = schedule.last_rate / (4 * math.pi * aquifer.transmissivity)
    shape = Shape(aquifer.storativity / (4 * aquifer.transmissivity))
    return WellFit(Model(method, schedule, scale, shape), *fit[1:])


def _recovery(schedule: Schedule, wells: list[Readings]) -> WellFit:
    times, _distances, drawdowns = _columns(wells)
    logs = schedule.log_time(times)
    if np.ptp(logs) < 1e-9:
        raise NoFit
    slope, intercept, _r_squared = straight_line(logs, drawdowns)
    if slope < 1e-12 or abs(intercept / slope) > 100:
        raise NoFit
    line = RecoveryLine(schedule, slope, math.exp(-intercept / slope))
    squares, limits = float(np.sum((drawdowns - intercept - slope * logs) ** 2)), None
    if (freedom := len(logs) - 2) > 0:
        error = math.sqrt(squares / freedom / np.sum((logs - logs.mean()) ** 2)) / slope
        limits = _around(line.transmissivity, error, freedom)
    return WellFit(line, math.sqrt(squares / len(logs)), limits)


def _line(schedule: Schedule, wells: list[Readings]) -> Model:
    """Cooper and Jacob's s = scale·(superposed ln t + share of the rate·ln(2.25/(4·lag·r²)))."""
    times, distances, drawdowns = _columns(wells)
    shares = schedule.superposed(np.ones_like, times)
    columns = np.column_stack([schedule.log_time(times) - shares * np.log(distances**2), shares])
    (slope, intercept), _squares, rank, _values = np.linalg.lstsq(columns, drawdowns, rcond=1e-10)
    if rank < 2 or slope < 1e-12 or abs(intercept / slope) > 100:
        raise NoFit
    lag = 2.25 / 4 * math.exp(-intercept / slope)
    return Model("cooper_jacob", schedule, float(slope), Shape(lag))


def _weighted(
    method: str, logs: np.ndarray, schedule: Schedule, wells: list[Readings]
) -> np.ndarray:
    """Return the unit drawdowns of the shape with these logarithms, times each √weight."""
    shape = Shape(*np.exp(logs))
    return np.concatenate(
        [
            np.sqrt(well.weights)
            * unit_drawdown(method, shape, schedule, well.times, well.distance)
            for well in wells
        ]
    )


def _curve(method: str, schedule: Schedule, wells: list[Readings]) -> Model:
    from scipy.optimize import least_squares

    seen = np.concatenate([np.sqrt(well.weights) * well.drawdowns for well in wells])
    size, free = float(np.linalg.norm(seen)), UNKNOWNS[method] - 1
    if not size:
        raise NoFit
    tried: dict[bytes, tuple[np.ndarray, float]] = {}

    def projected(logs: np.ndarray) -> tuple[np.ndarray, float]:
        """Return the residuals at the best scale, relative to the drawdowns, and that scale."""
        if (key := logs.tobytes()) not in tried:
            unit = _weighted(method, logs, schedule, wells)
            scale = max(float(unit @ seen), 0) / max(float(unit @ unit), 1e-200)
            tried[key] = (seen - scale * unit) / size, scale
        return tried[key]

    def jacobian(logs: np.ndarray) -> np.ndarray:
        nudged = np.array([projected(logs + nudge)[0] for nudge in NUDGE * np.eye(free)])
        return (nudged - projected(logs)[0]).T / NUDGE

    supplies = RANGES[method].supplies - math.log(middling_area(wells))
    bounds = np.array([lag_range(wells), (supplies[0] - 3, supplies[-1] + 1), (-13, 0)])[:free]
    start = np.log(best_of_grid(method, schedule, wells)[:free])
    # The solver's first step is as long as its starting point, so that is made the origin.
    moved = least_squares(
        lambda move: projected(start + move)[0],
        np.zeros(free),
        lambda move: jacobian(start + move),
        bounds.T - start,
        ftol=1e-7,
        xtol=1e-6,
        gtol=1e-13,
        max_nfev=60,
    ).x
    logs = start + moved
    scale = projected(logs)[1]
    if scale < 1e-12 or bounds[0, 1] - logs[0] < 1e-3:
        raise NoFit
    return Model(method, schedule, scale, Shape(*np.exp(logs).tolist()))


def _limits(
    model: Model, wells: list[Readings], squares: float, freedom: int
) -> tuple[Limits, Limits]:
    """Return the limits of T and of S, linearised in the logarithms of all the unknowns."""
    if freedom <= 0:
        return None, None
    logs = np.log(model.shape[: UNKNOWNS[model.method] - 1])
    unit, *nudged = (
        _weighted(model.method, logs + nudge, model.schedule, wells)
        for nudge in (0, *NUDGE * np.eye(len(logs)))
    )
    jacobian = model.scale * np.array([unit, *((each - unit) / NUDGE for each in nudged)])
    normal = jacobian @ jacobian.T
    # The ridge leaves an unknown that the readings do not fix very wide, instead of singular.
    ridge = 1e-13 * normal.max() * np.eye(len(normal))
    covariance = np.linalg.inv(normal + ridge) * squares / freedom
    of_storativity = covariance[0, 0] + covariance[1, 1] - 2 * covariance[0, 1]  # lag over scale
    return (
        _around(model.transmissivity, math.sqrt(abs(covariance[0, 0])), freedom),
        _around(model.storativity, math.sqrt(abs(of_storativity)), freedom),
    )


def _around(value: float, log_error: float, freedom: int) -> Limits:
    factor = math.exp(min(pumping.student_t(freedom) * log_error, 50))
    return value / factor, value * factor
