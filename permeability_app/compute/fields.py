"""Reading a field that is quadratic in each triangle: at points, and as contour lines."""

from functools import cached_property

import numpy as np
import shapely
from skfem import MeshTri

# A triangle's six nodes are its corners, then the middles of sides 0-1, 1-2 and 0-2.
_SIDES = [[0, 1], [1, 2], [0, 2]]
_QUARTERS = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]
_WEIGHTS = np.array([[2, 0, 0], [0, 2, 0], [0, 0, 2], [1, 1, 0], [0, 1, 1], [1, 0, 1]]) / 2


class Triangles:
    """`Triangles` is a mesh of six-node triangles, on which a field has one value for each node.

    `nodes` has a row of x and z for each node, and `triangles` a row of six node numbers for each
    triangle. Points are in the unit of the nodes, and levels in the unit of the field.
    """

    def __init__(self, nodes: np.ndarray, triangles: np.ndarray) -> None:
        self.nodes, self.triangles = nodes, triangles
        self._quarters = triangles[:, _QUARTERS].reshape(-1, 3)

    @classmethod
    def of(cls, mesh: MeshTri) -> "Triangles":
        """Build the triangles of a mesh, numbering nodes as scikit-fem's quadratic element does."""
        nodes = np.hstack([mesh.p, mesh.p[:, mesh.facets].mean(axis=1)]).T
        return cls(nodes, np.vstack([mesh.t, mesh.nvertices + mesh.t2f]).T)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        corners = self.nodes[self.triangles[:, :3]]
        low, high = corners.min(axis=1), corners.max(axis=1)
        slack = (high - low) * 0.02
        return shapely.STRtree(shapely.box(*(low - slack).T, *(high + slack).T))

    def values(self, field: np.ndarray, points: np.ndarray) -> np.ndarray:
        """Return the field at each point, or NaN at a point outside the mesh."""
        asked, near = self._tree.query(shapely.points(points))
        first, second, third = self.nodes[self.triangles[near, :3]].transpose(1, 0, 2)
        at = points[asked]
        areas = [_area(at, second, third), _area(first, at, third), _area(first, second, at)]
        weights = np.array(areas) / _area(first, second, third)
        order = np.lexsort((-weights.min(axis=0), asked))
        best = order[np.unique(asked[order], return_index=True)[1]]
        best = best[weights[:, best].min(axis=0) > -0.05]
        found = np.full(len(points), np.nan)
        nodal = field[self.triangles[near[best]]].T
        found[asked[best]] = (nodal * _shapes(*weights[:, best])).sum(axis=0)
        return found

    @cached_property
    def finer(self) -> "Triangles":
        """Return the mesh with each triangle split into four, which gives smoother contours."""
        count, ends = len(self.nodes), np.sort(self._quarters[:, _SIDES], axis=2).astype(np.int64)
        sides, middles = np.unique(ends @ (count, 1), return_inverse=True)
        nodes = np.vstack(
            [self.nodes, (self.nodes[sides // count] + self.nodes[sides % count]) / 2]
        )
        return Triangles(nodes, np.hstack([self._quarters, count + middles.reshape(-1, 3)]))

    def on_finer(self, field: np.ndarray) -> np.ndarray:
        """Return the field's values at the nodes of `finer`."""
        middles = _WEIGHTS[_QUARTERS][:, _SIDES].mean(axis=2).reshape(-1, 3)
        found = np.resize(field, len(self.finer.nodes))
        found[self.finer.triangles[:, 3:].reshape(-1, 12)] = field[self.triangles] @ _shapes(
            *middles.T
        )
        return found

    def contour(
        self, field: np.ndarray, level: float, where: np.ndarray | None = None
    ) -> shapely.Geometry:
        """Return the lines along which the field equals `level`.

        If the mask `where` is given, only quarters of triangles with a node in it are searched.
        """
        is_above = (field > level)[self._quarters]
        quarters = self._quarters[
            (is_above[:, 0] != is_above[:, 1]) | (is_above[:, 0] != is_above[:, 2])
        ]
        if where is not None:
            quarters = quarters[where[quarters].any(axis=1)]
        points, _owners = self._crossings(field, level, quarters)
        if not len(points):
            return shapely.MultiLineString()
        return shapely.line_merge(shapely.multilinestrings(points.reshape(-1, 2, 2)))

    def above(self, field: np.ndarray, level: float) -> shapely.Geometry:
        """Return the region in which the field is above `level`."""
        quarters = self._quarters[(field[self._quarters] > level).any(axis=1)]
        points, owners = self._crossings(field, level, quarters)
        is_above = field[quarters] > level
        points = np.vstack([points, self.nodes[quarters[is_above]]])
        owners = np.concatenate([owners, np.nonzero(is_above)[0]])
        order = np.argsort(owners)
        pieces = shapely.convex_hull(shapely.multipoints(points[order], indices=owners[order]))
        return shapely.union_all(pieces[shapely.area(pieces) > 0])

    def _crossings(
        self, field: np.ndarray, level: float, quarters: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return the two points at which the level crosses each quarter, and each one's quarter."""
        # Sorted, so that neighbours compute the very same point on the side that they share.
        sides = np.sort(quarters[:, _SIDES], axis=2)
        is_crossed = (field[sides] > level).sum(axis=2) == 1
        start, end = sides[is_crossed].T
        share = ((level - field[start]) / (field[end] - field[start]))[:, None]
        return self.nodes[start] * (1 - share) + self.nodes[end] * share, np.nonzero(is_crossed)[0]


def _shapes(a: np.ndarray, b: np.ndarray, c: np.ndarray) -> np.ndarray:
    return np.array(
        [*(weight * (2 * weight - 1) for weight in (a, b, c)), 4 * a * b, 4 * b * c, 4 * a * c]
    )


def _area(a: np.ndarray, b: np.ndarray, c: np.ndarray) -> np.ndarray:
    return (b - a)[:, 0] * (c - a)[:, 1] - (b - a)[:, 1] * (c - a)[:, 0]
