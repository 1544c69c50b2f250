"""What the result of a fit of k against void ratio holds."""

from typing import Annotated, NotRequired

from pydantic import Field
from typing_extensions import TypedDict

from ...compute.void_ratio_laws import LAWS
from ..results import MetresPerSecond, RowResult, in_unit
from .common import SourcedResult


class FittedLaw(TypedDict):
    n: float
    c: Annotated[float, in_unit("m/s; for taylor, its log10")]
    rmse: MetresPerSecond
    prediction: MetresPerSecond | None
    limits: list[MetresPerSecond] | None  # the lower and the upper 95 % limit of the prediction
    curve: list[MetresPerSecond]  # at each of `curve_void_ratios`


class FittedPoint(RowResult):
    outlier: bool
    void_ratio: float
    k: MetresPerSecond
    fitted: MetresPerSecond


class VoidRatioFitResult(SourcedResult):
    models: Annotated[dict[str, FittedLaw], Field(description=", ".join(LAWS))]
    best: str
    ranking: list[str]
    rmse: MetresPerSecond
    exponent: NotRequired[float]
    predict_at: float | None
    prediction: MetresPerSecond | None
    prediction_lower: MetresPerSecond | None
    prediction_upper: MetresPerSecond | None
    points_used: int
    points: list[FittedPoint]
    curve_void_ratios: list[float]
    band: list[list[MetresPerSecond]] | None  # the best law's lower and upper 95 % curves
