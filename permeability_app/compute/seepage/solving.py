"""From a section to its flow: how fine the mesh is where, and the passes that a dam needs."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from ..meshing import Segment, Sizes, Spots
from ..progress import NotConverged, stage
from .flow import Flow, Model, saturated_flow
from .free_surface import seepage_face, unconfined_flow, wet_boundary
from .section import Section

MOST_IMBALANCE = 1e-3
MOST_REPEATS = 3
SETTLED = 0.01  # of the reservoir's depth: how far the seepage face's top may still be moving


class Fineness(NamedTuple):
    """A `Fineness` holds the dimensionless settings that grade a mesh."""

    growth: float
    corner: float  # this and the next are parts of the local detail's size
    exit: float
    surface: float  # a part of the reservoir's depth


def fineness(level: int) -> Fineness:
    """Return the settings for a level of refinement. Level 0 is normal, and higher is finer."""
    return Fineness(0.4 * 0.66**level, 1.5e-4 / 5**level, 0.015 / 2**level, 0.012 / 2**level)


def sizes_for(section: Section, wanted: Fineness) -> Sizes:
    """Return element sizes in m that are finest at the section's corners, tips and exit."""
    ratios = [math.log2(zone.kh / zone.kv) / 2 for zone in section.zones]
    stretch = 2.0 ** round((min(ratios) + max(ratios)) / 2)
    corner = wanted.corner * (40 if section.has_free_surface else 1)
    shares = [(point, corner) for point in section.corners]
    if section.exit:
        shares.append((section.exit[:2], wanted.exit))
    shares += [
        (point, 0.5 * wanted.growth)
        for point in (section.anchor, *(slit[0] for slit in section.slits))
    ]
    spots = [
        (np.array([at]), max(share * section.clearance(at, stretch), 256 * section.grid))
        for at, share in shares
    ]
    for opening in section.openings:
        if len(opening.line) > 8:  # a curve: as fine as its own sides
            line = np.array(opening.line)
            spots.append((line, 1.5 * float(np.abs(np.diff(line, axis=0) / (stretch, 1)).max())))
    return Sizes(spots, wanted.growth, stretch)


class Solved(NamedTuple):
    """`Solved` holds a flow, and the flow on a coarser mesh from which its error is estimated."""

    flow: Flow
    coarse: Flow  # on the next coarser mesh, to judge it by
    is_settled: bool = True  # or the top of the seepage face still moves from mesh to mesh


def solve(section: Section, level: int = 0) -> Solved:
    """Solve a section at this level of refinement and at the next coarser one.

    It raises `NotConverged` if the inflow and the outflow differ by 0.1 % or more.
    """
    if section.has_free_surface:
        solved = _passes(section, level)
    else:
        with stage(0, 0.3):
            coarse = confined(section, level - 1)
        with stage(0.3, 1):
            solved = Solved(confined(section, level), coarse)
    if not solved.flow.imbalance < MOST_IMBALANCE:
        raise NotConverged
    return solved


def confined(section: Section, level: int) -> Flow:
    """Mesh and solve a section that has no free surface, at one level of refinement."""
    return saturated_flow(Model(section, sizes_for(section, fineness(level))))


def _passes(section: Section, level: int) -> Solved:
    """Solve a dam on a series of meshes, each refined along the last one's free surface."""
    flow = coarse = _pass(section, fineness(-3), None)
    for step in range(-2, level + 1):
        with stage(2.0 ** (step - level - 2), 2.0 ** (step - level - 1)):
            coarse, flow = flow, _pass(section, fineness(step), flow)
    moved = _face_top(flow) - _face_top(coarse)
    for again in range(MOST_REPEATS):
        if abs(moved) < SETTLED:
            break
        with stage(1 - 0.5 ** (again + 1), 1 - 0.5 ** (again + 2)):
            earlier, flow = flow, _pass(section, fineness(level), flow)
        moved = _face_top(flow) - _face_top(earlier)
    return Solved(flow, coarse, abs(moved) < 3 * SETTLED)


def _face_top(flow: Flow) -> float:
    face, section = seepage_face(flow), flow.model.section
    return (face[0][1] if face else section.downstream_level) / section.upstream_level


def _pass(section: Section, wanted: Fineness, earlier: Flow | None) -> Flow:
    wanted = wanted._replace(growth=min(wanted.growth * 1.25, 0.8))
    sizes, height = sizes_for(section, wanted), section.upstream_level
    lines = shapely.transform(
        wet_boundary(earlier) if earlier else _hatching(section), sizes.squeezed
    )
    # A very long surface is nearly level, and needs no more points than a short one.
    size = wanted.surface * max(height, lines.length / (6 if earlier else 20))
    along = shapely.get_coordinates(shapely.segmentize(lines, size)) * (sizes.stretch, 1)
    spots = [*sizes.spots, (along, size)]
    if earlier and (face := seepage_face(earlier)):
        spots += _along_face(face, height, wanted, sizes)
    return unconfined_flow(Model(section, Sizes(spots, sizes.growth, sizes.stretch)), earlier)


def _hatching(section: Section) -> shapely.Geometry:
    """Return level lines across all the soil in which the free surface might lie."""
    left, _bottom, right, _top = section.region.bounds
    heights = np.linspace(section.downstream_level, section.upstream_level, 7)[1:-1]
    lines = shapely.MultiLineString([[(left, z), (right, z)] for z in heights])
    return lines.intersection(section.region)


def _along_face(face: Segment, height: float, wanted: Fineness, sizes: Sizes) -> Iterator[Spots]:
    """Yield sizes for a seepage face, finest at its top, where the free surface is tangent to it.

    Above a short face the size grows only slowly, or the fringe would leak out up there.
    """
    top, foot = np.array(face)
    size = wanted.surface * math.dist(*sizes.squeezed(np.array(face)))
    points = np.linspace(top, foot, round(2 / wanted.surface))
    yield points, size
    yield points[: len(points) // 4], size / 3
    for times in (3, 9, 27, 81, 243):
        further = foot + times * (points[::2] - foot)
        yield further[further[:, 1] < height], times * size
