"""Whether a record that should be a straight line is one, given how finely it was read."""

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
    """Whether a change spans so few divisions of the scale that rounding could be most of it."""
    return abs(change) <= FEW_DIVISIONS * division * (1 + 1e-6)


def scale_step(values: np.ndarray, digit: float) -> float:
    """The division of a scale that is coarser than the digit typed, as one of 5 mm or 100 mL is.

    It is believed only where many readings keep to it, and they span twenty such divisions.
    """
    counts = np.unique(np.round((values - values[0]) / digit))
    if len(counts) < 6 or np.abs(counts).max() > 1e12:
        return digit
    step = int(np.gcd.reduce(counts.astype(np.int64)))
    return digit * step if 20 * step <= np.ptp(counts) else digit


def differ(one: float, other: float) -> float:
    """The difference as a share of the larger."""
    larger = max(abs(one), abs(other))
    return abs(one - other) / larger if larger else 0.0


class Slope(NamedTuple):
    value: float
    error: float
    intercept: float

    def differs_from(self, other: "Slope", share: float, errors: float = SIGNIFICANT) -> bool:
        noise = errors * math.hypot(self.error, other.error)
        return differ(self.value, other.value) > share and abs(self.value - other.value) > noise


class Bend(NamedTuple):
    """Two parts of a record that meet at the reading `at`."""

    at: int
    early: Slope
    late: Slope


@dataclass(frozen=True, eq=False)
class Trace:
    """Readings against rising times, each with the standard error of an honest reading."""

    times: np.ndarray
    values: np.ndarray
    errors: np.ndarray

    def __len__(self) -> int:
        return len(self.times)

    def __getitem__(self, rows: slice | np.ndarray | list[int]) -> "Trace":
        return Trace(self.times[rows], self.values[rows], self.errors[rows])

    def without(self, index: int) -> "Trace":
        return self[np.arange(len(self)) != index]

    @cached_property
    def slope(self) -> Slope:
        """By least squares, each reading weighted by its error."""
        weights = self.errors**-2.0
        time, value = (np.average(each, weights=weights) for each in (self.times, self.values))
        spread = float(weights @ (self.times - time) ** 2)
        slope = float(weights @ ((self.times - time) * (self.values - value))) / spread
        return Slope(slope, spread**-0.5, float(value - slope * time))

    @cached_property
    def residuals(self) -> np.ndarray:
        """In reading errors."""
        return (self.values - self.slope.intercept - self.slope.value * self.times) / self.errors

    @property
    def misfit(self) -> float:
        """The root-mean-square residual, in reading errors."""
        return math.sqrt(self.residuals @ self.residuals / max(len(self) - 2, 1))

    @cached_property
    def noise(self) -> float:
        """How many times coarser the readings are than their errors say; at least 1.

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
        return replace(self, errors=self.errors * self.noise)


def find_bend(trace: Trace, share: float = BENT_BY, errors: float = SIGNIFICANT) -> Bend | None:
    """Halves whose slopes differ by over `share`, and by over so many standard errors.

    Schedules are often uneven, so the record is halved by count, by time and by change.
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
    """An early part that is much slower than the rest, as before a leak opens.

    One that is faster is no sign of a fault, since soil takes more water while it is wetting.
    """
    ends = trace.times[0] + np.ptp(trace.times) * np.array(EARLY_SHARES)
    for at in dict.fromkeys(np.searchsorted(trace.times, ends).tolist()):
        if 0 < at < len(trace) - 1:
            early, late = trace[: at + 1].slope, trace[at:].slope
            if abs(late.value) > abs(early.value) and early.differs_from(late, SPEEDS_UP_BY):
                return Bend(at, early, late)
    return None


def find_step(trace: Trace) -> int | None:
    """The first reading after a jump between two parallel parts, if it tilts the whole line."""
    if len(trace) < 5:
        return None
    weights = trace.errors**-2.0
    times = trace.times - np.average(trace.times, weights=weights)
    # Least squares with one more term, a step before each reading in turn.
    weight, moment, off = (
        np.cumsum(each[::-1])[::-1][2:-1]
        for each in (weights, weights * times, trace.residuals / trace.errors)
    )
    room = weight - weight**2 / weights.sum() - (moment * trace.slope.error) ** 2
    sizes = off / np.maximum(room, 1e-12 * weights.sum())
    best = int(np.argmax(sizes * off))
    explained = sizes[best] * off[best]
    is_all = explained > max(0.85 * trace.residuals @ trace.residuals, (2 * SIGNIFICANT) ** 2)
    without = trace.slope.value - sizes[best] * moment[best] * trace.slope.error**2
    return best + 2 if is_all and differ(without, trace.slope.value) > STEP_TILTS_BY else None


def is_lone_end(trace: Trace, index: int) -> bool:
    """Whether a first or last reading stands alone for so long that it may show a bend."""
    gaps = {0: trace.times[:2], len(trace) - 1: trace.times[-2:]}
    return index in gaps and bool(np.ptp(gaps[index]) >= EARLY_SHARES[0] * np.ptp(trace.times))


def is_scattered(trace: Trace) -> bool:
    """Whether the readings lie too far from their line for its slope to be trusted."""
    if len(trace) < 3:
        return False
    explained = (trace.slope.value / trace.slope.error) ** 2
    left = float(trace.residuals @ trace.residuals)
    is_poor = explained < LEAST_R_SQUARED * (explained + left) and trace.misfit > WITHIN_NOISE
    return is_poor or trace.slope.error * trace.misfit > MOST_SLOPE_ERROR * abs(trace.slope.value)


def find_stray(trace: Trace) -> int | None:
    """The one reading that lies far from the line on which all the others agree."""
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
    """Whether these readings alone would fix their slope well enough to be used."""
    return len(trace) > 2 and trace.slope.error < 0.04 * abs(trace.slope.value)


def straight_start(trace: Trace) -> int | None:
    """How many readings, from the first, lie on one line that is well enough defined to use."""
    kept = spread_indices(len(trace), MOST_SEARCHED)
    thinned = trace[kept]
    for count in sorted({round(each) for each in np.geomspace(3, len(kept), 40)}, reverse=True):
        start = thinned[:count]
        if count == len(kept) or start.misfit > WITHIN_NOISE:
            continue
        # The last reading is the first to leave the line, and moves the mean residual little.
        if abs(start.residuals[-1]) < WITHIN_NOISE and not find_bend(start, BENT_BY / 2, 2):
            return kept[count - 1] + 1 if is_defined(start) else None
    return None


class Rest(NamedTuple):
    """head = level + A·exp(−decay·t). Lengths are in m, and `decay` in 1/s."""

    level: float
    level_error: float
    decay: float
    misfit: float  # in reading errors


def fit_rest(heads: Trace) -> Rest | None:
    """The level that a head is dying away to, if the readings are taken to show where that is."""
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
