"""What the plan of a laboratory test holds."""

from typing_extensions import TypedDict

from ....compute.planning import Pace
from ...results import CubicMetresPerSecond, Metres, MetresPerSecond, Seconds, SquareMetres
from ..common import SourcedResult


class Standpipe(TypedDict):
    diameter: Metres
    area: SquareMetres
    time_to_fall: Seconds
    pace: Pace


class PlanResult(SourcedResult):
    k_given: MetresPerSecond
    length: Metres
    area: SquareMetres
    # A falling head. Unless a standpipe is given, it is the one of `standpipes` that comes nearest.
    head_start: Metres | None
    head_end: Metres | None
    time: Seconds | None
    standpipe_diameter: Metres | None
    standpipe_area: SquareMetres | None
    is_standpipe_given: bool
    time_to_fall: Seconds | None
    head_after: Metres | None
    standpipes: list[Standpipe]
    recommended_diameter: Metres | None  # null if no usual standpipe suits
    # A constant head.
    flow: CubicMetresPerSecond | None
    head_for_flow: Metres | None
    gradient: float | None
