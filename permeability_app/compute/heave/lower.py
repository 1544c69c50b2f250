"""The lower bound: the greatest load that some stress field carries without yielding anywhere.

Stresses are linear in each triangle and may jump between triangles. Tension is positive.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from .body import Affine, Body, minimise, rows


class LowerBound(NamedTuple):
    """A `LowerBound` is a safe load multiplier, with stresses in the body's units."""

    multiplier: float
    stresses: np.ndarray  # (σx + σz) / 2, (σx − σz) / 2 and τ, by corner and triangle


def lower_bound(body: Body) -> LowerBound:
    """Return the greatest load multiplier that stresses on this mesh carry without yield."""
    mesh = body.mesh
    unknowns = np.arange(9 * mesh.nelements).reshape(mesh.nelements, 3, 3).T
    mean, half_difference, shear = unknowns
    width = unknowns.size + 1
    multiplier = np.full(mesh.nelements, width - 1)

    def tractions(facets: np.ndarray, side: int = 0) -> list[sparse.csr_matrix]:
        """Return the normal and shear stress at one end of each facet, and then at the other."""
        triangles, ends = np.tile(mesh.f2t[side, facets], 2), mesh.facets[:, facets].ravel()
        m, d, t = unknowns[:, (mesh.t[:, triangles] == ends).argmax(axis=0), triangles]
        nx, nz = np.tile(body.normals[:, facets], 2)
        cos, sin = nx**2 - nz**2, 2 * nx * nz
        return [rows(width, (m, 1), (d, cos), (t, sin)), rows(width, (d, -sin), (t, cos))]

    size = np.sqrt(body.areas)  # makes the rows of small and large triangles alike
    (dx, dz), drag = body.slopes * size, body.drag * size
    inner = np.flatnonzero(mesh.f2t[1] >= 0)
    zero: list[Affine] = [
        (rows(width, (mean, dx), (half_difference, dx), (shear, dz), (multiplier, drag[0])), 0),
        (
            rows(width, (shear, dx), (mean, dz), (half_difference, -dz), (multiplier, drag[1])),
            -body.weight * size,
        ),
        *((a - b, 0) for a, b in zip(tractions(inner), tractions(inner, 1), strict=True)),
        *((traction, 0) for traction in tractions(body.free)),
    ]
    normal, along = tractions(body.walls)
    positive: list[Affine] = [(way * along - body.tan_wall * normal, 0) for way in (1, -1)]
    if not body.tan_wall:
        zero, positive = [*zero, (along, 0)], [(-normal, 0)]
    if len(body.mirrored):
        zero.append((tractions(body.mirrored)[1], 0))
    if len(body.pushed):
        halves = sparse.csr_matrix(np.tile(body.lengths[body.pushed], 2) / 2)
        zero.append((halves @ tractions(body.pushed)[0] + rows(width, (multiplier[:1], 1)), 0))
    cones: list[Affine] = [
        (rows(width, (mean.ravel(), -body.sin_friction)), body.cohesion * body.cos_friction),
        (rows(width, (half_difference.ravel(), 1)), 0),
        (rows(width, (shear.ravel(), 1)), 0),
    ]
    cost = np.zeros(width)
    cost[-1] = -1
    found = minimise(cost, zero, positive, cones)
    return LowerBound(float(found[-1]), found[unknowns])
