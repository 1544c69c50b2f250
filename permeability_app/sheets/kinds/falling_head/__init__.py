"""The falling-head test (Publication 188, 1-3)."""

import math
from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import permeameter
from ....compute.fitting import straight_line
from ....compute.uncertainty import head_sensitivities
from ...cautions import Caution, Doubt
from ...kind import Kind, Section
from ...laboratory import reduction as laboratory
from ...laboratory.specimen import SOIL_SECTION, STATE_SECTION
from ...laboratory.uncertainty import Sensitivity, budget, uncertainty_section
from ...parts import readable
from ...problems import Json, refusal
from ...timeline import CROSSES_MIDNIGHT, plotted
from .. import shapes
from .doubts import doubts
from .sheet import (
    FallingHeadSheet,
    Reading,
    Series,
    StandpipeArea,
    StandpipeDiameter,
    Trial,
)

# The sheet's classes were released under this module's name.
__all__ = [
    "KIND",
    "FallingHeadSheet",
    "Reading",
    "Series",
    "StandpipeArea",
    "StandpipeDiameter",
    "Trial",
    "reduce",
]

FEWER_THAN_THREE_TRIALS = Caution(
    "fewer_than_three_trials",
    _("The test was run fewer than the three times that the standard asks for."),
    is_deviation=True,
)
METHOD_UNSUITABLE = Caution(
    "method_unsuitable",
    _("This soil is too open for a falling-head test. A constant-head test suits it better."),
    variant="falling_head",
    is_deviation=True,
)
START_TIME_UNCLEAR = Doubt(
    "start_time_unclear",
    _("The times look like times of day, but were taken as the time since the initial head."),
    advice=_("If they are times of day, add a first reading with the start time and no drop."),
)


def reduce(sheet: FallingHeadSheet) -> Json:
    def determine(source: str, row: Trial | Series, decay: float) -> Json:
        k = permeameter.falling_head_k(sheet.standpipe, sheet.length, sheet.cross_section, decay)
        return {**laboratory.determination(source, row, k, row.temperature), "decay": decay}

    determinations = [
        {
            **determine(f"trials.{index}", trial, math.log(start / end) / trial.time),
            "head_start": start,
            "head_end": end,
            "time": float(trial.time),
        }
        for index, trial in readable(sheet.trials)
        for start, end in [(trial.head_start - sheet.outlet, trial.head_end - sheet.outlet)]
        if end > 0  # only an excluded trial can end below the outlet
    ]
    records = []
    for index, series in readable(sheet.series):
        heads = np.array(series.points[1]) - sheet.outlet
        if heads.min() <= 0:
            continue
        records.append(record := _record(index, series, heads, sheet.outlet))
        if record["slope"] < 0:
            found = determine(f"series.{index}", series, -record["slope"])
            determinations.append(laboratory.corrected_by_reading(found, series, np.log(heads)))
        elif not series.exclude:
            message = gettext("The head has not fallen. Run the test for longer.")
            raise refusal(f"series.{index}.readings", message)
    result = laboratory.summarise(sheet, determinations, records)
    result["standpipe_area"] = sheet.standpipe
    result["outlet_level"] = sheet.outlet_level
    result["uncertainty"] = budget(sheet, result, _sensitivities(result))
    result["warnings"] += _warnings(sheet, result)
    return result


def _sensitivities(result: Json) -> dict[str, list[Sensitivity]]:
    """A record is taken as one trial between the ends of its fitted line."""
    records = {f"series.{each['number'] - 1}": each for each in result["series"]}
    standpipe, found = permeameter.circle_diameter(result["standpipe_area"]), {}
    for each in result["determinations"]:
        if record := records.get(each["source"]):
            ends = record["points"]["time"][0], record["points"]["time"][-1]
            heads = [math.exp(record["intercept"] + record["slope"] * time) for time in ends]
            duration = ends[1] - ends[0]
        else:
            heads, duration = [each["head_start"], each["head_end"]], each["time"]
        to_start, to_end = head_sensitivities(*heads)
        found[each["source"]] = [
            Sensitivity("standpipe_diameter", 2 / standpipe),
            Sensitivity("head", to_start, "start"),
            Sensitivity("head", to_end, "end"),
            Sensitivity("time", -1 / duration),
        ]
    return found


def _record(index: int, series: Series, heads: np.ndarray, outlet: float) -> Json:
    times = series.times
    start = series.timeline.times[-1] - times[-1]
    left_out = [
        (time - start, series.head_at(row) - outlet)
        for time, row in series.timeline.excluded(series.readings)
        if series.head_at(row) > outlet
    ]
    return {
        "number": index + 1,
        "excluded": series.exclude,
        **straight_line(times, np.log(heads))._asdict(),
        "points": plotted(time=times, head=heads),
        "excluded_points": plotted(
            time=[time for time, _level in left_out], head=[level for _time, level in left_out]
        ),
    }


def _warnings(sheet: FallingHeadSheet, result: Json) -> Iterator[Json]:
    if len(result["determinations"]) < 3:
        yield FEWER_THAN_THREE_TRIALS()
    if (result["k20"] or result["k"]) > permeameter.FALLING_HEAD_HIGHEST_K:
        yield METHOD_UNSUITABLE()
    series = [each for each in sheet.series if not each.exclude]
    if any(each.timeline.crosses_midnight for each in series):
        yield CROSSES_MIDNIGHT()
    if any(each.adds_initial_point and each.timeline.starts_on_the_clock for each in series):
        yield START_TIME_UNCLEAR()


_STANDPIPE = ("standpipe_diameter", "standpipe_area", "standpipe_volume", "standpipe_drop")
_UNCERTAINTY = uncertainty_section("standpipe_diameter", "head")

KIND = Kind(
    name="falling_head",
    gives=shapes.FALLING_HEAD,
    label=_("Falling head"),
    summary=_("In the laboratory, for silts and clays."),
    method=_("Publication 188, section 1-3"),
    subject="sample",
    model=FallingHeadSheet,
    reduce=reduce,
    doubts=doubts,
    sections=(
        Section(
            _("Specimen"),
            ("tested_on", "length", "diameter", "area"),
            hint=_("Give the diameter or the area."),
        ),
        Section(
            _("Standpipe"),
            (*_STANDPIPE, "outlet_level"),
            hint=_("Give its diameter, its area, or the volume collected over a measured drop."),
        ),
        Section(
            _("Trials"),
            ("trials",),
            hint=_("Heads are measured above the outlet, unless its level on the scale is given."),
        ),
        Section(
            _("Running records"),
            ("series",),
            hint=_("Each record counts as one trial. Drops need the initial head."),
        ),
        STATE_SECTION,
        SOIL_SECTION,
        _UNCERTAINTY,
        laboratory.CLOSING_SECTION,
    ),
    apparatus=(
        "length",
        "diameter",
        "area",
        *_STANDPIPE,
        "outlet_level",
        "water_used",
        "reference_temperature",
        *_UNCERTAINTY.fields,
    ),
    instruments=("permeameter", "standpipe", "timer", "thermometer"),
    blocking=("temperature_missing",),
)
