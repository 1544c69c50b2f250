"""Both bounds, on a mesh that is refined where they disagree."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from skfem import MeshTri

from ..progress import stage
from .body import Body
from .lower import LowerBound, lower_bound
from .upper import UpperBound, upper_bound

REFINED_SHARE = 0.6  # of the gap


class Bracket(NamedTuple):
    body: Body
    lower: LowerBound
    upper: UpperBound

    def gap_by_triangle(self) -> np.ndarray:
        """What the mechanism dissipates in each, less the work that the safe stresses do there."""
        body, rates = self.body, self.upper.strain_rates
        stresses = self.lower.stresses.copy()
        stresses[0] -= body.cohesion / body.tan_friction
        products = (stresses * rates).sum(axis=(0, 1)) + (stresses.sum(1) * rates.sum(1)).sum(0)
        return np.maximum(-products * body.areas / 12, 0)


class Effort(NamedTuple):
    gap: float  # at which to stop
    most_triangles: int
    rays: int  # of the first mesh


EFFORTS = {
    "coarse": Effort(0.04, 700, 20),
    "normal": Effort(0.012, 4000, 32),
    "fine": Effort(0.004, 9000, 48),
}


def bracket(
    body_on: Callable[[MeshTri], Body], mesh: MeshTri, effort: Effort, ceiling: float = math.inf
) -> Bracket:
    """`ceiling` is an upper bound that is known already."""
    done = 0.0
    while True:
        body, share = body_on(mesh), (1 - done) * 0.4
        with stage(done, done + share * 0.6):
            lower = lower_bound(body)
        with stage(done + share * 0.6, done + share):
            found = Bracket(body, lower, upper_bound(body))
        done += share
        if min(found.upper.multiplier, ceiling) <= lower.multiplier * (1 + effort.gap):
            return found
        gaps = found.gap_by_triangle()
        worst = np.argsort(-gaps)
        count = np.searchsorted(np.cumsum(gaps[worst]), REFINED_SHARE * gaps.sum()) + 1
        mesh = mesh.refined(worst[: max(count, len(gaps) // 50)])
        if mesh.nelements > effort.most_triangles:
            return found
