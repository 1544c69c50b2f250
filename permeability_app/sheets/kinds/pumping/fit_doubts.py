"""When the curve of Theis, or the line of Cooper and Jacob, does not describe the readings."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import pumping, straightness
from ....compute.straightness import FEW_DIVISIONS, differ, is_too_small
from ....language.numbers import fixed, significant
from ....language.script import figure
from ...cautions import Doubt
from ...doubts.cells import (
    duration_text,
)
from ...doubts.mends import excluding, setting
from ...doubts.records import CHANGE_TOO_SMALL, STRAY_READING, window_edge
from ...results import ResultWarning
from .result import PumpingResult
from .sheet import PumpingSheet
from .wells_doubts import WELLS, WellReadings, in_window, swapped

MISFIT = 0.01  # of the largest drawdown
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
    advice=_("Look at the residuals, and fit only the part of the test that the method describes."),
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
    advice=_("End the fit where the pump stopped."),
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


def transient_doubts(
    sheet: PumpingSheet, result: PumpingResult, division: float
) -> Iterator[ResultWarning]:
    wells = list(in_window(sheet, *sheet.window))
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
    storativity = result["storativity"]
    if (
        not sheet.is_confined
        and pumping.PLAUSIBLE_STORATIVITY[0] <= storativity < LEAST_SPECIFIC_YIELD
    ):
        yield NOT_YET_DRAINING(value=significant(storativity, 2), marks=["aquifer"])


def _recovery(sheet: PumpingSheet, division: float) -> ResultWarning | None:
    """Readings before the window count too, since a change of rate tells on all that follows."""
    first, last = sheet.window
    wells = sorted(in_window(sheet, 0, last), key=lambda observed: observed.well.distance)
    for record, _well, drawdowns in wells:
        # Readings are taken in pairs, so that one slip is no recovery.
        reached = np.maximum.accumulate(np.minimum(drawdowns[:-1], drawdowns[1:]))
        fallen = reached - np.maximum(drawdowns[:-1], drawdowns[1:])
        lessened = np.flatnonzero(fallen > np.maximum(2 * FEW_DIVISIONS * division, 0.05 * reached))
        if len(lessened):
            peak = int(np.argmax(drawdowns[: lessened[0] + 1]))
            is_enough = np.sum(record.times[: peak + 1] >= first) > 2
            return RECOVERY_LEFT_IN(
                where=record.where,
                time=duration_text(float(record.times[peak])),
                marks=record.paths(slice(peak + 1, None)),
                mends=[record.ending_at(peak + 1, "")] if is_enough else [],
            )
    return None


def _steeper_before_the_window(
    sheet: PumpingSheet, result: PumpingResult, division: float
) -> ResultWarning | None:
    """A window can hide a change of rate, but the line in it still has the other rate's slope."""
    assert result["slope"]  # only a single well has none
    first, last = sheet.window
    for record, _well, drawdowns in in_window(sheet, 0, last) if sheet.fit_from else ():
        at = pumping.steepest_rise(record.times, drawdowns, result["slope"], 3 * division)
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


def _together(wells: list[WellReadings]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The time, the distance and the drawdown of every reading."""
    return (
        np.concatenate([observed.record.times for observed in wells]),
        np.concatenate(
            [np.full(len(observed.drawdowns), observed.well.distance) for observed in wells]
        ),
        np.concatenate([observed.drawdowns for observed in wells]),
    )


def _too_early(
    sheet: PumpingSheet, result: PumpingResult, wells: list[WellReadings]
) -> ResultWarning | None:
    if sheet.method != "cooper_jacob" or result["largest_u"] <= pumping.LATE_TIME_U:
        return None
    times, distances, drawdowns = _together(wells)
    try:
        theis = pumping.fit_transient("theis", sheet.rate, times, distances, drawdowns).aquifer
    except pumping.NoFit:
        return None
    if differ(theis.transmissivity, _aquifer_of(result).transmissivity) < 0.12:
        return None
    early = theis.u(times, distances) > pumping.LATE_TIME_U
    mends = [setting(gettext("Use Theis's method"), {"method": "theis"})]
    later = times > times[early].max(initial=0)
    if early.any() and later.sum() > 3 and _can_be_fitted(sheet, wells, later):
        start = float(times[later].min())
        label = gettext("Start the fit at %(time)s") % {"time": figure(duration_text(start))}
        mends.append(setting(label, {"fit_from": window_edge(start)}))
    return TOO_EARLY(marks=["method"], mends=mends)


def _can_be_fitted(sheet: PumpingSheet, wells: list[WellReadings], kept: np.ndarray) -> bool:
    try:
        pumping.fit_transient(
            sheet.method, sheet.rate, *(column[kept] for column in _together(wells))
        )
    except pumping.NoFit:
        return False
    return True


def _aquifer_of(result: PumpingResult) -> pumping.Aquifer:
    assert result["transmissivity"]  # only a single well can lack it
    return pumping.Aquifer(result["transmissivity"], result["storativity"])


def _misfit(
    sheet: PumpingSheet, result: PumpingResult, wells: list[WellReadings], division: float
) -> ResultWarning | None:
    aquifer = _aquifer_of(result)
    residuals = [
        drawdowns - aquifer.drawdown(sheet.method, sheet.rate, record.times, well.distance)
        for record, well, drawdowns in wells
    ]
    largest = max(float(observed.drawdowns.max()) for observed in wells)
    rmse, limits = result["rmse"], result["k_limits"]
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
