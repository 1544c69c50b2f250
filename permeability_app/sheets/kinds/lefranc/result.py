"""The result of a Lefranc test."""

from typing import NotRequired

from typing_extensions import TypedDict

from ...in_the_field.sheet import FitWindow, Groundwater
from ...results import (
    CubicMetres,
    CubicMetresPerSecond,
    Metres,
    MetresPerSecond,
    PerSecond,
    Result,
    Seconds,
)


class Outline(Groundwater):
    """What the sketch needs. It is drawn while the sheet is typed, so any value may be null."""

    method: str | None
    geometry: str | None
    casing_diameter: Metres | None
    section_diameter: Metres | None
    casing_height: Metres | None
    top: Metres | None
    bottom: Metres | None
    plug_length: Metres | None
    level: Metres | None


class Points(TypedDict):
    time: list[Seconds]
    value: list[float]  # m³ taken in a constant-head test, and otherwise the head in m


class Plotted(TypedDict):
    points: Points
    unused_points: Points
    readings_used: int


class Decay(Result, Plotted):
    # At falling or rising head, where log10 h = intercept − decline·t:
    decline: NotRequired[PerSecond]
    intercept: NotRequired[float]
    r_squared: NotRequired[float]


class Fit(Decay):
    k: MetresPerSecond
    # At constant head:
    head: NotRequired[Metres]
    flow: NotRequired[CubicMetresPerSecond]
    volume: NotRequired[CubicMetres]
    duration: NotRequired[Seconds]
    last_flows: NotRequired[list[CubicMetresPerSecond]]  # of the intervals that give the flow
    # In an uncased hole:
    speed: NotRequired[MetresPerSecond]
    submerged: NotRequired[Metres]
    shape_coefficient: NotRequired[float]


class Setting(Outline, FitWindow):
    formula: str
    length: Metres
    radius: Metres
    casing_radius: Metres
    resting_level: Metres
    resting_depth: Metres
    added_head: Metres


class LefrancResult(Fit, Setting):
    typical_of: str
