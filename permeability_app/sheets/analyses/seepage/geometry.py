"""From typed dimensions to a section.

The solver's libraries are imported on first use, since most commands never need them.
"""

import math
from collections.abc import Mapping
from functools import cached_property
from itertools import accumulate
from typing import TYPE_CHECKING, Any

from ...problems import Json

if TYPE_CHECKING:
    from ....compute.seepage.dams import Dam
    from ....compute.seepage.section import Section
    from ....compute.seepage.strata import Ground

NEEDED = {
    "sheet_pile": ("pile_depth",),
    "excavation": ("pile_depth", "pit_width", "pit_depth"),
    "weir": ("base_width",),
    "earth_dam": ("height", "crest_width", "upstream_slope", "downstream_slope"),
    "retaining_wall": ("height",),
    "drain_pipe": ("pipe_depth", "pipe_diameter"),
}


def tidy(value: Any) -> Any:
    """Round to nine figures, so that 2000 cm is 20 m, and 0.1 m on 0.2 m is 0.3 m."""
    if isinstance(value, dict):
        return {name: tidy(item) for name, item in value.items()}
    return float(f"{value:.9g}") if isinstance(value, float) else value


class Geometry:
    """A geometry gives a sheet's numbers as attributes, with 0 for an empty one.

    Its layers, cutoffs and probes are keyed by their row's index in the sheet.
    """

    def __init__(self, given: Json) -> None:
        self.values = tidy(given)
        self.structure: str = self.values.get("structure", "")
        self.mesh: str | None = self.values.get("mesh")
        self.layers: dict[int, Json] = self.values.get("layers", {})
        self.cutoffs: dict[int, Json] = self.values.get("cutoffs", {})
        self.probes: dict[int, Json] = self.values.get("probes", {})
        for cutoff in self.cutoffs.values():  # 65.617 ft is meant to be the toe of a 20 m base
            if math.isclose(cutoff["x"], self.base_width, rel_tol=1e-4):
                cutoff["x"] = self.base_width

    def __getattr__(self, name: str) -> float:
        value = self.values.get(name)
        return 0.0 if value is None else value

    @cached_property
    def soils(self) -> list[tuple[float, float, float]]:
        return [(layer["thickness"], *both_ways(layer)) for layer in self.layers.values()]

    @cached_property
    def depths(self) -> list[float]:
        thicknesses = [thickness for thickness, _kh, _kv in self.soils]
        return [tidy(depth) for depth in accumulate(thicknesses, initial=0.0)]

    @cached_property
    def ground(self) -> "Ground":
        from ....compute.seepage.strata import Ground, Layer

        return Ground(tuple(Layer(*soil) for soil in self.soils), self.source_distance or None)

    @cached_property
    def dam(self) -> "Dam":
        from ....compute.seepage.dams import Core, Dam

        core = Core(self.core_k, self.core_top_width, self.core_base_width, self.core_depth)
        return Dam(
            self.height,
            self.crest_width,
            self.upstream_slope,
            self.downstream_slope,
            *both_ways(self.values),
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
                cutoffs = [(cutoff["x"], cutoff["depth"]) for cutoff in self.cutoffs.values()]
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


def both_ways(soil: Mapping[str, float | None]) -> tuple[float, float]:
    """Return a soil's kh and kv. A k that is not typed yet is 1, which is enough to draw with."""
    return soil.get("k") or soil.get("kh") or 1.0, soil.get("k") or soil.get("kv") or 1.0
