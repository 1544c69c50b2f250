"""The sections of the structures that stand in layered ground. Depths are below its surface."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from ..meshing import Point
from .section import Exit, Opening, Section, Zone
from .strata import WIDE, Ground

PIPE_SIDES = 48  # of half a pipe


def _level(left: float, right: float, z: float) -> tuple[Point, Point]:
    return (left, z), (right, z)


def _below(depth: float, left: float, right: float) -> shapely.Geometry:
    """Return the space that is dug out between two x, down to this depth."""
    return shapely.box(left, -depth, right, 0) if depth > 0 else shapely.Polygon()


def sheet_pile(ground: Ground, upstream: float, downstream: float, depth: float) -> Section:
    """Return the section of a single pile at x = 0. Its depth and the water levels are in m."""
    left, right, tip = -ground.upstream_reach, ground.reach, (0.0, -depth)
    return Section(
        ground.zones(left, right),
        [
            Opening(ground.source(left, 0, 0), upstream, "source"),
            Opening(_level(0, right, 0), downstream, "ground"),
        ],
        corners=[tip],
        anchor=tip,
        window=ground.window(0, 0, depth, upstream),
        slits=[((0, 0), tip)],
        exit=Exit(0, 0, depth, is_singular=False),
    )


class Blanket(NamedTuple):
    """A `Blanket` lies upstream of a weir, and is watertight unless it has a thickness and a k.

    Sizes are in m, and k is in m/s.
    """

    length: float
    thickness: float | None = None
    k: float | None = None


def weir(
    ground: Ground,
    upstream: float,
    downstream: float,
    width: float,
    embedment: float = 0.0,
    cutoffs: Sequence[Point] = (),
    blanket: Blanket | None = None,
) -> Section:
    """Return the section of a weir with its heel at x = 0. Sizes and water levels are in m.

    Each cutoff is given as its x and its depth below the ground.
    """
    start = -blanket.length if blanket else 0.0
    left, right = start - ground.upstream_reach, width + ground.reach
    zones = ground.zones(left, right, _below(embedment, 0, width))
    floor = max(downstream, min(upstream, width) / 8)
    crest = min(width / 4, upstream)
    body = [(0, -embedment), (0, upstream * 1.05), (crest, upstream * 1.05)]
    body += [(min(width, crest + upstream), floor), (width, floor), (width, -embedment)]
    solids, source = [shapely.Polygon(body)], ground.source(left, start, 0)
    corners = [(x, -depth) for x, depth in cutoffs]
    corners += [(x, -embedment) for x in (0, width) if x not in dict(cutoffs)]
    if blanket:
        corners.append((start, 0))
        if blanket.thickness and blanket.k:
            shape = shapely.box(start, 0, 0, blanket.thickness)
            zones.append(Zone(shape, blanket.k, blanket.k, "blanket"))
            source += _level(start, 0, blanket.thickness)
        else:
            solids.append(shapely.box(start, 0, 0, upstream / 25))
    at_toe = dict(cutoffs).get(width, embedment)
    deepest = max([embedment, *(depth for _x, depth in cutoffs)])
    return Section(
        zones,
        [
            Opening(source, upstream, "source"),
            Opening(_level(width, right, 0), downstream, "ground"),
        ],
        corners=corners,
        anchor=corners[0],
        window=ground.window(start, width, deepest, upstream * 1.05),
        slits=[((x, -embedment), (x, -depth)) for x, depth in cutoffs],
        exit=Exit(width, 0, at_toe, is_singular=not at_toe),
        base=_level(0, width, -embedment),
        solids=solids,
    )


def excavation(
    ground: Ground, outside: float, inside: float, width: float, floor: float, depth: float
) -> Section:
    """Return the left half of a pit between two rows of piles, with the left row at x = 0.

    All sizes are in m. `floor` and `depth` are the depths of the pit and the piles. The water level
    `inside` is above the pit's floor, and `outside` is above the ground. A water table below the
    ground is held at its level.
    """
    far, middle, tip, table = -ground.upstream_reach, width / 2, (0.0, -depth), min(outside, 0)
    left, bottom, _right, top = ground.window(0, width, depth, max(outside, 0))
    return Section(
        ground.zones(far, middle, _below(-table, far, 0), _below(floor, 0, middle)),
        [
            Opening(ground.source(far, 0, table), outside, "source"),
            Opening(_level(0, middle, -floor), inside - floor, "ground"),
        ],
        corners=[tip],
        anchor=tip,
        window=(left, bottom, width - left, top),
        slits=[((0, min(table, -floor)), tip)],
        exit=Exit(0, -floor, depth - floor, is_singular=False, room=middle),
        dry=ground.above(table, far, 0),
        mirror=middle,
    )


def retaining_wall(
    ground: Ground,
    table: float,
    in_front: float,
    height: float,
    width: float | None = None,
    embedment: float = 0.0,
) -> Section:
    """Return the section of a wall whose back, at x = 0, is drained down to the ground in front.

    All sizes are in m. `table` is the z of the water table behind the wall, and `in_front` is the
    water level above the ground in front. With no `width`, the wall stands on the base.
    """
    far, foot, outlet = -ground.upstream_reach, height + embedment, in_front - height
    toe = width or height / 3
    body = [(0, -foot), (0, 0), (min(toe, height / 8), 0), (toe, -height), (toe, -foot)]
    crossed = [-depth for depth in ground.depths if -table < depth < height]
    left, bottom = ground.window(0, toe, foot, 0)[:2]
    behind = Section(
        ground.zones(far, 0, _below(-table, far, 0)),
        [
            Opening(ground.source(far, 0, table), table, "source"),
            Opening(((0, table), (0, outlet), (0, -height)), outlet, "drain"),
        ],
        corners=[(0, z) for z in (table, outlet, -height, *crossed)],
        anchor=(0, table),
        window=(max(far, min(left, WIDE * bottom)), bottom, toe + height / 4, 0),
        solids=[shapely.Polygon(body)],
        dry=ground.above(table, far, 0),
    )
    if not width or math.isclose(ground.thickness, height):
        return behind
    right = width + ground.reach
    taken = _below(-table, far, 0), _below(foot, 0, width), _below(height, width, right)
    return replace(
        behind,
        zones=ground.zones(far, right, *taken),
        openings=[*behind.openings, Opening(_level(width, right, -height), outlet, "ground")],
        corners=[*behind.corners, (0, -foot), (width, -foot)],
        window=ground.window(0, width, foot, 0),
        exit=Exit(width, -height, embedment, is_singular=not embedment),
        base=_level(0, width, -foot),
    )


def drain_pipe(
    ground: Ground,
    level: float,
    back_pressure: float,
    depth: float,
    diameter: float,
    spacing: float | None = None,
) -> Section:
    """Return the left half of the ground round a pipe at x = 0, which is one of a row if spaced.

    All sizes are in m, and `depth` is that of the pipe's centre. The pipe runs full, with a head of
    `back_pressure` m over its crown. `level` is the water level above the ground.
    """
    radius, table = diameter / 2, min(level, 0)
    far = -spacing / 2 if spacing else -ground.upstream_reach - radius
    angles = np.linspace(0, math.pi, PIPE_SIDES + 1)
    rim = np.column_stack([-np.sin(angles), np.cos(angles)]).round(12) * radius - (0, depth)
    left, bottom, _right, top = ground.window(-radius, radius, depth, max(level, 0))
    zones = ground.zones(far, 0, _below(-table, far, 0), shapely.Polygon(rim))
    return Section(
        zones,
        [
            Opening(ground.source(far, 0, table), level, "source"),
            Opening(tuple(map(tuple, rim)), back_pressure + radius - depth, "drain"),
        ],
        corners=[],
        anchor=(0, table),
        window=(max(left, far), bottom, -max(left, far), top),
        dry=ground.above(table, far, 0),
        mirror=0.0,
        period=spacing or None,
    )
