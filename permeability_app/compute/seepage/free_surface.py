"""Flow with a free surface, on a mesh that stays where it is.

The flux is −K(∇p + χ e_z), with the pressure head p zero wherever the soil meets the air, and
the wetness χ rising from 0 at p = 0 to 1 across a fringe about one element thick. That is the
penalised form of the dam problem of Brezis, Kinderlehrer and Stampacchia. Seepage faces need no
search, and water that leaves a tight core falls through the shell as a small χ.
"""

import math

import numpy as np
import shapely
from scipy.sparse import csr_matrix
from skfem import BilinearForm, DiscreteField, LinearForm

from ..meshing import Point
from ..progress import NotConverged, reached
from .flow import CLOSED, Coefficients, Flow, Model, factorised
from .section import Section

FRINGE = 0.35  # of an element's size: any thinner, and falling water makes the heads oscillate
SURFACE = 2 / (1 + math.e**2)  # the p / fringe with as much water above it as is missing below
MOST_STEPS = 60
TOLERANCE = 1e-6  # of the discharge
LEAST_SEEPING = 0.002  # of the discharge; less than this is the fringe’s own leakage


@LinearForm
def _lifting(v: DiscreteField, w: Coefficients) -> np.ndarray:
    return w["dry"] * v.grad[1]


@BilinearForm
def _falling(u: DiscreteField, v: DiscreteField, w: Coefficients) -> np.ndarray:
    return w["rate"] * u * v.grad[1]


def _fringe(section: Section, z: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """Return the thickness of the fringe in m.

    It is no more than the depth below the reservoir, so that still water is an exact solution.
    """
    return np.minimum(FRINGE * sizes, np.maximum(section.upstream_level - z, section.grid))


class _Equations:
    def __init__(self, model: Model) -> None:
        self.model = model
        x, self.z = np.asarray(model.basis.global_coordinates())
        sizes = model.sizes.at(np.column_stack([x.ravel(), self.z.ravel()])).reshape(x.shape)
        self.fringe = _fringe(model.section, self.z, sizes)
        self.may_dry = self.z > model.section.downstream_level
        self.shapes = np.array([function[0][0] for function in model.basis.basis])

    def wetness(self, head: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the wetness χ at each quadrature point, and its derivative by the head.

        Below p = 0 it continues as a straight line, which keeps an undershoot harmless.
        """
        ratio = (head[self.model.basis.element_dofs].T @ self.shapes - self.z) / self.fringe
        ratio = np.where(self.may_dry, np.minimum(ratio, 1), 1)
        within = np.maximum(ratio, 0)
        return 2 * ratio - within**2, 2 * (1 - within) / self.fringe

    def intake(self, head: np.ndarray) -> np.ndarray:
        dry = self.model.kv * (1 - self.wetness(head)[0])
        return self.model.drawn_in(head) - _lifting.assemble(self.model.basis, dry=dry)

    def tangent(self, head: np.ndarray) -> csr_matrix:
        rate = self.model.kv * self.wetness(head)[1]
        return self.model.matrix + _falling.assemble(self.model.basis, rate=rate)


def unconfined_flow(model: Model, earlier: Flow | None = None) -> Flow:
    """Solve the dam problem of Brezis, Kinderlehrer and Stampacchia by Newton's method.

    It starts from the heads of `earlier`, or else from a saturated dam, and may raise
    `NotConverged`.
    """
    is_open, equations = model.opening != CLOSED, _Equations(model)
    head, free = model.held(is_open)
    head[free] = model.section.upstream_level
    if earlier:
        guess = earlier.model.triangles.values(earlier.head, model.nodes[free])
        head[free] = np.where(np.isnan(guess), head[free], guess)
    intake = equations.intake(head)
    for step in range(MOST_STEPS):
        reached(1 - 0.7**step)
        change = factorised(equations.tangent(head), free).solve(intake[free])
        # Whole steps nearly always do best; shorter ones break a cycle.
        head[free] -= change * (1 if step < 15 or step % 2 else 0.5)
        intake = equations.intake(head)
        flow = Flow(model, head, is_open, intake, equations.wetness(head)[0])
        is_still = np.abs(change).max() < 1e-9 * model.section.head_loss
        if is_still or np.abs(intake[free]).sum() < TOLERANCE * flow.inflow:
            return flow
    raise NotConverged


def excess_over_fringe(flow: Flow) -> np.ndarray:
    """Return each node's pressure head above that of the free surface, in m.

    It is positive at the nodes under the free surface.
    """
    model, section = flow.model, flow.model.section
    z, little = model.nodes[:, 1], 4 * section.grid
    excess = flow.head - z - SURFACE * _fringe(section, z, model.node_sizes)
    excess[z > section.upstream_level - little] = -little
    # Water too shallow for this mesh still lies along the bottom, where the next must look.
    return np.where(z < section.downstream_level + little, np.maximum(excess, little), excess)


def wet_boundary(flow: Flow) -> shapely.Geometry:
    """Return the edge of the wet soil: the free surface, and a line just inside a seepage face."""
    return flow.model.triangles.contour(excess_over_fringe(flow), 0.0)


def seepage_face(flow: Flow) -> tuple[Point, Point] | None:
    """Return the top and the foot of the seepage face as points in m, or None if there is none.

    The fringe blurs the top, so it is extrapolated from where 4 % and 12 % of that water has left.
    The outflow fades as 1 / log of the distance from the top, whence three quarters, not a half.
    """
    model = flow.model
    middles = model.nodes[model.edges[:, 1]]
    on_face = np.flatnonzero(
        model.edges_of("face") & (middles[:, 1] > model.section.downstream_level)
    )
    on_face = on_face[np.argsort(-middles[on_face, 1])]
    gone = np.cumsum([0, *-flow.edge_intakes[on_face].sum(axis=1)])
    if gone[-1] < LEAST_SEEPING * flow.inflow:
        return None
    # The soil is on an edge's left, so these edges run upwards.
    x, z = model.nodes[[*model.edges[on_face, 2], model.edges[on_face[-1], 0]]].T
    rising = np.minimum.accumulate(gone[::-1])[::-1]
    first, second = np.interp([0.04, 0.12], rising / gone[-1], z)
    top = min(float(first + (first - second) * 0.75), z[0])
    return (float(np.interp(-top, -z, x)), top), (float(x[-1]), float(z[-1]))
