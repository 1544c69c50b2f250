"""Reducing a slug test."""

import numpy as np
from django.utils.translation import gettext

from ....compute import slug, soil
from ....compute.fitting import straight_line
from ...in_the_field.sheet import water_table_of
from ...plausibility import check_plausible
from ...problems import SheetRefused, refusal
from ...results import ResultWarning
from ...timeline import CROSSES_MIDNIGHT, thinned
from .curve_doubts import curve_doubt
from .doubts import well_doubts
from .line_doubts import line_doubt
from .recovery import Recovery, direction_of, recovery_of
from .result import Fit, Plotted, Points, Setting, SlugResult
from .sheet import SlugSheet
from .slips import slip_doubts
from .warnings import RANGE_NOT_REACHED, RANGE_WIDENED, method_warnings, pack_doubt

CURVE_POINTS = 30


def reduce(sheet: SlugSheet) -> SlugResult:
    recovery, screen = recovery_of(sheet), sheet.screen
    setting: Setting = {
        "method": sheet.method,
        "direction": direction_of(sheet, recovery),
        "top": sheet.top,
        "bottom": sheet.bottom,
        **water_table_of(sheet.water_table),
        "pipe_radius": sheet.casing_diameter / 2,
        "section_radius": sheet.section_diameter / 2,
        "initial_displacement": recovery.initial,
        "time_zero": recovery.zero,
        "length": screen.length,
        "casing_radius": screen.casing_radius,
        "radius": screen.radius,
        "fit_from": sheet.fit_from,
        "fit_to": sheet.fit_to,
    }
    try:
        fit = (_cooper if sheet.method == "cooper" else _straight_line)(sheet, recovery)
    except SheetRefused as refused:
        refused.partial = {**setting, **_plotted(recovery, np.array([], int)), "warnings": []}
        raise
    warnings = [*method_warnings(sheet, recovery), *fit["warnings"], *check_plausible(fit["k"])]
    if sheet.timeline.crosses_midnight:
        warnings.append(CROSSES_MIDNIGHT())
    return {**setting, **fit, "typical_of": soil.typical_soil(fit["k"]), "warnings": warnings}


def _points(times: np.ndarray, ratios: np.ndarray) -> Points:
    return {"time": thinned(times), "ratio": thinned(ratios)}


def _plotted(recovery: Recovery, used: np.ndarray) -> Plotted:
    times, ratios = recovery.times, recovery.ratios
    return {
        "points": _points(times[used], ratios[used]),
        "unused_points": _points(np.delete(times, used), np.delete(ratios, used)),
        "readings_used": len(used),
    }


def _doubts(
    sheet: SlugSheet, recovery: Recovery, used: np.ndarray, fit: slug.CooperFit | None = None
) -> list[ResultWarning]:
    """They are found here, and not from the result, so that no fit is made twice."""
    shape = curve_doubt(sheet, recovery, used, fit) if fit else line_doubt(sheet, recovery, used)
    pack = None if fit else pack_doubt(sheet, recovery, used)
    return [*well_doubts(sheet, recovery, used), *slip_doubts(sheet), *filter(None, [shape, pack])]


def _no_recovery(sheet: SlugSheet, recovery: Recovery) -> SheetRefused:
    peak = int(recovery.heads.argmax())
    if recovery.heads[peak] > 2 * max(recovery.heads[0], recovery.heads[-1]):
        message = gettext(
            "The displacement is largest here. If the test starts here, exclude the readings "
            "before it. Otherwise check this reading."
        )
        return refusal(f"readings.{sheet.timeline.places[peak]}.{sheet.column}", message)
    message = gettext(
        "The readings do not move towards the static level. Check that level, and that the "
        "record starts with the slug."
    )
    return refusal("readings", message)


def _straight_line(sheet: SlugSheet, recovery: Recovery) -> Fit:
    low, high = sheet.head_range or slug.HEAD_RANGES[sheet.method]
    window = np.flatnonzero(recovery.in_window)
    if len(window) < slug.FEWEST_READINGS:
        raise SheetRefused([sheet.too_few_readings("readings")])
    chosen, is_widened = slug.in_head_range(recovery.ratios[window], low, high)
    used = window[chosen]
    if len(used) < 2:
        message = gettext(
            "The level was back at rest by the second reading. Repeat the test with a logger."
        )
        raise refusal("readings", message)
    times, ratios = recovery.times[used], recovery.ratios[used]
    line = straight_line(times, np.log(ratios))
    if line.slope >= 0:
        raise _no_recovery(sheet, recovery)
    length, casing_radius, radius = sheet.screen
    bouwer_rice, thickness = None, sheet.saturated_thickness or 0
    if sheet.method == "bouwer_rice":
        bouwer_rice = slug.bouwer_rice_shape(length, radius, sheet.submerged, thickness)
    shape = bouwer_rice.shape if bouwer_rice else slug.hvorslev_shape(length, radius)
    is_reached = recovery.ratios[window[chosen[0] :]].min() <= high
    widened = RANGE_WIDENED if is_reached else RANGE_NOT_REACHED
    fit: Fit = {
        **_plotted(recovery, used),
        "k": slug.straight_line_k(casing_radius, shape, -line.slope, length),
        "curve": _points(times[[0, -1]], np.exp(line.intercept + line.slope * times[[0, -1]])),
        "shape_factor": shape,
        "decay": -line.slope,
        "intercept": line.intercept,
        "r_squared": line.r_squared,
        "head_range": [low, high],
        "anisotropy": sheet.anisotropy or 1,
        "warnings": [*[widened()] * is_widened, *_doubts(sheet, recovery, used)],
    }
    if sheet.crosses_water_table:
        fit["pack_porosity"] = sheet.pack_porosity or 0
    if bouwer_rice:
        fit["submerged"], fit["saturated_thickness"] = sheet.submerged, thickness
        fit["coefficients"] = bouwer_rice.coefficients
    return fit


def _cooper(sheet: SlugSheet, recovery: Recovery) -> Fit:
    used = np.flatnonzero(recovery.in_window & (recovery.times > 0))
    if len(used) < slug.FEWEST_READINGS:
        raise SheetRefused([sheet.too_few_readings("readings")])
    times, ratios = recovery.times[used], recovery.ratios[used]
    if ratios[ratios.argmax() :].min() >= min(ratios.max(), 1):
        raise _no_recovery(sheet, recovery)
    fit = slug.fit_cooper(times, ratios)
    length, casing_radius, radius = sheet.screen
    transmissivity = fit.rate * casing_radius**2
    residuals = (ratios - fit.ratios) * recovery.initial
    drawn = np.geomspace(times[0], times[-1], CURVE_POINTS)
    return {
        **_plotted(recovery, used),
        "k": transmissivity / length,
        "curve": _points(drawn, slug.cooper_ratio(fit.alpha, fit.rate * drawn)),
        "transmissivity": transmissivity,
        "storativity": fit.alpha * (casing_radius / radius) ** 2,
        "alpha": fit.alpha,
        "rmse": float(np.sqrt(np.mean(residuals**2))),
        "residuals": thinned(residuals),
        "warnings": _doubts(sheet, recovery, used, fit),
    }
