"""The result of a Lugeon test."""

from typing import NotRequired

from typing_extensions import TypedDict

from ...in_the_field.sheet import Groundwater
from ...results import (
    CubicMetres,
    CubicMetresPerSecond,
    Degrees,
    Lugeons,
    Metres,
    MetresPerSecond,
    Pascals,
    Result,
    ResultWarning,
    RowResult,
    Seconds,
    SquareMetresPerSecond,
)


class ReadingResult(RowResult, total=False):
    """A reading that is excluded and cannot be read has no values."""

    duration: Seconds
    meter_start: CubicMetres | None
    meter_end: CubicMetres | None
    volume: CubicMetres
    flow: CubicMetresPerSecond
    flow_per_metre: SquareMetresPerSecond
    pressure_start: Pascals | None
    pressure_end: Pascals | None


class StageResult(RowResult):
    pressure: Pascals
    required_pressure: Pascals | None
    started_at: str | None
    pump_limit_reached: bool
    backflow: NotRequired[bool]
    volume: CubicMetres  # in the last readings, which give the flow
    duration: Seconds
    total_volume: CubicMetres
    total_duration: Seconds
    flow: CubicMetresPerSecond
    stable: bool | None
    friction: Pascals
    friction_extrapolated: bool
    effective_pressure: Pascals
    lugeon: Lugeons | None
    reading_count: int
    readings: list[ReadingResult]


class Interpretation(TypedDict):
    """Its numbers are null if no pressure built up."""

    lugeon: Lugeons | None
    lugeon_reported: str  # a whole number, ">100" or "indeterminate"
    lugeon_tolerance: Lugeons | None
    lugeon_seepage: Lugeons | None
    lugeon_groutability: Lugeons | None
    k: MetresPerSecond | None
    k_is_approximate: NotRequired[bool]
    pattern: str
    suggested_pattern: str
    suggested_lugeon: Lugeons | None
    pattern_reason: ResultWarning | None
    override_reason: str | None
    # If the pattern is a hydraulic fracture:
    critical_pressure: NotRequired[Pascals]  # on the gauge
    unbroken_stages: NotRequired[int]


class Grouting(TypedDict, total=False):
    """Given a grouting pressure. The flow and the value are null if no stage reached it."""

    grouting_pressure: Pascals
    grouting_flow: CubicMetresPerSecond | None
    lugeon_at_grouting_pressure: Lugeons | None


class FrictionResult(TypedDict):
    flow: CubicMetresPerSecond
    pressure: Pascals


class LugeonResult(Result, Interpretation, Grouting, Groundwater):
    top: Metres
    bottom: Metres
    length: Metres
    radius: Metres
    is_short: bool
    inclination: Degrees
    gauge_height: Metres
    column_depth: Metres
    water_column: Metres | None
    required_duration: Seconds | None
    saturation: list[ReadingResult]
    stages: list[StageResult]
    excluded: list[StageResult]
    backflow: NotRequired[list[StageResult]]  # the stages in which water came back have no value
    friction_loss: NotRequired[list[FrictionResult]]


def lugeon_values(stages: list[StageResult]) -> list[float]:
    """Every stage that counts has a value, unless no pressure built up and none has."""
    return [stage["lugeon"] for stage in stages if stage["lugeon"] is not None]
