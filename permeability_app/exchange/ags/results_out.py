"""AGS out: our signed results."""

from statistics import fmean
from typing import Any

from ...compute.water import pressure_head
from ...models import Report
from ...reports.doubt_tags import deviations, doubts_in_words
from ...sheets.parts import counted
from ...sheets.problems import Json
from ...sheets.reduction import read_part
from ...sheets.registry import TESTS
from .groups_out import scaled, write_field, write_pumping
from .writer import Writer

_FLOW_TYPES = {
    "laminar": "Laminar",
    "turbulent": "Turbulent",
    "dilation": "Dilation",
    "washout": "Wash-out",
    "void_filling": "Void-filling",
}
_NOMINAL_CLOCK = "Reading times count from 00:00 on the test date."


def write_report(writer: Writer, report: Report, keys: Json) -> None:
    """`keys` has the hole's, and the sample's if there is one."""
    result, day = report.result, report.run.tested_on
    lab = report.heading["lab_name"]
    method = str(TESTS[result["kind"]].method)
    if report.run.sample_id:
        _laboratory(writer, report, keys, method)
        return
    sheet: Any = read_part(TESTS[result["kind"]].model, {**report.sheet, "tested_on": None})
    if result["kind"] == "pumping":
        general = {
            "PUMG_METH": result["method"],
            "PUMG_TRAN": result["transmissivity"],
            "PUMG_STOR": result.get("storativity"),
        }
        general |= {
            "PUMG_REM": _with_doubts(report, f"Aquifer {result['aquifer']}. {_NOMINAL_CLOCK}"),
            "TEST_STAT": "Approved",
        }
        write_pumping(
            writer, keys, report.number, day, result["k"], lab, general, _drawdowns(sheet, result)
        )
        return
    general, stages, readings = (_lugeon if result["kind"] == "lugeon" else _lefranc)(sheet, result)
    general |= {
        "FGHG_METH": method,
        "FGHG_REM": _with_doubts(report, general["FGHG_REM"]),
        "FGHG_AWL": result["water_table"],
        "FGHG_TDIA": result["radius"] * 2000,
    }
    general |= {"FGHG_IPRM": result["k"] or None, "FGHG_CONT": lab, "TEST_STAT": "Approved"}
    write_field(
        writer,
        {
            **keys,
            "FGHG_TOP": result["top"],
            "FGHG_BASE": result["bottom"],
            "FGHG_TESN": report.number,
        },
        day,
        general,
        stages,
        readings,
    )


def _with_doubts(report: Report, remark: str) -> str:
    """First, where a program that cuts a remark short will still show them."""
    return f"{doubts_in_words(report.result, report.heading.get('accepted'))} {remark}".strip()


def _laboratory(writer: Writer, report: Report, keys: Json, method: str) -> None:
    result = report.result
    gradients = [each["gradient"] for each in result["determinations"] if "gradient" in each]
    writer.add(
        "PTST",
        **keys,
        SPEC_REF="1",
        SPEC_DPTH=report.heading["depth"],
        PTST_TESN=report.number,
        PTST_DIAM=round(result["diameter"] * 1000, 2),
        PTST_LEN=result["length"] * 1000,
        PTST_DDEN=result["dry_density"] and round(result["dry_density"] / 1000, 3),
        PTST_VOID=result["void_ratio"] and round(result["void_ratio"], 3),
        PTST_K=result["k20"],
        PTST_HYGR=round(fmean(gradients), 3) if gradients else None,
        PTST_TYPE=result["kind"].replace("_", " ").upper(),
        PTST_REM=_with_doubts(report, "Corrected to 20 DegC."),
        PTST_METH=method,
        PTST_LAB=report.heading["lab_name"],
        TEST_STAT="Approved",
        PTST_DEV=" ".join([*deviations(result), report.sheet.get("deviation") or ""]).strip()
        or None,
        PTST_TEMP=round(fmean(each["temperature"] for each in result["determinations"]), 1),
        PTST_DATE=report.run.tested_on,
    )


def _lugeon(sheet: Any, result: Json) -> tuple[Json, list[Json], list[Json]]:
    remark = f"Reported as {result['lugeon_reported']}. k is approximate. {_NOMINAL_CLOCK}"
    if result["override_reason"]:
        remark += f" Overridden: {result['override_reason']}"
    general = {
        "FGHG_TYPE": "WATER PRESSURE",
        "FGHG_ILUG": result["lugeon"],
        "FGHG_FTYP": _FLOW_TYPES.get(result["pattern"]),
        "FGHG_REM": remark,
    }
    stages, readings, elapsed = [], [], 0.0
    for each, (index, stage) in zip(result["stages"], counted(sheet.stages), strict=True):
        stages.append(
            {
                "stage": index + 1,
                "head": pressure_head(each["effective_pressure"]),
                "flow": each["flow"],
                "lugeon": each["lugeon"],
            }
        )
        for _place, reading in counted(stage.readings):
            elapsed += reading.duration
            readings.append(
                {
                    "stage": index + 1,
                    "elapsed": elapsed,
                    "type": "IVOL",
                    "value": reading.taken * 1000,
                    "unit": "l",
                }
            )
    return general, stages, readings


def _lefranc(sheet: Any, result: Json) -> tuple[Json, list[Json], list[Json]]:
    general = {
        "FGHG_TYPE": result["method"].replace("_", " ").upper(),
        "FGHG_SDIA": result["casing_diameter"] * 1000,
        "FGHG_HEAD": result.get("head"),
        "FGHG_FLOW": scaled(result.get("flow"), 1000),
        "FGHG_REM": f"Lefranc, {result['geometry'].replace('_', ' ')}. "
        f"Water depths are below the ground. {_NOMINAL_CLOCK}",
    }
    timeline = sheet.timeline
    times = timeline.elapsed if timeline.is_dated else timeline.times
    readings = [
        {"elapsed": elapsed, "type": "MVOL", "value": row.meter * 1000, "unit": "l"}
        if row.level is None
        else {
            "elapsed": elapsed,
            "type": "WDEP",
            "value": row.level - (sheet.casing_height or 0),
            "unit": "m",
        }
        for elapsed, row in zip(times, timeline.rows, strict=True)
    ]
    return general, [], readings


def _drawdowns(sheet: Any, result: Json) -> list[Json]:
    readings = []
    for found, (index, well) in zip(result["wells"], counted(sheet.wells), strict=True):
        pairs = list(zip(sheet.times_of(well).tolist(), well.drawdowns.tolist(), strict=True))
        steady = [(0.0, found["drawdown"])] if result.get("has_datum") else []
        about = {"well": well.name or str(index + 1), "distance": well.distance, "rate": sheet.rate}
        readings += [
            {**about, "elapsed": elapsed, "drawdown": drawdown}
            for elapsed, drawdown in pairs or steady
        ]
    return readings
