"""Graded triangles for a section: a quadtree's corners, joined by constrained Delaunay.

Points on lines fall on the same binary grid as the quadtree's, so those of a thin layer's top
and base stand above each other and its flat triangles are right-angled, which does no harm.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np
import pythoncdt
import shapely
from scipy.spatial import KDTree
from skfem import MeshTri

from .progress import TooIntricate

Point = tuple[float, float]
Segment = tuple[Point, Point]
Spots = tuple[np.ndarray, float]  # points, and the size at each of them

MOST_POINTS = 60_000
_CORNERS = np.array([[0, 0], [1, 0], [0, 1], [1, 1]])


@dataclass(frozen=True)
class Sizes:
    """`Sizes` gives the element size wanted at any point, in the unit of the coordinates.

    Each spot has a size, which grows by `growth` times the distance from it, and the least wins.
    Elements are `stretch` times as wide as high. A power of two keeps coordinates exact.
    """

    spots: Sequence[Spots]
    growth: float
    stretch: float = 1.0

    @cached_property
    def _lone(self) -> np.ndarray:
        """Return x, z and size of the single points, which are not worth a search tree."""
        lone = [(*self.squeezed(at)[0], size) for at, size in self.spots if len(at) == 1]
        return np.reshape(lone, (-1, 3)).T[:, :, None]

    @cached_property
    def _trees(self) -> list[tuple[KDTree, float]]:
        return [(KDTree(self.squeezed(at)), size) for at, size in self.spots if len(at) > 1]

    def squeezed(self, points: np.ndarray) -> np.ndarray:
        """Return the points with x divided by `stretch`, so that elements are as wide as high."""
        return np.asarray(points, dtype=float) / (self.stretch, 1)

    def at_squeezed(self, points: np.ndarray) -> np.ndarray:
        """Return the element size wanted at points that are already squeezed."""
        x, z, sizes = self._lone
        distances = np.sqrt((points[:, 0] - x) ** 2 + (points[:, 1] - z) ** 2)
        found = (sizes + self.growth * distances).min(axis=0, initial=math.inf)
        for tree, size in self._trees:
            found = np.minimum(found, size + self.growth * tree.query(points)[0])
        return found

    def at(self, points: np.ndarray) -> np.ndarray:
        """Return the element height wanted at each point."""
        return self.at_squeezed(self.squeezed(points))


def triangulate(
    region: shapely.Geometry, lines: shapely.Geometry, slits: Sequence[Segment], sizes: Sizes
) -> MeshTri:
    """Return a graded mesh of the region, in which `lines` are edges and `slits` are cut open.

    The lines must meet only at their ends, and include the outline and the slits. A mesh that would
    need too many points raises `TooIntricate`.
    """
    scale = np.array([sizes.stretch, 1])
    pieces = _divided(segments_of(lines) / scale, sizes)
    on_lines, edges = np.unique(pieces.reshape(-1, 2), axis=0, return_inverse=True)
    squeezed = shapely.transform([region, lines], sizes.squeezed)
    points = np.vstack([on_lines, _inner_points(squeezed[0], squeezed[1], sizes)])
    return joined(points * scale, edges.reshape(-1, 2), region, slits, sizes.stretch)


def joined(
    points: np.ndarray,
    edges: np.ndarray,
    region: shapely.Geometry,
    slits: Sequence[Segment],
    stretch: float = 1.0,
) -> MeshTri:
    """Return the constrained Delaunay mesh of these points and edges that lies in the region."""
    delaunay = pythoncdt.Triangulation(
        pythoncdt.VertexInsertionOrder.AUTO, pythoncdt.IntersectingConstraintEdges.NOT_ALLOWED, 0.0
    )
    # Arrays are buffers, though their stubs say so only from Python 3.12.
    delaunay.insert_vertices(cast(Any, np.ascontiguousarray(points / (stretch, 1))))
    delaunay.insert_edges(cast(Any, np.ascontiguousarray(edges, dtype=np.uint32)))
    delaunay.erase_outer_triangles()
    triangles = delaunay.triangles_array()["vertices"].astype(np.int64)
    triangles = triangles[shapely.contains_xy(region, *points[triangles].mean(axis=1).T)]
    for slit in slits:
        points, triangles = _cut_open(points, triangles, slit)
    used, renumbered = np.unique(triangles, return_inverse=True)
    return MeshTri(points[used].T.copy(), renumbered.reshape(-1, 3).T.copy())


def segments_of(lines: shapely.Geometry) -> np.ndarray:
    """Return the straight segments of these lines, indexed by segment, end and coordinate."""
    points, owners = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
    return np.stack([points[:-1], points[1:]], axis=1)[owners[:-1] == owners[1:]]


def _divided(segments: np.ndarray, sizes: Sizes) -> np.ndarray:
    done = []
    while len(segments):
        spans = np.abs(segments[:, 1] - segments[:, 0])
        is_long = spans.max(axis=1) > sizes.at_squeezed(segments.mean(axis=1))
        done.append(segments[~is_long])
        _limit(sum(map(len, done)))
        (starts, ends), spans = segments[is_long].transpose(1, 0, 2), spans[is_long]
        leading = np.arange(len(spans)), spans.argmax(axis=1)
        cut = _roundest(starts[leading], ends[leading])
        share = (cut - starts[leading]) / (ends - starts)[leading]
        middles = starts + share[:, None] * (ends - starts)
        middles[leading] = cut
        segments = np.vstack([np.stack([starts, middles], 1), np.stack([middles, ends], 1)])
    return np.vstack(done)


def _roundest(starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """Return the binary number with the fewest digits in the middle half of each span."""
    middle, reach = (starts + ends) / 2, np.abs(ends - starts) / 4
    step = 2 ** np.floor(np.log2(2 * reach))
    coarse, fine = (np.round(middle / unit) * unit for unit in (2 * step, step))
    return np.where(np.abs(coarse - middle) <= reach, coarse, fine)


def _inner_points(region: shapely.Geometry, lines: shapely.Geometry, sizes: Sizes) -> np.ndarray:
    low, high = np.reshape(region.bounds, (2, 2))
    side = 2.0 ** math.ceil(math.log2(np.abs([low, high]).max()))
    cells, found = (_CORNERS - 1) * side, []
    while len(cells):
        cells = cells[((cells < high) & (cells + side > low)).all(axis=1)]
        cells = cells[side > sizes.at_squeezed(cells + side / 2)]
        side /= 2
        found.append((cells[:, None] + side * np.mgrid[:3, :3].reshape(2, -1).T).reshape(-1, 2))
        cells = (cells[:, None] + side * _CORNERS).reshape(-1, 2)
        _limit(sum(map(len, found)) // 3)
    points = np.unique(np.vstack(found) @ (1, 1j)).view(float).reshape(-1, 2)
    points = points[shapely.contains_xy(region, *points.T)]
    shapely.prepare(lines)
    return points[~shapely.dwithin(lines, shapely.points(points), 0.3 * sizes.at_squeezed(points))]


def _limit(count: int) -> None:
    if count > MOST_POINTS:
        raise TooIntricate


def _cut_open(
    points: np.ndarray, triangles: np.ndarray, slit: Segment
) -> tuple[np.ndarray, np.ndarray]:
    """Give one side of a level or upright slit its own nodes, from its mouth to before its tip."""
    mouth, tip = np.array(slit)
    along = int(np.abs(tip - mouth).argmax())
    share = (points[:, along] - mouth[along]) / (tip - mouth)[along]
    on_slit = np.flatnonzero((points[:, 1 - along] == tip[1 - along]) & (share >= 0) & (share < 1))
    twin = np.arange(len(points))
    twin[on_slit] = len(points) + np.arange(len(on_slit))
    is_beyond = points[triangles, 1 - along].mean(axis=1) > tip[1 - along]
    return np.vstack([points, points[on_slit]]), np.where(
        is_beyond[:, None], twin[triangles], triangles
    )
