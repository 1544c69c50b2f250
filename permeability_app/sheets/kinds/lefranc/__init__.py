"""Reducing a Lefranc test."""

from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import lefranc, soil, water
from ....compute.fitting import straight_line
from ....compute.steadiness import is_steady_to_a_count
from ...cautions import Caution
from ...doubts.cells import column_paths, division_of
from ...in_the_field.sheet import COARSEST_METER, water_table_of
from ...kind import NOTES_SECTION, Kind, Section
from ...plausibility import check_plausible
from ...problems import Json, Problem, SheetRefused
from ...timeline import CROSSES_MIDNIGHT, plotted
from ...typed.units import VOLUME
from .. import shapes
from .doubts import doubts
from .sheet import LefrancSheet

FLOW_NOT_STABLE = Caution(
    "flow_not_stable",
    _("The flows in the last two intervals differ by over 10 percent."),
    is_deviation=True,
)
ONE_INTERVAL = Caution(
    "flow_not_stable",
    _("One interval cannot show that the flow was steady."),
    "one_interval",
    is_deviation=True,
)
READINGS_AT_EQUILIBRIUM = Caution(
    "readings_at_equilibrium", _("Readings left out because they are at or past rest: %(count)s.")
)
SHORT_SECTION = Caution(
    "short_section",
    _("The section is under ten radii long, so Hvorslev's formula replaces the standard's."),
    is_deviation=True,
)


class Record(NamedTuple):
    """The readings that count, with times from the start, and which lie in the window."""

    times: np.ndarray
    values: np.ndarray
    in_window: np.ndarray


def reduce(sheet: LefrancSheet) -> Json:
    timeline, intake = sheet.timeline, sheet.intake
    is_constant = sheet.method == "constant_head"
    times = np.array(timeline.elapsed)
    values = np.array([row.meter if is_constant else row.level for row in timeline.rows])
    first, last = sheet.window
    record = Record(times, values, (times >= first) & (times <= last))
    result = {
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
        "warnings": [SHORT_SECTION()] if intake.formula == "short_section" else [],
    }
    (_constant_head if is_constant else _variable_head)(sheet, record, result)
    result["typical_of"] = soil.typical_soil(result["k"])
    result["warnings"] += check_plausible(result["k"])
    if timeline.crosses_midnight:
        result["warnings"].append(CROSSES_MIDNIGHT())
    return result


def outline(given: Json) -> Json:
    """What the sketch needs, from whichever dimensions have been typed."""
    names = (*_HOLE, "method", "top", "bottom", "plug_length", "level")
    return {name: given.get(name) for name in names} | water_table_of(given.get("water_table"))


def _points(record: Record, shown: np.ndarray, used: np.ndarray, result: Json) -> None:
    """`shown` has the values to plot, or NaN for those that cannot be."""
    unused = ~used & ~np.isnan(shown)
    result["points"] = plotted(time=record.times[used], value=shown[used])
    result["unused_points"] = plotted(time=record.times[unused], value=shown[unused])
    result["readings_used"] = int(used.sum())


def _constant_head(sheet: LefrancSheet, record: Record, result: Json) -> None:
    times, meters = record.times, record.values
    places = np.flatnonzero(record.in_window)[-3:]
    _points(record, np.abs(meters - meters[0]), np.isin(range(len(times)), places), result)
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
        raise SheetRefused(problems, result)
    volumes, durations = np.abs(np.diff(meters[places])), np.diff(times[places])
    flow = float(volumes.sum() / durations.sum())
    if len(places) == 2:
        result["warnings"].append(ONE_INTERVAL())
    elif not is_steady_to_a_count(volumes, durations, _meter_division(sheet)):
        result["warnings"].append(FLOW_NOT_STABLE())
    result |= {"k": sheet.intake.constant_head_k(flow, head), "head": head, "flow": flow}
    result |= {"volume": round(float(volumes.sum()), 9), "duration": float(durations.sum())}


def _meter_division(sheet: LefrancSheet) -> float:
    cells = column_paths("readings", sheet.timeline.places, "meter")
    return min(division_of(sheet, cells, VOLUME), COARSEST_METER)


def _variable_head(sheet: LefrancSheet, record: Record, result: Json) -> None:
    direction = 1 if sheet.method == "falling_head" else -1
    heads = direction * np.round(sheet.excess_head(0) - record.values, 9)
    moving = heads > 0
    used = moving & record.in_window
    _points(record, np.where(moving, heads, np.nan), used, result)
    if not moving.any():
        message = gettext("Every level is at or past rest. Check the method and the water table.")
        raise SheetRefused([Problem("readings", message)], result)
    if used.sum() < 2:
        raise SheetRefused([sheet.too_few_readings("readings")], result)
    line = straight_line(record.times[used], np.log10(heads[used]))
    if line.slope >= 0:
        message = gettext("The level has not moved towards rest. Run the test for longer.")
        raise SheetRefused([Problem("readings", message)], result)
    result |= {"decline": -line.slope, "intercept": line.intercept, "r_squared": line.r_squared}
    if sheet.geometry == "open_hole":
        speed = abs(straight_line(record.times[used], record.values[used]).slope)
        submerged, shape = sheet.bottom - sheet.water_table, sheet.shape_coefficient or 1
        result |= {"speed": speed, "submerged": submerged, "shape_coefficient": shape}
        result["k"] = lefranc.open_hole_k(sheet.intake.radius, speed, submerged, shape)
    else:
        result["k"] = sheet.intake.variable_head_k(-line.slope)
    if at_rest := int((~moving & record.in_window).sum()):
        result["warnings"].append(READINGS_AT_EQUILIBRIUM(count=at_rest))


_HOLE = ("geometry", "casing_diameter", "section_diameter", "casing_height")

KIND = Kind(
    name="lefranc",
    gives=shapes.LEFRANC,
    label=_("Lefranc"),
    summary=_("Constant, falling or rising head, in a borehole in soil."),
    method=_("Publication 188, part 3"),
    subject="borehole",
    model=LefrancSheet,
    reduce=reduce,
    doubts=doubts,
    sections=(
        Section(
            _("Section"),
            (
                *("method", "geometry", "tested_on", "top", "bottom", "water_table"),
                *("casing_diameter", "section_diameter", "casing_height", "plug_length"),
                *("shape_coefficient", "level", "added_pressure"),
            ),
            hint=_(
                "For a vertical hole. Depths are below the ground; levels, below the casing's top."
            ),
            chart="sketch",
        ),
        Section(_("Readings"), ("readings",)),
        Section(
            _("Window of the fit"),
            ("fit_from", "fit_to"),
            hint=_("Or drag across the plot. Empty takes every reading."),
        ),
        NOTES_SECTION,
    ),
    apparatus=_HOLE,
    from_borehole=("water_table",),
    instruments=("meter",),
    outline=outline,
)
