"""The upper bound: the least load under which some mechanism can move.

Velocities are quadratic, so strain rates are linear, and a flow rule that holds at a triangle's
corners holds all through it (Makrodimopoulos and Martin's simplex strain elements).
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from .body import Affine, Body, minimise, rows

_SIDES = ((0, 1), (1, 2), (0, 2))  # as the mesh numbers them


class UpperBound(NamedTuple):
    """An `UpperBound` is a load multiplier that causes failure, with its mechanism."""

    multiplier: float
    velocities: np.ndarray  # x and z, at the mesh's vertices and then the middles of its facets
    strain_rates: np.ndarray  # εx + εz, εx − εz and γ, by corner and triangle


def upper_bound(body: Body) -> UpperBound:
    """Return the least load multiplier under which a mechanism on this mesh can move.

    The elements are Makrodimopoulos and Martin's simplex strain elements.
    """
    mesh = body.mesh
    nodes = np.vstack([mesh.t, mesh.nvertices + mesh.t2f])
    count = mesh.nvertices + mesh.nfacets
    width, push = 2 * count + 1, np.array([2 * count])
    u, v = np.tile(nodes, 3), np.tile(nodes, 3) + count
    size = np.tile(np.sqrt(body.areas), 3)
    dx, dz = _slopes_at_corners(body) * size
    strains = [
        rows(width, (u, dx), (v, dz)),
        rows(width, (u, dx), (v, -dz)),
        rows(width, (u, dz), (v, dx)),
    ]

    def work(force: np.ndarray) -> np.ndarray:
        """Only the middle nodes of a quadratic triangle take a share of a uniform force."""
        shares = force[:, None] * body.areas / 3 * np.ones((3, 1))
        return np.bincount(np.ravel([nodes[3:], nodes[3:] + count]), shares.ravel(), width)

    live, cost = work(body.drag), work(np.array([[0], [body.weight]]))
    if body.cohesion:
        cost += body.cohesion / body.tan_friction * (strains[0].T @ (size / 3))
    loose = np.concatenate([body.free, body.walls, body.mirrored])
    still, upright = (
        np.ravel([*mesh.facets[:, facets], mesh.nvertices + facets])
        for facets in (np.setdiff1d(mesh.boundary_facets(), loose), body.mirrored)
    )
    moves = np.ones(width, bool)
    moves[still] = moves[still + count] = moves[upright] = False
    moves[push] = live[push] = len(body.pushed) > 0

    def moving(matrix: sparse.csr_matrix, constant: float = 0) -> Affine:
        return matrix[:, moves], constant

    parting, sliding = _against_walls(body, count)
    ways = (1, -1) if body.tan_wall else (1,)  # on a smooth wall, both give the same rows
    found = np.zeros(width)
    found[moves] = minimise(
        cost[moves],
        [moving(sparse.csr_matrix(live), -1)],
        [moving(parting + way * body.tan_wall * sliding) for way in ways],
        [moving(strains[0]), *(moving(body.sin_friction * strain) for strain in strains[1:])],
    )
    rates = np.array([strain @ found / size for strain in strains]).reshape(3, 3, -1)
    return UpperBound(float(cost @ found), found[:-1].reshape(2, -1), rates)


def _slopes_at_corners(body: Body) -> np.ndarray:
    """Return the six shape functions' gradients, by direction, node and triangle corner."""
    linear, at = body.slopes[:, :, None], np.eye(3)[:, :, None]
    of_corners = [(4 * at[n] - 1) * linear[:, n] for n in range(3)]
    of_middles = [4 * (at[m] * linear[:, n] + at[n] * linear[:, m]) for m, n in _SIDES]
    return np.stack([*of_corners, *of_middles], axis=1).reshape(2, 6, -1)


def _against_walls(body: Body, count: int) -> tuple[sparse.csr_matrix, sparse.csr_matrix]:
    """Return the speeds away from and along the walls, at each facet's Bézier control points.

    A condition that holds at those points holds along the whole facet.
    """
    walls, width = body.walls, 2 * count + 1
    nodes = np.tile([*body.mesh.facets[:, walls], body.mesh.nvertices + walls], 3)
    weights = np.repeat([[1, 0, -0.5], [0, 1, -0.5], [0, 0, 2]], len(walls), axis=1)
    nx, nz = np.tile(body.normals[:, walls], 3)
    pushing = np.full(3 * len(walls), width - 1), -1.0 * np.tile(np.isin(walls, body.pushed), 3)
    return (
        rows(width, (nodes, weights * nx), (nodes + count, weights * nz), pushing),
        rows(width, (nodes, weights * -nz), (nodes + count, weights * nx)),
    )
