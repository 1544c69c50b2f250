"""The section of an earth dam. x = 0 at its upstream toe."""

from typing import NamedTuple

import shapely

from ..meshing import Point, Segment
from .section import Exit, Opening, Section, Zone
from .strata import Ground


class Core(NamedTuple):
    """A `Core` is a dam's central core, with k in m/s and sizes in m.

    Its trench goes `depth` into the foundation, and is as wide as its base.
    """

    k: float
    top_width: float
    base_width: float
    depth: float = 0.0


class Dam(NamedTuple):
    """A `Dam` is an earth dam, with sizes in m, slopes as run per rise, and kh and kv in m/s."""

    height: float
    crest_width: float
    upstream_slope: float
    downstream_slope: float
    kh: float
    kv: float
    core: Core | None = None
    drain_length: float = 0.0  # along the base, from the downstream toe
    drain_height: float = 0.0  # up the downstream face, for a rock toe

    @property
    def width(self) -> float:
        """Return the width of the dam's base, in m."""
        return self.crest_width + self.height * (self.upstream_slope + self.downstream_slope)

    @property
    def axis(self) -> float:
        """Return the x of the middle of the crest, in m."""
        return self.height * self.upstream_slope + self.crest_width / 2

    def upstream_face(self, z: float) -> Point:
        """Return the point of the upstream face at the height z, in m."""
        return z * self.upstream_slope, z

    def downstream_face(self, z: float) -> Point:
        """Return the point of the downstream face at the height z, in m."""
        return self.width - z * self.downstream_slope, z

    def core_sides(self, up_to: float) -> tuple[list[Point], list[Point]]:
        """Return the core's left and right sides, from its trench up to a height in m."""
        assert self.core
        _k, top, base, depth = self.core
        widths = (base, -depth), (base, 0.0), (base + (top - base) * up_to / self.height, up_to)
        left, right = ([(self.axis + way * w / 2, z) for w, z in widths] for way in (-1, 1))
        return left, right

    def core_shape(self, up_to: float) -> shapely.Polygon:
        """Return the core's outline up to a height in m. It is empty if there is no core."""
        if not self.core:
            return shapely.Polygon()
        left, right = self.core_sides(up_to)
        return shapely.Polygon([*left, *right[::-1]])


def earth_dam(dam: Dam, ground: Ground, upstream: float, downstream: float) -> Section:
    """Return the section of a dam, with the water levels in m above the ground.

    The soil above the reservoir's level is dry, so it is drawn but not solved.
    """
    toe, tip = (dam.width, 0.0), (dam.width - dam.drain_length, 0.0)
    foot = dam.downstream_face(dam.drain_height)
    outline = [(0, 0), dam.upstream_face(upstream), dam.downstream_face(upstream), foot]
    if dam.drain_height:
        outline.append(tip)
    core = dam.core_shape(upstream)
    zones = [Zone(shapely.Polygon(outline).difference(core), dam.kh, dam.kv, "shell")]
    top = [*map(dam.upstream_face, (upstream, dam.height))]
    top += map(dam.downstream_face, (dam.height, upstream))
    freeboard = shapely.Polygon(top if upstream < dam.height else [])
    whole_core = dam.core_shape(dam.height)
    dry = [Zone(freeboard.difference(whole_core), dam.kh, dam.kv, "shell")]
    face: list[Point] = [dam.downstream_face(upstream), foot]
    corners: list[Point] = []
    if downstream > dam.drain_height:
        face.insert(1, dam.downstream_face(downstream))
        corners.append(face[1])
    source: list[Point] = [(0, 0), dam.upstream_face(upstream)]
    openings = [Opening(tuple(face), downstream, "face")]
    slits: list[Segment] = []
    if dam.drain_length:
        corners.append(tip)
        openings.append(Opening((foot, tip), downstream, "drain"))
    if dam.core:
        zones.append(Zone(core, dam.core.k, dam.core.k, "core"))
        dry.append(zones[-1]._replace(shape=freeboard.intersection(whole_core)))
    window = (-dam.width / 12, 0.0, dam.width * 13 / 12, dam.height)
    if ground.layers:
        left, right = -ground.upstream_reach, dam.width + ground.reach
        zones += ground.zones(left, right, core)
        source[:0] = ground.source(left, 0, 0)[:-1]
        openings.append(Opening((toe, (right, 0)), downstream, "ground"))
        corners += [(0, 0)] if dam.drain_length else [(0, 0), toe]
        if dam.drain_height:
            openings.append(Opening((tip, toe), downstream, "drain"))
        elif dam.drain_length:
            slits.append((toe, tip))
        if dam.core:
            corners += [side[0] for side in dam.core_sides(upstream)]
        depth = ground.shown_depth(dam.width / 3 + (dam.core.depth if dam.core else 0))
        margin = min(max(depth, dam.width / 12), ground.reach)
        window = (max(left, -margin), -depth, dam.width + margin, dam.height)
    # The pressure kinks at the tailwater's level. Inside elements, that would stir an open shell.
    tail = shapely.LineString([(-1, downstream), (dam.width + 1, downstream)])
    guides = [tail.intersection(shapely.Polygon(outline))] if downstream else []
    return Section(
        zones,
        [Opening(tuple(source), upstream, "source"), *openings],
        corners=corners,
        anchor=source[-1],
        window=window,
        slits=slits,
        guides=guides,
        exit=Exit(*toe, 0, not dam.drain_length) if ground.layers else None,
        rock=[shapely.Polygon([tip, foot, toe])] if dam.drain_height else [],
        dry=[zone for zone in dry if zone.shape.area],
        has_free_surface=True,
    )
