"""k in m/s, estimated without measuring it. These are often out by a factor of 3."""

from collections.abc import Sequence
from itertools import pairwise

from .water import UNIT_WEIGHT

HAZEN_D10 = (0.1e-3, 3e-3)
CHAPUIS_D10, CHAPUIS_VOID_RATIO = (0.13e-3, 1.98e-3), (0.4, 1.5)  # the soils that it was fitted to
MOST_FACTOR = 10


def is_within(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] * (1 - 1e-9) <= value <= limits[1] * (1 + 1e-9)


def size_passing(sieves: Sequence[tuple[float, float]], percent: float) -> float | None:
    """From (size, passing) pairs with sizes rising, on a log scale. Never extrapolated."""
    if sieves and sieves[0][1] == percent:
        return sieves[0][0]
    for (finer, less), (coarser, more) in pairwise(sieves):
        if less < percent <= more:
            return finer * (coarser / finer) ** ((percent - less) / (more - less))
    return None


def hazen(d10: float) -> float | None:
    return (d10 * 1000) ** 2 / 100 if is_within(d10, HAZEN_D10) else None


def chapuis(d10: float, void_ratio: float) -> float:
    return 2.4622 * ((d10 * 1000) ** 2 * void_ratio**3 / (1 + void_ratio)) ** 0.7825 / 100


def suits_chapuis(d10: float, void_ratio: float) -> bool:
    return is_within(d10, CHAPUIS_D10) and is_within(void_ratio, CHAPUIS_VOID_RATIO)


def from_consolidation(cv: float, mv: float) -> float:
    return cv * mv * UNIT_WEIGHT


def critical_gradient(specific_gravity: float, void_ratio: float) -> float:
    return (specific_gravity - 1) / (1 + void_ratio)


def factor_apart(one: float, other: float) -> float:
    return max(one / other, other / one)
