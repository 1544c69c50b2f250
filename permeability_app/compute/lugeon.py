"""The water-pressure test of Publication 188, part 2. Flows are in m³/s and pressures in Pa."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from .water import NOMINAL_DENSITY, STANDARD_TEMPERATURE, UNIT_WEIGHT, viscosity

LITRE_A_MINUTE = 1e-3 / 60
ONE_LUGEON = LITRE_A_MINUTE / 1e6  # m³/s for each metre of hole and each Pa
LONGEST_SECTION = 5.0
FRICTION_MATTERS_ABOVE = 30 * LITRE_A_MINUTE
STEEL_FRICTION_FACTOR, FITTINGS = 0.028, 4

# Houlsby (1976) names the patterns but gives no thresholds; these are ours.
LAMINAR_RANGE, LAMINAR_SHARE = 0.5, 0.2

_TOLERANCES = ((5, 1), (10, 2), (15, 5), (50, 10), (100, 30))  # the standard's Table 7


def water_column(
    middle: float, water_table: float, inclination: float, gauge_height: float
) -> float:
    """The height of water that adds to the gauge's pressure, in m (the standard's figure 7).

    Depths run along the hole. A dry hole's water table is infinite; a negative one is an artesian
    height, which is vertical already.
    """
    if water_table < 0:
        return gauge_height + water_table
    return gauge_height + min(middle, water_table) * math.sin(math.radians(inclination))


def friction_loss(flow: float, flows: Sequence[float], losses: Sequence[float]) -> float:
    """Linear within a calibration (flows rising), from the origin; as Q² beyond it."""
    if flow > flows[-1]:
        return losses[-1] * (flow / flows[-1]) ** 2
    return float(np.interp(flow, [0, *flows], [0, *losses]))


def friction_as_a_curve(flow: float, flows: Sequence[float], losses: Sequence[float]) -> float:
    """The same calibration read as a loss in Q², whose coefficient is linear between the points."""
    return float(np.interp(flow, flows, np.divide(losses, np.square(flows)))) * flow**2


def estimated_friction(flow: float, bore: float, length: float) -> float:
    """The loss in Pa along rods of this bore and length, in m, by Darcy–Weisbach.

    The friction factor is that of smooth pipe, and never below that of used steel. Couplings and
    the packer are allowed for as a few velocity heads.
    """
    if not flow:
        return 0.0
    speed = flow / (math.pi * bore**2 / 4)
    reynolds = NOMINAL_DENSITY * speed * bore / viscosity(STANDARD_TEMPERATURE)
    factor = max(64 / reynolds, 0.316 / reynolds**0.25, STEEL_FRICTION_FACTOR)
    return (factor * length / bore + FITTINGS) * NOMINAL_DENSITY * speed**2 / 2


def lugeon_value(flow: float, length: float, effective_pressure: float) -> float:
    """Litres a minute, for each metre, at 1 MPa (eq. 2-1)."""
    return flow / length / effective_pressure / ONE_LUGEON


def is_short(length: float, radius: float) -> bool:
    return round(length / radius, 9) < 10


def shape_factor(length: float, radius: float) -> float:
    """Eq. 2-2 and 2-3. The second takes L/2r, which meets the first at L = 10r."""
    return (
        math.asinh(length / radius / 2) if is_short(length, radius) else math.log(length / radius)
    )


def permeability(lugeon: float, length: float, radius: float) -> float:
    """k = Q·G/(2π·L·h) in m/s. Approximate: jointed rock is not a porous medium."""
    return lugeon * ONE_LUGEON * UNIT_WEIGHT * shape_factor(length, radius) / (2 * math.pi)


class Cycle(NamedTuple):
    """The stages' gauge pressures and Lugeon values, in the order in which they were run."""

    pressures: Sequence[float]
    values: Sequence[float]

    @property
    def peak(self) -> int:
        highest = max(self.pressures)
        return next(i for i, each in enumerate(self.pressures) if math.isclose(each, highest))

    @property
    def is_complete(self) -> bool:
        return self.peak > 0 and self.pressures[-1] < self.pressures[self.peak] * (1 - 1e-9)

    @property
    def spread(self) -> float:
        return max(self.values) - min(self.values)

    @property
    def laminar_limit(self) -> float:
        return max(LAMINAR_RANGE, LAMINAR_SHARE * fmean(self.values))

    @property
    def trend(self) -> float:
        """The mean of return minus rising, pairing stages from the two ends."""
        pairs = min(self.peak, len(self.values) - 1 - self.peak)
        return fmean(self.values[-1 - i] - self.values[i] for i in range(pairs))

    @property
    def bump(self) -> float:
        return self.values[self.peak] - self.value_for("dilation")

    def pattern(self) -> str:
        if not self.is_complete:
            return "undetermined"
        if self.spread <= self.laminar_limit + 1e-9:
            return "laminar"
        if abs(self.trend) > abs(self.bump):
            return "washout" if self.trend > 0 else "void_filling"
        return "dilation" if self.bump > 0 else "turbulent"

    def is_ambiguous(self) -> bool:
        if self.pattern() in ("undetermined", "laminar"):
            return False
        smaller, larger = sorted((abs(self.trend), abs(self.bump)))
        return smaller > larger / 2 or larger < 1e-9

    def value_for(self, pattern: str) -> float:
        """The standard's Table 9; turbulent flow takes the peak stage, as its Table 8 does."""
        return {
            "laminar": fmean(self.values),
            "dilation": (self.values[0] + self.values[-1]) / 2,
            "washout": max(self.values),
            "void_filling": self.values[-1],
        }.get(pattern, self.values[self.peak])

    def jumps(self) -> list[int]:
        """The rising stages whose value more than doubles, to over 5."""
        rising = range(1, self.peak + 1)
        return [i for i in rising if self.values[i] > max(5, 2 * self.values[i - 1])]


def whole_lugeon(value: float) -> int | None:
    """Rounded half up, and at least 1 (section 2-7). None above 100."""
    value = round(value, 9)
    return None if value > 100 else max(1, math.floor(value + 0.5))


def tolerance(whole: int) -> int:
    return next(allowed for upper, allowed in _TOLERANCES if whole <= upper)
