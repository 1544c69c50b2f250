"""Slug tests: Hvorslev (1951), Bouwer and Rice (1976), and Cooper and others (1967).

Lengths are in m and times in s. A `ratio` is H/H0, the share of the first displacement that is
left. scipy is imported where it is used, because loading it would slow every other kind of sheet.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from .fitting import spread_indices
from .talbot import contour

HEAD_RANGES = {"hvorslev": (0.15, 0.25), "bouwer_rice": (0.20, 0.30)}  # Butler (1998)
FEWEST_READINGS = 3
CHART = (4, 1500)  # the L/r that Bouwer and Rice's curves cover
ALPHAS = (1e-10, 10.0)

# Van Rooy's fits to those curves, in rising powers of L/r.
_A = (1.4720, 3.537e-2, -8.148e-5, 1.028e-7, -6.484e-11, 1.573e-14)
_B = (0.2372, 5.151e-3, -2.682e-6, -3.491e-10, 4.738e-13)
_C = (0.7920, 3.993e-2, -5.743e-5, 3.858e-8, -9.659e-12)
_NODES, _WEIGHTS = contour(16)
_LOG_STEP = 0.2  # of ln β, between which a cubic follows Cooper's curve to about 1e-5
_MOST_SEARCHED = 40  # readings, for the start of a fit
_MOST_STEPS = 60


def hvorslev_shape(length: float, radius: float) -> float:
    """Return the shape factor F of a screen in uniform ground."""
    return math.asinh(length / (2 * radius))


class BouwerRice(NamedTuple):
    """The shape factor F = ln(Re/r) with its coefficients: C, or A, B and what B multiplies."""

    shape: float
    coefficients: dict[str, float]


def bouwer_rice_shape(
    length: float, radius: float, submerged: float, thickness: float
) -> BouwerRice:
    """`submerged` runs from the water table to the screen's foot, and must exceed the radius."""
    slenderness, below = length / radius, thickness - submerged
    a, b, c = (float(polyval(min(slenderness, CHART[1]), fit)) for fit in (_A, _B, _C))
    if below <= radius:
        bracket, used = c, {"C": c}
    else:
        depth_term = min(math.log(below / radius), 6)
        bracket, used = a + b * depth_term, {"A": a, "B": b, "depth_term": depth_term}
    return BouwerRice(1 / (1.1 / math.log(submerged / radius) + bracket / slenderness), used)


def draining_radius(casing_radius: float, radius: float, porosity: float) -> float:
    """Return the radius of a pipe that holds as much water as the casing and its filter pack."""
    return math.sqrt(casing_radius**2 + porosity * (radius**2 - casing_radius**2))


def straight_line_k(casing_radius: float, shape: float, decay: float, length: float) -> float:
    """Return k = rc²·F·λ/(2L) in m/s, where ln H falls by the `decay` λ each second."""
    return casing_radius**2 * shape * decay / (2 * length)


def in_head_range(ratios: np.ndarray, low: float, high: float) -> tuple[np.ndarray, bool]:
    """Return the indices of the readings for the line, and whether the range had to be widened."""
    rounded = np.round(ratios, 9)
    first = int(np.argmax(rounded >= low))  # a logger may have been started before the slug
    below = np.flatnonzero(rounded[first:] < low)
    stop = first + int(below[0]) if len(below) else len(ratios)
    inside = first + np.flatnonzero(rounded[first:stop] <= high)
    if len(inside) >= FEWEST_READINGS:
        return inside, False
    if not len(inside) and not len(below):
        return np.arange(first, stop), True
    near = first + np.flatnonzero(ratios[first : stop + FEWEST_READINGS] > 0)
    distances = np.abs(np.log(ratios[near] / math.sqrt(low * high)))
    return np.sort(near[np.argsort(distances, kind="stable")[:FEWEST_READINGS]]), True


def _inverted(alpha: float, betas: np.ndarray) -> np.ndarray:
    """Return three rows: Cooper's H/H0, and its derivatives by ln β and by ln α.

    The transform is 1/(p + g), with g = 2q·K1(q)/K0(q) and q = √(αp). Since q·dg/dq = g²/2 − 2q²,
    the derivatives need no further Bessel functions.
    """
    from scipy.special import kve

    p = _NODES / betas[:, None]
    q = np.sqrt(alpha * p)
    g = 2 * q * kve(1, q) / kve(0, q)
    transform = 1 / (p + g)
    by_beta = _NODES * g * -transform / p  # βp times the transform, less a constant
    by_alpha = (q**2 - g**2 / 4) * transform**2
    return (np.array([transform, by_beta, by_alpha]) @ _WEIGHTS).real / betas


def _curve(alpha: float, log_betas: np.ndarray) -> np.ndarray:
    """As `_inverted`, but a logger's many readings are interpolated between a few."""
    low, high = log_betas.min(), log_betas.max()
    count = math.ceil((high - low) / _LOG_STEP) + 2
    if len(log_betas) <= count:
        return _inverted(alpha, np.exp(log_betas))
    exact = _inverted(alpha, np.exp(low + _LOG_STEP * np.arange(count)))
    whole, share = np.divmod((log_betas - low) / _LOG_STEP, 1)
    before, after = exact[:, whole.astype(int)], exact[:, whole.astype(int) + 1]
    rows = before + share * (after - before)
    chord = after[0] - before[0]
    leaving, arriving = _LOG_STEP * before[1] - chord, _LOG_STEP * after[1] - chord
    rows[0] += share * (1 - share) * ((1 - share) * leaving - share * arriving)
    return rows


def cooper_ratio(alpha: float, betas: np.ndarray) -> np.ndarray:
    """Return H/H0 for α = rw²·S/rc², at each β = T·t/rc² above zero."""
    return _curve(alpha, np.log(betas))[0]


class CooperFit(NamedTuple):
    """`rate` is T/rc² in 1/s, so that β = rate·t."""

    rate: float
    alpha: float
    ratios: np.ndarray  # fitted, at each reading
    slopes: np.ndarray  # their derivatives by ln T and ln α, as two columns


@cache
def _type_curves() -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return ln α and ln β on a coarse grid, and a row of H/H0 for each α."""
    log_alphas, log_betas = np.linspace(*np.log(ALPHAS), 12), np.linspace(-12, 8, 41)
    curves = [_inverted(alpha, np.exp(log_betas))[0] for alpha in np.exp(log_alphas)]
    return log_alphas, log_betas, np.array(curves)


def _matched(log_times: np.ndarray, ratios: np.ndarray) -> np.ndarray:
    """Return ln(T/rc²) and ln α, by sliding each type curve along the readings as one would."""
    log_alphas, log_betas, curves = _type_curves()
    kept = spread_indices(len(ratios), _MOST_SEARCHED)
    log_times, ratios = log_times[kept], ratios[kept]
    shifts = np.arange(log_betas[0] - log_times[-1], log_betas[-1] - log_times[0], 0.1)
    slid = log_times[:, None] + shifts
    squares = np.array(
        [((np.interp(slid, log_betas, each) - ratios[:, None]) ** 2).sum(0) for each in curves]
    )
    curve, shift = np.unravel_index(np.argmin(squares), squares.shape)
    return np.array([shifts[shift], log_alphas[curve]])


def fit_cooper(times: np.ndarray, ratios: np.ndarray) -> CooperFit:
    """Fit Cooper's curve to readings at rising times above zero, by unweighted least squares.

    Gauss–Newton steps in ln T and ln α start from the best of the type curves.
    """
    log_times = np.log(times)
    lowest = np.array([-25 - log_times[-1], math.log(ALPHAS[0])])
    highest = np.array([20 - log_times[0], math.log(ALPHAS[1])])

    def tried(point: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
        rows = _curve(math.exp(point[1]), point[0] + log_times)
        return float(np.sum((ratios - rows[0]) ** 2)), point, rows

    squares, point, rows = tried(_matched(log_times, ratios))
    for _step in range(_MOST_STEPS):
        slopes, residuals = rows[1:].T, ratios - rows[0]
        step = np.linalg.lstsq(slopes, residuals)[0]
        reach = np.clip(point[1] + np.clip(step[1], -3, 3), lowest[1], highest[1]) - point[1]
        if abs(reach - step[1]) > 1e-9:  # α is held back, so T takes up what it can
            rest = np.linalg.lstsq(slopes[:, :1], residuals - reach * slopes[:, 1])[0]
            step = np.array([np.clip(rest[0], -3, 3), reach])
        while np.abs(step).max() > 1e-4:
            trial = tried(np.clip(point + step, lowest, highest))
            if trial[0] < squares:
                squares, point, rows = trial
                break
            step /= 2
        else:
            break
    return CooperFit(math.exp(point[0]), math.exp(point[1]), rows[0], rows[1:].T)
