"""The Lefranc test of Publication 188, part 3, in m, s and m/s.

The point and long-section formulas keep the standard's rounded constants, so hand checks agree.
"""

import math
from dataclasses import dataclass

from .lugeon import is_short

LN_10 = math.log(10)
DEEPEST_OPEN_HOLE = 50  # D/r, where NAVFAC's chart of S ends


def resting_level(casing_height: float, middle: float, water_table: float) -> float:
    """Return the depth below the top of the casing at which no water would flow, in m.

    `middle` is the depth of the middle of the test section. All arguments are in m, and the water
    table of a dry hole is infinitely deep.
    """
    return casing_height + min(middle, water_table)


@dataclass(frozen=True)
class Intake:
    """An `Intake` is the part of a borehole through which water enters or leaves the ground.

    Sizes are in m. `length` is that of the test section, or of the soil plug.
    """

    geometry: str
    casing_radius: float
    radius: float
    length: float

    @property
    def formula(self) -> str:
        """Return the name of the formula that applies: the geometry, or "short_section"."""
        short = self.geometry == "section" and is_short(self.length, self.radius)
        return "short_section" if short else self.geometry

    def constant_head_k(self, flow: float, head: float) -> float:
        """Return k in m/s from a steady flow in m³/s under a head in m.

        A point and a long section follow Publication 188, eq. 3-2 and 3-4. A short section and a
        soil plug follow Hvorslev.
        """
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
        """Return k in m/s from a falling or rising head, whose log10 falls by `decline` a second.

        A point and a long section follow Publication 188, eq. 3-1 and 3-3. A short section and a
        soil plug follow Hvorslev.
        """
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
    """Return k in m/s for an uncased hole, by NAVFAC's formula k = r·|speed|/(16·D·S).

    The water level moves at `speed` in m/s. The radius r and `submerged`, the depth D of the hole
    below the water table, are in m. The shape coefficient S is read from NAVFAC's chart.
    """
    return radius * abs(speed) / (16 * submerged * shape_coefficient)
