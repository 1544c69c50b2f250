"""A section as the solver sees it: soils, slits, and the places where water enters or leaves."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from ..meshing import Point, Segment, segments_of

Role = Literal["source", "ground", "face", "drain"]


class Zone(NamedTuple):
    """A `Zone` is a region of one soil, with its shape in m and its kh and kv in m/s."""

    shape: shapely.Geometry
    kh: float
    kv: float
    name: str = "layer"


class Opening(NamedTuple):
    """An `Opening` is a stretch of the boundary that water can cross.

    It is under water up to `level`, in m, and open to the air above that.
    """

    line: tuple[Point, ...]
    level: float
    role: Role


class Exit(NamedTuple):
    """An `Exit` gives the start of the downstream ground and the structure's depth there, in m."""

    x: float
    z: float
    depth: float
    is_singular: bool
    room: float = math.inf  # as far as the line of symmetry


@dataclass(frozen=True, eq=False)
class Section:
    """A `Section` is the geometry of one seepage problem with its soils and water levels, in m."""

    zones: list[Zone]
    openings: list[Opening]
    corners: list[Point]  # where the gradient is infinite
    anchor: Point  # on the flow line from which channels are counted
    window: tuple[float, float, float, float]  # what is worth drawing: left, bottom, right, top
    slits: list[Segment] = field(default_factory=list)  # each from its mouth to its tip
    guides: list[shapely.Geometry] = field(default_factory=list)  # further edges for the mesh
    exit: Exit | None = None
    base: Segment | None = None  # that takes uplift
    solids: list[shapely.Geometry] = field(default_factory=list)  # drawn, and no part of the flow
    rock: list[shapely.Geometry] = field(default_factory=list)  # drains freely, and is only drawn
    dry: list[Zone] = field(default_factory=list)  # soil above all water, and likewise only drawn
    mirror: float | None = None  # only what is left of this x is solved
    period: float | None = None  # if it repeats sideways
    has_free_surface: bool = False

    @property
    def upstream_level(self) -> float:
        """Return the highest water level at a source, in m."""
        return max(opening.level for opening in self.openings if opening.role == "source")

    @property
    def downstream_level(self) -> float:
        """Return the lowest head anywhere, in m."""
        return min(
            max(opening.level, min(z for _x, z in opening.line)) for opening in self.openings
        )

    @property
    def head_loss(self) -> float:
        """Return the upstream level minus the downstream level, in m."""
        return self.upstream_level - self.downstream_level

    @cached_property
    def grid(self) -> float:
        """Return the step in m that coordinates are rounded to, so that lines meet exactly."""
        left, bottom, right, top = self.window
        return 2.0 ** math.floor(math.log2(max(right - left, top - bottom)) - 30)

    def snapped(self, points: ArrayLike) -> np.ndarray:
        """Return these coordinates rounded to the grid."""
        return np.floor(np.asarray(points, dtype=float) / self.grid + 0.5) * self.grid

    @cached_property
    def lines(self) -> shapely.Geometry:
        """Return all the lines that must become edges of the mesh."""
        return shapely.union_all(
            [
                *(zone.shape.boundary for zone in self.zones),
                *(shapely.LineString(opening.line) for opening in self.openings),
                *map(shapely.LineString, self.slits),
                *self.guides,
            ],
            grid_size=self.grid,
        )

    @cached_property
    def region(self) -> shapely.Geometry:
        """Return the region that is meshed and solved."""
        return shapely.union_all(shapely.get_parts(shapely.polygonize([self.lines])))

    def clearance(self, point: Point, stretch: float) -> float:
        """Return the distance in m from a point to the nearest other corner or line.

        This is the size of the local detail. It is measured with x divided by `stretch`.
        """
        segments = segments_of(self.lines) / (stretch, 1)
        others = [*shapely.linestrings(segments), *shapely.points(segments.reshape(-1, 2))]
        distances = shapely.distance(others, shapely.Point(point[0] / stretch, point[1]))
        return float(distances[distances > 4 * self.grid * max(1, 1 / stretch)].min())

    def folded(self, points: np.ndarray) -> np.ndarray:
        """Return each point's counterpart in the part of the section that is solved.

        A point beyond the ends of the ground moves to the nearer end, since nothing changes with x
        so far away.
        """
        x, z = np.array(points, dtype=float).T
        if self.period:
            x = x - self.period * np.round(x / self.period)
        if self.mirror is not None:
            x = self.mirror - np.abs(x - self.mirror)
        if not self.has_free_surface or self.exit:
            x = np.clip(x, *self.region.bounds[::2])
        return np.column_stack([x, z])

    def is_in_flow(self, point: Point) -> bool:
        """Return whether a point is in the region that is solved, or in its mirror image."""
        return self._is_in(self.region, point)

    def is_in_soil(self, point: Point) -> bool:
        """Return whether a point is in the soil, whether wet or dry."""
        return self.is_in_flow(point) or any(self._is_in(zone.shape, point) for zone in self.dry)

    def is_on_pile(self, point: Point) -> bool:
        """Return whether a point is on a pile above its tip, where the head has two values."""
        x, z = self.folded(np.array([point]))[0]
        return any(
            mouth[0] == tip[0] and abs(x - tip[0]) < 4 * self.grid and z > tip[1] + 4 * self.grid
            for mouth, tip in self.slits
        )

    def _is_in(self, shape: shapely.Geometry, point: Point) -> bool:
        return shape.dwithin(shapely.Point(self.folded(np.array([point]))[0]), 4 * self.grid)
