"""The water's pressures on a structure, and its push on the ground where it comes out."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator

from ..meshing import Point
from ..water import UNIT_WEIGHT
from .flow import Flow, Model
from .section import Exit
from .strata import Ground

# Closer towards both ends, where the head goes as the root of the distance.
_SHARES = np.clip((1 - np.cos(np.linspace(0, math.pi, 61))) / 2, 1e-6, 1 - 1e-6)


class Prism(NamedTuple):
    """A `Prism` is soil beside the structure that the water may lift. All fields are in m."""

    depth: float
    width: float
    mean_excess_head: float

    @property
    def gradient(self) -> float:
        """Return the mean upward hydraulic gradient through the prism."""
        return self.mean_excess_head / self.depth


def _points_along(start: Point, end: Point) -> np.ndarray:
    return np.add(start, _SHARES[:, None] * np.subtract(end, start))


def pressures_along(flow: Flow, start: Point, end: Point) -> tuple[np.ndarray, np.ndarray]:
    """Return points in m along a straight line, and the pore pressure in Pa at each."""
    points = _points_along(start, end)
    return points, UNIT_WEIGHT * (flow.heads_at(points) - points[:, 1])


def force_on(flow: Flow, start: Point, end: Point) -> float:
    """Return the water's force in N/m on a plane between two points in m.

    Suction cannot be relied on, so it counts as zero.
    """
    pressures = np.maximum(pressures_along(flow, start, end)[1], 0)
    return float(np.trapezoid(pressures, _SHARES)) * math.dist(start, end)


def base_pressures(flow: Flow) -> list[tuple[float, float]]:
    """Return (x in m, pore pressure in Pa) along the base, including both sides of each cutoff."""
    section = flow.model.section
    if not section.base:
        return []
    (heel, z), (toe, _z) = section.base
    places = sorted({heel, toe, *(mouth[0] for mouth, _tip in section.slits)})
    spans = [pressures_along(flow, (left, z), (right, z)) for left, right in pairwise(places)]
    return [
        (float(x), float(pressure))
        for points, pressures in spans
        for x, pressure in zip(points[:, 0], pressures, strict=True)
    ]


def _downstream_ground(model: Model) -> np.ndarray:
    """Return the numbers of the downstream ground's edges, from the structure outwards."""
    edges = np.flatnonzero(model.edges_of("ground"))
    return edges[np.argsort(model.nodes[model.edges[edges, 1], 0])]


def exit_gradients(flow: Flow) -> tuple[np.ndarray, np.ndarray]:
    """Return x in m along the downstream ground, and the upward hydraulic gradient at each x."""
    model, on_ground = flow.model, _downstream_ground(flow.model)
    gradients = flow.outward_velocity() / model.edge_kv
    return model.nodes[model.edges[on_ground, 1], 0], gradients[on_ground]


def mean_exit_gradient(flow: Flow, length: float) -> float:
    """Return the mean upward gradient over the first `length` m of the downstream ground."""
    model, on_ground = flow.model, _downstream_ground(flow.model)
    gone = np.cumsum([0, *-flow.edge_intakes[on_ground].sum(axis=1) / model.edge_kv[on_ground]])
    reached = np.cumsum([0, *model.lengths[on_ground]])
    # Against the root of the distance, the sum is smooth even beside a bare toe.
    return float(PchipInterpolator(reached**0.5, gone)(min(length, reached[-1]) ** 0.5)) / length


def prism(flow: Flow, exit: Exit, depth: float) -> Prism:
    """Return the prism beside the exit that is `depth` m deep and half as wide, if there is room.

    Terzaghi's prism is the one that is as deep as the structure.
    """
    section, width = flow.model.section, min(depth / 2, exit.room)
    start, end = (exit.x, exit.z - depth), (exit.x + width, exit.z - depth)
    heads = flow.heads_at(_points_along(start, end))
    return Prism(depth, width, float(np.trapezoid(heads - section.downstream_level, _SHARES)))


def weakest_prism(flow: Flow, exit: Exit, ground: Ground) -> Prism | None:
    """Return the prism with the highest gradient, of any depth from the first change of soil down.

    A tight layer on an open one can lift whole, and so can silt under a skin of gravel, however
    slight the gradient at the surface. In uniform ground the result is None.
    """
    changes = [
        depth + exit.z
        for depth, (upper, lower) in zip(ground.depths[1:], pairwise(ground.layers), strict=False)
        if lower[1:] != upper[1:] and depth + exit.z > 1e-9 * depth
    ]
    if not changes:
        return None
    deepest = ground.thickness + exit.z
    depths = np.geomspace(changes[0], deepest, 2 + int(8 * math.log(deepest / changes[0])))
    tried = (prism(flow, exit, float(depth)) for depth in (*changes, *depths))
    return max(tried, key=lambda candidate: candidate.gradient)
