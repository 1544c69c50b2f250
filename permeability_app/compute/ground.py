"""Flow through layered ground, and pressures from a flow net."""

from collections.abc import Sequence
from itertools import pairwise

from .water import UNIT_WEIGHT, viscosity


def along_layers(thicknesses: Sequence[float], ks: Sequence[float]) -> float:
    return sum(each * k for each, k in zip(thicknesses, ks, strict=True)) / sum(thicknesses)


def across_layers(thicknesses: Sequence[float], ks: Sequence[float]) -> float:
    return sum(thicknesses) / sum(each / k for each, k in zip(thicknesses, ks, strict=True))


def intrinsic_permeability(k: float, temperature: float) -> float:
    return k * viscosity(temperature) / UNIT_WEIGHT


def pore_pressure(head: float, depth: float) -> float:
    """The head is above a datum, and the depth below it."""
    return UNIT_WEIGHT * (head + depth)


def resultant(pressures: Sequence[tuple[float, float]]) -> tuple[float, float | None]:
    """The force per metre of (x, pressure) pairs joined by straight lines, and the x it acts at.

    Suction cannot be relied on to hold a base down, so it counts as nothing.
    """
    force = moment = 0.0
    for (x1, p1), (x2, p2) in pairwise(pressures):
        if max(p1, p2) <= 0:
            continue
        if min(p1, p2) < 0:
            crossing = x1 + (x2 - x1) * p1 / (p1 - p2)
            x1, p1, x2, p2 = (crossing, 0, x2, p2) if p1 < 0 else (x1, p1, crossing, 0)
        force += (x2 - x1) * (p1 + p2) / 2
        moment += (x2 - x1) * (p1 * (2 * x1 + x2) + p2 * (x1 + 2 * x2)) / 6
    return force, moment / force if force else None
