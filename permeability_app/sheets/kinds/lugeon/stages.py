"""The pressure stages of a Lugeon test, and their readings."""

import re
from collections.abc import Iterator
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....language.letters import latin_digits
from ...fields import Flag, Quantity, Text
from ...parts import Aids, Derived, OneOf, Row, Rows, counted
from ...problems import Problem
from ...typed.units import PRESSURE, TIME, VOLUME

FLOW_COLUMN = Derived("flow", _("Flow"), "Q", "L/min")
CARRY_METER = ("meter_start", "meter_end")
GAUGE_COLUMNS = ("pressure_start pressure_end", _("Pressures at each reading"))
_CLOCK = re.compile(r"([01]?\d|2[0-3])[:.٫]?([0-5]\d)")


def minute_of_day(clock: str | None) -> int | None:
    """A stage's clock time is free text. None, unless it is like 8:20, 8.20 or 0820."""
    parts = _CLOCK.fullmatch(latin_digits(clock or ""))
    return int(parts[1]) * 60 + int(parts[2]) if parts else None


class Reading(Row):
    duration: Annotated[float, Quantity(_("Duration"), TIME, "min", low=1, high=86400)]
    meter_start: Annotated[float | None, Quantity(_("Meter at start"), VOLUME, "L", high=1e7)] = (
        None
    )
    meter_end: Annotated[float | None, Quantity(_("Meter at end"), VOLUME, "L", high=1e7)] = None
    volume: Annotated[float | None, Quantity(_("Volume"), VOLUME, "L", high=1000)] = None
    pressure_start: Annotated[
        float | None, Quantity(_("Initial pressure"), PRESSURE, "bar", high=3e7)
    ] = None
    pressure_end: Annotated[
        float | None, Quantity(_("Final pressure"), PRESSURE, "bar", high=3e7)
    ] = None

    alternatives = (
        OneOf(
            _("Water taken by"),
            ((_("Meter readings"), ("meter_start", "meter_end")), (_("Volume"), ("volume",))),
        ),
    )

    @property
    def taken(self) -> float:
        if self.meter_start is None or self.meter_end is None:
            return self.volume or 0.0
        return round(self.meter_end - self.meter_start, 9)

    @property
    def flow(self) -> float:
        return self.taken / self.duration


class Stage(Row):
    pressure: Annotated[float, Quantity(_("Gauge pressure"), PRESSURE, "bar", high=3e7)]
    required_pressure: Annotated[
        float | None, Quantity(_("Required pressure"), PRESSURE, "bar", high=3e7)
    ] = None
    started_at: Annotated[str | None, Text(_("Clock time"), longest=12)] = None
    pump_limit_reached: Annotated[bool, Flag(_("Pump at its limit"))] = False
    backflow: Annotated[bool, Flag(_("Water flowed back"))] = False
    readings: Annotated[
        list[Reading],
        Rows(
            _("Readings"),
            _("Reading"),
            derived=(FLOW_COLUMN,),
            stopwatch=("duration", "interval"),
            aids=Aids(repeat=("duration", "5 min"), carry=CARRY_METER, steady=True),
            optional=GAUGE_COLUMNS,
        ),
    ] = []

    @property
    def last_readings(self) -> list[Reading]:
        return [reading for _index, reading in counted(self.readings)[-2:]]

    def water_taken(self, reading: Reading) -> float:
        """Negative if it came back. A meter shows that itself, but a measured volume cannot."""
        return -reading.volume if self.backflow and reading.volume else reading.taken

    def check(self) -> Iterator[Problem]:
        taken = [self.water_taken(reading) for _index, reading in counted(self.readings)]
        if self.backflow and taken and min(taken) > 0:
            message = gettext(
                "The meter shows water going in at every reading of this stage. Clear this tick, "
                "or enter the water that came back as a volume."
            )
            yield Problem("backflow", message)
        for index, reading in [] if self.backflow else counted(self.readings):
            if reading.taken < 0:
                message = gettext(
                    "The meter runs backwards here. Correct it, or tick “Water flowed back” if "
                    "water came back out of the hole in this stage."
                )
                yield Problem(f"readings.{index}.meter_end", message)
