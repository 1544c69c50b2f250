"""The flow net: equal drops of head, and flow lines from the stream function."""

import math
from typing import NamedTuple

import numpy as np
import shapely
from skfem import DiscreteField, LinearForm

from .flow import Coefficients, Flow, conduction, factorised
from .free_surface import excess_over_fringe

USUAL_CHANNELS = 5
FEWEST_DROPS, MOST_DROPS = 8, 24
FEWEST_LINES, MOST_LINES = 1.5, 30


class Net(NamedTuple):
    """A `Net` is a flow net, whose discharge is k·H·channels/drops. Lines are in m and k in m/s."""

    channels: float
    drops: int
    k: float  # of the soil in which the net makes squares
    line_spacing: float  # in channels; not 1 where that would draw none, or too many
    equipotentials: list[shapely.Geometry]
    flow_lines: list[shapely.Geometry]


@LinearForm
def _sinking(v: DiscreteField, w: Coefficients) -> np.ndarray:
    return w["wetness"] * v.grad[0]


def stream_function(flow: Flow) -> np.ndarray:
    """Return the stream function at each node in m²/s, counted from the section's anchor.

    On the boundary it is the water that has left so far. Inside, it best fits the velocities.
    """
    model = flow.model
    following = dict(zip(model.edges[:, 0].tolist(), range(len(model.edges)), strict=True))
    ends, walk = model.edges[:, 2].tolist(), [0]
    while len(walk) < len(ends):
        walk.append(following[ends[walk[-1]]])
    edges, leaving = model.edges[walk], -flow.edge_intakes[walk]
    before = np.cumsum(leaving.sum(axis=1)) - leaving.sum(axis=1)
    stream, free = np.zeros(len(flow.head)), np.ones(len(flow.head), bool)
    stream[edges[:, 0]], stream[edges[:, 1]] = before, before + leaving[:, 0] + leaving[:, 1] / 2
    free[edges] = False
    matrix = conduction.assemble(model.basis, kh=1 / model.kv, kv=1 / model.kh)
    load = -(matrix @ stream)
    if model.section.has_free_surface:
        load += _sinking.assemble(model.basis, wetness=flow.wetness)
    stream[free] = factorised(matrix, free).solve(load[free])
    return stream - stream[np.hypot(*(model.nodes - model.section.anchor).T).argmin()]


def flow_net(flow: Flow, drops: int | None = None) -> Net:
    """Return the flow net with this many equal drops of head, or with a number that draws well."""
    model, section, stream = flow.model, flow.model.section, stream_function(flow)
    k = _governing_k(flow)
    shape_factor = flow.inflow / (k * section.head_loss)
    halves = 1 if section.mirror is None else 2
    if not drops:
        wanted = 2 * round(USUAL_CHANNELS * halves / shape_factor / 2)
        drops = min(max(wanted, FEWEST_DROPS), MOST_DROPS)
    channels = shape_factor * drops
    lines = channels / halves
    spacing = 2.0 ** (
        min(0, math.floor(math.log2(lines / FEWEST_LINES)))
        + (math.ceil(math.log2(3 * lines / MOST_LINES)) if lines > MOST_LINES else 0)
    )
    step = spacing * k * section.head_loss / drops
    # A line within a seventh of a step of the last would only trace the boundary.
    # Beyond the discharge itself there is only rounding, from soils of very different k.
    span = np.clip(stream[model.edges] / step, -lines / spacing, lines / spacing)
    low, high = span.min() + 1 / 7, span.max() - 1 / 7
    heads = np.linspace(section.downstream_level, section.upstream_level, drops + 1)[1:-1]
    on_finer, contour = model.triangles.on_finer, model.triangles.finer.contour
    is_wet = on_finer(excess_over_fringe(flow)) > 0 if section.has_free_surface else None
    head, stream = on_finer(flow.head), on_finer(stream)
    return Net(
        channels,
        drops,
        k,
        spacing,
        [contour(head, level, is_wet) for level in heads],
        [
            _without_loops(contour(stream, n * step))
            for n in range(math.ceil(low), math.floor(high) + 1)
        ],
    )


def _without_loops(lines: shapely.Geometry) -> shapely.Geometry:
    """Drop closed flow lines, which are noise from a film of water thinner than the elements."""
    parts = shapely.get_parts(lines)
    return shapely.MultiLineString(list(parts[~shapely.is_closed(parts)]))


def _governing_k(flow: Flow) -> float:
    """Return √(kh·kv) in m/s for the soil in which the water loses the most energy."""
    model = flow.model
    dx, dz = model.basis.interpolate(flow.head).grad
    is_wet = np.asarray(flow.wetness) > 0.99
    power = ((model.kh * dx**2 + model.kv * dz**2) * is_wet * model.basis.dx).sum(axis=1)
    ks, soil = np.unique(np.sqrt(model.kh * model.kv).ravel(), return_inverse=True)
    return float(ks[np.bincount(soil, power).argmax()])
