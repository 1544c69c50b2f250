"""Flow through layered ground, and pressures from a flow net."""

from collections.abc import Sequence
from itertools import pairwise

from .water import UNIT_WEIGHT, viscosity


def along_layers(thicknesses: Sequence[float], ks: Sequence[float]) -> float:
    """Return kh = ΣkH/ΣH in m/s, for flow along layers with thicknesses in m and ks in m/s."""
    return sum(thickness * k for thickness, k in zip(thicknesses, ks, strict=True)) / sum(
        thicknesses
    )


def across_layers(thicknesses: Sequence[float], ks: Sequence[float]) -> float:
    """Return kv = ΣH/Σ(H/k) in m/s, for flow across layers with thicknesses in m and ks in m/s."""
    return sum(thicknesses) / sum(
        thickness / k for thickness, k in zip(thicknesses, ks, strict=True)
    )


def intrinsic_permeability(k: float, temperature: float) -> float:
    """Return the intrinsic permeability k·η/γw in m², from k in m/s at a temperature in °C."""
    return k * viscosity(temperature) / UNIT_WEIGHT


def pore_pressure(head: float, depth: float) -> float:
    """Return the pore pressure in Pa, from the head above a datum and the depth below it, in m."""
    return UNIT_WEIGHT * (head + depth)


def resultant(pressures: Sequence[tuple[float, float]]) -> tuple[float, float | None]:
    """Return the force in N/m of the pressures on a base, and the x in m at which it acts.

    `pressures` holds (x in m, pressure in Pa) pairs, which are joined by straight lines. Suction
    cannot be relied on to hold a base down, so it counts as zero. With no force, x is None.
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


def total_head(elevation: float, pressure_head: float) -> float:
    """Return Bernoulli's total head z + u/γw in m. In soil the velocity head is negligible."""
    return elevation + pressure_head


def flow_along(k: float, gradient: float, thickness: float) -> float:
    """Return q = k·i·H in m²/s, the flow along each metre's width of a layer, by Darcy's law.

    k is in m/s, and the thickness H is in m.
    """
    return k * gradient * thickness
