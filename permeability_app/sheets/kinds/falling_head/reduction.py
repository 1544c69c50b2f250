"""Reducing a falling-head test."""

import math

import numpy as np
from django.utils.translation import gettext

from ....compute import permeameter
from ....compute.fitting import straight_line
from ....compute.uncertainty import head_sensitivities
from ...laboratory.reduction import correct_by_reading, determination, summarise
from ...laboratory.standards import rigid_wall_warnings
from ...laboratory.uncertainty import Sensitivity, budget
from ...parts import readable
from ...problems import refusal
from ...results import headline_k
from ...timeline import thinned
from .result import FallingHeadDetermination, FallingHeadResult, HeadRecord
from .sheet import FallingHeadSheet, Series, Trial
from .warnings import falling_head_warnings


def reduce(sheet: FallingHeadSheet) -> FallingHeadResult:
    def determine(source: str, row: Trial | Series, decay: float) -> FallingHeadDetermination:
        k = permeameter.falling_head_k(sheet.standpipe, sheet.length, sheet.cross_section, decay)
        return {**determination(source, row, k, row.temperature), "decay": decay}

    determinations: list[FallingHeadDetermination] = []
    for index, trial in readable(sheet.trials):
        start, end = trial.head_start - sheet.outlet, trial.head_end - sheet.outlet
        if end > 0:  # only an excluded trial can end below the outlet
            found = determine(f"trials.{index}", trial, math.log(start / end) / trial.time)
            determinations.append(
                {**found, "head_start": start, "head_end": end, "time": float(trial.time)}
            )
    records = []
    for index, series in readable(sheet.series):
        heads = np.array(series.points[1]) - sheet.outlet
        if heads.min() <= 0:
            continue
        records.append(record := _record(index, series, heads, sheet.outlet))
        if record["slope"] < 0:
            found = determine(f"series.{index}", series, -record["slope"])
            correct_by_reading(found, series, np.log(heads))
            determinations.append(found)
        elif not series.exclude:
            message = gettext("The head has not fallen. Run the test for longer.")
            raise refusal(f"series.{index}.readings", message)
    summary = summarise(sheet, determinations, records)
    result: FallingHeadResult = {
        **summary,
        "standpipe_area": sheet.standpipe,
        "standpipe_volumes": [
            {"source": f"standpipe_volumes.{index}", "excluded": row.exclude, "area": row.area}
            for index, row in readable(sheet.standpipe_volumes)
        ],
        "outlet_level": sheet.outlet_level,
    }
    result["uncertainty"] = budget(sheet, result, _sensitivities(result))
    warnings = [*result["warnings"], *falling_head_warnings(sheet, result)]
    result["warnings"] = rigid_wall_warnings(sheet.standard, warnings, headline_k(result))
    return result


def _sensitivities(result: FallingHeadResult) -> dict[str, list[Sensitivity]]:
    """A record is taken as one trial between the ends of its fitted line."""
    records = {f"series.{record['number'] - 1}": record for record in result["series"]}
    standpipe, found = permeameter.circle_diameter(result["standpipe_area"]), {}
    for row in result["determinations"]:
        if record := records.get(row["source"]):
            ends = record["points"]["time"][0], record["points"]["time"][-1]
            heads = [math.exp(record["intercept"] + record["slope"] * time) for time in ends]
            duration = ends[1] - ends[0]
        else:
            heads, duration = [row["head_start"], row["head_end"]], row["time"]
        to_start, to_end = head_sensitivities(*heads)
        found[row["source"]] = [
            Sensitivity("standpipe_diameter", 2 / standpipe),
            Sensitivity("head", to_start, "start"),
            Sensitivity("head", to_end, "end"),
            Sensitivity("time", -1 / duration),
        ]
    return found


def _record(index: int, series: Series, heads: np.ndarray, outlet: float) -> HeadRecord:
    times = series.times
    start = series.timeline.times[-1] - times[-1]
    left_out = [
        (time - start, series.head_at(row) - outlet)
        for time, row in series.timeline.excluded(series.readings)
        if series.head_at(row) > outlet
    ]
    line = straight_line(times, np.log(heads))
    return {
        "number": index + 1,
        "excluded": series.exclude,
        "slope": line.slope,
        "intercept": line.intercept,
        "r_squared": line.r_squared,
        "points": {"time": thinned(times), "head": thinned(heads)},
        "excluded_points": {
            "time": thinned([time for time, _level in left_out]),
            "head": thinned([level for _time, level in left_out]),
        },
    }
