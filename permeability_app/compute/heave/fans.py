"""Meshes of rings round one point. A stress field needs many rays there to turn through."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from skfem import MeshTri

from ..meshing import Point, Segment, joined


def fan_mesh(
    box: tuple[float, float, float, float],
    centre: Point,
    rays: int,
    radii: np.ndarray,
    on_top: Sequence[float] = (),
    slit: Segment | None = None,
    further: Sequence[Point] = (),
) -> MeshTri:
    """Return a mesh of the box with rays from `centre` and rings at `radii`, all in one unit.

    `rays` must be a multiple of 4. `on_top` gives the x of further nodes on the top of the box.
    Each of the `further` points is a node too, unless the fan has one close to it.
    """
    region = shapely.box(*box)
    low, high = np.reshape(box, (2, 2)) - centre
    points = [np.array([[0, 0], low, high, (low[0], high[1]), (high[0], low[1])])]
    for angle in np.arange(rays) * 2 * math.pi / rays:
        way = np.round([math.cos(angle), math.sin(angle)], 12)
        edge = np.where(way > 0, high, low)
        with np.errstate(divide="ignore", invalid="ignore"):
            ends = np.where(way == 0, math.inf, edge / way)
        end = ends.min() * way
        end[ends.argmin()] = edge[ends.argmin()]
        inside = radii[radii + 0.4 * np.gradient(radii) < ends.min()]
        points += [inside[:, None] * way, end[None]]
    points.append(np.reshape([(x - centre[0], high[1]) for x in on_top], (-1, 2)))
    fan = np.vstack(points)
    for point in np.reshape(further, (-1, 2)) - centre:
        if np.hypot(*(fan - point).T).min() > min(high) / 5:
            points.append(point[None])
    found = np.unique(np.vstack(points).round(9) + 0.0, axis=0)
    sides = [(0, low[0]), (0, high[0]), (1, low[1]), (1, high[1])]
    edges = [_chain(found, np.isclose(found[:, axis], at, atol=1e-9, rtol=0)) for axis, at in sides]
    if slit:
        edges.append(_chain(found, (found[:, 0] == 0) & (found[:, 1] >= 0)))
    return joined(found + centre, np.vstack(edges), region, [slit] if slit else [])


def _chain(points: np.ndarray, is_on: np.ndarray) -> np.ndarray:
    """The points are sorted, so those on one level or upright line are already in order."""
    numbers = np.flatnonzero(is_on)
    return np.column_stack([numbers[:-1], numbers[1:]])
