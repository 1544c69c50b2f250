"""The critical head beside a fixed wall in sand, or between two such walls.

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
from ..seepage.structures import excavation, sheet_pile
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
    """A `Pile` is a sheet pile of depth 1 in uniform sand that is `thickness` deep.

    With a `pit_width` it is the left of two rows round a pit. Only the half up to the pit's middle
    is solved. Nothing is lost by that, since the mean of any solution and its mirror image is a
    symmetric solution with the same bound.
    """

    thickness: float = VERY_DEEP  # of the sand
    pit_width: float | None = None

    @classmethod
    def scaled(cls, depth: float, thickness: float | None, pit_width: float | None) -> "Pile":
        """Return the pile for sizes in m. None stands for very deep sand, and for a single wall."""
        return cls(
            thickness / depth if thickness else VERY_DEEP, pit_width / depth if pit_width else None
        )

    @property
    def middle(self) -> float:
        """Return the x of the pit's middle, which is infinite beside a single wall."""
        return self.pit_width / 2 if self.pit_width else math.inf

    @cached_property
    def flow(self) -> Flow:
        """Return the seepage round the pile under a head loss of 1."""
        ground = Ground((Layer(min(self.thickness, VERY_DEEP), 1.0, 1.0),))
        if self.middle < ground.reach:  # from farther off, the other row changes nothing
            return confined(excavation(ground, 1.0, 0.0, 2 * self.middle, 0.0, 1.0), 0)
        return confined(sheet_pile(ground, 1.0, 0.0, 1.0), 0)

    @cached_property
    def boiling_head(self) -> float:
        """Return the head loss at which the exit gradient is critical, in units of D·γ′/γw."""
        return 1 / float(exit_gradients(self.flow)[1].max())

    @cached_property
    def terzaghi_head(self) -> float:
        """Return the head loss that lifts Terzaghi's D × D/2 prism, in units of D·γ′/γw.

        In a pit that is narrower than D, the prism ends at the middle.
        """
        exit = self.flow.model.section.exit
        assert exit
        return 1 / prism(self.flow, exit, 1.0).gradient

    def first_mesh(self, rays: int) -> MeshTri:
        """Return the mesh that refinement starts from, with this many rays from the pile's toe."""
        right, toe = min(self.middle, REACH), (0.0, -1.0)
        box = (-REACH, -min(self.thickness, REACH), right, 0.0)
        on_top = [x for x in (0.03, 0.08) if x < 0.8 * right]
        # Dilating sand jams between rough walls, and a fan alone would leave it no way to boil.
        depths = np.arange(right, 0.9, right)
        in_the_pit = [(x, -float(depth)) for depth in depths for x in (0.0, right)]
        if right < 1:
            in_the_pit.append((right, -right / 4))
        return fan_mesh(box, toe, rays, _RADII, on_top, ((0.0, 0.0), toe), in_the_pit)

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
            mirrored=outer[np.isclose(x, self.middle, rtol=0, atol=1e-8)],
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
