"""Heads on one mesh, in quadratic triangles, and the flows that they give."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from scipy.sparse import csr_matrix
from scipy.sparse.linalg import SuperLU, splu
from skfem import Basis, BilinearForm, ElementTriP2

from ..fields import Triangles
from ..meshing import Sizes, triangulate
from ..progress import NotConverged
from .section import Role, Section

CLOSED = -1
MOST_RELEASES = 40


@BilinearForm
def conduction(u: Any, v: Any, w: Any) -> Any:
    return w.kh * u.grad[0] * v.grad[0] + w.kv * u.grad[1] * v.grad[1]


def factorised(matrix: csr_matrix, free: np.ndarray) -> SuperLU:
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
    """A meshed section. Each edge of its boundary lists its nodes as start, middle and end."""

    def __init__(self, section: Section, sizes: Sizes) -> None:
        self.section, self.sizes = section, sizes
        slits = section.snapped(section.slits).tolist()
        self.mesh = mesh = triangulate(section.region, section.lines, slits, sizes)
        self.basis = Basis(mesh, ElementTriP2(), intorder=4 if section.has_free_surface else 2)
        self.triangles = Triangles.of(mesh)
        self.nodes = self.triangles.nodes
        ks = np.array([(each.kh, each.kv) for each in section.zones])
        self.kh, self.kv = ks[self._zones()].T[:, :, None]
        self.matrix = conduction.assemble(self.basis, kh=self.kh, kv=self.kv)
        self.edges = self._boundary()
        self.lengths = np.hypot(*(self.nodes[self.edges[:, 2]] - self.nodes[self.edges[:, 0]]).T)
        self.opening = np.full(len(self.edges), CLOSED)
        middles = shapely.points(self.nodes[self.edges[:, 1]])
        for number, each in enumerate(section.openings):
            is_on = shapely.dwithin(shapely.LineString(each.line), middles, 2 * section.grid)
            self.opening[is_on] = number

    def _zones(self) -> np.ndarray:
        centres = self.mesh.p[:, self.mesh.t].mean(axis=1)
        shapes = [each.shape for each in self.section.zones]
        inside = np.array([shapely.contains_xy(each, *centres) for each in shapes])
        zone = inside.argmax(axis=0)
        for stray in np.flatnonzero(~inside.any(axis=0)):  # within the rounding of an edge
            zone[stray] = shapely.distance(shapes, shapely.Point(centres[:, stray])).argmin()
        return zone

    def _boundary(self) -> np.ndarray:
        """Each edge has the soil on its left."""
        mesh, facets = self.mesh, self.mesh.boundary_facets()
        edges = np.column_stack(
            [mesh.facets[0, facets], mesh.nvertices + facets, mesh.facets[1, facets]]
        )
        start, end = self.nodes[edges[:, 0]], self.nodes[edges[:, 2]]
        inwards = mesh.p[:, mesh.t[:, mesh.f2t[0, facets]]].mean(axis=1).T - start
        turn = (end - start)[:, 0] * inwards[:, 1] - (end - start)[:, 1] * inwards[:, 0]
        return np.where(turn[:, None] > 0, edges, edges[:, ::-1])

    def edges_of(self, *roles: Role) -> np.ndarray:
        numbers = [n for n, each in enumerate(self.section.openings) if each.role in roles]
        return np.isin(self.opening, numbers)

    def held(self, is_open: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Heads that are right on these edges, and the nodes whose heads are yet to be found."""
        head, free = (
            np.full(len(self.nodes), self.section.downstream_level, float),
            np.ones(len(self.nodes), bool),
        )
        levels = np.array([each.level for each in self.section.openings])[self.opening[is_open]]
        nodes = self.edges[is_open]
        head[nodes] = np.maximum(levels[:, None], self.nodes[nodes, 1])
        free[nodes] = False
        return head, free

    @cached_property
    def node_sizes(self) -> np.ndarray:
        return self.sizes.at(self.nodes)

    @cached_property
    def edge_kv(self) -> np.ndarray:
        return self.kv[self.mesh.f2t[0, self.edges[:, 1] - self.mesh.nvertices], 0]

    @cached_property
    def _rows(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.nodes)), np.diff(self.matrix.indptr))

    def drawn_in(self, head: np.ndarray) -> np.ndarray:
        """The water that each node needs. Differences keep the digits that gravel would lose."""
        terms = self.matrix.data * (head[self.matrix.indices] - head[self._rows])
        return np.bincount(self._rows, terms, len(head))


@dataclass(frozen=True, eq=False)
class Flow:
    model: Model
    head: np.ndarray
    is_open: np.ndarray  # for each edge of the boundary
    intake: np.ndarray  # at each node
    wetness: np.ndarray | float = 1.0  # at each quadrature point

    @cached_property
    def edge_intakes(self) -> np.ndarray:
        """Each edge's part of its three nodes' intakes. Neighbours share one by length."""
        edges, weights = self.model.edges, (self.model.lengths * self.is_open)[:, None] * np.ones(3)
        totals = np.bincount(edges.ravel(), weights.ravel(), len(self.head))
        return self.intake[edges] * weights / np.where(totals, totals, 1)[edges]

    def through(self, *roles: Role) -> float:
        """The flow in, for the whole structure."""
        halves = 1 if self.model.section.mirror is None else 2
        return halves * float(self.edge_intakes[self.model.edges_of(*roles)].sum())

    @property
    def inflow(self) -> float:
        return self.through("source")

    @property
    def outflow(self) -> float:
        return -self.through("ground", "face", "drain")

    @property
    def imbalance(self) -> float:
        return abs(self.outflow / self.inflow - 1) if self.inflow > 0 else math.inf

    def heads_at(self, points: np.ndarray) -> np.ndarray:
        return self.model.triangles.values(self.head, self.model.section.folded(points))

    def heads_on(self, nodes: np.ndarray, triangles: np.ndarray) -> np.ndarray:
        """At another mesh's nodes. Each is read from within, so that a pile keeps its two sides."""
        inwards = np.empty_like(nodes)
        inwards[triangles] = nodes[triangles].mean(axis=1, keepdims=True)
        return self.heads_at(nodes + 1e-6 * (inwards - nodes))

    def outward_velocity(self) -> np.ndarray:
        """Across each edge, from its middle node, whose shape function covers two thirds of it."""
        return -self.edge_intakes[:, 1] / (self.model.lengths * 2 / 3)


def saturated_flow(model: Model) -> Flow:
    """Where a drain is open to the air it only takes water, so parts that would give it close."""
    is_open = model.opening != CLOSED
    levels = np.array([each.level for each in model.section.openings])[model.opening]
    in_air = model.edges_of("drain") & (model.nodes[model.edges[:, 1], 1] > levels)
    for _attempt in range(MOST_RELEASES):
        flow = _held_open(model, is_open)
        giving = in_air & (flow.edge_intakes[:, 1] > 1e-7 * abs(flow.inflow))
        if not giving.any():
            return flow
        is_open = is_open & ~giving
    raise NotConverged


def _held_open(model: Model, is_open: np.ndarray) -> Flow:
    """From each water level as datum: in gravel on clay, the flow is in a head's last digits."""
    section, (held, free) = model.section, model.held(is_open)
    solver = factorised(model.matrix, free)
    below, above = held - section.upstream_level, held - section.downstream_level
    for head in (below, above):
        for _refinement in range(3):
            head[free] -= solver.solve(model.drawn_in(head)[free])
    intake = np.where(above > -below, model.drawn_in(below), model.drawn_in(above))
    return Flow(model, above + section.downstream_level, is_open, intake)
