"""Refusing, by field, a section that cannot be built or solved."""

import math
from collections.abc import Iterator
from itertools import pairwise

from django.utils.translation import gettext as _

from ....language.numbers import trimmed
from ....language.script import figure
from ...parts import unused
from ...problems import Problem
from .geometry import Geometry, both_ways, tidy

MOST_ANISOTROPY = 1e4


def _unless(holds: object, path: str, message: str, limit: float = 0) -> Iterator[Problem]:
    if not holds:
        yield Problem(path, message % {"limit": figure(f"{trimmed(limit, 6)} m")})


class GeometryChecks:
    def __init__(self, given: Geometry) -> None:
        self.given = given

    def problems(self) -> list[Problem]:
        found = [*self.misfits(), *self._anisotropy()]
        return found or [*self._tips(), *self._source(), *self._points()]

    def misfits(self) -> Iterator[Problem]:
        """Yield the problems that keep the section from even being drawn."""
        yield from getattr(self, f"_check_{self.given.structure}")()

    def _check_sheet_pile(self) -> Iterator[Problem]:
        yield from self._above_the_base("pile_depth", self.given.pile_depth)
        yield from self._flows(self.given.downstream_level)

    def _check_excavation(self) -> Iterator[Problem]:
        yield from self._above_the_base("pile_depth", self.given.pile_depth)
        message = _("The piles must go below the pit's floor, at %(limit)s.")
        yield from _unless(
            self.given.pile_depth > self.given.pit_depth,
            "pile_depth",
            message,
            self.given.pit_depth,
        )
        yield from self._flows(self.given.downstream_level - self.given.pit_depth)

    def _check_weir(self) -> Iterator[Problem]:
        yield from self._above_the_base("embedment", self.given.embedment)
        yield from self._flows(self.given.downstream_level)
        message = _("The blanket must lie under the water, which is %(limit)s deep.")
        is_under = self.given.blanket_thickness <= max(self.given.upstream_level, 0)
        yield from _unless(is_under, "blanket_thickness", message, self.given.upstream_level)
        taken = set()
        for index, cutoff in self.given.cutoffs.items():
            x, depth, row = cutoff["x"], cutoff["depth"], f"cutoffs.{index}"
            message = _("This must be under the base, which is %(limit)s wide.")
            yield from _unless(
                x <= self.given.base_width, f"{row}.x", message, self.given.base_width
            )
            yield from _unless(x not in taken, f"{row}.x", _("Another cutoff stands here."))
            message = _("A cutoff must go below the base, at %(limit)s.")
            yield from _unless(
                depth > self.given.embedment, f"{row}.depth", message, self.given.embedment
            )
            yield from self._above_the_base(f"{row}.depth", depth)
            taken.add(x)

    def _check_earth_dam(self) -> Iterator[Problem]:
        dam, level = self.given.dam, self.given.upstream_level
        message = _("The water would pass over the crest, at %(limit)s.")
        yield from _unless(level <= dam.height, "upstream_level", message, dam.height)
        yield from self._flows(self.given.downstream_level)
        at_most, under = (
            _("This must be at most %(limit)s."),
            _("This must be less than %(limit)s."),
        )
        room = tidy(dam.width - dam.upstream_face(max(level, 0))[0])
        if core := dam.core:
            widest = tidy(2 * min(dam.axis, dam.width - dam.axis))
            yield from _unless(
                core.top_width <= dam.crest_width, "core_top_width", at_most, dam.crest_width
            )
            yield from _unless(core.base_width < widest, "core_base_width", under, widest)
            message = _("The trench cannot go below the layers, which end at %(limit)s.")
            yield from _unless(
                core.depth <= self.given.depths[-1], "core_depth", message, self.given.depths[-1]
            )
            room = min(room, tidy(dam.width - dam.axis - core.base_width / 2))
        message = _("The drain must stop short of the core and the reservoir: less than %(limit)s.")
        yield from _unless(dam.drain_length < max(room, 1e-9), "drain_length", message, room)
        yield from _unless(level <= 0 or dam.drain_height < level, "drain_height", under, level)

    def _check_retaining_wall(self) -> Iterator[Problem]:
        message = _("Water cannot stand on a drained wall. Give 0, or a water table below the top.")
        yield from _unless(self.given.upstream_level <= 0, "upstream_level", message)
        yield from self._flows(self.given.downstream_level - self.given.height)
        message = _(
            "The layers begin at the top of the wall, and end at %(limit)s: above its foot."
        )
        yield from _unless(
            self.given.height <= self.given.depths[-1], "height", message, self.given.depths[-1]
        )
        if (
            self.given.embedment
            and tidy(self.given.height + self.given.embedment) >= self.given.depths[-1]
        ):
            yield from self._above_the_base("embedment", self.given.depths[-1])
        elif self.given.height < self.given.depths[-1] and not self.given.base_width:
            yield Problem(
                "base_width", _("This is needed where soil goes on under the wall."), True
            )

    def _check_drain_pipe(self) -> Iterator[Problem]:
        crown, invert = (
            tidy(self.given.pipe_depth + way * self.given.pipe_diameter / 2) for way in (-1, 1)
        )
        yield from _unless(crown > 0, "pipe_depth", _("The pipe must be wholly under the ground."))
        yield from self._above_the_base("pipe_depth", invert)
        if crown > 0:
            yield from self._flows(self.given.downstream_level - crown)
        is_apart = not self.given.pipe_spacing or self.given.pipe_spacing > self.given.pipe_diameter
        message = _("This must be more than %(limit)s.")
        yield from _unless(is_apart, "pipe_spacing", message, self.given.pipe_diameter)

    def _above_the_base(self, path: str, depth: float) -> Iterator[Problem]:
        message = _(
            "This reaches the impervious base, at %(limit)s. Add the layer that lies there."
        )
        yield from _unless(depth < self.given.depths[-1], path, message, self.given.depths[-1])

    def _flows(self, tail: float) -> Iterator[Problem]:
        message = _("Nothing flows unless this is above the downstream water, at %(limit)s.")
        yield from _unless(
            self.given.upstream_level > tidy(tail) + 1e-6, "upstream_level", message, tail
        )

    def _anisotropy(self) -> Iterator[Problem]:
        soils = {f"layers.{index}.kh": layer for index, layer in self.given.layers.items()}
        for path, soil in (soils | {"kh": self.given.values}).items():
            kh, kv = both_ways(soil)
            is_sane = abs(math.log(kh / kv)) <= math.log(MOST_ANISOTROPY) + 1e-6
            yield from _unless(is_sane, path, _("The two k differ over 10,000 times. Check them."))

    def _tips(self) -> Iterator[Problem]:
        """Touching a tight layer, a slit leaves a gap of no width, which no mesh can resolve."""
        tight_from = [
            depth
            for depth, (upper, lower) in zip(
                self.given.depths[1:], pairwise(self.given.soils), strict=False
            )
            if upper[1] * upper[2] > 4 * lower[1] * lower[2]
        ]
        tips = {
            f"cutoffs.{index}.depth": cutoff["depth"]
            for index, cutoff in self.given.cutoffs.items()
        }
        message = _(
            "The tip is exactly on top of a tighter layer, where the flow depends on the last "
            "millimetre. Give the depth that it is driven into that layer, or stop it short."
        )
        for path, depth in (tips | {"pile_depth": self.given.pile_depth}).items():
            yield from _unless(depth not in tight_from, path, message)

    def _source(self) -> Iterator[Problem]:
        """Under an endless cover, a pit would draw the open layer down, and seem safe."""
        if self.given.source_distance and (self.given.pipe_spacing or not self.given.layers):
            yield unused("source_distance")
        draws_down = self.given.structure in ("excavation", "retaining_wall", "drain_pipe")
        if draws_down and self.given.is_covered and not self.given.source_distance:
            message = _(
                "A tight layer covers a more open one, so the result hangs on where that is fed. "
                "Give the distance to a river, or the distance of influence."
            )
            yield Problem("source_distance", message)

    def _points(self) -> Iterator[Problem]:
        for index, probe in self.given.probes.items():
            at, row = (probe["x"], -probe["depth"]), f"probes.{index}"
            if not self.given.section.is_in_soil(at):
                yield Problem(f"{row}.depth", _("This point is not in the soil."))
            elif self.given.section.is_on_pile(at):
                yield Problem(f"{row}.x", _("This point is on a pile. Move it to one side."))
