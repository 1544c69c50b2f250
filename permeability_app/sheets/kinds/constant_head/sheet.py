"""The fields of a constant-head test (Publication 188, 1-2)."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import water
from ...conversions import LoggerConversion
from ...fields import Choice, Quantity
from ...laboratory import reduction as laboratory
from ...laboratory.running_record import READINGS, RunningRecord
from ...laboratory.uncertainty import Gauge, Meter
from ...parts import Derived, OneOf, Row, Rows, fields_of, needed
from ...problems import Json, Problem
from ...timeline import Elapsed
from ...typed.units import LENGTH, MASS, PRESSURE, VOLUME

PHASES = {"after_saturation": _("After saturation"), "before_saturation": _("Before saturation")}

Head = Annotated[float | None, Quantity(_("Head"), LENGTH, "cm", symbol="h", low=1e-5, high=1000)]


class Trial(Row):
    head: Head = None
    manometer_upper: Annotated[
        float | None, Quantity(_("Upper manometer"), LENGTH, "cm", symbol="h_1", low=-100, high=100)
    ] = None
    manometer_lower: Annotated[
        float | None, Quantity(_("Lower manometer"), LENGTH, "cm", symbol="h_2", low=-100, high=100)
    ] = None
    pressure: Annotated[
        float | None,
        Quantity(_("Pressure difference"), PRESSURE, "kPa", symbol="Δp", low=0.1, high=1e7),
    ] = None
    volume: Annotated[
        float | None, Quantity(_("Volume"), VOLUME, "cm3", symbol="V", low=1e-12, high=10)
    ] = None
    mass: Annotated[
        float | None, Quantity(_("Mass of water"), MASS, "g", symbol="m", low=1e-9, high=1e4)
    ] = None
    time: laboratory.Duration
    temperature: laboratory.Temperature = None

    alternatives = (
        OneOf(
            _("Head from"),
            (
                (_("Head"), ("head",)),
                (_("Two manometers"), ("manometer_upper", "manometer_lower")),
                (_("Pressure difference"), ("pressure",)),
            ),
        ),
        OneOf(_("Outflow by"), ((_("Volume"), ("volume",)), (_("Mass of water"), ("mass",)))),
    )

    @property
    def head_lost(self) -> float:
        if self.manometer_upper is not None and self.manometer_lower is not None:
            return self.manometer_upper - self.manometer_lower
        return self.head or water.pressure_head(self.pressure or 0)

    @property
    def outflow(self) -> float:
        density = water.density(self.temperature or water.STANDARD_TEMPERATURE)
        return self.volume or (self.mass or 0) / density

    def check(self) -> Iterator[Problem]:
        if self.head_lost < 1e-6:
            yield Problem("manometer_lower", gettext("This must be below the upper manometer."))

    @classmethod
    def worked_values(cls, row: Json, holder: Json, sheet: Json) -> dict[Derived, float]:
        upper, lower = (
            fields_of(cls)[name].read_if_sound(row.get(name))
            for name in ("manometer_upper", "manometer_lower")
        )
        if upper is None or lower is None:
            return {}
        return {Derived("head", _("Head"), "h", "cm", "trimmed"): round(upper - lower, 9)}


class Reading(Row):
    time: Elapsed
    volume: Annotated[float, Quantity(_("Volume so far"), VOLUME, "L", symbol="V", high=1000)]
    temperature: laboratory.Temperature = None


class Series(RunningRecord):
    phase: Annotated[str, Choice(_("Phase"), PHASES)]
    head: Head = None
    temperature: laboratory.Temperature = None
    readings: Annotated[list[Reading], READINGS] = []
    conversion: LoggerConversion = None

    @property
    def saturated(self) -> bool:
        return self.phase == "after_saturation"

    def check(self) -> Iterator[Problem]:
        rows = self.timeline.rows
        if self.saturated and self.head is None:
            yield needed("head")
        yield from self.timeline.check(least=2 if self.saturated else 1)
        for place, (before, row) in zip(self.timeline.places[1:], pairwise(rows), strict=True):
            # A logger's balance flickers, so only a fall that is not noise is refused.
            if before.volume - row.volume > 0.002 * rows[-1].volume:
                message = gettext("The volume is a running total, so it cannot fall.")
                yield Problem(f"readings.{place}.volume", message)
        if self.saturated and len(rows) > 1 and rows[-1].volume - rows[0].volume < 1e-12:
            yield Problem("readings", gettext("No water has passed. Run the test for longer."))


class ConstantHeadSheet(Gauge, Meter, laboratory.LaboratorySheet):
    trials: Annotated[
        list[Trial],
        Rows(
            _("Trials"),
            _("Trial"),
            derived=(Derived("gradient", _("Hydraulic gradient"), "i"), *laboratory.K_COLUMNS),
            stopwatch=("time", "interval"),
        ),
    ] = []
    series: Annotated[
        list[Series], Rows(_("Running records"), _("Record"), derived=laboratory.K_COLUMNS)
    ] = []
