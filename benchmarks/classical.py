"""Two problems of plasticity whose answers are known, for the limit analysis to bracket."""

import math

import numpy as np
from skfem import MeshTri

from permeability_app.compute.heave.body import Body
from permeability_app.compute.heave.bracket import Effort, bracket
from permeability_app.compute.heave.fans import fan_mesh

_TAN = math.tan(math.radians(30))
PRANDTL = (3 * math.exp(math.pi * _TAN) - 1) / _TAN  # Nc = (Kp·exp(π tan φ) − 1) / tan φ
RANKINE = 3.0  # Kp = tan²(45° + φ / 2)


def _middles(mesh: MeshTri) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    outer = mesh.boundary_facets()
    x, z = mesh.p[:, mesh.facets[:, outer]].mean(axis=1)
    return outer, x, z


def bearing_factor(gap: float) -> tuple[float, float]:
    """Half of a smooth strip, 2 wide, on weightless soil of c = 1 and φ = 30°."""

    def body(mesh: MeshTri) -> Body:
        outer, x, z = _middles(mesh)
        under, no_drag = (z == 0) & (x < 1), np.zeros((2, mesh.nelements))
        edges = outer[(z == 0) & ~under], outer[under | (x == 0)], outer[under]
        return Body(mesh, _TAN, 0.0, 0.0, no_drag, *edges, cohesion=1.0)

    mesh = fan_mesh((0, -7, 14, 0), (1, 0), 48, np.geomspace(0.25, 10, 9))
    _body, lower, upper = bracket(body, mesh, Effort(gap, 6000, 48))
    return lower.multiplier, upper.multiplier


def passive_coefficient(gap: float) -> tuple[float, float]:
    """A smooth wall, 1 high, pushed into sand of γ = 1 and φ = 30°. Its thrust is Kp / 2."""

    def body(mesh: MeshTri) -> Body:
        outer, x, z = _middles(mesh)
        wall, no_drag = outer[x == 0], np.zeros((2, mesh.nelements))
        return Body(mesh, _TAN, 0.0, 1.0, no_drag, outer[z == 0], outer[(x == 0) | (z == -1)], wall)

    mesh = fan_mesh((0, -1, 3, 0), (0, -1), 32, np.geomspace(0.1, 2.5, 6))
    _body, lower, upper = bracket(body, mesh, Effort(gap, 6000, 32))
    return 2 * lower.multiplier, 2 * upper.multiplier
