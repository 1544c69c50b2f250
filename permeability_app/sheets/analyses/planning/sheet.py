"""What is typed to plan a laboratory test."""

from collections.abc import Iterator
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ...fields import Quantity
from ...kinds.falling_head.sheet import StandpipeArea, StandpipeDiameter
from ...laboratory.specimen import LENGTH_FIELD, Area, Diameter
from ...parts import Sheet
from ...problems import Problem
from ...timeline import YEAR
from ...typed.units import FLOW, LENGTH, TIME
from ..common import Reports, permeability


def _head(label: StrOrPromise, symbol: str) -> Quantity:
    return Quantity(label, LENGTH, "cm", symbol=symbol, low=1e-3, high=1000)


class PlanSheet(Sheet):
    k: Annotated[float, permeability(_("Expected permeability"))]
    reports: Reports = None
    length: Annotated[float, LENGTH_FIELD]
    diameter: Diameter = None
    area: Area = None
    head_start: Annotated[float | None, _head(_("Head at start"), "h_0")] = None
    head_end: Annotated[float | None, _head(_("Head at end"), "h_1")] = None
    standpipe_diameter: StandpipeDiameter = None
    standpipe_area: StandpipeArea = None
    time: Annotated[
        float | None,
        Quantity(
            _("Time from the start"),
            TIME,
            "min",
            symbol="t",
            hint=_("To find the head at that time."),
            low=0.01,
            high=YEAR,
        ),
    ] = None
    flow: Annotated[
        float | None, Quantity(_("Wanted flow"), FLOW, "mL/min", symbol="Q", low=1e-15, high=1)
    ] = None

    def check(self) -> Iterator[Problem]:
        if not (self.diameter or self.area):
            message = gettext("Enter the specimen's diameter or its area.")
            yield Problem("diameter", message, missing=True)
        for diameter, area in (("diameter", "area"), ("standpipe_diameter", "standpipe_area")):
            if getattr(self, diameter) and getattr(self, area):
                yield Problem(area, gettext("Enter the diameter or the area, but not both."))
        standpipe = self.standpipe_diameter or self.standpipe_area
        if self.head_start or self.head_end or self.time or standpipe:
            yield from self._check_fall(has_standpipe=bool(standpipe))
        elif not self.flow:
            message = gettext(
                "Enter the heads at the start and the end of a fall, or the flow that you want "
                "under a constant head."
            )
            yield Problem("head_start", message, missing=True)

    def _check_fall(self, has_standpipe: bool) -> Iterator[Problem]:
        if not self.head_start:
            message = gettext("Enter the head at the start of the fall.")
            yield Problem("head_start", message, missing=True)
        elif self.head_end:
            if self.head_end > self.head_start * (1 - 1e-9):
                message = gettext("The head must fall: this must be below the start.")
                yield Problem("head_end", message)
        elif not (self.time and has_standpipe):
            message = gettext("Enter the head at the end of the fall, or a standpipe and a time.")
            yield Problem("head_end", message, missing=True)
