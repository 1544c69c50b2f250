"""The AGS rows of a pumping test."""

from collections.abc import Iterator

from ...ags import AgsReading, PumpingTest
from ...parts import counted
from .result import PumpingResult
from .sheet import PumpingSheet


def ags_test(result: PumpingResult) -> PumpingTest:
    return PumpingTest(
        {
            "PUMG_METH": result["method"],
            "PUMG_TRAN": result["transmissivity"],
            "PUMG_STOR": result.get("storativity"),
        },
        f"Aquifer {result['aquifer']}.",
    )


def ags_readings(sheet: PumpingSheet, result: PumpingResult) -> Iterator[AgsReading]:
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
