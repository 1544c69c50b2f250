"""A section as the solver sees it: soils, slits, and the places where water enters or leaves."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import shapely

from ..meshing import Point, Segment, segments_of

Role = Literal["source", "ground", "face", "drain"]


class Zone(NamedTuple):
    shape: shapely.Geometry
    kh: float
    kv: float
    name: str = "layer"


class Opening(NamedTuple):
    """Under water up to `level`, and open to the air above it."""

    line: tuple[Point, ...]
    level: float
    role: Role


class Exit(NamedTuple):
    """Where the downstream ground begins, and how deep the structure reaches there."""

    x: float
    z: float
    depth: float
    is_singular: bool
    room: float = math.inf  # as far as the line of symmetry


@dataclass(frozen=True, eq=False)
class Section:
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
        return max(each.level for each in self.openings if each.role == "source")

    @property
    def downstream_level(self) -> float:
        """The lowest head anywhere."""
        return min(max(each.level, min(z for _x, z in each.line)) for each in self.openings)

    @property
    def head_loss(self) -> float:
        return self.upstream_level - self.downstream_level

    @cached_property
    def grid(self) -> float:
        """Coordinates are rounded to this, so that lines meant to meet do meet."""
        left, bottom, right, top = self.window
        return 2.0 ** math.floor(math.log2(max(right - left, top - bottom)) - 30)

    def snapped(self, points: object) -> np.ndarray:
        return np.floor(np.asarray(points, dtype=float) / self.grid + 0.5) * self.grid

    @cached_property
    def lines(self) -> shapely.Geometry:
        return shapely.union_all(
            [
                *(each.shape.boundary for each in self.zones),
                *(shapely.LineString(each.line) for each in self.openings),
                *map(shapely.LineString, self.slits),
                *self.guides,
            ],
            grid_size=self.grid,
        )

    @cached_property
    def region(self) -> shapely.Geometry:
        return shapely.union_all(shapely.get_parts(shapely.polygonize([self.lines])))

    def clearance(self, point: Point, stretch: float) -> float:
        """The distance to the nearest other corner or line: the size of the local detail."""
        segments = segments_of(self.lines) / (stretch, 1)
        others = [*shapely.linestrings(segments), *shapely.points(segments.reshape(-1, 2))]
        distances = shapely.distance(others, shapely.Point(point[0] / stretch, point[1]))
        return float(distances[distances > 4 * self.grid * max(1, 1 / stretch)].min())

    def folded(self, points: np.ndarray) -> np.ndarray:
        """Each point's counterpart in the part that is solved. Far away, nothing changes with x."""
        x, z = np.array(points, dtype=float).T
        if self.period:
            x = x - self.period * np.round(x / self.period)
        if self.mirror is not None:
            x = self.mirror - np.abs(x - self.mirror)
        if not self.has_free_surface or self.exit:
            x = np.clip(x, *self.region.bounds[::2])
        return np.column_stack([x, z])

    def is_in_flow(self, point: Point) -> bool:
        return self._is_in(self.region, point)

    def is_in_soil(self, point: Point) -> bool:
        return self.is_in_flow(point) or any(self._is_in(each.shape, point) for each in self.dry)

    def is_on_pile(self, point: Point) -> bool:
        """Where the head has two values. At the tip it has one."""
        x, z = self.folded(np.array([point]))[0]
        return any(
            mouth[0] == tip[0] and abs(x - tip[0]) < 4 * self.grid and z > tip[1] + 4 * self.grid
            for mouth, tip in self.slits
        )

    def _is_in(self, shape: shapely.Geometry, point: Point) -> bool:
        return shape.dwithin(shapely.Point(self.folded(np.array([point]))[0]), 4 * self.grid)
