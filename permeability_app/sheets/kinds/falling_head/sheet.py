"""The fields of a falling-head test (Publication 188, 1-3)."""

import math
from collections.abc import Iterator
from functools import cached_property
from statistics import fmean
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ....compute import permeameter
from ...conversions import LoggerConversion
from ...fields import Quantity
from ...laboratory import reduction as laboratory
from ...laboratory.running_record import READINGS, RunningRecord
from ...laboratory.specimen import check_area
from ...laboratory.uncertainty import StandpipeUncertainty
from ...parts import Derived, OneOf, Row, Rows, counted, fields_of, needed
from ...problems import Json, Problem
from ...timeline import Elapsed
from ...typed.units import AREA, LENGTH, VOLUME

LEAST_HEAD = 1e-5
# A logger flickers and an eye misjudges a meniscus. A larger rise is a slip or a refill.
LARGEST_RISE = 0.01
DROP = Derived("drop", _("Drop so far"), "Δh", "cm", "trimmed")  # the column of Appendix 1


def _head(label: StrOrPromise, symbol: str) -> Quantity:
    return Quantity(label, LENGTH, "cm", symbol=symbol, low=LEAST_HEAD, high=1000)


def _above_outlet(heads: dict[str, float | None], sheet: Json) -> dict[Derived, float]:
    """Heads on the scale, by symbol, as the heads that the calculation uses."""
    outlet = fields_of(FallingHeadSheet)["outlet_level"].read_if_sound(sheet.get("outlet_level"))
    label = gettext("Head above the outlet")
    return {
        Derived(symbol, label, f"{symbol}\u00a0−\u00a0h_out", "cm", "trimmed"): round(
            head - outlet, 9
        )
        for symbol, head in heads.items()
        if outlet and head is not None
    }


class Trial(Row):
    head_start: Annotated[float, _head(_("Head at start"), "h_0")]
    head_end: Annotated[float, _head(_("Head at end"), "h_1")]
    time: laboratory.Duration
    temperature: laboratory.Temperature = None

    def check(self) -> Iterator[Problem]:
        if self.head_end > self.head_start * (1 - 1e-9):
            yield Problem("head_end", gettext("The head must fall: this must be below the start."))

    @classmethod
    def worked_values(cls, row: Json, holder: Json, sheet: Json) -> dict[Derived, float]:
        fields = {name: fields_of(cls)[name] for name in ("head_start", "head_end")}
        heads = {field.symbol: field.read_if_sound(row.get(name)) for name, field in fields.items()}
        return _above_outlet(heads, sheet)


class Reading(Row):
    time: Elapsed
    head: Annotated[float | None, _head(_("Head"), "h")] = None
    drop: Annotated[
        float | None, Quantity(_("Drop so far"), LENGTH, "cm", symbol="Δh", high=1000)
    ] = None
    temperature: laboratory.Temperature = None

    alternatives = (
        OneOf(_("Level read as"), ((_("Head"), ("head",)), (_("Drop so far"), ("drop",)))),
    )

    @classmethod
    def worked_values(cls, row: Json, holder: Json, sheet: Json) -> dict[Derived, float]:
        head, drop = (
            fields_of(cls)[name].read_if_sound(row.get(name)) for name in ("head", "drop")
        )
        initial = fields_of(Series)["initial_head"].read_if_sound(holder.get("initial_head"))
        if head is None and initial and drop is not None:
            head = initial - drop
        worked = _above_outlet({"h": head}, sheet)
        if drop is None and head is not None and (start := initial or cls._first_head(holder)):
            worked[DROP] = round(start - head, 9)
        return worked

    @classmethod
    def _first_head(cls, record: Json) -> float | None:
        first: Json = next((row for row in record["readings"] if not row.get("exclude")), {})
        return fields_of(cls)["head"].read_if_sound(first.get("head"))


class Series(RunningRecord):
    temperature: laboratory.Temperature = None
    initial_head: Annotated[float | None, _head(_("Initial head"), "h_0")] = None
    readings: Annotated[list[Reading], READINGS] = []
    conversion: LoggerConversion = None

    @property
    def times(self) -> list[float]:
        return [0.0, *self.timeline.times] if self.adds_initial_point else self.timeline.elapsed

    @cached_property
    def points(self) -> tuple[list[float], list[float]]:
        """The times and the heads as read on the scale, the initial head among them."""
        heads = [self.head_at(row) for row in self.timeline.rows]
        if self.initial_head and self.adds_initial_point:
            heads.insert(0, self.initial_head)
        return self.times, heads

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
        if timeline.is_dated and not timeline.is_mixed and self.adds_initial_point:
            message = gettext("Start with a reading at the initial head, with its date and time.")
            yield Problem(f"readings.{timeline.places[0]}.time", message)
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
                if name == "drop":
                    message += " " + gettext("Each drop is the total since the initial head.")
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


class Collection(Row):
    """The water that leaves the specimen while the level falls between two marks."""

    volume: Annotated[float, Quantity(_("Volume"), VOLUME, "cm3", symbol="V", low=1e-9, high=1)]
    drop: Annotated[float, Quantity(_("Drop"), LENGTH, "cm", symbol="Δh", low=1e-3, high=100)]

    @property
    def area(self) -> float:
        return self.volume / self.drop


class FallingHeadSheet(StandpipeUncertainty, laboratory.LaboratorySheet):
    standpipe_diameter: StandpipeDiameter = None
    standpipe_area: StandpipeArea = None
    standpipe_volume: Annotated[
        float | None, Quantity(_("Volume collected"), VOLUME, "cm3", low=1e-9, high=1)
    ] = None
    standpipe_drop: Annotated[
        float | None, Quantity(_("Over a drop of"), LENGTH, "cm", low=1e-3, high=100)
    ] = None
    standpipe_volumes: Annotated[
        list[Collection],
        Rows(
            _("Standpipe calibration"),
            _("Measurement"),
            derived=(Derived("area", _("Standpipe area"), "a", "cm2", "trimmed"),),
        ),
    ] = []
    outlet_level: Annotated[
        float | None,
        Quantity(
            _("Outlet level"),
            LENGTH,
            "cm",
            symbol="h_out",
            hint=_("On the scale, if it is not at zero."),
            low=-10,
            high=10,
        ),
    ] = None
    trials: Annotated[
        list[Trial],
        Rows(_("Trials"), _("Trial"), derived=laboratory.K_COLUMNS, stopwatch=("time", "interval")),
    ] = []
    series: Annotated[
        list[Series], Rows(_("Running records"), _("Record"), derived=laboratory.K_COLUMNS)
    ] = []

    @property
    def collected_areas(self) -> dict[str, float]:
        rows = counted(self.standpipe_volumes)
        return {f"standpipe_volumes.{index}": row.area for index, row in rows}

    @property
    def standpipe(self) -> float:
        if areas := self.collected_areas:
            return fmean(areas.values())
        if self.standpipe_volume and self.standpipe_drop:
            return self.standpipe_volume / self.standpipe_drop
        return self.standpipe_area or permeameter.circle_area(self.standpipe_diameter or 0)

    @property
    def outlet(self) -> float:
        return self.outlet_level or 0.0

    def _below_the_outlet(self) -> Iterator[str]:
        lowest = self.outlet + LEAST_HEAD
        for index, trial in counted(self.trials):
            if trial.head_end < lowest:
                yield f"trials.{index}.head_end"
        for index, series in counted(self.series):
            for place, row in counted(series.readings):
                if series.head_at(row) < lowest:
                    yield f"series.{index}.readings.{place}.{'head' if row.head else 'drop'}"

    def check(self) -> Iterator[Problem]:
        yield from super().check()
        for path in self._below_the_outlet() if self.outlet > 0 else ():
            yield Problem(path, gettext("This head is not above the outlet's level."))
        yield from self._check_standpipe()

    def _check_standpipe(self) -> Iterator[Problem]:
        measured = self.standpipe_diameter or self.standpipe_area
        collected_once = self.standpipe_volume or self.standpipe_drop
        twice = gettext("This is also given another way. Keep only one.")
        if self.collected_areas:
            if measured or collected_once:
                yield Problem("standpipe_volumes", twice)
        elif measured and collected_once:
            yield Problem("standpipe_volume" if self.standpipe_volume else "standpipe_drop", twice)
        elif measured:
            yield from check_area("standpipe_area", self.standpipe_area, self.standpipe_diameter)
        elif not self.standpipe_volume:
            yield needed("standpipe_volume" if self.standpipe_drop else "standpipe_diameter")
        elif not self.standpipe_drop:
            yield needed("standpipe_drop")
