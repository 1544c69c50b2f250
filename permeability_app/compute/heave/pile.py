"""The critical head beside a fixed wall in sand.

Lengths are in pile depths D, and heads in D γ′ / γw, in which units no answer depends on either.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from skfem import MeshTri

from ..seepage.flow import Flow
from ..seepage.loads import exit_gradients, prism
from ..seepage.solving import confined
from ..seepage.strata import Ground, Layer
from ..seepage.structures import sheet_pile
from .body import Body, slopes
from .bracket import Bracket, Effort, bracket
from .fans import fan_mesh

VERY_DEEP = 200.0  # deeper still changes the exit gradient by under 0.001 %
REACH = 5.0  # of the soil that may fail, to each side and downwards
_RADII = np.array([0.02, 0.05, 0.1, 0.2, 0.35, 0.55, 0.78, 1.05, 1.4, 2, 3.2])


class Sand(NamedTuple):
    """Angles in degrees."""

    friction: float
    dilation: float
    wall_friction: float

    @property
    def equivalent_friction(self) -> float:
        """Davis's, for a sand that dilates less than its friction would have it."""
        phi, psi = math.radians(self.friction), math.radians(min(self.dilation, self.friction))
        tangent = math.sin(phi) * math.cos(psi) / (1 - math.sin(phi) * math.sin(psi))
        return math.degrees(math.atan(tangent))

    @property
    def equivalent_wall_friction(self) -> float:
        return min(self.wall_friction, self.equivalent_friction)

    def weakened(self, factor: float) -> "Sand":
        friction, wall = (
            math.degrees(math.atan(_tan(each) / factor))
            for each in (self.friction, self.wall_friction)
        )
        return Sand(friction, self.dilation, wall)


def _tan(degrees: float) -> float:
    return math.tan(math.radians(degrees))


class Bounds(NamedTuple):
    lower: float
    upper: float
    found: Bracket


@dataclass(frozen=True)
class Pile:
    thickness: float = VERY_DEEP  # of the sand

    @cached_property
    def flow(self) -> Flow:
        ground = Ground((Layer(min(self.thickness, VERY_DEEP), 1.0, 1.0),))
        return confined(sheet_pile(ground, 1.0, 0.0, 1.0), 0)

    @cached_property
    def boiling_head(self) -> float:
        return 1 / float(exit_gradients(self.flow)[1].max())

    @cached_property
    def terzaghi_head(self) -> float:
        exit = self.flow.model.section.exit
        assert exit
        return 1 / prism(self.flow, exit, 1.0).gradient

    def first_mesh(self, rays: int) -> MeshTri:
        box, toe = (-REACH, -min(self.thickness, REACH), REACH, 0.0), (0.0, -1.0)
        return fan_mesh(box, toe, rays, _RADII, on_top=(0.03, 0.08), slit=((0.0, 0.0), toe))

    def body(self, sand: Sand, mesh: MeshTri) -> Body:
        """Both bounds get the same load: that of heads taken as linear in each triangle."""
        heads = self.flow.heads_on(mesh.p.T, mesh.t.T)
        outer = mesh.boundary_facets()
        x, z = mesh.p[:, mesh.facets[:, outer]].mean(axis=1)
        return Body(
            mesh,
            _tan(sand.equivalent_friction),
            _tan(sand.equivalent_wall_friction),
            weight=1.0,
            drag=-(slopes(mesh) * heads[mesh.t]).sum(axis=1),
            free=outer[z == 0],
            walls=outer[x == 0],
            pushed=outer[:0],
        )

    def bounds(self, sand: Sand, effort: Effort) -> Bounds:
        """Boiling is itself a mechanism, of no size, so neither bound is above its head."""
        start, ceiling = self.first_mesh(effort.rays), self.boiling_head
        found = bracket(lambda mesh: self.body(sand, mesh), start, effort, ceiling)
        return Bounds(
            min(found.lower.multiplier, ceiling), min(found.upper.multiplier, ceiling), found
        )
