"""The result of a falling-head test."""

from typing import NotRequired

from typing_extensions import TypedDict

from ...laboratory.result import Determination, LaboratoryResult
from ...results import Metres, PerSecond, RowResult, Seconds, SquareMetres


class FallingHeadDetermination(Determination):
    decay: PerSecond
    # Only a trial has these. Its heads are above the outlet.
    head_start: NotRequired[Metres]
    head_end: NotRequired[Metres]
    time: NotRequired[Seconds]


class Heads(TypedDict):
    time: list[Seconds]
    head: list[Metres]


class HeadRecord(TypedDict):
    """A running record, with its line ln h = intercept + slope·t."""

    number: int
    excluded: bool
    slope: PerSecond
    intercept: float
    r_squared: float
    points: Heads
    excluded_points: Heads


class CollectionResult(RowResult):
    area: SquareMetres


class FallingHeadResult(LaboratoryResult):
    standpipe_area: SquareMetres
    standpipe_volumes: NotRequired[list[CollectionResult]]
    outlet_level: NotRequired[Metres | None]
    determinations: list[FallingHeadDetermination]
    excluded: list[FallingHeadDetermination]
    series: list[HeadRecord]
