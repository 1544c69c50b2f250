"""Reducing a Lugeon test."""

import math
from collections.abc import Iterable

from django.utils.translation import gettext

from ....compute import lugeon, water
from ....compute.fitting import spread_indices
from ....compute.steadiness import is_steady_to_a_count
from ....language.numbers import significant
from ....language.script import figure
from ...in_the_field.sheet import water_table_of
from ...parts import counted, readable
from ...problems import Drawable, Json, Problem, SheetRefused
from .conditions import setup_warnings
from .result import (
    FrictionResult,
    Grouting,
    Interpretation,
    LugeonResult,
    ReadingResult,
    StageResult,
    lugeon_values,
)
from .sheet import LugeonSheet
from .stages import Reading, Stage
from .warnings import (
    BACKFLOW,
    GROUTING_ABOVE_CRITICAL,
    GROUTING_NOT_REACHED,
    lugeon_warnings,
    reason_for,
)

MOST_READINGS_KEPT = 30  # of a stage, in the result; the sheet has them all


def reduce(sheet: LugeonSheet) -> LugeonResult:
    run = [
        _stage(sheet, index, stage)
        for index, stage in readable(sheet.stages)
        if stage.last_readings
    ]
    stages = [stage for stage in run if not stage["excluded"] and not stage["backflow"]]
    backflow = [stage for stage in run if not stage["excluded"] and stage["backflow"]]
    friction = _friction_curve(zip(*sheet.calibration, strict=True))
    no_pressure = not any(stage["pressure"] for stage in stages)
    indeterminate = no_pressure and any(stage["pump_limit_reached"] for stage in stages)
    if problems := _problems(sheet, stages, indeterminate):
        valued = [stage for stage in stages if stage["lugeon"] is not None]
        raise SheetRefused(problems, {"stages": valued, "friction_loss": friction})
    cycle = None
    if indeterminate:
        stages = [{**stage, "lugeon": None} for stage in stages]
    else:
        cycle = sheet.cycle([stage["pressure"] for stage in stages], lugeon_values(stages))
    grouting = _grouting(sheet, stages[: cycle.peak + 1] if cycle else [])
    warnings = [*lugeon_warnings(sheet, stages, cycle), *setup_warnings(sheet)]
    if backflow:
        warnings.append(BACKFLOW(rows=[stage["source"] for stage in backflow]))
    if grouting and grouting["grouting_flow"] is None:
        warnings.append(GROUTING_NOT_REACHED())
    elif grouting and cycle and sheet.critical_pressure is not None:
        last = stages[cycle.unbroken - 1]
        on_the_gauge = grouting["grouting_pressure"] - last["effective_pressure"] + last["pressure"]
        warnings += [GROUTING_ABOVE_CRITICAL()] if on_the_gauge > sheet.critical_pressure else []
    return {
        **_interpretation(sheet, cycle),
        **grouting,
        "top": sheet.top,
        "bottom": sheet.bottom,
        "length": sheet.length,
        "radius": sheet.hole_diameter / 2,
        "is_short": lugeon.is_short(sheet.length, sheet.hole_diameter / 2),
        "inclination": _inclination(sheet),
        "gauge_height": sheet.gauge_height or 0.0,
        **water_table_of(sheet.water_table),
        "column_depth": lugeon.column_depth(
            sheet.middle, sheet.water_table or 0, _inclination(sheet)
        ),
        "water_column": _water_column(sheet),
        "required_duration": sheet.required_duration,
        "saturation": _readings(sheet, sheet.saturation, "saturation"),
        "stages": stages,
        "excluded": [stage for stage in run if stage["excluded"]],
        "backflow": backflow,
        "friction_loss": friction,
        "warnings": warnings,
    }


def outline(given: Json) -> Drawable:
    """The friction calibration can be drawn before any stage is read."""
    points = (point for point in given["friction_loss"] if {"flow", "pressure"} <= set(point))
    curve = _friction_curve(sorted((point["flow"], point["pressure"]) for point in points))
    return {"stages": [], "friction_loss": curve}


def _friction_curve(points: Iterable[tuple[float, float]]) -> list[FrictionResult]:
    return [{"flow": flow, "pressure": loss} for flow, loss in points if flow > 0]


def _grouting(sheet: LugeonSheet, rising: list[StageResult]) -> Grouting:
    if not (pressure := sheet.grouting_pressure):
        return {}
    pressures = [stage["effective_pressure"] for stage in rising]
    flow = lugeon.flow_at(pressure, pressures, [stage["flow"] for stage in rising])
    return {
        "grouting_pressure": pressure,
        "grouting_flow": flow,
        "lugeon_at_grouting_pressure": flow and lugeon.lugeon_value(flow, sheet.length, pressure),
    }


def _inclination(sheet: LugeonSheet) -> float:
    return 90.0 if sheet.inclination is None else sheet.inclination


def _water_column(sheet: LugeonSheet) -> float | None:
    if not sheet.is_corrected or sheet.water_table is None:
        return None
    return lugeon.water_column(
        sheet.middle, sheet.water_table, _inclination(sheet), sheet.gauge_height or 0
    )


def _stage(sheet: LugeonSheet, index: int, stage: Stage) -> StageResult:
    last = stage.last_readings
    volume, duration = (
        sum(stage.water_taken(reading) for reading in last),
        sum(reading.duration for reading in last),
    )
    flow = volume / duration
    flows, losses = sheet.calibration if sheet.calibration and sheet.is_corrected else ((), ())
    friction = math.copysign(lugeon.friction_loss(abs(flow), flows, losses), flow) if flows else 0.0
    effective = stage.pressure + water.UNIT_WEIGHT * (_water_column(sheet) or 0) - friction
    is_driven_in = effective > 1e-3 and not stage.backflow
    return {
        "source": f"stages.{index}",
        "excluded": stage.exclude,
        "pressure": stage.pressure,
        "required_pressure": stage.required_pressure,
        "started_at": stage.started_at,
        "pump_limit_reached": stage.pump_limit_reached,
        "backflow": stage.backflow,
        "volume": volume,
        "duration": duration,
        "total_duration": sum(reading.duration for _index, reading in counted(stage.readings)),
        "total_volume": sum(stage.water_taken(row) for _index, row in counted(stage.readings)),
        "flow": flow,
        "stable": None if stage.backflow else _is_stable(sheet, last),
        "friction": friction,
        "friction_extrapolated": bool(flows) and flow > flows[-1] * (1 + 1e-9),
        "effective_pressure": effective,
        "lugeon": lugeon.lugeon_value(flow, sheet.length, effective) if is_driven_in else None,
        "reading_count": len(stage.readings),
        "readings": _readings(sheet, stage.readings, f"stages.{index}.readings", stage),
    }


def _is_stable(sheet: LugeonSheet, last: list[Reading]) -> bool | None:
    if len(last) < 2:
        return None
    volumes, durations = [reading.taken for reading in last], [reading.duration for reading in last]
    return is_steady_to_a_count(volumes, durations, sheet.meter_division)


def _readings(
    sheet: LugeonSheet, readings: list[Reading], path: str, stage: Stage | None = None
) -> list[ReadingResult]:
    kept = {*spread_indices(len(readings), MOST_READINGS_KEPT)}
    kept |= {index for index, _reading in counted(readings)[-2:]}
    return [_reading(sheet, readings[index], f"{path}.{index}", stage) for index in sorted(kept)]


def _reading(
    sheet: LugeonSheet, reading: Reading, source: str, stage: Stage | None
) -> ReadingResult:
    if reading.spoilt:
        return {"source": source, "excluded": reading.exclude}
    volume = stage.water_taken(reading) if stage else reading.taken
    return {
        "source": source,
        "excluded": reading.exclude,
        "duration": float(reading.duration),
        "meter_start": reading.meter_start,
        "meter_end": reading.meter_end,
        "volume": volume,
        "flow": volume / reading.duration,
        "flow_per_metre": volume / reading.duration / sheet.length,
        "pressure_start": reading.pressure_start,
        "pressure_end": reading.pressure_end,
    }


def _problems(sheet: LugeonSheet, stages: list[StageResult], indeterminate: bool) -> list[Problem]:
    message = gettext("Add its readings, or delete the stage.")
    problems = [
        Problem(f"stages.{index}.readings", message, missing=True)
        for index, stage in counted(sheet.stages)
        if not stage.last_readings
    ]
    if indeterminate and sheet.override_reason:
        message = gettext("With no pressure there is no value to override.")
        problems.append(Problem("override_reason", message))
    for stage in stages:
        if stage["lugeon"] is None and not indeterminate:
            value = figure(f"{significant(stage['effective_pressure'] / 1e5)} bar")
            message = gettext("The effective pressure is %(value)s, so no water is driven in.")
            problems.append(Problem(f"{stage['source']}.pressure", message % {"value": value}))
    return problems


def _interpretation(sheet: LugeonSheet, cycle: lugeon.Cycle | None) -> Interpretation:
    if not cycle:
        return {
            "lugeon": None,
            "lugeon_reported": "indeterminate",
            "lugeon_tolerance": None,
            "lugeon_seepage": None,
            "lugeon_groutability": None,
            "k": None,
            "pattern": "undetermined",
            "suggested_pattern": "undetermined",
            "suggested_lugeon": None,
            "pattern_reason": None,
            "override_reason": None,
        }
    suggested = cycle.pattern()
    pattern = sheet.chosen_pattern or suggested
    value = cycle.value_for(pattern) if sheet.chosen_lugeon is None else sheet.chosen_lugeon
    whole = lugeon.whole_lugeon(value)
    found: Interpretation = {
        "lugeon": value,
        "lugeon_reported": str(whole or ">100"),
        "lugeon_tolerance": whole and lugeon.tolerance(whole),
        "lugeon_seepage": cycle.values[0],
        "lugeon_groutability": cycle.values[cycle.peak],
        "k": lugeon.permeability(value, sheet.length, sheet.hole_diameter / 2),
        "k_is_approximate": True,
        "pattern": pattern,
        "suggested_pattern": suggested,
        "suggested_lugeon": cycle.value_for(suggested),
        "pattern_reason": reason_for(cycle),
        "override_reason": sheet.override_reason,
    }
    if sheet.critical_pressure is not None:
        found["critical_pressure"], found["unbroken_stages"] = (
            sheet.critical_pressure,
            cycle.unbroken,
        )
    return found
