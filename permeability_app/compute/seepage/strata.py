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
    """A `Layer` is a level stratum, with its thickness in m and its kh and kv in m/s."""

    thickness: float
    kh: float
    kv: float


@dataclass(frozen=True)
class Ground:
    """A `Ground` is a stack of layers, from the surface down to an impervious base."""

    layers: tuple[Layer, ...]
    source_distance: float | None = None  # upstream, where every layer is open to the water

    @property
    def depths(self) -> list[float]:
        """Return the depth in m of the top of each layer, and then that of the base."""
        return [0.0, *accumulate(layer.thickness for layer in self.layers)]

    @property
    def thickness(self) -> float:
        """Return the depth of the impervious base, in m."""
        return self.depths[-1]

    @property
    def reach(self) -> float:
        """Return how far in m the ground must be modelled to each side: ten decay lengths.

        The longest decay length λ is bounded by λ² ≤ ∫ kh ∫ dz/kv dz. Under a tight cover that is
        the leakage length, and can be kilometres.
        """
        resistance = square = 0.0
        for thickness, kh, kv in self.layers:
            square += kh * thickness * (resistance + thickness / kv / 2)
            resistance += thickness / kv
        return DECAY_LENGTHS * math.sqrt(square)

    @property
    def upstream_reach(self) -> float:
        """Return how far in m the ground is modelled upstream, where a source may end it."""
        return min(self.source_distance or math.inf, self.reach)

    def source(self, left: float, right: float, z: float) -> tuple[Point, ...]:
        """Return the line where water enters: the upstream ground, and its far side if open."""
        side = [(left, -self.thickness)] if self.source_distance else []
        return (*side, (left, z), (right, z))

    def is_covered(self, table: float) -> bool:
        """Return whether water reaches an open layer only through a much tighter one.

        `table` is the z of the water table in m, so it is negative below the ground.
        """
        wet = [
            layer._replace(thickness=base - max(top, -table))
            for layer, (top, base) in zip(self.layers, pairwise(self.depths), strict=True)
            if base > -table * (1 + 1e-9)
        ]
        if not wet:
            return False
        ratio = max(layer.kh / layer.kv for layer in wet)
        uniform = Ground((Layer(sum(layer.thickness for layer in wet), ratio, 1),))
        return Ground(tuple(wet)).reach > COVERED * uniform.reach

    def zones(self, left: float, right: float, *taken: shapely.Geometry) -> list[Zone]:
        """Return the layers between two x in m as zones, without the shapes that are `taken`."""
        hole = shapely.union_all(taken)
        zones = (
            Zone(shapely.box(left, -base, right, -top).difference(hole), layer.kh, layer.kv)
            for layer, (top, base) in zip(self.layers, pairwise(self.depths), strict=True)
        )
        return [zone for zone in zones if zone.shape.area > 1e-9 * (right - left) * self.thickness]

    def above(self, table: float, left: float, right: float) -> list[Zone]:
        """Return the zones between two x that are above a water table at z = `table`, in m."""
        return self.zones(left, right, shapely.box(left, -2 * self.thickness, right, table))

    def shown_depth(self, wanted: float) -> float:
        """Return the depth in m to draw: all the ground, unless it is far deeper than `wanted`."""
        return self.thickness if self.thickness < 2.2 * wanted else wanted

    def window(
        self, left: float, right: float, deepest: float, top: float
    ) -> tuple[float, float, float, float]:
        """Return the left, bottom, right and top in m of a drawing of a structure this large."""
        depth = self.shown_depth(max(4 * deepest, right - left))
        stretch = max(math.sqrt(layer.kh / layer.kv) for layer in self.layers)
        margin = max(1.4 * depth * min(max(stretch, 1), 2), (right - left) / 5)
        margin = max(margin, (WIDE * (top + depth) - (right - left)) / 2)
        margin = min(margin, self.reach)
        return left - min(margin, self.upstream_reach), -depth, right + margin, top
