"""The AGS rows of a Lugeon test."""

from collections.abc import Iterator

from ....compute.water import pressure_head
from ...ags import AgsReading, AgsStage, SectionTest
from ...parts import counted
from ...results import place_of
from .result import LugeonResult, StageResult
from .sheet import LugeonSheet

FLOW_TYPES = {
    "laminar": "Laminar",
    "turbulent": "Turbulent",
    "dilation": "Dilation",
    "washout": "Wash-out",
    "void_filling": "Void-filling",
    "hydraulic_fracture": "Hydraulic fracture",
}


def ags_test(result: LugeonResult) -> SectionTest:
    remark = f"Reported as {result['lugeon_reported']}. k is approximate."
    if result["override_reason"]:
        remark += f" Overridden: {result['override_reason']}"
    if "critical_pressure" in result:
        remark += f" Critical gauge pressure {result['critical_pressure'] / 1e5:g} bar."
    return SectionTest(
        {
            "FGHG_TYPE": "WATER PRESSURE",
            "FGHG_TDIA": result["radius"] * 2000,
            "FGHG_AWL": result["water_table"],
            "FGHG_ILUG": result["lugeon"],
            "FGHG_FTYP": FLOW_TYPES.get(result["pattern"]),
        },
        remark,
        [
            _stage(stage)
            for stage in sorted(result["stages"] + result.get("backflow", []), key=place_of)
        ],
    )


def _stage(stage: StageResult) -> AgsStage:
    return {
        "stage": place_of(stage) + 1,
        "head": pressure_head(stage["effective_pressure"]),
        "flow": stage["flow"],
        "lugeon": stage["lugeon"],
    }


def ags_readings(sheet: LugeonSheet, _result: LugeonResult) -> Iterator[AgsReading]:
    elapsed = 0.0
    for index, stage in counted(sheet.stages):
        for _place, reading in counted(stage.readings):
            elapsed += reading.duration
            litres = stage.water_taken(reading) * 1000
            yield {
                "stage": index + 1,
                "elapsed": elapsed,
                "type": "IVOL",
                "value": litres,
                "unit": "l",
            }
