"""Least squares, and picking a few of many readings."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike


class Line(NamedTuple):
    """A `Line` is the fit y = intercept + slope·x, in the units of the data."""

    slope: float
    intercept: float
    r_squared: float


def straight_line(x: ArrayLike, y: ArrayLike) -> Line:
    """Return the least-squares line of y on x, with a free intercept. The x values must vary."""
    x, y = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    if y.min() == y.max():
        # Rounding in the mean would otherwise give a level record a tiny slope.
        return Line(0.0, float(y[0]), 1.0)
    dx, dy = x - x.mean(), y - y.mean()
    slope = float(dx @ dy / (dx @ dx))
    return Line(slope, float(y.mean() - slope * x.mean()), float(slope * (dx @ dy) / (dy @ dy)))


def spread_indices(count: int, most: int) -> list[int]:
    """Return at most `most` evenly spread indices below `count`, including the first and last."""
    if count <= most:
        return list(range(count))
    return [round(step * (count - 1) / (most - 1)) for step in range(most)]
