"""The AGS rows of a pumping test."""

from collections.abc import Iterator

from ....language.numbers import trimmed
from ...ags import AgsReading, PumpingHeadings, PumpingTest
from ...parts import counted
from .result import PumpingResult
from .sheet import PumpingSheet


def ags_test(result: PumpingResult) -> PumpingTest:
    headings: PumpingHeadings = {
        "PUMG_METH": result["method"],
        "PUMG_STOR": result.get("storativity"),
    }
    if result["transmissivity"] is not None:
        headings["PUMG_TRAN"] = result["transmissivity"]
    remarks = [f"Aquifer {result['aquifer']}."]
    if result["method"] == "single_well":
        remarks += _about_a_single_well(result)
    return PumpingTest(headings, " ".join(remarks))


def _about_a_single_well(result: PumpingResult) -> Iterator[str]:
    """PUMT has a heading for the depth to water, but none for the pumped well's drawdown."""
    yield f"Steady drawdown in the pumped well {trimmed(result['well_drawdown'] or 0)} m."
    if result["k"] and (reach := result["radius_of_influence"]):
        yield f"k is rough: one well, with an assumed radius of influence of {trimmed(reach)} m."
    else:
        yield "No k was determined."


def ags_readings(sheet: PumpingSheet, result: PumpingResult) -> Iterator[AgsReading]:
    if sheet.method == "single_well":
        yield {"rate": sheet.rate, "elapsed": 0.0}
    for found, (index, well) in zip(result["wells"], counted(sheet.wells), strict=True):
        readings = list(zip(sheet.times_of(well).tolist(), well.drawdowns.tolist(), strict=True))
        if not readings and result.get("has_datum"):
            readings = [(0.0, found["drawdown"])]
        for elapsed, drawdown in readings:
            yield {
                "well": well.name or str(index + 1),
                "distance": well.distance,
                "rate": sheet.rate,
                "elapsed": elapsed,
                "drawdown": drawdown,
            }
