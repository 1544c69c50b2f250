"""The AGS rows of a pumping test."""

from collections.abc import Iterator

import numpy as np

from ....language.numbers import significant, trimmed
from ...ags import AgsReading, PumpingHeadings, PumpingTest
from ...parts import counted
from ...typed.quantities import DAY
from .result import PumpingResult
from .sheet import PumpingSheet


def ags_test(result: PumpingResult) -> PumpingTest:
    headings: PumpingHeadings = {
        "PUMG_METH": result["method"],
        "PUMG_STOR": None if result.get("storativity_is_open") else result.get("storativity"),
    }
    if result["transmissivity"] is not None:
        headings["PUMG_TRAN"] = result["transmissivity"]
    remarks = [f"Aquifer {result['aquifer']}."]
    if result["method"] == "single_well":
        remarks += _about_a_single_well(result)
    remarks += _about_the_model(result)
    return PumpingTest(headings, " ".join(remarks))


def _about_the_model(result: PumpingResult) -> Iterator[str]:
    """PUMG has no headings for these."""
    if result.get("leakage_is_seen"):
        factor, days = result["leakage_factor"], result["aquitard_resistance"] / DAY
        yield f"Leakage factor {significant(factor)} m, aquitard resistance {significant(days)} d."
    elif "leakage_is_seen" in result:
        yield "No leakage was seen."
    if "specific_yield" in result:
        drained, ratio = significant(result["specific_yield"]), significant(result["anisotropy"])
        yield f"Specific yield {drained}, kv/kh {ratio}."
    if "storage_ratio" in result:
        yield f"The recovery line meets zero at t/t' = {significant(result['storage_ratio'])}."
    if "rates" in result and not result["rates"][-1]["rate"]:
        yield f"The pump stopped after {trimmed(result['rates'][-1]['time'] / 60)} min."


def _about_a_single_well(result: PumpingResult) -> Iterator[str]:
    """PUMT has a heading for the depth to water, but none for the pumped well's drawdown."""
    yield f"Steady drawdown in the pumped well {trimmed(result['well_drawdown'] or 0)} m."
    if result["k"] and (reach := result["radius_of_influence"]):
        yield f"k is rough: one well, with an assumed radius of influence of {trimmed(reach)} m."
    else:
        yield "No k was determined."


def ags_readings(sheet: PumpingSheet, result: PumpingResult) -> Iterator[AgsReading]:
    schedule = sheet.schedule
    if sheet.method == "single_well" or not schedule.is_constant:
        for elapsed, rate in zip(schedule.times.tolist(), schedule.rates.tolist(), strict=True):
            yield {"rate": rate, "elapsed": elapsed}
    for found, (index, well) in zip(result["wells"], counted(sheet.wells), strict=True):
        readings = list(zip(sheet.times_of(well).tolist(), well.drawdowns.tolist(), strict=True))
        if not readings and result.get("has_datum"):
            readings = [(0.0, found["drawdown"])]
        rates = schedule.rates[schedule.period_of(np.array([time for time, _level in readings]))]
        for (elapsed, drawdown), rate in zip(readings, rates.tolist(), strict=True):
            yield {
                "well": well.name or str(index + 1),
                "distance": well.distance,
                "rate": rate,
                "elapsed": elapsed,
                "drawdown": drawdown,
            }
