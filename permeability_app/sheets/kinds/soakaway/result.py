"""The result of a soakaway test. It has no k, so nothing that compares k can take it for one."""

from typing_extensions import TypedDict

from ...results import (
    CubicMetres,
    Infiltration,
    Metres,
    Result,
    RowResult,
    Seconds,
    SquareMetres,
)


class Points(TypedDict):
    time: list[Seconds]
    head: list[Metres]


class FallResult(TypedDict):
    """From t75 to t25, or else the later half of the record. Heads are above the floor."""

    start: Seconds
    end: Seconds
    duration: Seconds
    first_head: Metres
    last_head: Metres
    drop: Metres
    mean_head: Metres


class FillResult(RowResult, Infiltration):
    depth: Metres  # of the pit
    depth_after: Metres | None
    effective_depth: Metres
    level75: Metres  # as the tape reads
    level25: Metres
    t75: Seconds | None
    t25: Seconds | None
    duration: Seconds
    share_left: float  # of the effective depth, at the last reading
    fall: FallResult | None
    volume: CubicMetres | None  # lost in that fall
    area: SquareMetres | None  # wetted at its middle
    points: Points


class SoakawayResult(Result, Infiltration):
    top: Metres  # the highest that the water stood, below the ground
    bottom: Metres
    length: Metres | None
    width: Metres | None
    diameter: Metres | None
    base_area: SquareMetres
    perimeter: Metres
    fill_porosity: float
    fills: list[FillResult]
    governing_fill: str  # the path of the fill whose rate is the test's
