"""Reducing a flexible-wall test: every stage, and then the one that is reported."""

from ....compute import permeameter, soil
from ....compute.flexible_wall import void_ratio_after
from ...estimated import from_grading
from ...laboratory.reduction import specimen_warnings, with_reference
from ...laboratory.result import Specimen
from ...laboratory.specimen import describe_specimen
from ...laboratory.standards import without_188
from ...parts import counted, readable
from ...problems import Problem, SheetRefused
from ...results import headline_k
from .result import FlexibleWallResult, StageResult, State
from .sheet import FlexibleWallSheet
from .stages import reduce_stage
from .steadiness import steadiness_warnings
from .uncertainty import budget_of
from .warnings import saturation_warnings, stage_warnings


def reduce(sheet: FlexibleWallSheet) -> FlexibleWallResult:
    specimen = describe_specimen(sheet)
    stages = _stages(sheet, specimen)
    stage = next((each for each in stages if each["number"] == sheet.reported_stage), stages[-1])
    final, voids = _final_state(sheet, specimen, stages[-1]), stage["void_ratio"]
    result: FlexibleWallResult = {
        **specimen,
        "k": stage["k"],
        "k20": stage["k20"],
        "length": stage["length"],
        "area": stage["area"],
        "diameter": permeameter.circle_diameter(stage["area"]),
        "void_ratio": voids,
        "porosity": voids and soil.porosity(voids),
        "dry_density": stage["dry_density"],
        "final_saturation": final["saturation"],
        "gradient": stage["gradient"],
        "peak_gradient": stage["peak_gradient"],
        "effective_stress": stage["effective_stress"],
        "effective_stress_min": stage["effective_stress_min"],
        "effective_stress_max": stage["effective_stress_max"],
        "cell_pressure": stage["cell_pressure"],
        "back_pressure": stage["back_pressure"],
        "determinations": stage["determinations"],
        "standard": sheet.standard,
        "method": sheet.method,
        "permeant": sheet.water_used,
        "b_value": sheet.final_b_value,
        "saturation": [
            {"source": f"saturation.{index}", "excluded": step.exclude, "b_value": step.b_value}
            for index, step in readable(sheet.saturation)
        ],
        "standpipe_area": sheet.standpipe,
        "stages": stages,
        "reported_stage": stage["number"],
        "initial_state": _initial_state(sheet, specimen),
        "final_state": final,
        "typical_of": soil.typical_soil(headline_k(stage)),
        "estimates": from_grading(specimen["grading"], voids),
        "uncertainty": None,
        "warnings": [],
    }
    with_reference(sheet, result)
    if ratio := result.get("reference_ratio"):
        for each in stages:
            each["k_reference"] = each["k20"] and each["k20"] * ratio
    result["uncertainty"] = budget_of(sheet, result)
    _add_warnings(sheet, result)
    return result


def _stages(sheet: FlexibleWallSheet, specimen: Specimen) -> list[StageResult]:
    """An excluded stage is not checked against the method, so it has no result."""
    stages: list[StageResult] = []
    problems: list[Problem] = []
    for index, _stage in counted(sheet.stages):
        try:
            stages.append(reduce_stage(sheet, specimen, index))
        except SheetRefused as refused:
            problems += refused.problems
    if problems:
        raise SheetRefused(problems, {"stages": stages})
    return stages


def _add_warnings(sheet: FlexibleWallSheet, result: FlexibleWallResult) -> None:
    stages = result["stages"]
    is_corrected = all(stage["k20"] for stage in stages)
    shared = specimen_warnings(sheet, result, is_corrected)
    result["warnings"] += without_188(shared)
    result["warnings"] += saturation_warnings(sheet)
    for stage in stages:
        unsettled = list(steadiness_warnings(sheet, stage))
        stage["waits_for"] = list(dict.fromkeys(warning["code"] for warning in unsettled))
        stage["can_stop"] = not unsettled
        result["warnings"] += [*unsettled, *stage_warnings(sheet, stage)]


def _initial_state(sheet: FlexibleWallSheet, specimen: Specimen) -> State:
    return {
        "length": sheet.height,
        "diameter": specimen["diameter"],
        "water_content": sheet.water_content,
        "dry_density": specimen["dry_density"],
        "void_ratio": specimen["void_ratio"],
        "saturation": specimen.get("initial_saturation"),
        "is_measured": True,
    }


def _final_state(sheet: FlexibleWallSheet, specimen: Specimen, last: StageResult) -> State:
    """As the specimen was measured after the test, or else as it was in the last stage."""
    length = sheet.final_length or last["length"] * sheet.height / sheet.length
    diameter = sheet.final_diameter or permeameter.circle_diameter(last["area"])
    strain = last["strain"]
    if sheet.final_length:
        strain = 1 - length * permeameter.circle_area(diameter) / sheet.initial_volume
    density, voids = specimen["dry_density"], specimen["void_ratio"]
    voids = (voids and max(void_ratio_after(voids, strain), 0)) or None
    water, saturation = sheet.final_water_content, None
    if voids and water is not None and sheet.specific_gravity:
        saturation = soil.saturation(water, sheet.specific_gravity, voids)
    return {
        "length": length,
        "diameter": diameter,
        "water_content": water,
        "dry_density": density and density / (1 - strain),
        "void_ratio": voids,
        "saturation": saturation,
        "is_measured": bool(sheet.final_length),
    }
