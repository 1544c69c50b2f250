"""Observation wells as the checks see them, and the doubt about two that are out of order."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import pumping
from ....compute.pumping_rates import INSTANT
from ....compute.well_search import Readings
from ...cautions import Doubt
from ...doubts.cells import (
    typed_at,
)
from ...doubts.mends import setting
from ...doubts.records import Record
from ...parts import counted
from ...results import ResultWarning
from ...typed.units import LENGTH
from .sheet import PumpingSheet, Well

WELLS = {"wells": _("Well")}

WELLS_SWAPPED = Doubt(
    "wells_out_of_order",
    _("%(far)s is farther from the pump than %(near)s, but is drawn down more."),
    terms=WELLS,
    causes=_("Their distances may have been swapped, or they may tap different layers."),
    advice=_("Check each well's distance against the site plan."),
)


class WellReadings(NamedTuple):
    """One well's readings in the window of the fit."""

    record: Record
    well: Well
    drawdowns: np.ndarray

    def to_fit(self, after: float = 0) -> Readings:
        kept = self.record.times >= after
        times = self.record.times[kept]
        return Readings(self.well.distance, times, self.drawdowns[kept], np.ones(len(times)))


def swapped(sheet: PumpingSheet, near: str, far: str) -> ResultWarning:
    paths = [f"{near}.distance", f"{far}.distance"]
    values = dict(zip(paths, (typed_at(sheet, path) for path in reversed(paths)), strict=True))
    mend = setting(gettext("Swap the two distances"), values)
    return WELLS_SWAPPED(near=near, far=far, marks=paths, mends=[mend])


def in_the_fit(sheet: PumpingSheet, drawdowns: np.ndarray) -> np.ndarray:
    """Drawdowns as the fit takes them: in an unconfined aquifer, with Jacob's correction."""
    if not sheet.corrects_drawdowns:
        return drawdowns
    return pumping.jacob_corrected(drawdowns, sheet.saturated_thickness)


def fitted_span(sheet: PumpingSheet) -> tuple[float, float]:
    """The window, of which the recovery method takes only what follows the stop."""
    first, last = sheet.window
    if sheet.method == "theis_recovery":
        first = max(first, (sheet.schedule.stopped_at or 0) + 2 * INSTANT)
    return first, last


def in_window(sheet: PumpingSheet, first: float, last: float) -> Iterator[WellReadings]:
    for index, well in counted(sheet.wells):
        times, places = sheet.times_of(well), np.array(well.timeline.places)
        used = (times > 1e-6) & (times >= first) & (times <= last)
        if used.any():
            rows = f"wells.{index}.readings"
            record = Record(sheet, rows, well.timeline, places, times, ("drawdown",), LENGTH)
            yield WellReadings(record[used], well, in_the_fit(sheet, well.drawdowns[used]))
