"""Warnings about where a pumping test's wells stand, and about how its times were typed."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from ....compute import pumping
from ...cautions import Caution, Doubt
from ...parts import counted
from ...results import ResultWarning
from ...timeline import CROSSES_MIDNIGHT
from .sheet import PumpingSheet

WELL_TOO_CLOSE = Caution(
    "well_too_close",
    _("Within ten diameters of the pumped well, where flow is not horizontal: %(rows)s."),
    terms={"wells": _("Well")},
)
START_TIME_UNCLEAR = Doubt(
    "start_time_unclear",
    _("The times look like times of day, but were taken as the time since pumping began."),
    variant="pumping",
    advice=_("If they are times of day, enter the time at which the pump started."),
)
ALREADY_ELAPSED = Caution(
    "times_already_elapsed",
    _(
        "The times already count from the start of pumping, so the pump's starting time is not "
        "used."
    ),
)


def pumping_warnings(sheet: PumpingSheet) -> Iterator[ResultWarning]:
    wells = counted(sheet.wells)
    closest = pumping.CLOSEST_IN_DIAMETERS * 2 * (sheet.well_radius or 0) * (1 - 1e-9)
    close = [f"wells.{index}" for index, well in wells if well.distance < closest]
    if close and sheet.method != "theis_recovery":  # which is often read in the pumped well
        yield WELL_TOO_CLOSE(rows=close)
    timelines = [well.timeline for _index, well in wells if well.timeline.rows]
    if any(timeline.crosses_midnight for timeline in timelines):
        yield CROSSES_MIDNIGHT()
    if sheet.pump_started is None and any(timeline.starts_on_the_clock for timeline in timelines):
        yield START_TIME_UNCLEAR(marks=["pump_started"])
    if (
        sheet.pump_started
        and timelines
        and not any(sheet.counts_from_the_pump(well) for _index, well in wells)
    ):
        yield ALREADY_ELAPSED()
