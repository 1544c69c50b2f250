"""Tests of whether a record that should be a straight line is one, given how finely it was read.

Times are in s. Values, errors and divisions share the unit of the record, whatever that is.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .fitting import spread_indices

FEW_DIVISIONS = 5
READING_ERROR = 0.6  # of a division: rounding, and an eye that misjudges
BENT_BY = 0.20
SIGNIFICANT = 4  # standard errors
LEAST_R_SQUARED = 0.9
MOST_SLOPE_ERROR = 0.125  # half of the quarter that makes a doubt
WITHIN_NOISE = 2.0  # a root-mean-square residual, in reading errors
SPEEDS_UP_BY = 0.27  # of the later rate
EARLY_SHARES = (0.1, 0.2, 0.3)  # of a record's time
STEP_TILTS_BY = 0.15
MOST_SEARCHED = 200  # readings; a longer record is thinned for a search


def is_too_small(change: float, division: float) -> bool:
    """Return whether a change spans so few divisions that rounding could be most of it."""
    return abs(change) <= FEW_DIVISIONS * division * (1 + 1e-6)


def scale_step(values: np.ndarray, digit: float) -> float:
    """Return the division of the scale that was read, given the finest digit that was typed.

    A scale of 5 mm or 100 mL is coarser than its last digit. Such a division is believed only if
    many readings keep to it and they span twenty divisions. Otherwise the result is `digit`.
    """
    counts = np.unique(np.round((values - values[0]) / digit))
    if len(counts) < 6 or np.abs(counts).max() > 1e12:
        return digit
    step = int(np.gcd.reduce(counts.astype(np.int64)))
    return digit * step if 20 * step <= np.ptp(counts) else digit


def differ(one: float, other: float) -> float:
    """Return the difference between two values, as a fraction of the larger."""
    larger = max(abs(one), abs(other))
    return abs(one - other) / larger if larger else 0.0


class Slope(NamedTuple):
    """A `Slope` is a fitted rate of change per second, with its standard error and intercept."""

    value: float
    error: float
    intercept: float

    def differs_from(self, other: "Slope", share: float, errors: float = SIGNIFICANT) -> bool:
        """Return whether the slopes differ by over `share` and by `errors` standard errors."""
        noise = errors * math.hypot(self.error, other.error)
        return differ(self.value, other.value) > share and abs(self.value - other.value) > noise


class Bend(NamedTuple):
    """A `Bend` holds the slopes of two parts of a record that meet at the reading `at`."""

    at: int
    early: Slope
    late: Slope


@dataclass(frozen=True, eq=False)
class Trace:
    """A `Trace` holds readings against rising times in s, each with its expected standard error."""

    times: np.ndarray
    values: np.ndarray
    errors: np.ndarray

    def __len__(self) -> int:
        return len(self.times)

    def __getitem__(self, rows: slice | np.ndarray | list[int]) -> "Trace":
        return Trace(self.times[rows], self.values[rows], self.errors[rows])

    def without(self, index: int) -> "Trace":
        """Return the trace without the reading at this index."""
        return self[np.arange(len(self)) != index]

    @cached_property
    def slope(self) -> Slope:
        """Return the least-squares line, with each reading weighted by its error."""
        weights = self.errors**-2.0
        time, value = (np.average(axis, weights=weights) for axis in (self.times, self.values))
        spread = float(weights @ (self.times - time) ** 2)
        slope = float(weights @ ((self.times - time) * (self.values - value))) / spread
        return Slope(slope, spread**-0.5, float(value - slope * time))

    @cached_property
    def residuals(self) -> np.ndarray:
        """Return each reading's distance from the line, as a multiple of its error."""
        return (self.values - self.slope.intercept - self.slope.value * self.times) / self.errors

    @property
    def misfit(self) -> float:
        """Return the root-mean-square residual, as a multiple of the reading errors."""
        return math.sqrt(self.residuals @ self.residuals / max(len(self) - 2, 1))

    @cached_property
    def noise(self) -> float:
        """Return how many times noisier the readings are than their errors say, and at least 1.

        Each reading is compared with the line through its neighbours, and the median is taken, so
        that neither a bend nor one slip passes for noise.
        """
        if len(self) < 8:
            return 1.0
        times, values, errors = self.times, self.values, self.errors
        later = (times[1:-1] - times[:-2]) / (times[2:] - times[:-2])
        off = values[1:-1] - (1 - later) * values[:-2] - later * values[2:]
        expected = np.sqrt(
            errors[1:-1] ** 2 + ((1 - later) * errors[:-2]) ** 2 + (later * errors[2:]) ** 2
        )
        return max(1.0, float(np.median(np.abs(off) / expected)) / 0.6745)

    def as_noisy_as_seen(self) -> "Trace":
        """Return the trace with its errors scaled up to the noise that its readings show."""
        return replace(self, errors=self.errors * self.noise)


def find_bend(trace: Trace, share: float = BENT_BY, errors: float = SIGNIFICANT) -> Bend | None:
    """Return a bend whose slopes differ by over the fraction `share` and `errors` standard errors.

    Schedules are often uneven, so the record is halved by count, by time and by change. The result
    is None if no halving shows a bend.
    """
    if len(trace) < 3:
        return None
    middles = [len(trace) // 2]
    for axis in (trace.times, trace.values):
        middles.append(int(np.argmin(np.abs(axis[1:-1] - (axis[0] + axis[-1]) / 2))) + 1)
    for middle in dict.fromkeys(middles):
        early, late = trace[: middle + 1].slope, trace[middle:].slope
        # A step between two parallel halves tilts only the whole line.
        is_stepped = all(trace.slope.differs_from(half, share) for half in (early, late))
        if early.differs_from(late, share, errors) or is_stepped:
            return Bend(middle, early, late)
    return None


def find_speeding_up(trace: Trace) -> Bend | None:
    """Return a bend after an early part that is much slower than the rest, as when a leak opens.

    A faster start is no sign of a fault, since soil takes more water while it is wetting.
    """
    ends = trace.times[0] + np.ptp(trace.times) * np.array(EARLY_SHARES)
    for at in dict.fromkeys(np.searchsorted(trace.times, ends).tolist()):
        if 0 < at < len(trace) - 1:
            early, late = trace[: at + 1].slope, trace[at:].slope
            if abs(late.value) > abs(early.value) and early.differs_from(late, SPEEDS_UP_BY):
                return Bend(at, early, late)
    return None


def find_step(trace: Trace) -> int | None:
    """Return the index of the first reading after a jump that tilts the whole line, or None."""
    if len(trace) < 5:
        return None
    weights = trace.errors**-2.0
    times = trace.times - np.average(trace.times, weights=weights)
    # Least squares with one more term, a step before each reading in turn.
    weight, moment, off = (
        np.cumsum(term[::-1])[::-1][2:-1]
        for term in (weights, weights * times, trace.residuals / trace.errors)
    )
    room = weight - weight**2 / weights.sum() - (moment * trace.slope.error) ** 2
    sizes = off / np.maximum(room, 1e-12 * weights.sum())
    best = int(np.argmax(sizes * off))
    explained = sizes[best] * off[best]
    is_all = explained > max(0.85 * trace.residuals @ trace.residuals, (2 * SIGNIFICANT) ** 2)
    without = trace.slope.value - sizes[best] * moment[best] * trace.slope.error**2
    return best + 2 if is_all and differ(without, trace.slope.value) > STEP_TILTS_BY else None


def is_lone_end(trace: Trace, index: int) -> bool:
    """Return whether a first or last reading is so far from the next that it may show a bend."""
    gaps = {0: trace.times[:2], len(trace) - 1: trace.times[-2:]}
    return index in gaps and bool(np.ptp(gaps[index]) >= EARLY_SHARES[0] * np.ptp(trace.times))


def is_scattered(trace: Trace) -> bool:
    """Return whether the readings lie too far from their line for its slope to be trusted."""
    if len(trace) < 3:
        return False
    explained = (trace.slope.value / trace.slope.error) ** 2
    left = float(trace.residuals @ trace.residuals)
    is_poor = explained < LEAST_R_SQUARED * (explained + left) and trace.misfit > WITHIN_NOISE
    return is_poor or trace.slope.error * trace.misfit > MOST_SLOPE_ERROR * abs(trace.slope.value)


def find_stray(trace: Trace) -> int | None:
    """Return the index of the one reading that is far from the line of all the others, or None."""
    if len(trace) < 5:
        return None
    weights = trace.errors**-2.0
    from_centre = trace.times - np.average(trace.times, weights=weights)
    leverage = weights * (1 / weights.sum() + (from_centre * trace.slope.error) ** 2)
    studentised = np.abs(trace.residuals) / np.sqrt(np.maximum(1 - leverage, 1e-12))
    index = int(np.argmax(studentised))
    others = trace.without(index)
    line = others.slope
    off = abs(trace.values[index] - line.intercept - line.value * trace.times[index])
    stands_out = studentised[index] > 2 * SIGNIFICANT * max(others.misfit, 1)
    is_visible = off > 0.03 * np.ptp(others.values)
    are_straight = others.misfit < WITHIN_NOISE * others.noise
    have_a_slope = line.value * np.sign(trace.slope.value) > SIGNIFICANT * line.error
    return index if stands_out and is_visible and are_straight and have_a_slope else None


def is_defined(trace: Trace) -> bool:
    """Return whether these readings fix their slope to a standard error of under 4 %."""
    return len(trace) > 2 and trace.slope.error < 0.04 * abs(trace.slope.value)


def straight_start(trace: Trace) -> int | None:
    """Return how many readings from the first lie on one well-defined line, or None."""
    kept = spread_indices(len(trace), MOST_SEARCHED)
    thinned = trace[kept]
    for count in sorted({round(size) for size in np.geomspace(3, len(kept), 40)}, reverse=True):
        start = thinned[:count]
        if count == len(kept) or start.misfit > WITHIN_NOISE:
            continue
        # The last reading is the first to leave the line, and moves the mean residual little.
        if abs(start.residuals[-1]) < WITHIN_NOISE and not find_bend(start, BENT_BY / 2, 2):
            return kept[count - 1] + 1 if is_defined(start) else None
    return None


class Rest(NamedTuple):
    """A `Rest` is the fit head = level + A·exp(−decay·t), with lengths in m and `decay` in 1/s."""

    level: float
    level_error: float
    decay: float
    misfit: float  # in reading errors


def fit_rest(heads: Trace) -> Rest | None:
    """Fit the level that heads in m are dying away to, or return None if they show none."""
    if len(heads) < 4:
        return None
    heads = heads[spread_indices(len(heads), MOST_SEARCHED)]
    times, weights = heads.times - heads.times[0], heads.errors**-2.0
    weights_sum, mean = weights.sum(), np.average(heads.values, weights=weights)
    # For any decay the rest is linear, so only the decay is searched, on ever finer grids.
    decays = np.geomspace(0.01, 100, 41) / times[-1]
    for _grid in range(3):
        shapes = np.exp(-np.outer(decays, times))
        shape_means = shapes @ weights / weights_sum
        centred = shapes - shape_means[:, None]
        sizes = centred @ (weights * (heads.values - mean)) / (centred**2 @ weights)
        squares = (heads.values - mean - sizes[:, None] * centred) ** 2 @ weights
        best = int(np.argmin(squares))
        decay = float(decays[best])
        if best in (0, len(decays) - 1):
            return None
        decays = np.geomspace(decays[best - 1], decays[best + 1], 21)
    shape, size = shapes[best], float(sizes[best])
    if size <= 0:
        return None
    jacobian = np.column_stack([np.ones(len(times)), shape, decay * times * shape])
    variance = np.linalg.pinv(jacobian.T @ (jacobian * weights[:, None]))[0, 0]
    misfit = math.sqrt(squares[best] / (len(times) - 3))
    level = float(mean - size * shape_means[best])
    return Rest(level, math.sqrt(abs(variance)) * max(misfit, 1), decay, misfit)
