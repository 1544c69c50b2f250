"""Estimates of k from other properties of a soil. They are often out by a factor of 3."""

from collections.abc import Sequence
from itertools import pairwise

from .water import UNIT_WEIGHT

HAZEN_D10 = (0.1e-3, 3e-3)
CHAPUIS_D10, CHAPUIS_VOID_RATIO = (0.13e-3, 1.98e-3), (0.4, 1.5)  # the soils that it was fitted to
MOST_FACTOR = 10


def is_within(value: float, limits: tuple[float, float]) -> bool:
    """Return whether a positive value is within the limits, allowing for rounding."""
    return limits[0] * (1 - 1e-9) <= value <= limits[1] * (1 + 1e-9)


def size_passing(sieves: Sequence[tuple[float, float]], percent: float) -> float | None:
    """Return the particle size in m that this percentage of the soil is finer than.

    `sieves` holds (size in m, percent passing) pairs, with sizes rising. The curve is interpolated
    in log size and never extrapolated, so the result is None outside it.
    """
    if sieves and sieves[0][1] == percent:
        return sieves[0][0]
    for (finer, less), (coarser, more) in pairwise(sieves):
        if less < percent <= more:
            return finer * (coarser / finer) ** ((percent - less) / (more - less))
    return None


def hazen(d10: float) -> float | None:
    """Return k in m/s from d10 in m, by Hazen's formula k [cm/s] = d10² [mm].

    The result is None unless d10 is between 0.1 and 3 mm.
    """
    return (d10 * 1000) ** 2 / 100 if is_within(d10, HAZEN_D10) else None


def chapuis(d10: float, void_ratio: float) -> float:
    """Return k in m/s from d10 in m and the void ratio e, by Chapuis's formula.

    With d10 in mm, k [cm/s] = 2.4622·(d10²·e³/(1 + e))^0.7825.
    """
    return 2.4622 * ((d10 * 1000) ** 2 * void_ratio**3 / (1 + void_ratio)) ** 0.7825 / 100


def suits_chapuis(d10: float, void_ratio: float) -> bool:
    """Return whether d10 in m and the void ratio are within the range of Chapuis's formula."""
    return is_within(d10, CHAPUIS_D10) and is_within(void_ratio, CHAPUIS_VOID_RATIO)


def from_consolidation(cv: float, mv: float) -> float:
    """Return k = cv·mv·γw in m/s, from an oedometer test's cv in m²/s and mv in 1/Pa."""
    return cv * mv * UNIT_WEIGHT


def critical_gradient(specific_gravity: float, void_ratio: float) -> float:
    """Return (Gs − 1)/(1 + e), the upward hydraulic gradient at which a soil boils."""
    return (specific_gravity - 1) / (1 + void_ratio)


def factor_apart(one: float, other: float) -> float:
    """Return the larger of two positive values divided by the smaller."""
    return max(one / other, other / one)
