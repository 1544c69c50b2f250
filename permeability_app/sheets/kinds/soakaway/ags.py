"""The AGS rows of a soakaway test: one of ISAG for each fill, with its readings in ISAT."""

from collections.abc import Iterator

from ...ags import AgsFill, AgsReading, SoakawayTest
from ...parts import counted
from ...results import place_of
from .result import FillResult, SoakawayResult
from .sheet import SoakawaySheet


def ags_test(result: SoakawayResult) -> SoakawayTest:
    porosity = result["fill_porosity"]
    return SoakawayTest(
        {
            "ISAG_PWID": result["width"],
            "ISAG_PLEN": result["length"],
            "ISAG_PDIA": result["diameter"],
            "ISAG_CONS": "Open pit" if porosity == 1 else "Pit filled with gravel",
            "ISAG_PORO": porosity * 100,
        },
        _outcome(result),
        [_fill(fill) for fill in result["fills"]],
    )


def _outcome(result: SoakawayResult) -> str:
    if rate := result["infiltration_rate"]:
        return f"The result of the test is the lowest rate of its fills, {rate:.2E} m/s."
    return "The test gives no rate to BRE 365, since not every fill drained to 25 percent."


def _fill(fill: FillResult) -> AgsFill:
    remark = ""
    if rate := fill["indicative_rate"]:
        remark = f"Indicative rate of this fill, not to BRE 365: {rate:.2E} m/s."
    elif fill["infiltration_rate"] is None:
        remark = "The level stopped falling in this fill."
    return AgsFill(
        place_of(fill) + 1,
        {
            "ISAG_DURN": fill["duration"],
            "ISAG_DPTS": fill["depth"],
            "ISAG_DPTE": fill["depth_after"],
            "ISAG_SI": fill["infiltration_rate"],
        },
        remark,
    )


def ags_readings(sheet: SoakawaySheet, _result: SoakawayResult) -> Iterator[AgsReading]:
    for index, fill in counted(sheet.fills):
        timeline = fill.timeline
        for elapsed, row in zip(timeline.elapsed, timeline.rows, strict=True):
            depth = round(row.level - (sheet.casing_height or 0), 9)
            reading: AgsReading = {"stage": index + 1, "elapsed": elapsed, "depth": depth}
            yield {**reading, "at": row.time.when.isoformat()} if timeline.is_dated else reading
