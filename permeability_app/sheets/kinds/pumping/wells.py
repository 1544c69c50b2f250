"""The fields of an observation well."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Annotated

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...conversions import LoggerConversion
from ...fields import Quantity, Text
from ...parts import Row, Rows
from ...problems import Problem
from ...timeline import READING_TIME, Timeline
from ...typed.units import LENGTH

STEADY = ("method", ("thiem",))
TRANSIENT = ("method", ("theis", "cooper_jacob", "hantush_jacob", "neuman", "theis_recovery"))


class Reading(Row):
    time: Annotated[float, replace(READING_TIME, counts_from="pump_started")]
    # A little below zero is a logger's noise.
    drawdown: Annotated[
        float, Quantity(_("Drawdown"), LENGTH, "m", symbol="s", low=-1000, high=1000)
    ]


class Well(Row):
    name: Annotated[str | None, Text(_("Name"), longest=40)] = None
    distance: Annotated[float, Quantity(_("Distance"), LENGTH, "m", symbol="r", low=0.01, high=1e5)]
    drawdown: Annotated[
        float | None,
        Quantity(_("Steady drawdown"), LENGTH, "m", symbol="s", high=1000, when=STEADY),
    ] = None
    head: Annotated[
        float | None,
        Quantity(
            _("Or its head"),
            LENGTH,
            "m",
            symbol="h",
            hint=_("Above the aquifer's base."),
            high=1e4,
            when=STEADY,
        ),
    ] = None
    readings: Annotated[
        list[Reading],
        Rows(_("Readings"), _("Reading"), stopwatch=("time", "elapsed"), when=TRANSIENT),
    ] = []
    conversion: LoggerConversion = None

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline.of(self.readings)

    @cached_property
    def drawdowns(self) -> np.ndarray:
        return np.array([row.drawdown for row in self.timeline.rows])

    def rests_during(self, readings: np.ndarray) -> bool:
        """Whether the water had not yet begun to fall at these readings."""
        levels = self.drawdowns[readings]
        return len(levels) < 2 or bool(np.ptp(levels) <= 0.05 * np.ptp(self.drawdowns))

    def check(self) -> Iterator[Problem]:
        yield from self.timeline.check(least=0)
        if self.drawdown is not None and self.head is not None:
            yield Problem("head", gettext("This is also given another way. Keep only one."))
        if self.timeline.rows and self.drawdowns.mean() < -0.01:
            message = gettext("Drawdown is positive when the water falls. Change these signs.")
            yield Problem("readings", message)
