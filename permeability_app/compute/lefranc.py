"""The Lefranc test of Publication 188, part 3, in m, s and m/s.

The point and long-section formulas keep the standard's rounded constants, so hand checks agree.
"""

import math
from dataclasses import dataclass

from .lugeon import is_short

LN_10 = math.log(10)
DEEPEST_OPEN_HOLE = 50  # D/r, where NAVFAC's chart of S ends


def resting_level(casing_height: float, middle: float, water_table: float) -> float:
    """The depth below the casing's top at which no water would flow. Dry is infinitely deep."""
    return casing_height + min(middle, water_table)


@dataclass(frozen=True)
class Intake:
    """Where water meets the ground. `length` is the section's, or the soil plug's."""

    geometry: str
    casing_radius: float
    radius: float
    length: float

    @property
    def formula(self) -> str:
        short = self.geometry == "section" and is_short(self.length, self.radius)
        return "short_section" if short else self.geometry

    def constant_head_k(self, flow: float, head: float) -> float:
        casing, radius, length = self.casing_radius, self.radius, self.length
        match self.formula:
            case "point":  # eq. 3-2
                return flow / (5.5 * casing * head)
            case "section":  # eq. 3-4
                return 0.37 * flow * math.log10(length / radius) / (length * head)
            case "short_section":
                return flow * math.asinh(length / (2 * radius)) / (2 * math.pi * length * head)
        return flow * (2 * math.pi * casing + 11 * length) / (11 * math.pi * casing**2 * head)

    def variable_head_k(self, decline: float) -> float:
        """`decline` is the fall of log10 H in a second."""
        casing, radius, length = self.casing_radius, self.radius, self.length
        match self.formula:
            case "point":  # eq. 3-1
                return 1.31 * casing * decline
            case "section":  # eq. 3-3
                return 2.64 * casing**2 / length * math.log10(length / radius) * decline
            case "short_section":
                shape = math.asinh(length / (2 * radius))
                return casing**2 * shape * decline * LN_10 / (2 * length)
        return (2 * math.pi * casing + 11 * length) * decline * LN_10 / 11


def open_hole_k(radius: float, speed: float, submerged: float, shape_coefficient: float) -> float:
    """NAVFAC's uncased hole: the level moves at `speed`, in a hole `submerged` below water."""
    return radius * abs(speed) / (16 * submerged * shape_coefficient)
