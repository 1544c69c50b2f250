"""The AGS rows of a Lefranc test."""

from collections.abc import Iterator

from ...ags import AgsReading, SectionTest, scaled
from .result import LefrancResult
from .sheet import LefrancSheet


def ags_test(result: LefrancResult) -> SectionTest:
    method, geometry = (
        str(name).replace("_", " ") for name in (result["method"], result["geometry"])
    )
    remark = f"Lefranc, {geometry}. Water depths are below the ground."
    if result["geometry"] == "point":
        remark += " k is the geometric mean of the horizontal and vertical k."
    return SectionTest(
        {
            "FGHG_TYPE": method.upper(),
            "FGHG_TDIA": result["radius"] * 2000,
            "FGHG_SDIA": scaled(result["casing_diameter"], 1000),
            "FGHG_AWL": result["water_table"],
            "FGHG_HEAD": result.get("head"),
            "FGHG_FLOW": scaled(result.get("flow"), 1000),
        },
        remark,
    )


def ags_readings(sheet: LefrancSheet, _result: LefrancResult) -> Iterator[AgsReading]:
    timeline = sheet.timeline
    times = timeline.elapsed if timeline.is_dated else timeline.times
    for elapsed, row in zip(times, timeline.rows, strict=True):
        if row.level is None:
            yield {"elapsed": elapsed, "type": "MVOL", "value": row.meter * 1000, "unit": "l"}
        else:
            depth = row.level - (sheet.casing_height or 0)
            yield {"elapsed": elapsed, "type": "WDEP", "value": depth, "unit": "m"}
