"""What a seepage result holds. This module does not load the solver."""

from typing import Annotated, final

from pydantic import Field
from typing_extensions import TypedDict

from ...results import (
    CubicMetresPerSecond,
    Degrees,
    Metres,
    MetresPerSecond,
    Pascals,
    SquareMetresPerSecond,
    in_unit,
)
from ..common import BasePressures, Fraction, Line, NewtonsPerMetre, SourcedResult

ExitProfile = list[
    Annotated[list[float], Field(description="m from the structure, then the gradient")]
]
PileFace = list[
    Annotated[list[float], Field(description="depth in m, then Pa; the upstream face first")]
]


class DrawnSoil(TypedDict):
    name: str
    kh: MetresPerSecond
    kv: MetresPerSecond
    outlines: list[Line]


class SectionFeatures(TypedDict):
    piles: list[Line]
    waters: list[Line]  # polygons, each beginning with the two ends of its surface
    dimensions: list[Line]  # each from a point to a point


class SectionDrawing(SectionFeatures):
    window: Annotated[list[float], Field(description="left, bottom, right and top, in m")]
    is_cut_off: bool  # the ground goes on below the window
    soils: list[DrawnSoil]
    edges: list[Line]
    solids: list[Line]
    rock: list[Line]
    drains: list[Line]
    dry: list[Line]


@final
class SeepageOutline(TypedDict):
    """An outline is the part of a result that can be drawn before the sheet is solved."""

    structure: str
    section: SectionDrawing


class NetDrawing(TypedDict):
    line_spacing: Annotated[float, in_unit("channels")]
    is_uniform: bool
    is_isotropic: bool
    equipotentials: list[Line]
    flow_lines: list[Line]
    free_surface: list[Line]


class HeadField(TypedDict):
    mirror: (
        Annotated[float, in_unit("the x beyond which heads are those of the mirror image")] | None
    )
    corners: Annotated[list[float], Field(description="x and z of each, in m")]
    triangles: Annotated[
        list[int],
        Field(
            description="six nodes to each: the corners, then the middles of sides 1–2, 2–3, 1–3"
        ),
    ]
    heads: Annotated[list[float], Field(description="m, at each node")]


class PrismResult(TypedDict):
    x: Metres
    top: Metres
    depth: Metres
    width: Metres
    mean_excess_head: Metres


class ProbeResult(TypedDict):
    source: str
    x: Metres
    depth: Metres
    head: Metres | None  # null in dry soil
    pore_pressure: Pascals


class ExitConditions(TypedDict):
    exit_gradient: float | None
    exit_gradient_error: Fraction | None
    # At a bare toe the exit gradient is infinite, so its mean over a length is given instead.
    mean_exit_gradient: float | None
    exit_length: Metres | None
    exit_profile: ExitProfile
    prism: PrismResult | None  # Terzaghi's
    cover: PrismResult | None  # the weakest in layered ground


class Safety(TypedDict):
    critical_gradient: float | None
    required_safety: float | None
    fs_boiling: float | None
    fs_boiling_mean: float | None
    fs_heave: float | None
    fs_cover: float | None


class WaterLoads(TypedDict):
    uplift_force: NewtonsPerMetre | None
    uplift_at: Metres | None
    base: BasePressures
    pile_pressures: list[PileFace]
    wedge: Line | None
    wedge_force: NewtonsPerMetre | None
    wedge_angle: Degrees | None


class SolvedNet(TypedDict):
    flow_channels: float
    potential_drops: int
    k_net: MetresPerSecond
    section: SectionDrawing
    net: NetDrawing
    field: HeadField


@final
class SeepageResult(SourcedResult, ExitConditions, Safety, WaterLoads, SolvedNet):
    structure: str
    head_loss: Metres
    discharge: SquareMetresPerSecond
    flow: CubicMetresPerSecond | None
    drain_discharge: SquareMetresPerSecond | None
    outflow: SquareMetresPerSecond
    mass_balance: Fraction
    discretisation_error: Fraction
    elements: int
    coarse_elements: int
    exit_height: Metres | None
    probes: list[ProbeResult]
