"""The uncertainty of a mean k20, by the GUM's law of propagation (JCGM 100:2008, section 5).

An instrument's error is taken to be the same in every determination, so no mean lessens it.
"""

import math
from collections.abc import Sequence
from statistics import fmean, stdev

from .water import viscosity

COVERAGE_FACTOR = 2


def contribution(values: Sequence[float], sensitivities: Sequence[float], expanded: float) -> float:
    """Return the standard uncertainty that one input gives the mean, in the values' unit.

    Each sensitivity is ∂ln k/∂input, and `expanded` is the input's expanded uncertainty in its own
    unit (JCGM 100:2008, section 5).
    """
    slope = fmean(
        value * sensitivity for value, sensitivity in zip(values, sensitivities, strict=True)
    )
    return abs(slope) * expanded / COVERAGE_FACTOR


def scatter(values: Sequence[float]) -> float | None:
    """Return s/√n, the mean's standard uncertainty in the values' unit, or None for one value."""
    return stdev(values) / math.sqrt(len(values)) if len(values) > 1 else None


def temperature_sensitivity(temperature: float) -> float:
    """Return ∂ln k20/∂T in 1/°C, at a water temperature in °C."""
    return math.log(viscosity(temperature + 0.01) / viscosity(temperature - 0.01)) / 0.02


def head_sensitivities(start: float, end: float) -> tuple[float, float]:
    """Return ∂ln k/∂h in 1/m for the start and end heads of a falling-head trial, given in m."""
    fall = math.log(start / end)
    return 1 / (start * fall), -1 / (end * fall)
