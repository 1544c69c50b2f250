"""When the curve or the line of a transient method does not describe the readings."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import pumping, straightness
from ....compute.straightness import FEW_DIVISIONS, differ, is_too_small
from ....compute.well_fit import fewest_readings, fit_wells
from ....compute.well_models import Model
from ....language.numbers import fixed, significant
from ....language.script import figure
from ...cautions import Doubt
from ...doubts.cells import (
    duration_text,
)
from ...doubts.mends import excluding, setting
from ...doubts.records import CHANGE_TOO_SMALL, STRAY_READING, window_edge
from ...results import ResultWarning
from .result import Fit
from .sheet import PumpingSheet
from .transient import model_of
from .wells_doubts import WELLS, WellReadings, fitted_span, in_window, swapped

MISFIT = 0.01  # of the largest drawdown
LATEST_READING = 3.0  # s after its written time
LEAST_SPECIFIC_YIELD = 0.01
WIDEST_LIMITS = 1.6  # the upper over the lower: a quarter either way

MODEL_DOES_NOT_FIT = Doubt(
    "model_does_not_fit",
    _(
        "The fitted curve misses the readings in waves, by %(percent)s percent of the largest "
        "drawdown."
    ),
    causes=_(
        "Leakage, a boundary, delayed yield, a change of rate or a wrong starting time can do this."
    ),
    advice=_(
        "Look at the derivative: a fall is leakage or recharge, a doubling is a barrier, and a dip "
        "is delayed yield. Fit only the part of the test that the method describes."
    ),
)
POORLY_DEFINED = Doubt(
    "model_does_not_fit",
    _("The readings scatter too widely about the fitted curve to define k."),
    "scatter",
    causes=_("Some may have been misread, or the drawdowns may be too small for the test."),
    advice=_("Check the readings and their times against the paper sheet, or repeat the test."),
)
RECOVERY_LEFT_IN = Doubt(
    "recovery_in_fit",
    _("The drawdown starts to lessen after %(time)s."),
    terms=WELLS,
    causes=_("The pump may have stopped or slowed, but the fit takes its rate to be constant."),
    advice=_("End the fit where the pump stopped, or enter the stop under the changes of rate."),
)
FALLS_TOO_SOON = Doubt(
    "recovery_in_fit",
    _("The drawdown starts to lessen after %(time)s, before any stated fall in the rate."),
    "rates",
    terms=WELLS,
    causes=_("A change of rate may have the wrong time, or the readings may count from the stop."),
    advice=_("Check the times. Those of the recovery also count from the start of pumping."),
)
STEEPER_BEFORE = Doubt(
    "rate_changed",
    _("The drawdown grows much faster after %(time)s than in the readings that are fitted."),
    terms=WELLS,
    causes=_("The pumping rate may have changed, or recharge may have reached the well."),
    advice=_("Check the record of the rate, and fit only a period when it was as stated."),
)
NOT_YET_DRAINING = Doubt(
    "storativity_implausible",
    _("A storativity of %(value)s is too low for an unconfined aquifer."),
    "unconfined",
    causes=_(
        "The aquifer may be confined, or the test may have ended before the water table drained."
    ),
    advice=_("Check the type of aquifer, or fit only the late readings of a longer test."),
)
TOO_EARLY = Doubt(
    "early_time",
    _(
        "The straight line rests on readings that are too early for it, and Theis's curve gives "
        "another k."
    ),
    "deciding",
    advice=_("Start the fit later, or use Theis's method."),
)


def transient_doubts(sheet: PumpingSheet, result: Fit, division: float) -> Iterator[ResultWarning]:
    wells = list(in_window(sheet, *fitted_span(sheet)))
    if is_too_small(
        float(np.ptp(np.concatenate([observed.drawdowns for observed in wells]))), division
    ):
        yield CHANGE_TOO_SMALL(marks=[observed.record.rows for observed in wells])
        return
    doubt = (
        _recovery(sheet, division)
        or _out_of_order(sheet, wells, division)
        or _too_early(sheet, result, wells)
        or _misfit(sheet, result, wells, division)
        or _steeper_before_the_window(sheet, result, division)
    )
    if doubt:
        yield doubt
    storativity = result.get("storativity", 0)
    if (
        sheet.corrects_drawdowns
        and pumping.PLAUSIBLE_STORATIVITY[0] <= storativity < LEAST_SPECIFIC_YIELD
    ):
        yield NOT_YET_DRAINING(value=significant(storativity, 2), marks=["aquifer"])


def _recovery(sheet: PumpingSheet, division: float) -> ResultWarning | None:
    """Readings before the window count too, since a change of rate tells on all that follows."""
    first, last = sheet.window
    lowered = sheet.schedule.first_lowered_at
    last = min(last, lowered + 1e-6)
    wells = sorted(in_window(sheet, 0, last), key=lambda observed: observed.well.distance)
    for record, _well, drawdowns in wells:
        # Readings are taken in pairs, so that one slip is no recovery.
        reached = np.maximum.accumulate(np.minimum(drawdowns[:-1], drawdowns[1:]))
        fallen = reached - np.maximum(drawdowns[:-1], drawdowns[1:])
        lessened = np.flatnonzero(fallen > np.maximum(2 * FEW_DIVISIONS * division, 0.05 * reached))
        if len(lessened):
            peak = int(np.argmax(drawdowns[: lessened[0] + 1]))
            time = duration_text(float(record.times[peak]))
            marks = record.paths(slice(peak + 1, None))
            if np.isfinite(lowered):
                return FALLS_TOO_SOON(where=record.where, time=time, marks=marks)
            is_enough = np.sum(record.times[: peak + 1] >= first) > fewest_readings(sheet.method)
            return RECOVERY_LEFT_IN(
                where=record.where,
                time=time,
                marks=marks,
                mends=[record.ending_at(peak + 1, "")] if is_enough else [],
            )
    return None


def _steeper_before_the_window(
    sheet: PumpingSheet, result: Fit, division: float
) -> ResultWarning | None:
    """A window can hide a change of rate, but the line in it still has the other rate's slope."""
    assert result["slope"]  # only a single well has none
    (first, last), schedule = fitted_span(sheet), sheet.schedule
    if not schedule.is_constant:  # a change that is known steepens it too
        last = min(last, schedule.times[1])
    slope = result["slope"] * schedule.steps[0]
    for record, _well, drawdowns in in_window(sheet, 0, last) if first > 0 else ():
        at = pumping.steepest_rise(record.times, drawdowns, slope, 3 * division)
        if at is not None and record.times[at] < first:
            time, marks = duration_text(float(record.times[at])), record.paths([at, at + 1])
            return STEEPER_BEFORE(where=record.where, time=time, marks=marks)
    return None


def _out_of_order(
    sheet: PumpingSheet, wells: list[WellReadings], division: float
) -> ResultWarning | None:
    for near, far in combinations(
        sorted(wells, key=lambda observed: observed.well.distance)[:20], 2
    ):
        times = far.record.times
        shared = (times >= near.record.times[0]) & (times <= near.record.times[-1])
        if shared.any() and far.well.distance > 1.1 * near.well.distance:
            nearer = np.interp(np.log(times[shared]), np.log(near.record.times), near.drawdowns)
            if np.median(far.drawdowns[shared] - nearer) > FEW_DIVISIONS * division:
                return swapped(sheet, str(near.record.where), str(far.record.where))
    return None


def _too_early(sheet: PumpingSheet, result: Fit, wells: list[WellReadings]) -> ResultWarning | None:
    is_early = sheet.method == "cooper_jacob" and result["largest_u"] > pumping.LATE_TIME_U
    if not is_early and sheet.method != "theis_recovery":  # whose line gives no u of its own
        return None
    try:
        theis, rmse, *_limits = fit_wells("theis", sheet.schedule, [w.to_fit() for w in wells])
    except pumping.NoFit:
        return None
    assert isinstance(theis, Model)
    times = np.concatenate([record.times for record, _well, _drawdowns in wells])
    u = np.concatenate([theis.u(record.times, well.distance) for record, well, _drawdowns in wells])
    early = u > pumping.LATE_TIME_U
    is_close = differ(theis.transmissivity, model_of(sheet, result).transmissivity) < 0.12
    # A wrong static level also parts the curve from a recovery line, but the line then fits better.
    if is_close or not (is_early or (early.any() and rmse < result["rmse"])):
        return None
    mends = [setting(gettext("Use Theis's method"), {"method": "theis"})]
    later = times[times > times[early].max(initial=0)]
    if early.any() and len(later) > 3 and _can_be_fitted(sheet, wells, start := float(later.min())):
        label = gettext("Start the fit at %(time)s") % {"time": figure(duration_text(start))}
        mends.append(setting(label, {"fit_from": window_edge(start)}))
    return TOO_EARLY(marks=["method"], mends=mends)


def _can_be_fitted(sheet: PumpingSheet, wells: list[WellReadings], start: float) -> bool:
    try:
        fit_wells(sheet.method, sheet.schedule, [each.to_fit(start) for each in wells])
    except pumping.NoFit:
        return False
    return True


def _misfit(
    sheet: PumpingSheet, result: Fit, wells: list[WellReadings], division: float
) -> ResultWarning | None:
    model = model_of(sheet, result)
    residuals = [
        drawdowns - model.drawdown(record.times, well.distance) for record, well, drawdowns in wells
    ]
    for (record, well, _drawdowns), off in zip(wells, residuals, strict=True):
        # The level turns so fast at a change of rate that a moment's delay puts a reading far out.
        at_change = np.isin(np.round(record.times), np.round(sheet.schedule.times[1:]))
        if len(times := record.times[at_change]):
            turn = model.drawdown(times + LATEST_READING, well.distance)
            turn -= model.drawdown(times, well.distance)
            off[at_change] -= np.clip(off[at_change], np.minimum(turn, 0), np.maximum(turn, 0))
    largest = max(float(observed.drawdowns.max()) for observed in wells)
    rmse, limits = float(np.sqrt(np.mean(np.concatenate(residuals) ** 2))), result["k_limits"]
    is_large = rmse > max(MISFIT * largest, 1.5 * straightness.READING_ERROR * division)
    if is_large and (stray := _stray(wells, residuals)):
        return stray
    if is_large and pumping.runs_in_waves(residuals):
        marks = (
            path
            for observed, off in zip(wells, residuals, strict=True)
            for path in observed.record.paths(np.abs(off) > rmse)
        )
        return MODEL_DOES_NOT_FIT(percent=fixed(rmse / largest * 100, 1), marks=marks)
    is_wide = result["readings_used"] > 4 and _is_wide(limits)
    if is_wide or (is_large and rmse > 5 * MISFIT * largest and rmse > 3 * division):
        return POORLY_DEFINED(marks=[observed.record.rows for observed in wells])
    return None


def _is_wide(limits: list[float | None] | None) -> bool:
    if not limits:
        return False
    low, high = limits
    return low is None or high is None or high > WIDEST_LIMITS * low


def _stray(wells: list[WellReadings], residuals: list[np.ndarray]) -> ResultWarning | None:
    """One reading that holds most of the misfit."""
    squares = np.concatenate(residuals) ** 2
    if len(squares) < 8 or squares.max() < 0.7 * squares.sum():
        return None
    worst, off = max(zip(wells, residuals, strict=True), key=lambda pair: np.abs(pair[1]).max())
    index = int(np.argmax(np.abs(off)))
    paths = list(worst.record.paths([index]))
    mend = excluding(gettext("Exclude this reading"), paths, gettext("Off the line of the others"))
    number = int(worst.record.places[index]) + 1
    return STRAY_READING(where=worst.record.where, number=number, marks=paths, mends=[mend])
