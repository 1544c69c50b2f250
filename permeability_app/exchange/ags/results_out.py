"""AGS out: our signed results, and those that others reported."""

from datetime import date, datetime, time, timedelta
from statistics import fmean
from typing import Any

from ...compute.water import pressure_head
from ...models import Report, ReportedResult
from ...sheets.parts import counted
from ...sheets.problems import Json
from ...sheets.reduction import read_part
from ...sheets.registry import TESTS
from .writer import Writer

_FLOW_TYPES = {
    "laminar": "Laminar",
    "turbulent": "Turbulent",
    "dilation": "Dilation",
    "washout": "Wash-out",
    "void_filling": "Void-filling",
}
_NOMINAL_CLOCK = "Reading times count from 00:00 on the test date."


def _times(value: float | None, factor: float) -> float | None:
    return None if value is None else value * factor


class Clock:
    """AGS keys each reading by its moment. Two that would share one are a millisecond apart."""

    def __init__(self, day: date | None) -> None:
        self.start = datetime.combine(day or date(1900, 1, 1), time())
        self.used: set[tuple[Any, datetime]] = set()

    def at(self, series: Any, elapsed: float | None, stated: str = "") -> datetime:
        moment = (
            datetime.fromisoformat(stated)
            if stated
            else self.start + timedelta(seconds=elapsed or 0)
        )
        moment -= timedelta(microseconds=moment.microsecond % 1000)
        while (series, moment) in self.used:
            moment += timedelta(milliseconds=1)
        self.used.add((series, moment))
        return moment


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
            "PUMG_REM": f"Aquifer {result['aquifer']}. {_NOMINAL_CLOCK}",
            "TEST_STAT": "Approved",
        }
        _pumping(
            writer, keys, report.number, day, result["k"], lab, general, _drawdowns(sheet, result)
        )
        return
    general, stages, readings = (_lugeon if result["kind"] == "lugeon" else _lefranc)(sheet, result)
    general |= {
        "FGHG_METH": method,
        "FGHG_AWL": result["water_table"],
        "FGHG_TDIA": result["radius"] * 2000,
    }
    general |= {"FGHG_IPRM": result["k"] or None, "FGHG_CONT": lab, "TEST_STAT": "Approved"}
    _field(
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
        PTST_REM="Corrected to 20 DegC.",
        PTST_METH=method,
        PTST_LAB=report.heading["lab_name"],
        TEST_STAT="Approved",
        PTST_DEV=report.sheet.get("deviation"),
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
        "FGHG_FLOW": _times(result.get("flow"), 1000),
        "FGHG_REM": f"Lefranc, {result['geometry'].replace('_', ' ')}. "
        f"Water depths are below the ground. {_NOMINAL_CLOCK}",
    }
    readings = [
        {"elapsed": elapsed, "type": "MVOL", "value": row.meter * 1000, "unit": "l"}
        if row.level is None
        else {
            "elapsed": elapsed,
            "type": "WDEP",
            "value": row.level - (sheet.casing_height or 0),
            "unit": "m",
        }
        for elapsed, row in zip(sheet.timeline.times, sheet.timeline.rows, strict=True)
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


def write_reported(writer: Writer, result: ReportedResult, keys: Json) -> None:
    said = "Reported by others"
    if result.family == result.Family.LABORATORY:
        writer.add(
            "PTST",
            **keys,
            SPEC_REF=result.specimen,
            SPEC_DPTH=result.top,
            PTST_TESN=result.reference,
            PTST_K=result.k,
            PTST_TYPE=result.method,
            PTST_REM=result.details.get("PTST_REM"),
            PTST_METH=result.details.get("PTST_METH"),
            PTST_LAB=result.laboratory,
            PTST_DATE=result.tested_on,
            TEST_STAT=said,
        )
    elif result.family == result.Family.PUMPING:
        general: Json = {"PUMG_METH": result.method, "TEST_STAT": said}
        _pumping(
            writer,
            keys,
            result.reference,
            result.tested_on,
            result.k,
            result.laboratory,
            general,
            result.readings,
        )
    else:
        general = {
            "FGHG_TYPE": result.method,
            "FGHG_IPRM": result.k,
            "FGHG_CONT": result.laboratory,
            "TEST_STAT": said,
        }
        general["FGHG_ILUG"] = (
            f"{result.lugeon_bound}{result.lugeon:g}"
            if result.lugeon_bound and result.lugeon is not None
            else result.lugeon
        )
        section = {
            **keys,
            "FGHG_TOP": result.top,
            "FGHG_BASE": result.bottom,
            "FGHG_TESN": result.reference,
        }
        _field(writer, section, result.tested_on, general, result.stages, result.readings)


def _field(
    writer: Writer,
    keys: Json,
    day: date | None,
    general: Json,
    stages: list[Json],
    readings: list[Json],
) -> None:
    writer.add("FGHG", **keys, **general, FGHG_DATE=day)
    for number, stage in {
        stage.get("stage", place): stage for place, stage in enumerate(stages, 1)
    }.items():
        writer.add(
            "FGHS",
            **keys,
            FGHS_STG=number,
            FGHS_HEAD=stage.get("head"),
            FGHS_FLOW=_times(stage.get("flow"), 1000),
            FGHS_IPRM=stage.get("k"),
            FGHS_ILUG=stage.get("lugeon"),
        )
    for instrument in dict.fromkeys(each.get("instrument", "1") for each in readings):
        writer.add("FGHI", **keys, FGHI_INST=instrument)
    clock = Clock(day)
    for each in readings:
        instrument, kind = each.get("instrument", "1"), each.get("type", "")
        moment = clock.at((instrument, kind), each.get("elapsed"), each.get("at", ""))
        elapsed = each.get("elapsed")
        writer.add(
            "FGHT",
            **keys,
            FGHI_INST=instrument,
            FGHT_TIME=moment,
            FGHT_TYPE=kind,
            FGHS_STG=each.get("stage"),
            FGHT_DURN=elapsed,
            FGHT_RDNG=each.get("value"),
            FGHT_UNIT=each.get("unit"),
        )


def _pumping(
    writer: Writer,
    keys: Json,
    reference: str,
    day: date | None,
    k: float | None,
    lab: str,
    general: Json,
    readings: list[Json],
) -> None:
    writer.add(
        "PUMG", **keys, **general, PUMG_TEST=reference, PUMG_CONT=lab, PUMG_DATE=day, PUMG_IPRM=k
    )
    clock = Clock(day)
    for each in readings:
        moment = clock.at(each.get("well"), each.get("elapsed"), each.get("at", ""))
        writer.add(
            "PUMT",
            **keys,
            PUMG_TEST=reference,
            PUMT_DTIM=moment,
            PUMT_DPTH=each.get("depth"),
            PUMT_QUAT=_times(each.get("rate"), 1000),
            PUMT_WELL=each.get("well"),
            PUMT_DIST=each.get("distance"),
            PUMT_DRAW=each.get("drawdown"),
        )
