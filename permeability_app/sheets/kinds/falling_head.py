"""The falling-head test (Publication 188, 1-3)."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Annotated

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ...compute import permeameter
from ...compute.fitting import straight_line
from ...compute.uncertainty import head_sensitivities
from ..cautions import Caution
from ..fields import Quantity
from ..kind import Kind, Section
from ..parts import OneOf, Row, Rows, needed, readable
from ..problems import Json, Problem, refusal
from ..timeline import CROSSES_MIDNIGHT, Elapsed, Timeline, plotted
from ..typed.units import AREA, LENGTH, VOLUME
from . import laboratory, shapes
from .specimen import SOIL_SECTION, STATE_SECTION, check_area
from .uncertainty import Sensitivity, StandpipeUncertainty, budget, uncertainty_section

LEAST_HEAD = 1e-5
# A logger flickers and an eye misjudges a meniscus. A larger rise is a slip or a refill.
LARGEST_RISE = 0.01

FEWER_THAN_THREE_TRIALS = Caution(
    "fewer_than_three_trials", _("The standard asks for the test to be run at least three times.")
)
METHOD_UNSUITABLE = Caution(
    "method_unsuitable",
    _("This soil is too open for a falling-head test. A constant-head test suits it better."),
    variant="falling_head",
)
START_TIME_UNCLEAR = Caution(
    "start_time_unclear",
    _(
        "Times were read as time since the initial head. If they are times of day, "
        "add a first reading with the start time and no drop."
    ),
)


def _head(label: StrOrPromise, symbol: str) -> Quantity:
    return Quantity(label, LENGTH, "cm", symbol=symbol, low=LEAST_HEAD, high=1000)


class Trial(Row):
    head_start: Annotated[float, _head(_("Head at start"), "h_0")]
    head_end: Annotated[float, _head(_("Head at end"), "h_1")]
    time: laboratory.Duration
    temperature: laboratory.Temperature = None

    def check(self) -> Iterator[Problem]:
        if self.head_end > self.head_start * (1 - 1e-9):
            yield Problem("head_end", gettext("The head must fall: this must be below the start."))


class Reading(Row):
    time: Elapsed
    head: Annotated[float | None, _head(_("Head"), "h")] = None
    drop: Annotated[
        float | None, Quantity(_("Drop so far"), LENGTH, "cm", symbol="Δh", high=1000)
    ] = None

    alternatives = (
        OneOf(_("Level read as"), ((_("Head"), ("head",)), (_("Drop so far"), ("drop",)))),
    )


class Series(Row):
    temperature: laboratory.Temperature = None
    initial_head: Annotated[float | None, _head(_("Initial head"), "h_0")] = None
    readings: Annotated[
        list[Reading], Rows(_("Readings"), _("Reading"), stopwatch=("time", "elapsed"))
    ] = []

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline.of(self.readings)

    def head_at(self, reading: Reading) -> float:
        return reading.head or (self.initial_head or 0) - (reading.drop or 0)

    @property
    def adds_initial_point(self) -> bool:
        """The initial head is the point at t = 0, unless the first reading is that point."""
        if not self.initial_head or not self.timeline.rows or self.timeline.times[0] == 0:
            return False
        starts_there = math.isclose(self.head_at(self.timeline.rows[0]), self.initial_head)
        return not (starts_there and self.timeline.starts_on_the_clock)

    def check(self) -> Iterator[Problem]:
        timeline = self.timeline
        if self.initial_head is None and any(row.drop is not None for row in timeline.rows):
            yield needed("initial_head")
            return
        yield from timeline.check(least=1 if self.adds_initial_point else 2)
        before = self.initial_head or math.inf
        for place, row in zip(timeline.places, timeline.rows, strict=True):
            head, name = self.head_at(row), "head" if row.head else "drop"
            if head < LEAST_HEAD:
                message = gettext("The drop must be less than the initial head.")
                yield Problem(f"readings.{place}.drop", message)
                continue
            if head > before * (1 + LARGEST_RISE) + 1e-3:
                message = gettext("The head rises here. After a refill, start a new record.")
                yield Problem(f"readings.{place}.{name}", message)
            elif (
                row.time == 0 == timeline.times[0]
                and self.initial_head
                and not math.isclose(head, self.initial_head)
            ):
                message = gettext("At time zero this must agree with the initial head.")
                yield Problem(f"readings.{place}.{name}", message)
            before = head


StandpipeDiameter = Annotated[
    float | None, Quantity(_("Standpipe diameter"), LENGTH, "mm", symbol="d", low=1e-4, high=1)
]
StandpipeArea = Annotated[
    float | None, Quantity(_("Standpipe area"), AREA, "cm2", symbol="a", low=1e-8, high=1)
]


class FallingHeadSheet(StandpipeUncertainty, laboratory.LaboratorySheet):
    standpipe_diameter: StandpipeDiameter = None
    standpipe_area: StandpipeArea = None
    standpipe_volume: Annotated[
        float | None, Quantity(_("Volume collected"), VOLUME, "cm3", low=1e-9, high=1)
    ] = None
    standpipe_drop: Annotated[
        float | None, Quantity(_("Over a drop of"), LENGTH, "cm", low=1e-3, high=100)
    ] = None
    trials: Annotated[
        list[Trial],
        Rows(_("Trials"), _("Trial"), derived=laboratory.K_COLUMNS, stopwatch=("time", "interval")),
    ] = []
    series: Annotated[
        list[Series], Rows(_("Running records"), _("Record"), derived=laboratory.K_COLUMNS)
    ] = []

    @property
    def standpipe(self) -> float:
        if self.standpipe_volume and self.standpipe_drop:
            return self.standpipe_volume / self.standpipe_drop
        return self.standpipe_area or permeameter.circle_area(self.standpipe_diameter or 0)

    def check(self) -> Iterator[Problem]:
        yield from super().check()
        measured = self.standpipe_diameter or self.standpipe_area
        if measured and (self.standpipe_volume or self.standpipe_drop):
            message = gettext("This is also given another way. Keep only one.")
            yield Problem(
                "standpipe_volume" if self.standpipe_volume else "standpipe_drop", message
            )
        elif measured:
            yield from check_area("standpipe_area", self.standpipe_area, self.standpipe_diameter)
        elif not self.standpipe_volume:
            yield needed("standpipe_volume" if self.standpipe_drop else "standpipe_diameter")
        elif not self.standpipe_drop:
            yield needed("standpipe_drop")


def reduce(sheet: FallingHeadSheet) -> Json:
    def determine(source: str, row: Trial | Series, decay: float) -> Json:
        k = permeameter.falling_head_k(sheet.standpipe, sheet.length, sheet.cross_section, decay)
        return {**laboratory.determination(source, row, k, row.temperature), "decay": decay}

    determinations = [
        {
            **determine(
                f"trials.{index}", trial, math.log(trial.head_start / trial.head_end) / trial.time
            ),
            "head_start": trial.head_start,
            "head_end": trial.head_end,
            "time": float(trial.time),
        }
        for index, trial in readable(sheet.trials)
    ]
    records = []
    for index, series in readable(sheet.series):
        records.append(record := _record(index, series))
        if record["slope"] < 0:
            determinations.append(determine(f"series.{index}", series, -record["slope"]))
        elif not series.exclude:
            message = gettext("The head has not fallen. Run the test for longer.")
            raise refusal(f"series.{index}.readings", message)
    result = laboratory.summarise(sheet, determinations, records)
    result["standpipe_area"] = sheet.standpipe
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


def _record(index: int, series: Series) -> Json:
    times = list(series.timeline.times)
    heads = [series.head_at(row) for row in series.timeline.rows]
    if series.initial_head and series.adds_initial_point:
        times, heads = [0.0, *times], [series.initial_head, *heads]
    start = times[0] if series.timeline.starts_on_the_clock else 0.0
    times = [time - start for time in times]
    left_out = [
        (time - start, series.head_at(row))
        for time, row in series.timeline.excluded(series.readings)
        if series.head_at(row) > 0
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
    sections=(
        Section(
            _("Specimen"),
            ("tested_on", "length", "diameter", "area"),
            hint=_("Give the diameter or the area."),
        ),
        Section(
            _("Standpipe"),
            _STANDPIPE,
            hint=_("Give its diameter, its area, or the volume collected over a measured drop."),
        ),
        Section(_("Trials"), ("trials",), hint=_("Heads are measured above the outlet's level.")),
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
        "water_used",
        "reference_temperature",
        *_UNCERTAINTY.fields,
    ),
    instruments=("permeameter", "standpipe", "timer", "thermometer"),
    blocking=("temperature_missing",),
)
