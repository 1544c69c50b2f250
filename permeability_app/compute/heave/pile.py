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
    """A `Sand` has a friction angle φ, a dilation angle ψ and a wall friction δ, in degrees."""

    friction: float
    dilation: float
    wall_friction: float

    @property
    def equivalent_friction(self) -> float:
        """Return Davis's friction angle φ* in degrees, which allows for a dilation below φ.

        tan φ* = sin φ·cos ψ/(1 − sin φ·sin ψ).
        """
        phi, psi = math.radians(self.friction), math.radians(min(self.dilation, self.friction))
        tangent = math.sin(phi) * math.cos(psi) / (1 - math.sin(phi) * math.sin(psi))
        return math.degrees(math.atan(tangent))

    @property
    def equivalent_wall_friction(self) -> float:
        """Return the wall friction angle in degrees, limited to Davis's φ*."""
        return min(self.wall_friction, self.equivalent_friction)

    def weakened(self, factor: float) -> "Sand":
        """Return this sand with tan φ and tan δ divided by `factor`, and ψ unchanged."""
        friction, wall = (
            math.degrees(math.atan(_tan(angle) / factor))
            for angle in (self.friction, self.wall_friction)
        )
        return Sand(friction, self.dilation, wall)


def _tan(degrees: float) -> float:
    return math.tan(math.radians(degrees))


class Bounds(NamedTuple):
    """`Bounds` holds the lower and upper bounds of the critical head, in units of D·γ′/γw."""

    lower: float
    upper: float
    found: Bracket


@dataclass(frozen=True)
class Pile:
    """A `Pile` is a single sheet pile of depth 1 in uniform sand that is `thickness` deep."""

    thickness: float = VERY_DEEP  # of the sand

    @cached_property
    def flow(self) -> Flow:
        """Return the seepage round the pile under a head loss of 1."""
        ground = Ground((Layer(min(self.thickness, VERY_DEEP), 1.0, 1.0),))
        return confined(sheet_pile(ground, 1.0, 0.0, 1.0), 0)

    @cached_property
    def boiling_head(self) -> float:
        """Return the head loss at which the exit gradient is critical, in units of D·γ′/γw."""
        return 1 / float(exit_gradients(self.flow)[1].max())

    @cached_property
    def terzaghi_head(self) -> float:
        """Return the head loss that lifts Terzaghi's D × D/2 prism, in units of D·γ′/γw."""
        exit = self.flow.model.section.exit
        assert exit
        return 1 / prism(self.flow, exit, 1.0).gradient

    def first_mesh(self, rays: int) -> MeshTri:
        """Return the mesh that refinement starts from, with this many rays from the pile's toe."""
        box, toe = (-REACH, -min(self.thickness, REACH), REACH, 0.0), (0.0, -1.0)
        return fan_mesh(box, toe, rays, _RADII, on_top=(0.03, 0.08), slit=((0.0, 0.0), toe))

    def body(self, sand: Sand, mesh: MeshTri) -> Body:
        """Return the sand on this mesh, loaded by its own weight and the seepage force.

        Both bounds get the same load, from heads that are taken as linear in each triangle.
        """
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
        """Return the bounds of the critical head by limit analysis, in units of D·γ′/γw.

        Boiling is itself a mechanism, of no size, so neither bound is above the boiling head.
        """
        start, ceiling = self.first_mesh(effort.rays), self.boiling_head
        found = bracket(lambda mesh: self.body(sand, mesh), start, effort, ceiling)
        return Bounds(
            min(found.lower.multiplier, ceiling), min(found.upper.multiplier, ceiling), found
        )
