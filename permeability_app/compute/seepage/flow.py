"""Heads on one mesh, in quadratic triangles, and the flows that they give."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.sparse import csr_matrix
from scipy.sparse.linalg import SuperLU, splu
from skfem import Basis, BilinearForm, DiscreteField, ElementTriP2

from ..fields import Triangles
from ..meshing import Sizes, triangulate
from ..progress import NotConverged
from .section import Role, Section

CLOSED = -1
MOST_RELEASES = 40

Coefficients = Mapping[str, np.ndarray]  # of a weak form, at each quadrature point


@BilinearForm
def conduction(u: DiscreteField, v: DiscreteField, w: Coefficients) -> np.ndarray:
    """Give the weak form of div(K grad h) = 0, with the coefficients kh and kv in m/s."""
    return w["kh"] * u.grad[0] * v.grad[0] + w["kv"] * u.grad[1] * v.grad[1]


def factorised(matrix: csr_matrix, free: np.ndarray) -> SuperLU:
    """Return the LU factors of the matrix's free rows and columns, or raise `NotConverged`."""
    try:
        return splu(
            matrix[free][:, free].tocsc(),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0.001,
            options={"SymmetricMode": True},
        )
    except RuntimeError as singular:
        raise NotConverged from singular


class Model:
    """A `Model` is a meshed section with its conduction matrix.

    Each row of `edges` is an edge of the boundary, given as its start, middle and end nodes.
    """

    def __init__(self, section: Section, sizes: Sizes) -> None:
        self.section, self.sizes = section, sizes
        slits = section.snapped(section.slits).tolist()
        self.mesh = mesh = triangulate(section.region, section.lines, slits, sizes)
        self.basis = Basis(mesh, ElementTriP2(), intorder=4 if section.has_free_surface else 2)
        self.triangles = Triangles.of(mesh)
        self.nodes = self.triangles.nodes
        ks = np.array([(zone.kh, zone.kv) for zone in section.zones])
        self.kh, self.kv = ks[self._zones()].T[:, :, None]
        self.matrix = conduction.assemble(self.basis, kh=self.kh, kv=self.kv)
        self.edges = self._boundary()
        self.lengths = np.hypot(*(self.nodes[self.edges[:, 2]] - self.nodes[self.edges[:, 0]]).T)
        self.opening = np.full(len(self.edges), CLOSED)
        middles = shapely.points(self.nodes[self.edges[:, 1]])
        for number, opening in enumerate(section.openings):
            is_on = shapely.dwithin(shapely.LineString(opening.line), middles, 2 * section.grid)
            self.opening[is_on] = number

    def _zones(self) -> np.ndarray:
        centres = self.mesh.p[:, self.mesh.t].mean(axis=1)
        shapes = [zone.shape for zone in self.section.zones]
        inside = np.array([shapely.contains_xy(shape, *centres) for shape in shapes])
        zone = inside.argmax(axis=0)
        for stray in np.flatnonzero(~inside.any(axis=0)):  # within the rounding of an edge
            zone[stray] = shapely.distance(shapes, shapely.Point(centres[:, stray])).argmin()
        return zone

    def _boundary(self) -> np.ndarray:
        """Return the boundary's edges, each directed so that the soil is on its left."""
        mesh, facets = self.mesh, self.mesh.boundary_facets()
        edges = np.column_stack(
            [mesh.facets[0, facets], mesh.nvertices + facets, mesh.facets[1, facets]]
        )
        start, end = self.nodes[edges[:, 0]], self.nodes[edges[:, 2]]
        inwards = mesh.p[:, mesh.t[:, mesh.f2t[0, facets]]].mean(axis=1).T - start
        turn = (end - start)[:, 0] * inwards[:, 1] - (end - start)[:, 1] * inwards[:, 0]
        return np.where(turn[:, None] > 0, edges, edges[:, ::-1])

    def edges_of(self, *roles: Role) -> np.ndarray:
        """Return a mask of the boundary edges that lie on openings with these roles."""
        numbers = [n for n, opening in enumerate(self.section.openings) if opening.role in roles]
        return np.isin(self.opening, numbers)

    def held(self, is_open: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return heads in m that are right on the open edges, and a mask of the other nodes."""
        head, free = (
            np.full(len(self.nodes), self.section.downstream_level, float),
            np.ones(len(self.nodes), bool),
        )
        levels = np.array([opening.level for opening in self.section.openings])[
            self.opening[is_open]
        ]
        nodes = self.edges[is_open]
        head[nodes] = np.maximum(levels[:, None], self.nodes[nodes, 1])
        free[nodes] = False
        return head, free

    @cached_property
    def node_sizes(self) -> np.ndarray:
        """Return the element size wanted at each node, in m."""
        return self.sizes.at(self.nodes)

    @cached_property
    def edge_kv(self) -> np.ndarray:
        """Return the soil's kv at each boundary edge, in m/s."""
        return self.kv[self.mesh.f2t[0, self.edges[:, 1] - self.mesh.nvertices], 0]

    @cached_property
    def _rows(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.nodes)), np.diff(self.matrix.indptr))

    def drawn_in(self, head: np.ndarray) -> np.ndarray:
        """Return the inflow in m²/s that each node needs to keep up these heads in m.

        It sums differences of head, which keeps the digits that a very open soil would lose.
        """
        terms = self.matrix.data * (head[self.matrix.indices] - head[self._rows])
        return np.bincount(self._rows, terms, len(head))


@dataclass(frozen=True, eq=False)
class Flow:
    """A `Flow` is the solution on one mesh: each node's head in m and intake in m²/s."""

    model: Model
    head: np.ndarray
    is_open: np.ndarray  # for each edge of the boundary
    intake: np.ndarray  # at each node
    wetness: np.ndarray | float = 1.0  # at each quadrature point

    @cached_property
    def edge_intakes(self) -> np.ndarray:
        """Return each boundary edge's part of its three nodes' intakes, in m²/s.

        Two edges that meet at a node share its intake in proportion to their lengths.
        """
        edges, weights = self.model.edges, (self.model.lengths * self.is_open)[:, None] * np.ones(3)
        totals = np.bincount(edges.ravel(), weights.ravel(), len(self.head))
        return self.intake[edges] * weights / np.where(totals, totals, 1)[edges]

    def through(self, *roles: Role) -> float:
        """Return the inflow in m²/s through openings with these roles, for the whole structure."""
        halves = 1 if self.model.section.mirror is None else 2
        return halves * float(self.edge_intakes[self.model.edges_of(*roles)].sum())

    @property
    def inflow(self) -> float:
        """Return the flow that enters from upstream, in m²/s."""
        return self.through("source")

    @property
    def outflow(self) -> float:
        """Return the flow that leaves by the ground, the seepage face and the drains, in m²/s."""
        return -self.through("ground", "face", "drain")

    @property
    def imbalance(self) -> float:
        """Return the difference between the outflow and the inflow, as a fraction of the inflow."""
        return abs(self.outflow / self.inflow - 1) if self.inflow > 0 else math.inf

    def heads_at(self, points: np.ndarray) -> np.ndarray:
        """Return the head in m at each point (x, z) in m, or NaN outside the mesh."""
        return self.model.triangles.values(self.head, self.model.section.folded(points))

    def heads_on(self, nodes: np.ndarray, triangles: np.ndarray) -> np.ndarray:
        """Return the head in m at each node of another mesh.

        Each is read from just inside one of its triangles, so that a pile keeps its two sides.
        """
        inwards = np.empty_like(nodes)
        inwards[triangles] = nodes[triangles].mean(axis=1, keepdims=True)
        return self.heads_at(nodes + 1e-6 * (inwards - nodes))

    def outward_velocity(self) -> np.ndarray:
        """Return the Darcy velocity out through each boundary edge, in m/s.

        It comes from the edge's middle node, whose shape function covers two thirds of the edge.
        """
        return -self.edge_intakes[:, 1] / (self.model.lengths * 2 / 3)


def saturated_flow(model: Model) -> Flow:
    """Solve the flow through a section that has no free surface.

    A drain that is open to the air can only take water, so any part that would give water is closed
    and the section is solved again.
    """
    is_open = model.opening != CLOSED
    levels = np.array([opening.level for opening in model.section.openings])[model.opening]
    in_air = model.edges_of("drain") & (model.nodes[model.edges[:, 1], 1] > levels)
    for _attempt in range(MOST_RELEASES):
        flow = _held_open(model, is_open)
        giving = in_air & (flow.edge_intakes[:, 1] > 1e-7 * abs(flow.inflow))
        if not giving.any():
            return flow
        is_open = is_open & ~giving
    raise NotConverged


def _held_open(model: Model, is_open: np.ndarray) -> Flow:
    """Solve the flow with the heads on these edges held at their water levels.

    It is solved twice, with each water level as the datum, because in gravel on clay the flow
    depends on the last digits of a head.
    """
    section, (held, free) = model.section, model.held(is_open)
    solver = factorised(model.matrix, free)
    below, above = held - section.upstream_level, held - section.downstream_level
    for head in (below, above):
        for _refinement in range(3):
            head[free] -= solver.solve(model.drawn_in(head)[free])
    intake = np.where(above > -below, model.drawn_in(below), model.drawn_in(above))
    return Flow(model, above + section.downstream_level, is_open, intake)
