"""Steady flow to one fully penetrating well, after Dupuit (1863).

Lengths are in m, rates in m³/s and k in m/s. The water is taken to stay at rest beyond a radius of
influence R, and the well to have no losses of its own.
"""

import math
from typing import NamedTuple

from .pumping import head_of, potential


class PumpedWell(NamedTuple):
    """A `PumpedWell` is drawn down by `drawdown` at `rate`, in an aquifer of this `thickness`."""

    rate: float
    drawdown: float
    thickness: float
    is_confined: bool

    def _potential(self, drawdown: float) -> float:
        return potential(self.thickness - drawdown, self.thickness, self.is_confined)

    def _potential_drop(self, drawdown: float) -> float:
        return self._potential(0) - self._potential(drawdown)

    def k(self, well_radius: float, radius_of_influence: float) -> float:
        """Return k = Q·ln(R/r)/(π(b² − h²)) with h = b − s, or Q·ln(R/r)/(2π·b·s) if confined."""
        spread = math.log(radius_of_influence / well_radius)
        return self.rate * spread / (2 * math.pi * self._potential_drop(self.drawdown))

    def rate_for(self, drawdown: float) -> float:
        """Return the rate that gives another drawdown, if the radius of influence stays the same.

        It is in proportion to b² − h², or to s if the aquifer is confined.
        """
        return self.rate * self._potential_drop(drawdown) / self._potential_drop(self.drawdown)

    def drawdown_at(self, distance: float, well_radius: float, radius_of_influence: float) -> float:
        """Return the drawdown on Dupuit's curve, at a distance between the two radii."""
        share = math.log(distance / well_radius) / math.log(radius_of_influence / well_radius)
        there = self._potential(self.drawdown) + share * self._potential_drop(self.drawdown)
        return self.thickness - (head_of(there, self.thickness, self.is_confined) or 0.0)


def change_per_doubling(well_radius: float, radius_of_influence: float) -> float:
    """Return ln 2/ln(R/r), the fraction by which k changes if R is halved or doubled."""
    return math.log(2) / math.log(radius_of_influence / well_radius)
