"""What can go wrong in a pumping test."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...compute import pumping, straightness
from ...compute.straightness import FEW_DIVISIONS, differ, is_too_small
from ...language.numbers import fixed, significant
from ...language.script import figure
from ..cautions import Doubt
from ..doubts.cells import (
    column_paths,
    division_of,
    duration_text,
    measure_at,
    typed_at,
    typed_like,
)
from ..doubts.mends import MOST_REWRITTEN, excluding, setting
from ..doubts.records import CHANGE_TOO_SMALL, STRAY_READING, Record, window_edge
from ..doubts.sizes import Usual
from ..parts import counted
from ..problems import Json
from ..typed.units import LENGTH
from .in_the_field import COARSEST_TAPE
from .pumping_sheet import PumpingSheet, Well

WELLS = {"wells": _("Well")}
SIZES = (Usual(PumpingSheet, "rate", 1e-6, 0.6), Usual(PumpingSheet, "well_radius", 0.012, 4))
DISTANCE = Usual(Well, "distance", 0.5, 3000)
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
WELLS_SWAPPED = Doubt(
    "wells_out_of_order",
    _("%(far)s is farther from the pump than %(near)s, but is drawn down more."),
    terms=WELLS,
    causes=_("Their distances may have been swapped, or they may tap different layers."),
    advice=_("Check each well's distance against the site plan."),
)
DRAWDOWN_AT_START = Doubt(
    "drawdown_at_start",
    _("There is a drawdown of %(value)s before the pump starts."),
    terms=WELLS,
    causes=_("These may be depths to water, or the pump may have started earlier than stated."),
    advice=_("Take the static level off each reading, or correct the starting time."),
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
NO_SLOPE = Doubt(
    "change_too_small",
    _("The wells' drawdowns are too close to each other to define a slope."),
    "thiem",
    causes=_("The wells may be too near one another, or they may tap another layer."),
    advice=_("Use wells at distances that differ several times over."),
)
WELLS_OFF_THE_LINE = Doubt(
    "model_does_not_fit",
    _(
        "The wells do not lie on one line: pairs of them give values of k that differ %(ratio)s "
        "times."
    ),
    "thiem",
    causes=_("A distance or a drawdown may be wrong, or the aquifer may not be uniform."),
    advice=_("Check each well's distance against the site plan."),
)
NOT_READ_TOGETHER = Doubt(
    "not_steady",
    _("The wells' last readings were taken at different times, while the water was still falling."),
    advice=_("End the window at a time when every well was read."),
)
# Under these, limits from the scatter and a radius from the line would mislead.
VOIDS_THE_LIMITS = {"model_does_not_fit", "recovery_in_fit", "wells_out_of_order", "stray_reading"}


class _Readings(NamedTuple):
    """One well's readings in the window of the fit."""

    record: Record
    well: Well
    drawdowns: np.ndarray


def doubts(sheet: PumpingSheet, result: Json) -> Iterator[Json]:
    wells = counted(sheet.wells)
    for usual in SIZES:
        yield from usual.doubts(sheet)
    yield from DISTANCE.doubts(sheet, [f"wells.{index}.distance" for index, _well in wells])
    cells = [f"wells.{index}.{name}" for index, _well in wells for name in ("drawdown", "head")]
    for index, well in wells[:10]:
        cells += column_paths(f"wells.{index}.readings", well.timeline.places, "drawdown")
    division = min(division_of(sheet, cells, LENGTH), COARSEST_TAPE)
    for index, well in wells:
        yield from _start_doubts(sheet, index, well, division)
    check = _steady_doubts if sheet.method == "thiem" else _transient_doubts
    yield from check(sheet, result, division)


def _start_doubts(sheet: PumpingSheet, index: int, well: Well, division: float) -> Iterator[Json]:
    at_rest = np.flatnonzero(sheet.times_of(well) <= 1e-6)
    if not len(at_rest):
        return
    level, rows = float(well.drawdowns[at_rest[-1]]), f"wells.{index}.readings"
    if abs(level) <= max(FEW_DIVISIONS * division, 0.02 * np.abs(well.drawdowns).max()):
        return
    shown, places = f"{significant(level)} m", well.timeline.places
    first, mends = f"{rows}.{places[at_rest[-1]]}", []
    if len(places) <= MOST_REWRITTEN and (cell := measure_at(sheet, f"{first}.drawdown", LENGTH)):
        decimals = max(round(-np.log10(division / cell.unit.factor)), 0)
        values = {
            f"{rows}.{place}.drawdown": typed_like(cell, float(drawdown) - level, decimals)
            for place, drawdown in zip(places, well.drawdowns, strict=True)
        }
        label = gettext("The static level is %(level)s") % {"level": figure(shown)}
        mends.append(setting(label, values))
    yield DRAWDOWN_AT_START(where=f"wells.{index}", value=shown, marks=[first], mends=mends)


def _swapped(sheet: PumpingSheet, near: str, far: str) -> Json:
    paths = [f"{near}.distance", f"{far}.distance"]
    values = dict(zip(paths, (typed_at(sheet, path) for path in reversed(paths)), strict=True))
    mend = setting(gettext("Swap the two distances"), values)
    return WELLS_SWAPPED(near=near, far=far, marks=paths, mends=[mend])


def _steady_doubts(sheet: PumpingSheet, result: Json, division: float) -> Iterator[Json]:
    wells = sorted(result["wells"], key=lambda well: well["distance"])[:50]
    rows, fall = [well["source"] for well in wells], wells[0]["fitted"] or 0
    reach = result["radius_of_influence"]
    is_absurd = result["has_datum"] and not (reach and reach < pumping.WIDEST_INFLUENCE)
    if is_absurd or is_too_small(fall - (wells[-1]["fitted"] or 0), 1.5 * division):
        yield NO_SLOPE(marks=rows)
        return
    slopes = []
    for near, far in combinations(wells, 2):
        gap, spacing = (
            near["drawdown"] - far["drawdown"],
            np.log(far["distance"] / near["distance"]),
        )
        if gap < -FEW_DIVISIONS * division and spacing > 0.2:
            yield _swapped(sheet, near["source"], far["source"])
            return
        if spacing > 0.3:
            gap = _in_the_fit(sheet, near["drawdown"]) - _in_the_fit(sheet, far["drawdown"])
            slopes.append(((gap + 2 * division) / spacing, max(gap - 2 * division, 0) / spacing))
    if slopes:
        least, most = min(each[0] for each in slopes), max(each[1] for each in slopes)
        if least > 0 and most > 1.4 * least:
            yield WELLS_OFF_THE_LINE(ratio=significant(most / least, 2), marks=rows)
    records = [each for each in _in_window(sheet) if len(each.drawdowns) > 1]
    ends = [float(each.record.times[-1]) for each in records]
    if ends and differ(min(ends), max(ends)) > 0.1:
        earliest = records[ends.index(min(ends))]
        if earliest.drawdowns[-1] - earliest.drawdowns[-2] > division:
            yield NOT_READ_TOGETHER(marks=earliest.record.paths([-1]))


def _in_the_fit(sheet: PumpingSheet, drawdown: Any) -> Any:
    if sheet.is_confined:
        return drawdown
    return pumping.jacob_corrected(drawdown, sheet.saturated_thickness)


def _in_window(sheet: PumpingSheet) -> Iterator[_Readings]:
    first, last = sheet.window
    for index, well in counted(sheet.wells):
        times, places = sheet.times_of(well), np.array(well.timeline.places)
        used = (times > 1e-6) & (times >= first) & (times <= last)
        if used.any():
            rows = f"wells.{index}.readings"
            record = Record(sheet, rows, well.timeline, places, times, ("drawdown",), LENGTH)
            yield _Readings(record[used], well, _in_the_fit(sheet, well.drawdowns[used]))


def _transient_doubts(sheet: PumpingSheet, result: Json, division: float) -> Iterator[Json]:
    wells = list(_in_window(sheet))
    if is_too_small(float(np.ptp(np.concatenate([each.drawdowns for each in wells]))), division):
        yield CHANGE_TOO_SMALL(marks=[each.record.rows for each in wells])
        return
    doubt = (
        _recovery(wells, division)
        or _out_of_order(sheet, wells, division)
        or _too_early(sheet, result, wells)
        or _misfit(sheet, result, wells, division)
    )
    if doubt:
        yield doubt
    storativity = result["storativity"]
    if (
        not sheet.is_confined
        and pumping.PLAUSIBLE_STORATIVITY[0] <= storativity < LEAST_SPECIFIC_YIELD
    ):
        yield NOT_YET_DRAINING(value=significant(storativity, 2), marks=["aquifer"])


def _recovery(wells: list[_Readings], division: float) -> Json | None:
    for record, _well, drawdowns in sorted(wells, key=lambda each: each.well.distance):
        peak = int(np.argmax(drawdowns))
        after = drawdowns[peak + 1 :]
        least = max(2 * FEW_DIVISIONS * division, 0.05 * drawdowns[peak])
        # One reading that is too high is a slip, and leaves those beside it alike.
        has_fallen = peak > 1 and len(after) > 1 and drawdowns[peak - 1] - after[-2:].max() > least
        if has_fallen:
            return RECOVERY_LEFT_IN(
                where=record.where,
                time=duration_text(float(record.times[peak])),
                marks=record.paths(slice(peak + 1, None)),
                mends=[record.ending_at(peak + 1, "")],
            )
    return None


def _out_of_order(sheet: PumpingSheet, wells: list[_Readings], division: float) -> Json | None:
    for near, far in combinations(sorted(wells, key=lambda each: each.well.distance)[:20], 2):
        times = far.record.times
        shared = (times >= near.record.times[0]) & (times <= near.record.times[-1])
        if shared.any() and far.well.distance > 1.1 * near.well.distance:
            nearer = np.interp(np.log(times[shared]), np.log(near.record.times), near.drawdowns)
            if np.median(far.drawdowns[shared] - nearer) > FEW_DIVISIONS * division:
                return _swapped(sheet, str(near.record.where), str(far.record.where))
    return None


def _too_early(sheet: PumpingSheet, result: Json, wells: list[_Readings]) -> Json | None:
    if sheet.method != "cooper_jacob" or result["largest_u"] <= pumping.LATE_TIME_U:
        return None
    times = np.concatenate([each.record.times for each in wells])
    distances = np.concatenate([np.full(len(each.drawdowns), each.well.distance) for each in wells])
    drawdowns = np.concatenate([each.drawdowns for each in wells])
    try:
        theis = pumping.fit_transient("theis", sheet.rate, times, distances, drawdowns).aquifer
    except pumping.NoFit:
        return None
    if differ(theis.transmissivity, result["transmissivity"]) < 0.12:
        return None
    early = theis.u(times, distances) > pumping.LATE_TIME_U
    mends = [setting(gettext("Use Theis's method"), {"method": "theis"})]
    if len(later := times[times > times[early].max(initial=0)]) > 3 and early.any():
        start = float(later.min())
        label = gettext("Start the fit at %(time)s") % {"time": figure(duration_text(start))}
        mends.append(setting(label, {"fit_from": window_edge(start)}))
    return TOO_EARLY(marks=["method"], mends=mends)


def _misfit(
    sheet: PumpingSheet, result: Json, wells: list[_Readings], division: float
) -> Json | None:
    aquifer = pumping.Aquifer(result["transmissivity"], result["storativity"])
    residuals = [
        drawdowns - aquifer.drawdown(sheet.method, sheet.rate, record.times, well.distance)
        for record, well, drawdowns in wells
    ]
    largest = max(float(each.drawdowns.max()) for each in wells)
    rmse, limits = result["rmse"], result["k_limits"]
    is_large = rmse > max(MISFIT * largest, 1.5 * straightness.READING_ERROR * division)
    if is_large and (stray := _stray(wells, residuals)):
        return stray
    if is_large and pumping.runs_in_waves(residuals):
        marks = (
            path
            for each, off in zip(wells, residuals, strict=True)
            for path in each.record.paths(np.abs(off) > rmse)
        )
        return MODEL_DOES_NOT_FIT(percent=fixed(rmse / largest * 100, 1), marks=marks)
    is_wide = limits and result["readings_used"] > 4 and limits[1] > WIDEST_LIMITS * limits[0]
    if is_wide or (is_large and rmse > 5 * MISFIT * largest and rmse > 3 * division):
        return POORLY_DEFINED(marks=[each.record.rows for each in wells])
    return None


def _stray(wells: list[_Readings], residuals: list[np.ndarray]) -> Json | None:
    """One reading that holds most of the misfit."""
    squares = np.concatenate(residuals) ** 2
    if len(squares) < 8 or squares.max() < 0.7 * squares.sum():
        return None
    each, off = max(zip(wells, residuals, strict=True), key=lambda pair: np.abs(pair[1]).max())
    index = int(np.argmax(np.abs(off)))
    paths = list(each.record.paths([index]))
    mend = excluding(gettext("Exclude this reading"), paths, gettext("Off the line of the others"))
    number = int(each.record.places[index]) + 1
    return STRAY_READING(where=each.record.where, number=number, marks=paths, mends=[mend])
