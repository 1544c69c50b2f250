"""The AGS rows of a flexible-wall test: one for each stage."""

from statistics import fmean

from ...ags import SpecimenHeadings, SpecimenStage, SpecimenTest
from ...results import headline_k
from .methods import FALLING
from .result import FlexibleWallResult, StageResult
from .stages import used_in


def ags_test(result: FlexibleWallResult) -> SpecimenTest:
    """AGS defines the size, the density and the void ratio as those before the test."""
    initial, final, method = result["initial_state"], result["final_state"], result["method"]
    flow = "CONSTANT FLOW" if method == "constant_flow" else "CONSTANT HEAD"
    headings: SpecimenHeadings = {
        "PTST_TYPE": "FALLING HEAD" if method in FALLING else flow,
        "PTST_CELL": "TRIAXIAL CELL",
        "PTST_DIAM": round(initial["diameter"] * 1000, 2),
        "PTST_LEN": round(initial["length"] * 1000, 2),
        "PTST_MC": initial["water_content"],
        "PTST_DDEN": _rounded(initial["dry_density"], 1e-3, 3),
        "PTST_VOID": _rounded(initial["void_ratio"], 1, 3),
        "PTST_ISAT": _rounded(initial["saturation"], 100, 0),
        "PTST_WCF": final["water_content"],
        "PTST_FSAT": _rounded(final["saturation"], 100, 0),
        "PTST_BVAL": _rounded(result["b_value"], 1, 2),
        "PTST_SOUR": result["permeant"],
    }
    stages = [_stage(stage, result) for stage in result["stages"]]
    return SpecimenTest(headings, "Corrected to 20 DegC.", stages)


def _stage(stage: StageResult, result: FlexibleWallResult) -> SpecimenStage:
    temperatures = [row["temperature"] for row in used_in(stage) if row["temperature"]]
    headings: SpecimenHeadings = {
        "PTST_TSTR": _rounded(stage["effective_stress"], 1e-3, 1),
        "PTST_HYGR": round(stage["gradient"], 2),
        "PTST_BACK": _rounded(stage["back_pressure"], 1e-3, 1),
        "PTST_TEMP": round(fmean(temperatures), 1) if temperatures else None,
    }
    sentences = []
    if len(result["stages"]) > 1 and stage["number"] == result["reported_stage"]:
        sentences.append("This stage is the reported result.")
    if stage["strain"] and stage["void_ratio"]:
        sentences.append(f"Void ratio at this stress: {stage['void_ratio']:.3f}.")
    return SpecimenStage(stage["number"], headline_k(stage), headings, " ".join(sentences))


def _rounded(value: float | None, factor: float, places: int) -> float | None:
    return None if value is None else round(value * factor, places)
