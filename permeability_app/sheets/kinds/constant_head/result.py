"""The result of a constant-head test."""

from typing import NotRequired

from typing_extensions import TypedDict

from ...laboratory.result import Determination, LaboratoryResult
from ...results import CubicMetres, CubicMetresPerSecond, Metres, MetresPerSecond, Seconds


class ConstantHeadDetermination(Determination):
    head: Metres
    flow: CubicMetresPerSecond
    gradient: float
    velocity: MetresPerSecond
    seepage_velocity: MetresPerSecond | None
    # Only a trial has these.
    volume: NotRequired[CubicMetres]
    time: NotRequired[Seconds]


class Volumes(TypedDict):
    time: list[Seconds]
    volume: list[CubicMetres]


class VolumeRecord(TypedDict):
    number: int
    phase: str
    excluded: bool
    points: Volumes
    excluded_points: Volumes
    # Only a record after saturation is fitted.
    slope: NotRequired[CubicMetresPerSecond]
    intercept: NotRequired[CubicMetres]
    r_squared: NotRequired[float]


class ConstantHeadResult(LaboratoryResult):
    determinations: list[ConstantHeadDetermination]
    excluded: list[ConstantHeadDetermination]
    series: list[VolumeRecord]
