"""The permeameter formulas of Publication 188 turned round, to plan a test from an expected k.

Lengths and heads are in m, areas in m², times in s, flows in m³/s and k in m/s.
"""

import math
from collections.abc import Mapping
from typing import Literal, NamedTuple

USUAL_BORES = (0.002, 0.003, 0.005, 0.010, 0.020, 0.040)
# A fall should last long enough for a stopwatch, and end before the temperature drifts.
SHORTEST_FALL, BEST_FALL, LONGEST_FALL = 60.0, 600.0, 3600.0
LONGEST_TEST = 7 * 86_400.0

Pace = Literal["quick", "convenient", "slow"]


class Specimen(NamedTuple):
    """A `Specimen` has the k that is expected of it, a length L and an area A."""

    k: float
    length: float
    area: float

    def decay(self, standpipe_area: float) -> float:
        """Return k·A/(a·L) in 1/s, the rate at which ln h falls (eq. 1-8)."""
        return self.k * self.area / (standpipe_area * self.length)

    def time_to_fall(self, standpipe_area: float, head_start: float, head_end: float) -> float:
        """Return t = a·L/(k·A)·ln(h0/h1) (eq. 1-8)."""
        return math.log(head_start / head_end) / self.decay(standpipe_area)

    def head_after(self, standpipe_area: float, head_start: float, time: float) -> float:
        """Return h = h0·exp(−k·A·t/(a·L)) (eq. 1-8)."""
        return head_start * math.exp(-self.decay(standpipe_area) * time)

    def head_for_flow(self, flow: float) -> float:
        """Return h = Q·L/(k·A), the constant head that drives this flow (eq. 1-1)."""
        return flow * self.length / (self.k * self.area)


def pace_of(time: float) -> Pace:
    """Class a fall by its time. A convenient one lasts between a minute and an hour."""
    if time < SHORTEST_FALL:
        return "quick"
    return "convenient" if time <= LONGEST_FALL else "slow"


def nearest_bore(times: Mapping[float, float]) -> float:
    """Return the bore whose fall is nearest, as a ratio, to ten minutes. `times` is by bore."""
    return min(times, key=lambda bore: abs(math.log(times[bore] / BEST_FALL)))
