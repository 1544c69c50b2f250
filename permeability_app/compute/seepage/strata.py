"""Layered ground on an impervious base: how far it must reach, and how much of it to draw."""

import math
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

import shapely

from ..meshing import Point
from .section import Zone

DECAY_LENGTHS = 10  # to each side, where under 0.01 % of the disturbance is left
COVERED = 2.5  # times the decay length of uniform ground
WIDE = 2.2  # the least width of a drawing, over its height


class Layer(NamedTuple):
    thickness: float
    kh: float
    kv: float


@dataclass(frozen=True)
class Ground:
    layers: tuple[Layer, ...]
    source_distance: float | None = None  # upstream, where every layer is open to the water

    @property
    def depths(self) -> list[float]:
        return [0.0, *accumulate(each.thickness for each in self.layers)]

    @property
    def thickness(self) -> float:
        return self.depths[-1]

    @property
    def reach(self) -> float:
        """From a bound on the longest decay length, λ² ≤ ∫ kh ∫ dz/kv dz.

        Under a tight cover, that is the leakage length, and can be kilometres.
        """
        resistance = square = 0.0
        for thickness, kh, kv in self.layers:
            square += kh * thickness * (resistance + thickness / kv / 2)
            resistance += thickness / kv
        return DECAY_LENGTHS * math.sqrt(square)

    @property
    def upstream_reach(self) -> float:
        return min(self.source_distance or math.inf, self.reach)

    def source(self, left: float, right: float, z: float) -> tuple[Point, ...]:
        """Where water enters: the ground upstream, and its far side if that is open."""
        side = [(left, -self.thickness)] if self.source_distance else []
        return (*side, (left, z), (right, z))

    def is_covered(self, table: float) -> bool:
        """Whether water from this level reaches an open layer only through a much tighter one."""
        wet = [
            layer._replace(thickness=base - max(top, -table))
            for layer, (top, base) in zip(self.layers, pairwise(self.depths), strict=True)
            if base > -table * (1 + 1e-9)
        ]
        if not wet:
            return False
        ratio = max(each.kh / each.kv for each in wet)
        uniform = Ground((Layer(sum(each.thickness for each in wet), ratio, 1),))
        return Ground(tuple(wet)).reach > COVERED * uniform.reach

    def zones(self, left: float, right: float, *taken: shapely.Geometry) -> list[Zone]:
        hole = shapely.union_all(taken)
        zones = (
            Zone(shapely.box(left, -base, right, -top).difference(hole), layer.kh, layer.kv)
            for layer, (top, base) in zip(self.layers, pairwise(self.depths), strict=True)
        )
        return [each for each in zones if each.shape.area > 1e-9 * (right - left) * self.thickness]

    def above(self, table: float, left: float, right: float) -> list[Zone]:
        return self.zones(left, right, shapely.box(left, -2 * self.thickness, right, table))

    def shown_depth(self, wanted: float) -> float:
        return self.thickness if self.thickness < 2.2 * wanted else wanted

    def window(
        self, left: float, right: float, deepest: float, top: float
    ) -> tuple[float, float, float, float]:
        """Around a structure of this extent. Very deep ground is cut off."""
        depth = self.shown_depth(max(4 * deepest, right - left))
        stretch = max(math.sqrt(each.kh / each.kv) for each in self.layers)
        margin = max(1.4 * depth * min(max(stretch, 1), 2), (right - left) / 5)
        margin = max(margin, (WIDE * (top + depth) - (right - left)) / 2)
        margin = min(margin, self.reach)
        return left - min(margin, self.upstream_reach), -depth, right + margin, top
