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
    """A `Bracket` holds the lower and upper bounds of a body's failure load on one mesh."""

    body: Body
    lower: LowerBound
    upper: UpperBound

    def gap_by_triangle(self) -> np.ndarray:
        """Return each triangle's share of the gap between the bounds.

        That is the power that the mechanism dissipates there, less that of the safe stresses.
        """
        body, rates = self.body, self.upper.strain_rates
        stresses = self.lower.stresses.copy()
        stresses[0] -= body.cohesion / body.tan_friction
        products = (stresses * rates).sum(axis=(0, 1)) + (stresses.sum(1) * rates.sum(1)).sum(0)
        return np.maximum(-products * body.areas / 12, 0)


class Effort(NamedTuple):
    """An `Effort` says how close the bounds should come, and how large the mesh may grow."""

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
    """Return both bounds, refining the mesh until they are close enough or it is too large.

    `body_on` builds the body on a mesh. `ceiling` is an upper bound that is known already.
    """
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
