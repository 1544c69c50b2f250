"""Reducing a pumping test."""

from ....compute import soil
from ...plausibility import check_plausible
from ...problems import SheetRefused
from .doubts import VOIDS_THE_LIMITS, doubts
from .offers import offer_another_method
from .result import PumpingResult, Setting
from .sheet import PumpingSheet
from .single_well import reduce_single_well
from .steady import reduce_steady
from .transient import reduce_transient
from .warnings import pumping_warnings
from .wells import TRANSIENT

REDUCTIONS = {
    **dict.fromkeys(TRANSIENT[1], reduce_transient),
    "thiem": reduce_steady,
    "single_well": reduce_single_well,
}


def reduce(sheet: PumpingSheet) -> PumpingResult:
    setting: Setting = {
        "aquifer": sheet.aquifer,
        "method": sheet.method,
        "rate": sheet.schedule.last_rate,
        "saturated_thickness": sheet.saturated_thickness,
        "well_radius": sheet.well_radius,
        "fit_from": sheet.fit_from,
        "fit_to": sheet.fit_to,
    }
    if not sheet.schedule.is_constant:
        times, rates = (column.tolist() for column in sheet.schedule)
        setting["rates"] = [{"time": t, "rate": q} for t, q in zip(times, rates, strict=True)]
    try:
        fit = REDUCTIONS[sheet.method](sheet)
    except SheetRefused as refused:
        if refused.partial:
            refused.partial = {**setting, **refused.partial}
        raise
    result: PumpingResult = {**fit, **setting, "typical_of": None}
    result["warnings"] += pumping_warnings(sheet)
    if (k := result["k"]) is not None:
        result["typical_of"] = soil.typical_soil(k)
        result["warnings"] += check_plausible(k)
    found = list(doubts(sheet, result))
    result["warnings"] += found
    offer_another_method(sheet, result)
    _withhold_misleading(result, {doubt["code"] for doubt in found})
    return result


def _withhold_misleading(result: PumpingResult, codes: set[str]) -> None:
    """Empty the figures that these doubts leave without meaning."""
    if codes & VOIDS_THE_LIMITS:
        result["k_limits"] = result["transmissivity_limits"] = None
        if "storativity_limits" in result:
            result["storativity_limits"] = None
    if "change_too_small" in codes and result["method"] == "thiem":
        result["radius_of_influence"] = result["rate_for_wanted_drawdown"] = None
