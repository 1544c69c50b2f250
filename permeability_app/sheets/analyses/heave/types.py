"""What a heave result holds. This module does not load the solver."""

from typing import Annotated, Literal, NotRequired, final

from pydantic import Field
from typing_extensions import TypedDict

from ...results import Degrees, Metres, Result, in_unit
from ..common import Fraction, Line

GoverningMethod = Literal["limit_analysis", "terzaghi", "exit_gradient"]
Movement = Annotated[
    list[float],
    Field(description="x and z in m, then the two speeds, relative to the typical one"),
]


class HeadsAndDepths(TypedDict):
    critical_head_lower: Metres
    critical_head_upper: Metres
    critical_head_terzaghi: Metres
    critical_head_boiling: Metres
    # A depth is null if no factor of safety is required, or if no pile in this sand gives it.
    required_depth: Metres | None
    required_depth_lower: Metres | None
    required_depth_terzaghi: Metres | None


class SweepStep(HeadsAndDepths):
    value: Annotated[float, in_unit("° or N/m³")]


@final
class HeaveResult(Result, HeadsAndDepths):
    pile_depth: Metres
    head_loss: Metres
    layer_thickness: Metres | None
    pit_width: NotRequired[Metres]  # left out for a single wall
    required_safety: float | None
    fs: float
    fs_head: float
    fs_heave: float
    fs_boiling: float
    fs_strength: float | None
    critical_gradient: float
    governs: GoverningMethod
    gap: Fraction
    elements: int
    is_approximate: bool
    equivalent_friction_angle: Degrees
    equivalent_wall_friction_angle: Degrees
    mechanism: str
    mechanism_width: Metres
    mechanism_depth: Metres
    moving_soil: list[Line]
    movements: list[Movement]
    swept: str | None  # the field of the sheet that the design chart varies
    sweep: list[SweepStep]
