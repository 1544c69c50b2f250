"""The fields of a pumping test."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Annotated

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute.pumping_rates import Schedule
from ...fields import Choice, Quantity, RecordTime
from ...in_the_field.sheet import WindowedSheet
from ...parts import Rows, counted, fields_of, needed, unused, unused_fields
from ...problems import Problem
from ...timeline import Timeline
from ...typed.quantities import DAY, ClockTime, Moment
from ...typed.units import FLOW, LENGTH, TIME
from .rates import Rate, check_rates, elapsed
from .wells import TRANSIENT, Well
from .wells import Reading as Reading  # released under this module's name

AQUIFERS = {"confined": _("Confined"), "unconfined": _("Unconfined")}
METHODS = {
    "theis": _("Theis"),
    "cooper_jacob": _("Cooper–Jacob"),
    "hantush_jacob": _("Hantush–Jacob (leaky)"),
    "neuman": _("Neuman (delayed yield)"),
    "theis_recovery": _("Theis recovery"),
    "thiem": _("Thiem (steady)"),
    "single_well": _("Single well (Dupuit)"),
}
SINGLE_WELL = ("method", ("single_well",))
OBSERVED = ("method", (*TRANSIENT[1], "thiem"))
LONGEST_WAIT = 2 * 3600  # s from the pump's start to the first reading
_WINDOW = fields_of(WindowedSheet)


def _could_share_a_clock(timeline: Timeline, start: float) -> bool:
    """Whether undated times are written as the pump's start is, and are not a stopwatch's."""
    first = timeline.rows[0].time
    if isinstance(first, ClockTime):
        # 0:01:00 is a stopwatch's reading, unless the pump started shortly before midnight.
        wait = timeline.since(start)[0]
        return timeline.starts_on_the_clock or -LONGEST_WAIT / 2 <= wait <= LONGEST_WAIT
    if isinstance(start, Moment):
        return False
    if isinstance(start, ClockTime):
        # Beside a time of day, plain numbers are decimal hours only if they begin near it.
        return first >= 3600 and abs(first - start) <= LONGEST_WAIT / 2
    return timeline.times[-1] > start  # both are a logger's own count


class PumpingSheet(WindowedSheet):
    aquifer: Annotated[str, Choice(_("Aquifer"), AQUIFERS)]
    method: Annotated[str, Choice(_("Method"), METHODS)]
    rate: Annotated[
        float | None, Quantity(_("Pumping rate"), FLOW, "L/s", symbol="Q", low=1e-9, high=50)
    ] = None
    saturated_thickness: Annotated[
        float, Quantity(_("Saturated thickness"), LENGTH, "m", symbol="b", low=0.01, high=5000)
    ]
    well_radius: Annotated[
        float | None, Quantity(_("Pumped well's radius"), LENGTH, "m", low=0.005, high=50)
    ] = None
    well_drawdown: Annotated[
        float | None,
        Quantity(
            _("Drawdown in the pumped well"),
            LENGTH,
            "m",
            symbol="s",
            hint=_("Once the level is steady."),
            low=1e-3,
            high=1000,
            when=SINGLE_WELL,
        ),
    ] = None
    radius_of_influence: Annotated[
        float | None,
        Quantity(
            _("Assumed radius of influence"),
            LENGTH,
            "m",
            symbol="R",
            hint=_("k needs this and the well's radius."),
            low=0.01,
            high=1e5,
            when=SINGLE_WELL,
        ),
    ] = None
    pump_started: Annotated[
        float | None,
        RecordTime(
            _("Pump started at"),
            TIME,
            "h",
            hint=_("Needed if the readings are clock times or dates."),
            high=DAY,
            when=OBSERVED,
        ),
    ] = None
    static_head: Annotated[
        float | None,
        Quantity(
            _("Head at rest"),
            LENGTH,
            "m",
            hint=_("Only if wells give heads."),
            high=1e4,
            when=("aquifer", ("confined",)),
        ),
    ] = None
    wanted_drawdown: Annotated[
        float | None,
        Quantity(
            _("Wanted drawdown"),
            LENGTH,
            "m",
            hint=_("In the pumped well."),
            low=1e-3,
            high=1000,
            when=("method", ("thiem", "single_well")),
        ),
    ] = None
    wells: Annotated[list[Well], Rows(_("Observation wells"), _("Well"), when=OBSERVED)] = []
    rates: Annotated[list[Rate], Rows(_("Changes of rate"), _("Change"), when=TRANSIENT)] = []
    fit_from: Annotated[float | None, replace(_WINDOW["fit_from"], when=OBSERVED)] = None
    fit_to: Annotated[float | None, replace(_WINDOW["fit_to"], when=OBSERVED)] = None

    @property
    def is_confined(self) -> bool:
        return self.aquifer == "confined"

    @property
    def corrects_drawdowns(self) -> bool:
        """Neuman's solution has the water table in it, so it takes no correction of Jacob's."""
        return not self.is_confined and self.method != "neuman"

    @cached_property
    def schedule(self) -> Schedule:
        rates = [row.rate for _index, row in counted(self.rates)]
        settings = list(zip(self._rate_times(), rates, strict=True))
        if self.rate:
            return Schedule.of([(0.0, self.rate), *settings])
        return Schedule.of([(0.0, rates[0]), *settings[1:]])

    def _rate_times(self) -> list[float]:
        """8:00:00 is a time of day, unless the rates or the readings are a stopwatch's."""
        times = [row.time for _index, row in counted(self.rates)]
        from_zero = self.rate is None and times[:1] == [0]
        by_stopwatch = from_zero or any(
            isinstance(well.timeline.rows[0].time, ClockTime)
            and not self.counts_from_the_pump(well)
            for _index, well in counted(self.wells)
            if well.timeline.rows
        )
        has_clock = isinstance(self.pump_started, ClockTime | Moment)
        return elapsed(times, self.pump_started, has_clock and not by_stopwatch)

    def times_of(self, well: Well) -> np.ndarray:
        """Seconds since the pump started."""
        if self.pump_started is not None and self.counts_from_the_pump(well):
            return np.array(well.timeline.since(self.pump_started))
        return np.array(well.timeline.times, dtype=float)

    def counts_from_the_pump(self, well: Well) -> bool:
        """Whether its times are on the clock that `pump_started` was read from, not yet elapsed."""
        timeline, start = well.timeline, self.pump_started
        if start is None or not timeline.rows:
            return False
        if timeline.is_dated:
            return True
        if not _could_share_a_clock(timeline, start):
            return False
        since = np.array(timeline.since(start))
        return bool(since[-1] > 0) and well.rests_during(since < 0)

    def check(self) -> Iterator[Problem]:
        yield from unused_fields(self, self)
        yield from self._check_rates()
        if self.method == "neuman" and self.is_confined:
            yield Problem("aquifer", gettext("Neuman's method is for an unconfined aquifer."))
        if not self.is_confined:
            for name in ("well_drawdown", "wanted_drawdown"):
                if (getattr(self, name) or 0) > self.saturated_thickness:
                    yield Problem(name, gettext("This is more than the saturated thickness."))
        yield from (
            self._check_single_well() if self.method == "single_well" else self._check_wells()
        )

    def _check_days(self, rows: list[tuple[int, Rate]]) -> Iterator[Problem]:
        """A time of day that dated readings pass twice does not say when the rate changed."""
        wells = [well for _index, well in counted(self.wells) if well.timeline.is_dated]
        if not rows or not wells or not isinstance(self.pump_started, Moment):
            return
        last = max(well.timeline.times[-1] for well in wells) - self.pump_started
        for (place, row), time in zip(rows, self._rate_times(), strict=True):
            if isinstance(row.time, ClockTime) and 0 < time < last - DAY:
                message = gettext("The readings pass this time of day twice. Enter its date too.")
                yield Problem(f"rates.{place}.time", message)

    def _check_rates(self) -> Iterator[Problem]:
        rows = counted(self.rates) if self.method in TRANSIENT[1] else []
        if rows:
            problems = list(check_rates(rows, self._rate_times(), self.rate, self.pump_started))
        else:
            problems = [] if self.rate else [needed("rate")]
        yield from problems or self._check_days(rows)
        if not problems and self.method == "theis_recovery" and not self.schedule.stopped_at:
            message = gettext(
                "Add a last row with the time at which the pump stopped, and a rate of 0."
            )
            yield Problem("rates", message)

    def _check_single_well(self) -> Iterator[Problem]:
        if self.is_confined and self.static_head is not None:
            yield unused("static_head")
        if self.well_drawdown is None:
            message = gettext("Enter the steady drawdown in the pumped well.")
            yield Problem("well_drawdown", message, missing=True)
        if self.well_radius and self.radius_of_influence:
            if self.radius_of_influence <= self.well_radius * (1 + 1e-9):
                message = gettext("The radius of influence must be more than the well's radius.")
                yield Problem("radius_of_influence", message)
        elif self.wanted_drawdown is None:
            message = gettext(
                "Enter the well's radius and the radius of influence to find k, or a wanted "
                "drawdown to find its rate."
            )
            empty = "radius_of_influence" if self.well_radius else "well_radius"
            yield Problem(empty, message, missing=True)

    def _check_wells(self) -> Iterator[Problem]:
        yield from self.check_window()
        wells = counted(self.wells)
        if len(wells) < (2 if self.method == "thiem" else 1):
            message = gettext("Add a well. Thiem's method needs two or more.")
            yield Problem("wells", message, missing=True)
        for index, well in wells:
            yield from (
                problem._replace(path=f"wells.{index}.{problem.path}")
                for problem in self._check_well(well)
            )
        dated = [well for _index, well in wells if well.timeline.is_dated]
        if self.pump_started is not None and any(self.times_of(row)[-1] <= 0 for row in dated):
            yield Problem("pump_started", gettext("This is after a well's last reading."))
        if self.wanted_drawdown and not self.well_radius:
            yield needed("well_radius")
        by_head = {well.head is not None for _index, well in wells}
        needs_rest = len(by_head) > 1 or (self.wanted_drawdown and True in by_head)
        if self.method == "thiem" and self.is_confined and needs_rest and self.static_head is None:
            yield needed("static_head")

    def _check_well(self, well: Well) -> Iterator[Problem]:
        is_steady = well.drawdown is not None or well.head is not None
        if not well.timeline.rows and self.method != "thiem":
            yield Problem("readings", gettext("More readings are needed."), missing=True)
        elif not well.timeline.rows and not is_steady:
            yield needed("drawdown")
        if well.timeline.is_dated and self.pump_started is None:
            message = gettext("These readings have dates, so enter when the pump started.")
            yield Problem("readings", message)
        if well.distance < (self.well_radius or 0):
            yield Problem("distance", gettext("This lies inside the pumped well."))
        if self.is_confined:
            return
        too_much = gettext("This is more than the saturated thickness.")
        for name in ("drawdown", "head"):
            if (getattr(well, name) or 0) > self.saturated_thickness:
                yield Problem(name, too_much)
        for index in np.flatnonzero(well.drawdowns > self.saturated_thickness)[:20]:
            yield Problem(f"readings.{well.timeline.places[index]}.drawdown", too_much)
