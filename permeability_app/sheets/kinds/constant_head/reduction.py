"""Reducing a constant-head test."""

from django.utils.translation import gettext

from ....compute import permeameter, soil
from ....compute.fitting import straight_line
from ...laboratory.reduction import correct_by_reading, determination, summarise
from ...laboratory.specimen import describe_specimen
from ...laboratory.standards import rigid_wall_warnings
from ...laboratory.uncertainty import Sensitivity, budget
from ...parts import counted, readable
from ...problems import refusal
from ...results import headline_k
from ...timeline import CROSSES_MIDNIGHT, thinned
from .result import ConstantHeadDetermination, ConstantHeadResult, VolumeRecord
from .sheet import ConstantHeadSheet, Series, Trial
from .warnings import constant_head_warnings


def reduce(sheet: ConstantHeadSheet) -> ConstantHeadResult:
    voids = describe_specimen(sheet)["void_ratio"]

    def determine(
        source: str, row: Trial | Series, head: float, flow: float
    ) -> ConstantHeadDetermination:
        k = permeameter.constant_head_k(flow, sheet.length, sheet.cross_section, head)
        velocity = flow / sheet.cross_section
        return {
            **determination(source, row, k, row.temperature),
            "head": head,
            "flow": flow,
            "gradient": head / sheet.length,
            "velocity": velocity,
            "seepage_velocity": voids and soil.seepage_velocity(velocity, voids),
        }

    determinations: list[ConstantHeadDetermination] = []
    for index, trial in readable(sheet.trials):
        found = determine(f"trials.{index}", trial, trial.head_lost, trial.outflow / trial.time)
        determinations.append({**found, "volume": trial.outflow, "time": float(trial.time)})
    records = []
    for index, series in readable(sheet.series):
        records.append(record := _record(index, series))
        if series.saturated and series.head:
            found = determine(f"series.{index}", series, series.head, record["slope"])
            correct_by_reading(found, series, [row.volume for row in series.timeline.rows])
            determinations.append(found)
    result: ConstantHeadResult = summarise(sheet, determinations, records)
    result["uncertainty"] = budget(sheet, result, _sensitivities(sheet))
    warnings = [*result["warnings"], *constant_head_warnings(sheet, result)]
    result["warnings"] = rigid_wall_warnings(sheet.standard, warnings, headline_k(result))
    if any(series.timeline.crosses_midnight for _index, series in readable(sheet.series)):
        result["warnings"].append(CROSSES_MIDNIGHT())
    return result


def _sensitivities(sheet: ConstantHeadSheet) -> dict[str, list[Sensitivity]]:
    """A record is taken as one trial between its first and last readings."""
    found = {}
    for index, trial in counted(sheet.trials):
        found[f"trials.{index}"] = [
            Sensitivity(
                "pressure" if trial.pressure else "head", -1 / (trial.pressure or trial.head_lost)
            ),
            Sensitivity("mass" if trial.mass else "volume", 1 / (trial.mass or trial.outflow)),
            Sensitivity("time", -1 / trial.time),
        ]
    for index, series in counted(sheet.series):
        if series.saturated and series.head:
            _places, rows, times = series.timeline
            found[f"series.{index}"] = [
                Sensitivity("head", -1 / series.head),
                Sensitivity("volume", 1 / (rows[-1].volume - rows[0].volume)),
                Sensitivity("time", -1 / (times[-1] - times[0])),
            ]
    return found


def _record(index: int, series: Series) -> VolumeRecord:
    timeline = series.timeline
    times = timeline.elapsed
    start = timeline.times[0] - times[0]
    volumes = [row.volume for row in timeline.rows]
    left_out = timeline.excluded(series.readings)
    record: VolumeRecord = {
        "number": index + 1,
        "phase": series.phase,
        "excluded": series.exclude,
        "points": {"time": thinned(times), "volume": thinned(volumes)},
        "excluded_points": {
            "time": thinned([time - start for time, _row in left_out]),
            "volume": thinned([row.volume for _time, row in left_out]),
        },
    }
    if series.saturated:
        record["slope"], record["intercept"], record["r_squared"] = straight_line(times, volumes)
        if record["slope"] <= 0:
            message = gettext("No water has passed. Run the test for longer.")
            raise refusal(f"series.{index}.readings", message)
    return record
