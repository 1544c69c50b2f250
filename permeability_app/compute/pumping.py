"""Pumping tests: Thiem, Theis and Cooper–Jacob. Rates are in m³/s and transmissivity in m²/s.

scipy is imported where it is used, because loading it would slow every other kind of sheet.
"""

import math
from typing import NamedTuple

import numpy as np

from .fitting import spread_indices, straight_line

CONFIDENCE = 0.95
LATE_TIME_U = 0.05
WAVES_BELOW = 1.0
CLOSEST_IN_DIAMETERS = 10
PLAUSIBLE_STORATIVITY = (1e-8, 0.5)
WIDEST_INFLUENCE = 30_000.0  # m

Limits = tuple[float, float | None] | None


class NoFit(ValueError):
    """The readings do not have the shape that the method assumes."""


class Aquifer(NamedTuple):
    """An `Aquifer` has a transmissivity T in m²/s and a dimensionless storativity S."""

    transmissivity: float
    storativity: float

    def u(self, time: np.ndarray, distance: np.ndarray | float) -> np.ndarray:
        """Return Theis's dimensionless u = r²·S/(4·T·t), for times in s and distances in m."""
        return distance**2 * self.storativity / (4 * self.transmissivity * time)

    def drawdown(
        self, method: str, rate: float, time: np.ndarray, distance: np.ndarray | float
    ) -> np.ndarray:
        """Return the drawdown in m, for a rate in m³/s, times in s and distances in m.

        The method "theis" gives Theis's Q·W(u)/(4π·T). Any other gives Cooper and Jacob's straight
        line, in which ln(2.25/(4u)) replaces W(u).
        """
        from scipy.special import exp1

        u = self.u(time, distance)
        well_function = exp1(u) if method == "theis" else np.log(2.25 / (4 * u))
        return rate / (4 * math.pi * self.transmissivity) * well_function


class TransientFit(NamedTuple):
    """A `TransientFit` holds the fitted aquifer, its rmse in m, and 95 % limits of T and S."""

    aquifer: Aquifer
    rmse: float
    transmissivity_limits: Limits
    storativity_limits: Limits


def jacob_corrected(drawdown: np.ndarray, thickness: float) -> np.ndarray:
    """Return the confined drawdown that is equivalent to an unconfined one, by Jacob's s − s²/2b.

    The drawdowns and the saturated thickness b are in m.
    """
    return drawdown - drawdown**2 / (2 * thickness)


def student_t(freedom: int) -> float:
    """Return Student's t for two-sided 95 % limits with these degrees of freedom."""
    from scipy.special import stdtrit

    return float(stdtrit(freedom, (1 + CONFIDENCE) / 2))


def fit_transient(
    method: str, rate: float, time: np.ndarray, distance: np.ndarray, drawdown: np.ndarray
) -> TransientFit:
    """Fit Theis's curve or Cooper and Jacob's line, by unweighted least squares on drawdown.

    The rate is in m³/s. Each reading has a time in s, and a distance and a drawdown in m. The
    limits are linearised in ln T and ln S. Readings of the wrong shape raise `NoFit`.
    """
    spacing = distance**2 / time
    if spacing.max() < spacing.min() * (1 + 1e-9):
        raise NoFit
    scale, lag = (_theis if method == "theis" else _cooper_jacob)(spacing, drawdown)
    transmissivity = rate / (4 * math.pi * scale)
    aquifer = Aquifer(transmissivity, 4 * transmissivity * lag)
    fitted = aquifer.drawdown(method, rate, time, distance)
    squares = float(np.sum((drawdown - fitted) ** 2))
    by_storativity = -scale * (
        np.exp(-lag * spacing) if method == "theis" else np.ones_like(fitted)
    )
    jacobian = np.column_stack([-fitted - by_storativity, by_storativity])
    limits: list[Limits] = [None, None]
    if (freedom := len(time) - 2) > 0:
        variances = np.diag(np.linalg.pinv(jacobian.T @ jacobian)) * squares / freedom
        factors = np.exp(np.minimum(student_t(freedom) * np.sqrt(np.abs(variances)), 50))
        limits = [(float(v / f), float(v * f)) for v, f in zip(aquifer, factors, strict=True)]
    return TransientFit(aquifer, math.sqrt(squares / len(time)), *limits)


def runs_in_waves(residuals: list[np.ndarray]) -> bool:
    """Return whether the Durbin–Watson statistic of the residuals is under 1.

    Give one array for each well, in time order. The statistic is near 2 for independent errors.
    """
    count = sum(len(well) for well in residuals)
    steps = count - len(residuals)
    if steps < 4:
        return False
    changes = sum(float(np.sum(np.diff(well) ** 2)) for well in residuals) * count / steps
    return changes < sum(float(well @ well) for well in residuals) * WAVES_BELOW


def steepest_rise(time: np.ndarray, drawdown: np.ndarray, slope: float, noise: float) -> int | None:
    """Return the index at which the drawdown rises over 1.5 times as fast as `slope`, or None.

    Times are in s. The drawdown, `noise` and `slope`, which is taken against ln t, are in m. At a
    constant rate, no part of Theis's curve is steeper than its final slope.
    """
    # A reading that is out of order with its neighbours may be a slip, and is passed over.
    rises = np.diff(drawdown) > -noise
    kept = np.flatnonzero(np.append(rises, True) & np.insert(rises, 0, True))
    if len(kept) < 5:
        return None
    logs, drawdown = np.log(time[kept]), drawdown[kept]
    ends = np.minimum(np.searchsorted(logs, logs + 0.3), len(logs) - 1)
    excess = drawdown[ends] - drawdown - 1.5 * slope * np.maximum(logs[ends] - logs, 0.3)
    return int(kept[np.argmax(excess)]) if excess.max() > noise else None


def _theis(spacing: np.ndarray, drawdown: np.ndarray) -> tuple[float, float]:
    """Return the scale and the lag that best fit s = scale·W(lag·r²/t).

    For any lag the best scale follows linearly, so only the lag is searched.
    """
    from scipy.optimize import minimize_scalar
    from scipy.special import exp1

    def projected(log_lag: float) -> tuple[float, float]:
        shape = exp1(math.exp(log_lag) * spacing)
        norm = float(shape @ shape)
        scale = max(float(shape @ drawdown) / norm, 0.0) if norm > 1e-200 else 0.0
        return float(np.sum((drawdown - scale * shape) ** 2)), scale

    # From u = 1e-14 at the latest reading to u = 30 there: wider than any real test.
    grid = np.linspace(math.log(1e-14), math.log(30), 48) - math.log(spacing.min())
    few = np.argsort(spacing)[spread_indices(len(spacing), 1000)]
    shapes = exp1(np.exp(grid)[:, None] * spacing[few])
    norms = np.maximum(np.sum(shapes**2, axis=1), 1e-200)
    scales = np.maximum(shapes @ drawdown[few], 0) / norms
    best = int(np.argmin(np.sum((drawdown[few] - scales[:, None] * shapes) ** 2, axis=1)))
    low, high = grid[max(best - 3, 0)], grid[min(best + 3, len(grid) - 1)]
    found = minimize_scalar(
        lambda log_lag: projected(log_lag)[0], bounds=(low, high), options={"xatol": 1e-7}
    ).x
    scale = projected(found)[1]
    if min(found - grid[0], grid[-1] - found) < 1e-3 or scale < 1e-12:
        raise NoFit
    return scale, math.exp(found)


def _cooper_jacob(spacing: np.ndarray, drawdown: np.ndarray) -> tuple[float, float]:
    slope, intercept, _r_squared = straight_line(-np.log(spacing), drawdown)
    if slope < 1e-12 or abs(intercept / slope) > 100:
        raise NoFit
    return slope, 2.25 / 4 * math.exp(-intercept / slope)


class SteadyFit(NamedTuple):
    """A `SteadyFit` is Thiem's line, potential = intercept + slope·ln r, with its k in m/s.

    The distance r is in m, and the potential is in m².
    """

    k: float
    k_limits: Limits
    slope: float
    intercept: float

    def potential_at(self, distance: float) -> float:
        """Return the potential in m² at a distance in m from the pumped well."""
        return self.intercept + self.slope * math.log(distance)

    def distance_of(self, potential: float) -> float | None:
        """Return the distance in m that has this potential in m², or None if it is absurd."""
        log_distance = (potential - self.intercept) / self.slope
        return math.exp(log_distance) if abs(log_distance) < 50 else None


def potential(head: float, thickness: float, confined: bool) -> float:
    """Return Thiem's potential in m², which is b·h if confined and h²/2 if not.

    The head h and the saturated thickness b are in m.
    """
    return thickness * head if confined else head**2 / 2


def head_of(potential: float, thickness: float, confined: bool) -> float | None:
    """Return the head in m for a potential in m², or None where an unconfined aquifer is dry."""
    if confined:
        return potential / thickness
    return math.sqrt(2 * potential) if potential >= 0 else None


def fit_steady(rate: float, distances: list[float], potentials: list[float]) -> SteadyFit:
    """Fit Thiem's line, which gives k = Q/(2π·slope) in m/s.

    The rate is in m³/s, distances are in m and potentials in m². The 95 % limits need three wells,
    and the upper one may be None. Wells that give no rising line raise `NoFit`.
    """
    logs = np.log(distances)
    if np.ptp(logs) < 1e-9:
        raise NoFit
    slope, intercept, _r_squared = straight_line(logs, potentials)
    if slope < 1e-12:
        raise NoFit
    k, limits = rate / (2 * math.pi * slope), None
    if (freedom := len(logs) - 2) > 0:
        variance = np.sum((potentials - (intercept + slope * logs)) ** 2) / freedom
        share = student_t(freedom) * math.sqrt(variance / np.sum((logs - logs.mean()) ** 2)) / slope
        limits = (k / (1 + share), k / (1 - share) if share < 1 else None)
    return SteadyFit(k, limits, slope, intercept)
