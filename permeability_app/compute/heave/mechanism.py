"""What moves in an upper bound beside a pile, in pile depths."""

from typing import NamedTuple

import numpy as np
import shapely

from ..fields import Triangles
from .bracket import Bracket

MOVING = 0.1  # of the typical speed
FOLLOWING = 0.04  # of the moving soil's area, if that much is upstream
ARROWS = 9  # to a depth


class Mechanism(NamedTuple):
    """A `Mechanism` describes the soil that moves at failure, with lengths in pile depths."""

    name: str
    width: float  # downstream of the wall
    depth: float
    outlines: list[np.ndarray]
    arrows: np.ndarray  # x, z and the two speeds, the typical one being 1


def mechanism(found: Bracket) -> Mechanism:
    """Return the upper bound's mechanism, named "boiling", "toe_flow" or "wedge"."""
    mesh, areas, velocities = found.body.mesh, found.body.areas, found.upper.velocities
    triangles = Triangles.of(mesh)
    speeds = np.hypot(*velocities)
    means = speeds[triangles.triangles[:, 3:]].mean(axis=1)
    typical = (means**2 @ areas) / (means @ areas)
    moving = triangles.above(speeds, MOVING * typical)
    left, bottom, right, _top = moving.bounds
    upstream = shapely.clip_by_rect(moving, left - 1, bottom - 1, 0, 1).area
    name = "toe_flow" if upstream > FOLLOWING * moving.area else "wedge"
    step = max(-bottom, (right - left) / 2) / ARROWS
    x, z = np.mgrid[
        np.floor(left / step) * step + step / 2 : right : step, -step / 2 : bottom : -step
    ]
    at = np.column_stack([x.ravel(), z.ravel()])
    at = at[shapely.contains_xy(moving, *at.T)]
    return Mechanism(
        "boiling" if bottom > -0.5 else name,
        right,
        -bottom,
        [np.array(part.exterior.coords) for part in shapely.get_parts(moving.simplify(step / 30))],
        np.column_stack(
            [at, *(triangles.values(component, at) / typical for component in velocities)]
        ),
    )
