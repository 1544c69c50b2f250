"""The methods that fit drawdown against time."""

import math
from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import pumping
from ....compute.well_fit import WellFit, fewest_readings, fit_wells, is_leakage_seen
from ....compute.well_models import Model, RecoveryLine, Shape
from ....language.numbers import significant
from ...cautions import Caution, Doubt
from ...doubts.mends import setting
from ...parts import counted
from ...problems import Problem, SheetRefused
from ...results import ResultWarning
from .curves import Observed as Observed  # released under this module's name
from .curves import observed_in, well_result
from .result import Fit
from .sheet import PumpingSheet

PLAUSIBLE_STORATIVITY = pumping.PLAUSIBLE_STORATIVITY
PLAUSIBLE_SPECIFIC_YIELD = (0.01, 0.4)
PLAUSIBLE_STORAGE_RATIO = (0.5, 2)
MOST_ELASTIC = 0.01  # of storativity
WIDEST_STORATIVITY = 10  # its upper limit over its lower

EARLY_TIME = Caution(
    "early_time",
    _("Some readings are too early for a straight line (u > 0.05). Start the fit after %(time)s."),
)
SOON_AFTER_A_CHANGE = Caution(
    "early_time",
    _("Readings within %(time)s of a change of rate are too early for a straight line (u > 0.05)."),
    "rates",
)
STORATIVITY_IMPLAUSIBLE = Doubt(
    "storativity_implausible",
    _("No aquifer has this storativity."),
    causes=_("A distance, the times or the static level may be wrong, or the method may not suit."),
    advice=_("Check the distances, the times and the method."),
)
NOT_ELASTIC = Doubt(
    "storativity_implausible",
    _("A storativity of %(value)s is too high for the time before the water table drains."),
    "elastic",
    causes=_("A barrier can bend the curve as delayed yield does, and k is then about twice this."),
    advice=_("Look for a boundary near the wells, and fit Theis's curve to the early readings."),
)
ONLY_RECOVERY = Caution(
    "storativity_uncertain",
    _("The storativity is uncertain, because every fitted reading is after the pump stopped."),
    advice=_("Add readings from the time of pumping, or at least the drawdown at the stop."),
)
STORATIVITY_OPEN = Caution(
    "storativity_uncertain",
    _("The storativity is not determined, because too few readings are early enough."),
    "late",
)
LEAKAGE_NOT_SEEN = Caution(
    "leakage_not_seen",
    _("Theis's curve fits these readings as well, so they do not measure any leakage."),
)
SPECIFIC_YIELD_IMPLAUSIBLE = Doubt(
    "specific_yield_implausible",
    _("A specific yield of %(value)s is outside the usual range of 0.01 to 0.4."),
    causes=_("The test may have ended before the water table drained, or a distance may be wrong."),
    advice=STORATIVITY_IMPLAUSIBLE.advice,
)
RECOVERY_OFFSET = Doubt(
    "recovery_offset",
    _("The recovery line reaches zero drawdown at a time ratio of %(value)s, instead of near 1."),
    causes=_("Recharge, a boundary, a wrong static level or a wrong time of the stop can do this."),
    advice=_("Check the static level and the time at which the pump stopped."),
)


def reduce_transient(sheet: PumpingSheet) -> Fit:
    wells = [observed_in(sheet, index, well) for index, well in counted(sheet.wells)]
    try:
        fit = fit_wells(sheet.method, sheet.schedule, [observed.to_fit for observed in wells])
    except pumping.NoFit:
        partial = {"wells": [well_result(observed, sheet.schedule, None) for observed in wells]}
        raise SheetRefused([_why_no_fit(sheet, wells)], partial) from None
    model, limits, thickness = fit.model, fit.transmissivity_limits, sheet.saturated_thickness
    result: Fit = {
        "k": model.transmissivity / thickness,
        "transmissivity": model.transmissivity,
        "rmse": fit.rmse,
        "k_limits": [end and end / thickness for end in limits] if limits else None,
        "transmissivity_limits": list(limits) if limits else None,
        "slope": model.scale,
        "readings_used": sum(int(observed.used.sum()) for observed in wells),
        "wells": [well_result(observed, sheet.schedule, model) for observed in wells],
        "warnings": [],
    }
    if isinstance(model, RecoveryLine):
        result["storage_ratio"] = model.storage_ratio
    else:
        _add_storage(result, sheet, fit, [observed for observed in wells if observed.used.any()])
    result["warnings"] += _warnings(sheet, result, wells)
    return result


def _add_storage(result: Fit, sheet: PumpingSheet, fit: WellFit, wells: list[Observed]) -> None:
    """Add what the shape of the curve tells. `model_of` reads it back."""
    model, readings = fit.model, [observed.to_fit for observed in wells]
    assert isinstance(model, Model)
    result["storativity"] = model.storativity
    result["storativity_limits"] = list(fit.storativity_limits) if fit.storativity_limits else None
    result["zero_drawdown_at"] = 4 * model.shape.lag / 2.25  # t/r²
    result["largest_u"] = max(float(model.u(well.times, well.distance).max()) for well in readings)
    low, high = fit.storativity_limits or (1, 1)
    can_be_open = sheet.method in ("hantush_jacob", "neuman") or _is_all_recovery(sheet, wells)
    if can_be_open and (high or math.inf) > WIDEST_STORATIVITY * low:
        result["storativity_is_open"], result["storativity_limits"] = True, None
    if sheet.method == "hantush_jacob":
        result["leakage_factor"] = 1 / math.sqrt(model.shape.supply)
        result["aquitard_resistance"] = 1 / (model.shape.supply * model.transmissivity)
        result["leakage_is_seen"] = is_leakage_seen(fit, readings)
    elif sheet.method == "neuman":
        result["specific_yield"] = model.storativity / model.shape.sigma
        result["anisotropy"] = model.shape.supply * sheet.saturated_thickness**2


def model_of(sheet: PumpingSheet, result: Fit) -> Model | RecoveryLine:
    scale, transmissivity = result["slope"], result["transmissivity"]
    assert scale and transmissivity  # only a single well can lack them
    if sheet.method == "theis_recovery":
        return RecoveryLine(sheet.schedule, scale, result["storage_ratio"])
    shape = Shape(result["storativity"] / (4 * transmissivity))
    if sheet.method == "hantush_jacob":
        shape = Shape(shape.lag, result["leakage_factor"] ** -2)
    elif sheet.method == "neuman":
        supply = result["anisotropy"] / sheet.saturated_thickness**2
        shape = Shape(shape.lag, supply, result["storativity"] / result["specific_yield"])
    return Model(sheet.method, sheet.schedule, scale, shape)


def _is_all_recovery(sheet: PumpingSheet, wells: list[Observed]) -> bool:
    times = np.concatenate([observed.times[observed.used] for observed in wells])
    return not sheet.schedule.rates[sheet.schedule.period_of(times)].any()


def _why_no_fit(sheet: PumpingSheet, wells: list[Observed]) -> Problem:
    is_recovery = sheet.method == "theis_recovery"
    last = max(observed.times.max(initial=0) for observed in wells)
    if is_recovery and 0 < last <= (sheet.schedule.stopped_at or 0):
        message = gettext(
            "No reading is later than the stop. Count the times of the recovery from the start of "
            "pumping."
        )
        return Problem("wells", message)
    if sum(observed.used.sum() for observed in wells) < fewest_readings(sheet.method):
        return sheet.too_few_readings("wells")
    if is_recovery:
        message = gettext(
            "These drawdowns do not lessen after the stop. Enter what is left of the drawdown, not "
            "the rise."
        )
    elif sheet.method == "cooper_jacob" and _is_all_recovery(sheet, wells):
        message = gettext("Every fitted reading is after the stop, so choose Theis recovery.")
        return Problem("method", message)
    elif sheet.schedule.is_constant:
        message = gettext("These drawdowns do not grow with time as the method assumes.")
    else:
        message = gettext("These drawdowns do not follow the changes of rate. Check their times.")
    return Problem("wells", message)


def _warnings(sheet: PumpingSheet, result: Fit, wells: list[Observed]) -> Iterator[ResultWarning]:
    if sheet.method == "theis_recovery":
        if not _within(PLAUSIBLE_STORAGE_RATIO, result["storage_ratio"]):
            yield RECOVERY_OFFSET(value=significant(result["storage_ratio"], 2))
        return
    if sheet.method == "cooper_jacob" and result["largest_u"] > pumping.LATE_TIME_U:
        farthest = max(observed.well.distance for observed in wells if observed.used.any())
        late = 2.25 / 4 * result["zero_drawdown_at"] * farthest**2 / pumping.LATE_TIME_U
        note = EARLY_TIME if sheet.schedule.is_constant else SOON_AFTER_A_CHANGE
        yield note(time=f"{significant(late / 60)} min")
    yield from _about_storativity(sheet, result, wells)
    if result.get("leakage_is_seen") is False:
        yield LEAKAGE_NOT_SEEN(mends=[setting(gettext("Use Theis's method"), {"method": "theis"})])
    if sheet.method == "neuman" and not _within(PLAUSIBLE_SPECIFIC_YIELD, result["specific_yield"]):
        yield SPECIFIC_YIELD_IMPLAUSIBLE(value=significant(result["specific_yield"], 2))


def _about_storativity(
    sheet: PumpingSheet, result: Fit, wells: list[Observed]
) -> Iterator[ResultWarning]:
    storativity, is_open = result["storativity"], result.get("storativity_is_open")
    if _is_all_recovery(sheet, wells):
        yield ONLY_RECOVERY()
    elif is_open:
        yield STORATIVITY_OPEN()
    if is_open:  # its value is then chance, and casts no doubt on k
        return
    if not _within(PLAUSIBLE_STORATIVITY, storativity):
        yield STORATIVITY_IMPLAUSIBLE()
    elif sheet.method == "neuman" and storativity > max(
        MOST_ELASTIC, result["specific_yield"] / 10
    ):
        yield NOT_ELASTIC(value=significant(storativity, 2), marks=["method"])


def _within(limits: tuple[float, float], value: float) -> bool:
    return limits[0] <= value <= limits[1]
