"""Reducing a Lefranc test."""

from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext

from ....compute import lefranc, soil, water
from ....compute.fitting import straight_line
from ....compute.steadiness import is_steady_to_a_count
from ...doubts.cells import column_paths, division_of
from ...in_the_field.sheet import COARSEST_METER, water_table_of
from ...plausibility import check_plausible
from ...problems import Json, Problem, SheetRefused
from ...timeline import CROSSES_MIDNIGHT, thinned
from ...typed.units import VOLUME
from .result import Decay, Fit, LefrancResult, Outline, Plotted, Setting
from .sheet import LefrancSheet
from .warnings import (
    FLOW_NOT_STABLE,
    ONE_INTERVAL,
    READINGS_AT_EQUILIBRIUM,
    SHORT_SECTION,
    preparation_warnings,
)


class Record(NamedTuple):
    """The readings that count, with times from the start, and which lie in the window."""

    times: np.ndarray
    values: np.ndarray
    in_window: np.ndarray


def reduce(sheet: LefrancSheet) -> LefrancResult:
    timeline, intake = sheet.timeline, sheet.intake
    is_constant = sheet.method == "constant_head"
    times = np.array(timeline.elapsed)
    values = np.array([row.meter if is_constant else row.level for row in timeline.rows])
    first, last = sheet.window
    record = Record(times, values, (times >= first) & (times <= last))
    setting: Setting = {
        **outline(vars(sheet)),
        "formula": intake.formula,
        "length": intake.length,
        "radius": intake.radius,
        "casing_radius": intake.casing_radius,
        "resting_level": sheet.resting_level,
        "resting_depth": round(sheet.resting_level - (sheet.casing_height or 0), 9),
        "added_head": water.pressure_head(sheet.added_pressure or 0),
        "fit_from": sheet.fit_from,
        "fit_to": sheet.fit_to,
    }
    warnings = [SHORT_SECTION()] if intake.formula == "short_section" else []
    try:
        fit = _constant_head(sheet, record) if is_constant else _variable_head(sheet, record)
    except SheetRefused as refused:
        refused.partial = {**setting, "warnings": warnings, **(refused.partial or {})}
        raise
    warnings += [*fit["warnings"], *check_plausible(fit["k"])]
    warnings += preparation_warnings(sheet, fit.get("head") or fit["points"]["value"][0])
    if timeline.crosses_midnight:
        warnings.append(CROSSES_MIDNIGHT())
    return {**setting, **fit, "typical_of": soil.typical_soil(fit["k"]), "warnings": warnings}


def outline(given: Json) -> Outline:
    """What the sketch needs, from whichever dimensions have been typed."""
    return {
        "method": given.get("method"),
        "geometry": given.get("geometry"),
        "casing_diameter": given.get("casing_diameter"),
        "section_diameter": given.get("section_diameter"),
        "casing_height": given.get("casing_height"),
        "top": given.get("top"),
        "bottom": given.get("bottom"),
        "plug_length": given.get("plug_length"),
        "level": given.get("level"),
        **water_table_of(given.get("water_table")),
    }


def _plotted(record: Record, shown: np.ndarray, used: np.ndarray) -> Plotted:
    """`shown` has the values to plot, or NaN for those that cannot be plotted."""
    unused = ~used & ~np.isnan(shown)
    return {
        "points": {"time": thinned(record.times[used]), "value": thinned(shown[used])},
        "unused_points": {"time": thinned(record.times[unused]), "value": thinned(shown[unused])},
        "readings_used": int(used.sum()),
    }


def _constant_head(sheet: LefrancSheet, record: Record) -> Fit:
    times, meters = record.times, record.values
    places = np.flatnonzero(record.in_window)[-3:]
    plotted = _plotted(record, np.abs(meters - meters[0]), np.isin(range(len(times)), places))
    steps = np.diff(meters) * (np.sign(meters[-1] - meters[0]) or 1)  # pumping out may count down
    head = abs(sheet.excess_head(sheet.level or 0))
    problems = [
        Problem(
            f"readings.{sheet.timeline.places[index + 1]}.meter",
            gettext("The meter cannot run backwards."),
        )
        for index in np.flatnonzero(steps < -1e-9)[:20]
    ]
    if head < 1e-6:
        problems.append(Problem("level", gettext("At this level there is no head to drive water.")))
    if len(places) < 2:
        problems.append(sheet.too_few_readings("readings"))
    elif abs(meters[places[-1]] - meters[places[0]]) < 1e-9:
        problems.append(
            Problem("readings", gettext("No water has passed. Run the test for longer."))
        )
    if problems:
        raise SheetRefused(problems, plotted)
    volumes, durations = np.abs(np.diff(meters[places])), np.diff(times[places])
    flow = float(volumes.sum() / durations.sum())
    warnings = []
    if len(places) == 2:
        warnings.append(ONE_INTERVAL())
    elif not is_steady_to_a_count(volumes, durations, _meter_division(sheet)):
        warnings.append(FLOW_NOT_STABLE())
    return {
        **plotted,
        "k": sheet.intake.constant_head_k(flow, head),
        "head": head,
        "flow": flow,
        "volume": round(float(volumes.sum()), 9),
        "duration": float(durations.sum()),
        "last_flows": (volumes / durations).tolist(),
        "warnings": warnings,
    }


def _meter_division(sheet: LefrancSheet) -> float:
    cells = column_paths("readings", sheet.timeline.places, "meter")
    return min(division_of(sheet, cells, VOLUME), COARSEST_METER)


def _variable_head(sheet: LefrancSheet, record: Record) -> Fit:
    direction = 1 if sheet.method == "falling_head" else -1
    heads = direction * np.round(sheet.excess_head(0) - record.values, 9)
    moving = heads > 0
    used = moving & record.in_window
    plotted = _plotted(record, np.where(moving, heads, np.nan), used)
    if not moving.any():
        message = gettext("Every level is at or past rest. Check the method and the water table.")
        raise SheetRefused([Problem("readings", message)], plotted)
    if used.sum() < 2:
        raise SheetRefused([sheet.too_few_readings("readings")], plotted)
    line = straight_line(record.times[used], np.log10(heads[used]))
    if line.slope >= 0:
        message = gettext("The level has not moved towards rest. Run the test for longer.")
        raise SheetRefused([Problem("readings", message)], plotted)
    at_rest = int((~moving & record.in_window).sum())
    decay: Decay = {
        **plotted,
        "decline": -line.slope,
        "intercept": line.intercept,
        "r_squared": line.r_squared,
        "warnings": [READINGS_AT_EQUILIBRIUM(count=at_rest)] if at_rest else [],
    }
    if sheet.geometry != "open_hole":
        return {**decay, "k": sheet.intake.variable_head_k(-line.slope)}
    speed = abs(straight_line(record.times[used], record.values[used]).slope)
    submerged, shape = sheet.bottom - sheet.water_table, sheet.shape_coefficient or 1
    return {
        **decay,
        "k": lefranc.open_hole_k(sheet.intake.radius, speed, submerged, shape),
        "speed": speed,
        "submerged": submerged,
        "shape_coefficient": shape,
    }
