"""From typed dimensions to a section, refusing by field whatever cannot be built.

The solver's libraries are imported on first use, since most commands never need them.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _

from ....language.numbers import trimmed
from ....language.script import figure
from ...parts import unused
from ...problems import Json, Problem

if TYPE_CHECKING:
    from ....compute.seepage.dams import Dam
    from ....compute.seepage.section import Section
    from ....compute.seepage.structures import Ground

NEEDED = {
    "sheet_pile": ("pile_depth",),
    "excavation": ("pile_depth", "pit_width", "pit_depth"),
    "weir": ("base_width",),
    "earth_dam": ("height", "crest_width", "upstream_slope", "downstream_slope"),
    "retaining_wall": ("height",),
    "drain_pipe": ("pipe_depth", "pipe_diameter"),
}
MOST_ANISOTROPY = 1e4


def _tidy(value: Any) -> Any:
    """So that 2000 cm is 20 m, and 0.1 m on 0.2 m is 0.3 m."""
    if isinstance(value, dict):
        return {name: _tidy(each) for name, each in value.items()}
    return float(f"{value:.9g}") if isinstance(value, float) else value


def _unless(holds: object, path: str, message: str, limit: float = 0) -> Iterator[Problem]:
    if not holds:
        yield Problem(path, message % {"limit": figure(f"{trimmed(limit, 6)} m")})


class Geometry:
    """A sheet's values as attributes, 0 where empty. Its lists hold rows by their places."""

    def __init__(self, given: Json) -> None:
        self.given = _tidy(given)
        for cutoff in self.cutoffs.values():  # 65.617 ft is meant to be the toe of a 20 m base
            if math.isclose(cutoff["x"], self.base_width, rel_tol=1e-4):
                cutoff["x"] = self.base_width

    def __getattr__(self, name: str) -> Any:
        value = self.given.get(name)
        return 0.0 if value is None else value

    @cached_property
    def soils(self) -> list[tuple[float, float, float]]:
        return [(each["thickness"], *_both_ways(each)) for each in self.layers.values()]

    @cached_property
    def depths(self) -> list[float]:
        return [_tidy(each) for each in accumulate((each[0] for each in self.soils), initial=0.0)]

    @cached_property
    def ground(self) -> "Ground":
        from ....compute.seepage.structures import Ground, Layer

        return Ground(tuple(Layer(*each) for each in self.soils), self.source_distance or None)

    @cached_property
    def dam(self) -> "Dam":
        from ....compute.seepage.dams import Core, Dam

        core = Core(self.core_k, self.core_top_width, self.core_base_width, self.core_depth)
        return Dam(
            *(self.height, self.crest_width, self.upstream_slope, self.downstream_slope),
            *_both_ways(self.given),
            core if self.core_k else None,
            self.drain_length,
            self.drain_height,
        )

    @cached_property
    def section(self) -> "Section":
        from ....compute.seepage import structures as build
        from ....compute.seepage.dams import earth_dam

        site = self.ground, self.upstream_level, self.downstream_level
        match self.structure:
            case "sheet_pile":
                return build.sheet_pile(*site, self.pile_depth)
            case "excavation":
                return build.excavation(*site, self.pit_width, self.pit_depth, self.pile_depth)
            case "weir":
                cutoffs = [(each["x"], each["depth"]) for each in self.cutoffs.values()]
                blanket = build.Blanket(self.blanket_length, self.blanket_thickness, self.blanket_k)
                laid = blanket if blanket.length else None
                return build.weir(*site, self.base_width, self.embedment, cutoffs, laid)
            case "retaining_wall":
                return build.retaining_wall(*site, self.height, self.base_width, self.embedment)
            case "drain_pipe":
                return build.drain_pipe(
                    *site, self.pipe_depth, self.pipe_diameter, self.pipe_spacing
                )
        return earth_dam(self.dam, *site)

    @property
    def is_covered(self) -> bool:
        return not self.pipe_spacing and self.ground.is_covered(min(self.upstream_level, 0))

    def problems(self) -> list[Problem]:
        found = [*self.misfits(), *self._anisotropy()]
        return found or [*self._tips(), *self._source(), *self._points()]

    def misfits(self) -> Iterator[Problem]:
        """Why the section cannot even be drawn."""
        yield from getattr(self, f"_check_{self.structure}")()

    def _check_sheet_pile(self) -> Iterator[Problem]:
        yield from self._above_the_base("pile_depth", self.pile_depth)
        yield from self._flows(self.downstream_level)

    def _check_excavation(self) -> Iterator[Problem]:
        yield from self._above_the_base("pile_depth", self.pile_depth)
        message = _("The piles must go below the pit's floor, at %(limit)s.")
        yield from _unless(self.pile_depth > self.pit_depth, "pile_depth", message, self.pit_depth)
        yield from self._flows(self.downstream_level - self.pit_depth)

    def _check_weir(self) -> Iterator[Problem]:
        yield from self._above_the_base("embedment", self.embedment)
        yield from self._flows(self.downstream_level)
        message = _("The blanket must lie under the water, which is %(limit)s deep.")
        is_under = self.blanket_thickness <= max(self.upstream_level, 0)
        yield from _unless(is_under, "blanket_thickness", message, self.upstream_level)
        taken = set()
        for index, cutoff in self.cutoffs.items():
            x, depth, row = cutoff["x"], cutoff["depth"], f"cutoffs.{index}"
            message = _("This must be under the base, which is %(limit)s wide.")
            yield from _unless(x <= self.base_width, f"{row}.x", message, self.base_width)
            yield from _unless(x not in taken, f"{row}.x", _("Another cutoff stands here."))
            message = _("A cutoff must go below the base, at %(limit)s.")
            yield from _unless(depth > self.embedment, f"{row}.depth", message, self.embedment)
            yield from self._above_the_base(f"{row}.depth", depth)
            taken.add(x)

    def _check_earth_dam(self) -> Iterator[Problem]:
        dam, level = self.dam, self.upstream_level
        message = _("The water would pass over the crest, at %(limit)s.")
        yield from _unless(level <= dam.height, "upstream_level", message, dam.height)
        yield from self._flows(self.downstream_level)
        at_most, under = (
            _("This must be at most %(limit)s."),
            _("This must be less than %(limit)s."),
        )
        room = _tidy(dam.width - dam.upstream_face(max(level, 0))[0])
        if core := dam.core:
            widest = _tidy(2 * min(dam.axis, dam.width - dam.axis))
            yield from _unless(
                core.top_width <= dam.crest_width, "core_top_width", at_most, dam.crest_width
            )
            yield from _unless(core.base_width < widest, "core_base_width", under, widest)
            message = _("The trench cannot go below the layers, which end at %(limit)s.")
            yield from _unless(
                core.depth <= self.depths[-1], "core_depth", message, self.depths[-1]
            )
            room = min(room, _tidy(dam.width - dam.axis - core.base_width / 2))
        message = _("The drain must stop short of the core and the reservoir: less than %(limit)s.")
        yield from _unless(dam.drain_length < max(room, 1e-9), "drain_length", message, room)
        yield from _unless(level <= 0 or dam.drain_height < level, "drain_height", under, level)

    def _check_retaining_wall(self) -> Iterator[Problem]:
        message = _("Water cannot stand on a drained wall. Give 0, or a water table below the top.")
        yield from _unless(self.upstream_level <= 0, "upstream_level", message)
        yield from self._flows(self.downstream_level - self.height)
        message = _(
            "The layers begin at the top of the wall, and end at %(limit)s: above its foot."
        )
        yield from _unless(self.height <= self.depths[-1], "height", message, self.depths[-1])
        if self.embedment and _tidy(self.height + self.embedment) >= self.depths[-1]:
            yield from self._above_the_base("embedment", self.depths[-1])
        elif self.height < self.depths[-1] and not self.base_width:
            yield Problem(
                "base_width", _("This is needed where soil goes on under the wall."), True
            )

    def _check_drain_pipe(self) -> Iterator[Problem]:
        crown, invert = (_tidy(self.pipe_depth + way * self.pipe_diameter / 2) for way in (-1, 1))
        yield from _unless(crown > 0, "pipe_depth", _("The pipe must be wholly under the ground."))
        yield from self._above_the_base("pipe_depth", invert)
        if crown > 0:
            yield from self._flows(self.downstream_level - crown)
        is_apart = not self.pipe_spacing or self.pipe_spacing > self.pipe_diameter
        message = _("This must be more than %(limit)s.")
        yield from _unless(is_apart, "pipe_spacing", message, self.pipe_diameter)

    def _above_the_base(self, path: str, depth: float) -> Iterator[Problem]:
        message = _(
            "This reaches the impervious base, at %(limit)s. Add the layer that lies there."
        )
        yield from _unless(depth < self.depths[-1], path, message, self.depths[-1])

    def _flows(self, tail: float) -> Iterator[Problem]:
        message = _("Nothing flows unless this is above the downstream water, at %(limit)s.")
        yield from _unless(
            self.upstream_level > _tidy(tail) + 1e-6, "upstream_level", message, tail
        )

    def _anisotropy(self) -> Iterator[Problem]:
        soils = {f"layers.{index}.kh": each for index, each in self.layers.items()}
        for path, soil in (soils | {"kh": self.given}).items():
            kh, kv = _both_ways(soil)
            is_sane = abs(math.log(kh / kv)) <= math.log(MOST_ANISOTROPY) + 1e-6
            yield from _unless(is_sane, path, _("The two k differ over 10,000 times. Check them."))

    def _tips(self) -> Iterator[Problem]:
        """Touching a tight layer, a slit leaves a gap of no width, which no mesh can resolve."""
        tight_from = [
            depth
            for depth, (upper, lower) in zip(self.depths[1:], pairwise(self.soils), strict=False)
            if upper[1] * upper[2] > 4 * lower[1] * lower[2]
        ]
        tips = {f"cutoffs.{index}.depth": each["depth"] for index, each in self.cutoffs.items()}
        message = _(
            "The tip is exactly on top of a tighter layer, where the flow depends on the last "
            "millimetre. Give the depth that it is driven into that layer, or stop it short."
        )
        for path, depth in (tips | {"pile_depth": self.pile_depth}).items():
            yield from _unless(depth not in tight_from, path, message)

    def _source(self) -> Iterator[Problem]:
        """Under an endless cover, a pit would draw the open layer down, and seem safe."""
        if self.source_distance and (self.pipe_spacing or not self.layers):
            yield unused("source_distance")
        draws_down = self.structure in ("excavation", "retaining_wall", "drain_pipe")
        if draws_down and self.is_covered and not self.source_distance:
            message = _(
                "A tight layer covers a more open one, so the result hangs on where that is fed. "
                "Give the distance to a river, or the distance of influence."
            )
            yield Problem("source_distance", message)

    def _points(self) -> Iterator[Problem]:
        for index, probe in self.probes.items():
            at, row = (probe["x"], -probe["depth"]), f"probes.{index}"
            if not self.section.is_in_soil(at):
                yield Problem(f"{row}.depth", _("This point is not in the soil."))
            elif self.section.is_on_pile(at):
                yield Problem(f"{row}.x", _("This point is on a pile. Move it to one side."))


def _both_ways(soil: Json) -> tuple[float, float]:
    """A k that is not typed yet is 1, which is enough to draw with."""
    return soil.get("k") or soil.get("kh") or 1.0, soil.get("k") or soil.get("kv") or 1.0
