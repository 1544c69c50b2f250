"""The result of a slug test."""

from typing import NotRequired

from typing_extensions import TypedDict

from ...in_the_field.sheet import FitWindow, Groundwater
from ...results import Metres, MetresPerSecond, PerSecond, Result, Seconds, SquareMetresPerSecond


class Points(TypedDict):
    time: list[Seconds]
    ratio: list[float]  # H/H0


class Plotted(TypedDict):
    points: Points
    unused_points: Points
    readings_used: int


class Setting(Groundwater, FitWindow):
    method: str
    direction: str | None
    top: Metres
    bottom: Metres
    pipe_radius: Metres
    section_radius: Metres
    initial_displacement: Metres
    time_zero: Seconds  # on the sheet
    # As they go into the formulas:
    length: Metres
    casing_radius: Metres
    radius: Metres


class Fit(Result, Plotted):
    k: MetresPerSecond
    curve: Points
    # By Hvorslev or by Bouwer and Rice, where ln(H/H0) = intercept − decay·t:
    shape_factor: NotRequired[float]
    decay: NotRequired[PerSecond]
    intercept: NotRequired[float]
    r_squared: NotRequired[float]
    head_range: NotRequired[list[float]]
    anisotropy: NotRequired[float]
    pack_porosity: NotRequired[float]  # if the pack drains
    # By Bouwer and Rice:
    submerged: NotRequired[Metres]
    saturated_thickness: NotRequired[Metres]
    coefficients: NotRequired[dict[str, float]]
    # By Cooper:
    transmissivity: NotRequired[SquareMetresPerSecond]
    storativity: NotRequired[float]
    alpha: NotRequired[float]
    rmse: NotRequired[Metres]
    residuals: NotRequired[list[Metres]]  # of `points`


class SlugResult(Fit, Setting):
    typical_of: str
