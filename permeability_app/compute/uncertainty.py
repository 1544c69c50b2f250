"""The uncertainty of a mean k20, by the GUM's law of propagation (JCGM 100:2008, section 5).

An instrument's error is taken to be the same in every determination, so no mean lessens it.
"""

import math
from collections.abc import Sequence
from statistics import fmean, stdev

from .water import viscosity

COVERAGE_FACTOR = 2


def contribution(values: Sequence[float], sensitivities: Sequence[float], expanded: float) -> float:
    """The standard uncertainty that one input gives the mean. Sensitivities are ∂ln k/∂input."""
    slope = fmean(value * each for value, each in zip(values, sensitivities, strict=True))
    return abs(slope) * expanded / COVERAGE_FACTOR


def scatter(values: Sequence[float]) -> float | None:
    return stdev(values) / math.sqrt(len(values)) if len(values) > 1 else None


def temperature_sensitivity(temperature: float) -> float:
    return math.log(viscosity(temperature + 0.01) / viscosity(temperature - 0.01)) / 0.02


def head_sensitivities(start: float, end: float) -> tuple[float, float]:
    """Of a falling head's k, to the head at its start and at its end."""
    fall = math.log(start / end)
    return 1 / (start * fall), -1 / (end * fall)
