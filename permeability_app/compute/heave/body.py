"""The body of soil that both bounds are computed for, and the solver of their cone programs."""

from dataclasses import dataclass, field
from functools import cached_property

import clarabel
import numpy as np
from scipy import sparse
from skfem import MeshTri

from ..progress import NotConverged, reached

USUAL_ITERATIONS = 35
_SOLVED = (clarabel.SolverStatus.Solved, clarabel.SolverStatus.AlmostSolved)


@dataclass(frozen=True, eq=False)
class Body:
    """A `Body` is a meshed Mohr–Coulomb soil in plane strain, in any consistent units.

    Its boundary is fixed wherever it is neither free, a wall nor `mirrored`. Walls are rigid, take
    no tension and have no adhesion. The `mirrored` facets lie on an upright plane of symmetry,
    which takes no shear and which no soil crosses. The load that grows until failure is `drag`
    times the multiplier, and the thrust of the walls that are `pushed`.
    """

    mesh: MeshTri
    tan_friction: float
    tan_wall: float
    weight: float  # of a unit volume
    drag: np.ndarray  # the force on a unit volume of each triangle: x, then z
    free: np.ndarray  # these three are numbers of facets
    walls: np.ndarray
    pushed: np.ndarray
    cohesion: float = 0.0
    mirrored: np.ndarray = field(default_factory=lambda: np.empty(0, int))

    @property
    def sin_friction(self) -> float:
        """Return the sine of the soil's friction angle."""
        return self.tan_friction * self.cos_friction

    @property
    def cos_friction(self) -> float:
        """Return the cosine of the soil's friction angle."""
        return (1 + self.tan_friction**2) ** -0.5

    @cached_property
    def areas(self) -> np.ndarray:
        """Return the area of each triangle."""
        return np.abs(signed_areas(self.mesh))

    @cached_property
    def slopes(self) -> np.ndarray:
        """Return the gradients of the linear shape functions, by direction, corner and triangle."""
        return slopes(self.mesh)

    @cached_property
    def lengths(self) -> np.ndarray:
        """Return the length of each facet."""
        return np.hypot(*np.diff(self.mesh.p[:, self.mesh.facets], axis=1)[:, 0])

    @cached_property
    def normals(self) -> np.ndarray:
        """Return the unit normal of each facet, pointing into its first triangle."""
        mesh = self.mesh
        start, end = mesh.p[:, mesh.facets].transpose(1, 0, 2)
        normals = np.array([start[1] - end[1], end[0] - start[0]]) / self.lengths
        inwards = mesh.p[:, mesh.t[:, mesh.f2t[0]]].mean(axis=1) - start
        return normals * np.sign((normals * inwards).sum(axis=0))


def signed_areas(mesh: MeshTri) -> np.ndarray:
    """Return the area of each triangle, which is negative if its corners run clockwise."""
    x, z = mesh.p[:, mesh.t]
    return ((x[1] - x[0]) * (z[2] - z[0]) - (x[2] - x[0]) * (z[1] - z[0])) / 2


def slopes(mesh: MeshTri) -> np.ndarray:
    """Return the gradients of the linear shape functions, by direction, corner and triangle."""
    x, z = mesh.p[:, mesh.t]
    after, before = [1, 2, 0], [2, 0, 1]
    return np.array([z[after] - z[before], x[before] - x[after]]) / (2 * signed_areas(mesh))


def rows(width: int, *terms: tuple[np.ndarray, np.ndarray | float]) -> sparse.csr_matrix:
    """Build a sparse matrix of `width` columns, with a row for each place on the terms' last axis.

    Each term is a pair: the column numbers of its unknowns, and their factors.
    """
    pairs = [np.broadcast_arrays(*term) for term in terms]
    count = pairs[0][0].shape[-1]
    places = [np.broadcast_to(np.arange(count), unknowns.shape) for unknowns, _factors in pairs]
    row, column, value = (
        np.concatenate([array.ravel() for array in part])
        for part in (places, *zip(*pairs, strict=True))
    )
    return sparse.csr_matrix((value.astype(float), (row, column)), shape=(count, width))


# A matrix times the unknowns, plus a constant.
Affine = tuple[sparse.csr_matrix, np.ndarray | float]


def minimise(
    cost: np.ndarray, zero: list[Affine], positive: list[Affine], cones: list[Affine]
) -> np.ndarray:
    """Return the unknowns that minimise `cost` under these constraints, as found by Clarabel.

    The rows of `zero` must be zero, and those of `positive` must not be negative. `cones` is three
    sets of rows, of which the first must be at least the hypotenuse of the other two. A failure to
    solve raises `NotConverged`.
    """
    blocks = [*zero, *positive, *cones]
    matrix = sparse.vstack([block for block, _constant in blocks], format="csr")
    constants = np.concatenate([np.broadcast_to(value, block.shape[0]) for block, value in blocks])
    equal, unequal = (sum(block.shape[0] for block, _value in part) for part in (zero, positive))
    count = cones[0][0].shape[0]
    order = np.arange(len(constants))
    order[equal + unequal :] = order[equal + unequal :].reshape(3, count).T.ravel()
    matrix.eliminate_zeros()
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1
    settings.direct_solve_method = "qdldl"
    settings.tol_gap_abs = settings.tol_gap_rel = 1e-5
    settings.tol_feas = 1e-7
    solver = clarabel.DefaultSolver(
        sparse.csc_matrix((len(cost), len(cost))),
        cost,
        -matrix[order].tocsc(),
        constants[order].astype(float),
        [
            clarabel.ZeroConeT(equal),
            clarabel.NonnegativeConeT(unequal),
            *[clarabel.SecondOrderConeT(3)] * count,
        ],
        settings,
    )
    raised: list[BaseException] = []

    def should_stop(info: clarabel.DefaultInfo) -> bool:
        try:
            reached(min(info.iterations / USUAL_ITERATIONS, 1))
        except BaseException as error:  # it cannot pass through the solver's own code
            raised.append(error)
        return bool(raised)

    solver.set_termination_callback(should_stop)
    solution = solver.solve()
    if raised:
        raise raised[0]
    if solution.status not in _SOLVED:
        raise NotConverged(str(solution.status))
    return np.array(solution.x)
