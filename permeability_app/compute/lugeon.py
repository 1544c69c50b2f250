"""The water-pressure test of Publication 188, part 2. Flows are in m³/s and pressures in Pa."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from .water import NOMINAL_DENSITY, STANDARD_TEMPERATURE, UNIT_WEIGHT, viscosity

LITRE_A_MINUTE = 1e-3 / 60
ONE_LUGEON = LITRE_A_MINUTE / 1e6  # m³/s for each metre of hole and each Pa
REFERENCE_PRESSURE = 1e6  # the 10 bar at which a Lugeon value is defined
FRACTURE = "hydraulic_fracture"
LONGEST_SECTION = 5.0
FRICTION_MATTERS_ABOVE = 30 * LITRE_A_MINUTE
STEEL_FRICTION_FACTOR, FITTINGS = 0.028, 4

# Houlsby (1976) names the patterns but gives no thresholds; these are ours.
LAMINAR_RANGE, LAMINAR_SHARE = 0.5, 0.2

_TOLERANCES = ((5, 1), (10, 2), (15, 5), (50, 10), (100, 30))  # the standard's Table 7


def water_column(
    middle: float, water_table: float, inclination: float, gauge_height: float
) -> float:
    """Return the height of water in m that adds to the gauge pressure (Publication 188, figure 7).

    Lengths are in m, and the inclination is in degrees below the horizontal. Depths run along the
    hole, and `middle` is that of the middle of the section. The water table of a dry hole is
    infinite. A negative one is an artesian height, which is vertical already.
    """
    depth = column_depth(middle, water_table, inclination)
    return gauge_height + (depth if depth < 0 else depth * math.sin(math.radians(inclination)))


def column_depth(middle: float, water_table: float, inclination: float) -> float:
    """Return the depth at which the water in the rods meets no more pressure than the air's.

    That is the water table if the section is under it, and otherwise the middle of the section.
    The arguments are those of `water_column`.
    """
    if inclination >= 0:
        return min(middle, water_table)
    rise = middle * math.sin(math.radians(-inclination))
    return water_table if -water_table > rise else middle


def friction_loss(flow: float, flows: Sequence[float], losses: Sequence[float]) -> float:
    """Return the friction loss in Pa at a flow in m³/s, from a calibration with rising flows.

    The loss is interpolated linearly from the origin, and grows as Q² beyond the last point.
    """
    if flow > flows[-1]:
        return losses[-1] * (flow / flows[-1]) ** 2
    return float(np.interp(flow, [0, *flows], [0, *losses]))


def friction_as_a_curve(flow: float, flows: Sequence[float], losses: Sequence[float]) -> float:
    """Return the friction loss in Pa at a flow in m³/s, reading the calibration as loss = c·Q².

    The coefficient c is interpolated linearly between the calibration's points.
    """
    return float(np.interp(flow, flows, np.divide(losses, np.square(flows)))) * flow**2


def estimated_friction(flow: float, bore: float, length: float) -> float:
    """Return the friction loss in Pa along uncalibrated rods, by the Darcy–Weisbach equation.

    The flow is in m³/s, and the bore and length are in m.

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
    """Return the Lugeon value, in L/min per metre of hole at 1 MPa (Publication 188, eq. 2-1).

    The flow is in m³/s, the length of the section in m and the effective pressure in Pa.
    """
    return flow / length / effective_pressure / ONE_LUGEON


def is_short(length: float, radius: float) -> bool:
    """Return whether a test section is shorter than ten times its radius."""
    return round(length / radius, 9) < 10


def shape_factor(length: float, radius: float) -> float:
    """Return the dimensionless shape factor G of a section (Publication 188, eq. 2-2 and 2-3).

    G is ln(L/r), or asinh(L/2r) for a short section. Scans of eq. 2-3 read L/4r, but only L/2r
    meets eq. 2-2 at L = 10r.
    """
    return (
        math.asinh(length / radius / 2) if is_short(length, radius) else math.log(length / radius)
    )


def permeability(lugeon: float, length: float, radius: float) -> float:
    """Return k = Q·G/(2π·L·h) in m/s, from a Lugeon value and the section's length and radius in m.

    This follows Publication 188, eq. 2-2 and 2-3. It is approximate, because jointed rock is not a
    porous medium.
    """
    return lugeon * ONE_LUGEON * UNIT_WEIGHT * shape_factor(length, radius) / (2 * math.pi)


class Cycle(NamedTuple):
    """A `Cycle` holds the stages' gauge pressures in Pa and their Lugeon values, in test order."""

    pressures: Sequence[float]
    values: Sequence[float]
    critical_pressure: float = math.inf  # on the gauge; above it the rock was fractured
    missing: int = 0  # the last stages that have no value, because water flowed back

    @property
    def peak(self) -> int:
        """Return the index of the first stage at the highest gauge pressure."""
        highest = max(self.pressures)
        return next(
            i for i, pressure in enumerate(self.pressures) if math.isclose(pressure, highest)
        )

    @property
    def is_complete(self) -> bool:
        """Return whether the pressure rose to the peak and then came down again."""
        return self.peak > 0 and self.pressures[-1] < self.pressures[self.peak] * (1 - 1e-9)

    @property
    def unbroken(self) -> int:
        """Return how many stages, from the first, rise without passing the critical pressure."""
        count, limit = 1, self.critical_pressure * (1 + 1e-9)
        while count <= self.peak and self.pressures[count - 1] <= self.pressures[count] <= limit:
            count += 1
        return count

    @property
    def spread(self) -> float:
        """Return the highest Lugeon value minus the lowest."""
        return max(self.values) - min(self.values)

    @property
    def laminar_limit(self) -> float:
        """Return the widest spread, in Lugeon units, that still counts as laminar flow."""
        return max(LAMINAR_RANGE, LAMINAR_SHARE * fmean(self.values))

    @property
    def trend(self) -> float:
        """Return the mean of return stage minus rising stage, in Lugeon units.

        Stages are paired from the two ends of the cycle, which must be complete. A rising stage
        whose partner is missing is passed over.
        """
        first = min(self.missing, self.peak - 1)
        pairs = min(self.peak - first, len(self.values) - 1 - self.peak)
        return fmean(self.values[-1 - i] - self.values[first + i] for i in range(pairs))

    @property
    def bump(self) -> float:
        """Return the peak stage's Lugeon value minus the mean of the first and last stages."""
        return self.values[self.peak] - self.value_for("dilation")

    def pattern(self) -> str:
        """Return the flow pattern of Houlsby (1976) that the stages suggest, or "undetermined"."""
        if not self.is_complete:
            return "undetermined"
        if self.spread <= self.laminar_limit + 1e-9:
            return "laminar"
        if abs(self.trend) > abs(self.bump):
            return "washout" if self.trend > 0 else "void_filling"
        return "dilation" if self.bump > 0 else "turbulent"

    def is_ambiguous(self) -> bool:
        """Return whether the trend and the bump are too alike to choose between two patterns."""
        if self.pattern() in ("undetermined", "laminar"):
            return False
        smaller, larger = sorted((abs(self.trend), abs(self.bump)))
        return smaller > larger / 2 or larger < 1e-9

    def value_for(self, pattern: str) -> float:
        """Return the Lugeon value that represents this pattern (Publication 188, Table 9).

        Turbulent flow takes the peak stage, as in Table 8. A hydraulic fracture takes the mean of
        the stages before it, since section 2-8 allows only pressures below the critical one.
        """
        return {
            "laminar": fmean(self.values),
            "dilation": (self.values[0] + self.values[0 if self.missing else -1]) / 2,
            "washout": max(self.values),
            "void_filling": self.values[-1],
            FRACTURE: fmean(self.values[: self.unbroken]),
        }.get(pattern, self.values[self.peak])

    def jumps(self) -> list[int]:
        """Return the indices of the rising stages whose value more than doubles, to over 5."""
        rising = range(1, self.peak + 1)
        return [i for i in rising if self.values[i] > max(5, 2 * self.values[i - 1])]


def flow_at(pressure: float, pressures: Sequence[float], flows: Sequence[float]) -> float | None:
    """Return the flow in m³/s at an effective pressure in Pa, on the rising P–Q curve (figure 10).

    The curve runs straight from the origin through each stage that raised the pressure. Above the
    highest of them nothing is known of the rock, and the result is None.
    """
    curve = [(0.0, 0.0)]
    for point in zip(pressures, flows, strict=True):
        if point[0] > curve[-1][0]:
            curve.append(point)
    if pressure > curve[-1][0] * (1 + 1e-9):
        return None
    return float(np.interp(pressure, *np.transpose(curve)))


def whole_lugeon(value: float) -> int | None:
    """Return a Lugeon value as it is reported (Publication 188, section 2-7).

    It is rounded half up and is at least 1. Above 100, the result is None.
    """
    value = round(value, 9)
    return None if value > 100 else max(1, math.floor(value + 0.5))


def tolerance(whole: int) -> int:
    """Return the tolerance of a reported value, in Lugeon units (Publication 188, Table 7)."""
    return next(allowed for upper, allowed in _TOLERANCES if whole <= upper)
