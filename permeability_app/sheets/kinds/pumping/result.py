"""The result of a pumping test."""

from typing import Annotated, NotRequired

from typing_extensions import TypedDict

from ...in_the_field.sheet import FitWindow
from ...results import (
    CubicMetresPerSecond,
    Metres,
    MetresPerSecond,
    Result,
    Seconds,
    SquareMetresPerSecond,
    in_unit,
)


class Drawdowns(TypedDict):
    time: list[Seconds]
    drawdown: list[Metres]


class Yields(TypedDict):
    drawdown: list[Metres]
    rate: list[CubicMetresPerSecond]


class RateSetting(TypedDict):
    time: Seconds
    rate: CubicMetresPerSecond


class Derivative(TypedDict):
    """ds/d ln t at one rate, against the time since it was set. It is scaled to the last rate."""

    since: Seconds
    time: list[Seconds]
    measured: list[Metres]
    fitted: list[Metres]


class WellResult(TypedDict):
    source: str
    name: str | None
    distance: Metres
    # By Thiem's method:
    drawdown: NotRequired[Metres]
    fitted: NotRequired[Metres | None]
    # By the transient methods:
    readings_used: NotRequired[int]
    points: NotRequired[Drawdowns]
    unused_points: NotRequired[Drawdowns]
    curve: NotRequired[Drawdowns]
    residuals: NotRequired[list[Metres]]
    derivatives: NotRequired[list[Derivative]]


class Fit(Result):
    """Each `_limits` is a pair, with null for an end that the readings leave open.

    A single well has no slope, and without both of its radii it has no k or transmissivity.
    """

    k: MetresPerSecond | None
    transmissivity: SquareMetresPerSecond | None
    k_limits: list[MetresPerSecond | None] | None
    transmissivity_limits: list[SquareMetresPerSecond | None] | None
    slope: float | None
    wells: list[WellResult]
    # By Thiem's method, and from a single well:
    radius_of_influence: NotRequired[Metres | None]
    well_drawdown: NotRequired[Metres | None]
    wanted_drawdown: NotRequired[Metres | None]
    rate_for_wanted_drawdown: NotRequired[CubicMetresPerSecond | None]
    curve: NotRequired[list[list[Metres]]]  # pairs of a distance and a drawdown
    # By Thiem's method:
    has_datum: NotRequired[bool]
    # From a single well:
    yield_curve: NotRequired[Yields]
    k_is_approximate: NotRequired[bool]
    # By the transient methods:
    storativity: NotRequired[float]
    storativity_limits: NotRequired[list[float | None] | None]
    storativity_is_open: NotRequired[bool]  # the readings do not fix it, so it is not printed
    rmse: NotRequired[Metres]
    zero_drawdown_at: NotRequired[Annotated[float, in_unit("s/m²")]]
    largest_u: NotRequired[float]
    readings_used: NotRequired[int]
    # By Hantush and Jacob's method. The two values mean nothing unless leakage is seen.
    leakage_factor: NotRequired[Metres]
    aquitard_resistance: NotRequired[Seconds]
    leakage_is_seen: NotRequired[bool]
    # By Neuman's method:
    specific_yield: NotRequired[float]
    anisotropy: NotRequired[float]  # kv/kh
    # By Theis's recovery method, which gives no storativity:
    storage_ratio: NotRequired[float]


class Setting(FitWindow):
    aquifer: str
    method: str
    rate: CubicMetresPerSecond  # the last at which the pump ran
    rates: NotRequired[list[RateSetting]]  # if it changed
    saturated_thickness: Metres
    well_radius: Metres | None


class PumpingResult(Fit, Setting):
    typical_of: str | None
