"""Reducing a Lugeon test."""

from django.utils.translation import gettext

from ....compute import lugeon, water
from ....compute.fitting import spread_indices
from ....compute.steadiness import is_steady_to_a_count
from ....language.numbers import significant
from ....language.script import figure
from ...in_the_field.sheet import water_table_of
from ...parts import counted, readable
from ...problems import Problem, SheetRefused
from .result import Interpretation, LugeonResult, ReadingResult, StageResult, lugeon_values
from .sheet import LugeonSheet, Reading, Stage
from .warnings import lugeon_warnings, reason_for

MOST_READINGS_KEPT = 30  # of a stage, in the result; the sheet has them all


def reduce(sheet: LugeonSheet) -> LugeonResult:
    run = [
        _stage(sheet, index, stage)
        for index, stage in readable(sheet.stages)
        if stage.last_readings
    ]
    stages = [stage for stage in run if not stage["excluded"]]
    no_pressure = not any(stage["pressure"] for stage in stages)
    indeterminate = no_pressure and any(stage["pump_limit_reached"] for stage in stages)
    if problems := _problems(sheet, stages, indeterminate):
        raise SheetRefused(
            problems, {"stages": [stage for stage in stages if stage["lugeon"] is not None]}
        )
    cycle = None
    if indeterminate:
        stages = [{**stage, "lugeon": None} for stage in stages]
    else:
        cycle = lugeon.Cycle([stage["pressure"] for stage in stages], lugeon_values(stages))
    return {
        **_interpretation(sheet, cycle),
        "top": sheet.top,
        "bottom": sheet.bottom,
        "length": sheet.length,
        "radius": sheet.hole_diameter / 2,
        "is_short": lugeon.is_short(sheet.length, sheet.hole_diameter / 2),
        "inclination": _inclination(sheet),
        "gauge_height": sheet.gauge_height or 0.0,
        **water_table_of(sheet.water_table),
        "column_depth": min((sheet.top + sheet.bottom) / 2, sheet.water_table or 0),
        "water_column": _water_column(sheet),
        "required_duration": sheet.required_duration,
        "saturation": _readings(sheet, sheet.saturation, "saturation"),
        "stages": stages,
        "excluded": [stage for stage in run if stage["excluded"]],
        "warnings": list(lugeon_warnings(sheet, stages, cycle)),
    }


def _inclination(sheet: LugeonSheet) -> float:
    return 90.0 if sheet.inclination is None else sheet.inclination


def _water_column(sheet: LugeonSheet) -> float | None:
    if not sheet.is_corrected or sheet.water_table is None:
        return None
    middle = (sheet.top + sheet.bottom) / 2
    return lugeon.water_column(
        middle, sheet.water_table, _inclination(sheet), sheet.gauge_height or 0
    )


def _stage(sheet: LugeonSheet, index: int, stage: Stage) -> StageResult:
    last = stage.last_readings
    volume, duration = (
        sum(reading.taken for reading in last),
        sum(reading.duration for reading in last),
    )
    flow = volume / duration
    flows, losses = sheet.calibration if sheet.calibration and sheet.is_corrected else ((), ())
    friction = lugeon.friction_loss(flow, flows, losses) if flows else 0.0
    effective = stage.pressure + water.UNIT_WEIGHT * (_water_column(sheet) or 0) - friction
    return {
        "source": f"stages.{index}",
        "excluded": stage.exclude,
        "pressure": stage.pressure,
        "required_pressure": stage.required_pressure,
        "started_at": stage.started_at,
        "pump_limit_reached": stage.pump_limit_reached,
        "volume": volume,
        "duration": duration,
        "total_duration": sum(reading.duration for _index, reading in counted(stage.readings)),
        "total_volume": sum(reading.taken for _index, reading in counted(stage.readings)),
        "flow": flow,
        "stable": _is_stable(sheet, last),
        "friction": friction,
        "friction_extrapolated": bool(flows) and flow > flows[-1] * (1 + 1e-9),
        "effective_pressure": effective,
        "lugeon": lugeon.lugeon_value(flow, sheet.length, effective) if effective > 1e-3 else None,
        "reading_count": len(stage.readings),
        "readings": _readings(sheet, stage.readings, f"stages.{index}.readings"),
    }


def _is_stable(sheet: LugeonSheet, last: list[Reading]) -> bool | None:
    if len(last) < 2:
        return None
    volumes, durations = [reading.taken for reading in last], [reading.duration for reading in last]
    return is_steady_to_a_count(volumes, durations, sheet.meter_division)


def _readings(sheet: LugeonSheet, readings: list[Reading], path: str) -> list[ReadingResult]:
    kept = {*spread_indices(len(readings), MOST_READINGS_KEPT)}
    kept |= {index for index, _reading in counted(readings)[-2:]}
    return [_reading(sheet, readings[index], f"{path}.{index}") for index in sorted(kept)]


def _reading(sheet: LugeonSheet, reading: Reading, source: str) -> ReadingResult:
    if reading.spoilt:
        return {"source": source, "excluded": reading.exclude}
    return {
        "source": source,
        "excluded": reading.exclude,
        "duration": float(reading.duration),
        "meter_start": reading.meter_start,
        "meter_end": reading.meter_end,
        "volume": reading.taken,
        "flow": reading.flow,
        "flow_per_metre": reading.flow / sheet.length,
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
    return {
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
