"""A section and its flow as plain lists, so that a stored result is drawn without solving again."""

import math
from collections.abc import Iterable
from typing import TypedDict

import numpy as np
import shapely
from skfem import MeshTri

from ..fields import Triangles
from ..meshing import Sizes, segments_of, triangulate
from .flow import Flow
from .free_surface import excess_over_fringe, wet_boundary
from .section import Section
from .solving import fineness, sizes_for

Line = list[list[float]]

READ_WITHIN = 0.003  # of the head loss
MOST_SPLITS = 3
_TRIED = (np.eye(3) * 5 + 1) / 8  # towards each corner, where a quadratic strays the most


class SoilPicture(TypedDict):
    """A `SoilPicture` holds one zone's outlines in m, and its kh and kv in m/s."""

    name: str
    kh: float
    kv: float
    outlines: list[Line]


class SectionPicture(TypedDict):
    """A `SectionPicture` holds the lines that draw a section, in m."""

    window: list[float]  # left, bottom, right and top
    soils: list[SoilPicture]
    edges: list[Line]
    solids: list[Line]
    rock: list[Line]
    drains: list[Line]


class HeadsPicture(TypedDict):
    """A `HeadsPicture` is a quadratic mesh with a head at each node, as flat lists in m."""

    mirror: float | None
    corners: list[float]  # x and z of each
    triangles: list[int]  # six node numbers for each
    heads: list[float]


class Picture:
    """A `Picture` turns the visible part of a section into lists of coordinates in m."""

    def __init__(self, section: Section) -> None:
        self.section = section
        left, bottom, right, top = section.window
        self.frame = shapely.box(left, bottom, right, top + (top - bottom))
        self.tolerance = min(right - left, 4 * (top - bottom)) / 4000
        self.decimals = 1 - math.floor(math.log10(self.tolerance))

    def lines(self, shapes: Iterable[shapely.Geometry]) -> list[Line]:
        """Return the visible parts of lines and of outlines, mirrored if the section is."""
        whole = [shape for shape in shapes if not shape.is_empty]
        if (mirror := self.section.mirror) is not None:
            whole += [
                shapely.transform(shape, lambda at: at * (-1, 1) + (2 * mirror, 0))
                for shape in whole
            ]
        seen = shapely.get_parts(shapely.intersection(whole, self.frame)) if whole else []
        return [
            shapely.get_coordinates(getattr(part, "exterior", part).simplify(self.tolerance))
            .round(self.decimals)
            .tolist()
            for part in seen
            if part.length
        ]

    def of_section(self) -> SectionPicture:
        """Return the window, soils, edges, solids, rock and drains that draw the section."""
        section = self.section
        drains = (opening.line for opening in section.openings if opening.role == "drain")
        return {
            "window": list(section.window),
            "soils": [
                {"name": zone.name, "kh": zone.kh, "kv": zone.kv, "outlines": outlines}
                for zone in (*section.zones, *section.dry)
                if (outlines := self.lines([zone.shape]))
            ],
            "edges": self.lines([self._edges()]),
            "solids": self.lines(section.solids),
            "rock": self.lines(section.rock),
            "drains": self.lines(map(shapely.LineString, drains)),
        }

    def _edges(self) -> shapely.Geometry:
        """Return the lines between and round the soils, but not those that only split one soil."""
        section, grid = self.section, self.section.grid
        soils: dict[tuple[float, float, str], list[shapely.Geometry]] = {}
        for zone in (*section.zones, *section.dry):
            soils.setdefault((zone.kh, zone.kv, zone.name), []).append(zone.shape)
        outlines = [shapely.union_all(shapes, grid_size=grid).boundary for shapes in soils.values()]
        edges = shapely.union_all(outlines, grid_size=grid)
        if section.mirror is None:
            return shapely.line_merge(edges)
        sides = segments_of(edges)
        return shapely.line_merge(
            shapely.MultiLineString(
                sides[(np.abs(sides[:, :, 0] - section.mirror) > grid).any(axis=1)].tolist()
            )
        )

    def of_dry_soil(self, flow: Flow | None) -> list[Line]:
        """Return the outlines of the soil that is above the water."""
        shapes = [zone.shape for zone in self.section.dry]
        if flow and self.section.has_free_surface:
            cut = wet_boundary(flow).simplify(self.tolerance / 20).buffer(self.tolerance / 10, 1)
            parts = shapely.get_parts(self.section.region.difference(cut))
            inside = shapely.get_coordinates(shapely.point_on_surface(parts))
            shapes += list(parts[flow.model.triangles.values(excess_over_fringe(flow), inside) < 0])
        return self.lines(shapes)

    def of_heads(self, flow: Flow) -> HeadsPicture:
        """Return a small quadratic mesh of heads in m, for a page to read at any point."""
        section = self.section
        frame = shapely.box(*section.snapped(self.frame.bounds))
        inside = section.lines.intersection(frame, grid_size=section.grid)
        region = section.region.intersection(frame, grid_size=section.grid)
        lines = shapely.union_all([inside, region.boundary], grid_size=section.grid)
        sizes = sizes_for(section, fineness(-2)._replace(corner=0.02, exit=0.3))
        spots = [*sizes.spots]
        if section.has_free_surface:
            size = section.upstream_level / 14
            surface = wet_boundary(flow).simplify(size / 4).segmentize(size)
            spots.append((segments_of(surface)[:, 0], max(size, surface.length / 80)))
        slits = section.snapped(section.slits).tolist()
        mesh = triangulate(region, lines, slits, Sizes(spots, 0.8, sizes.stretch))
        small, heads = _sampled(flow, mesh)
        decimals = 4 - math.floor(math.log10(section.head_loss))
        return {
            "mirror": section.mirror,
            "corners": small.nodes[: small.triangles[:, :3].max() + 1]
            .round(self.decimals + 1)
            .ravel()
            .tolist(),
            "triangles": small.triangles.ravel().tolist(),
            "heads": heads.round(decimals).tolist(),
        }


def _sampled(flow: Flow, mesh: MeshTri) -> tuple[Triangles, np.ndarray]:
    """Return this mesh, refined wherever it strays from the solution, and its heads in m."""
    section = flow.model.section
    for splits in range(MOST_SPLITS + 1):
        small = Triangles.of(mesh)
        heads = flow.heads_on(small.nodes, small.triangles)
        heads = np.nan_to_num(heads, nan=section.downstream_level)
        tried = (_TRIED @ small.nodes[small.triangles[:, :3]]).reshape(-1, 2)
        errors = np.abs(small.values(heads, tried) - flow.heads_at(tried)).reshape(-1, len(_TRIED))
        strays = errors > READ_WITHIN * section.head_loss
        if splits == MOST_SPLITS or not strays.any():
            break
        mesh = mesh.refined(np.flatnonzero(strays.any(axis=1)))
    return small, heads
