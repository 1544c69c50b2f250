"""The fields of a Lugeon test (Publication 188, part 2)."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...doubts.cells import column_paths, division_of
from ...fields import Choice, Flag, Number, Quantity, Text, YesNo
from ...in_the_field.sheet import COARSEST_METER, WATER_TABLE, Bottom, Top
from ...parts import Aids, Derived, OneOf, Part, Row, Rows, Sheet, counted, needed
from ...problems import Problem
from ...typed.units import ANGLE, FLOW, LENGTH, PRESSURE, TIME, VOLUME

PATTERNS = {
    "laminar": _("Laminar"),
    "turbulent": _("Turbulent"),
    "dilation": _("Dilation"),
    "washout": _("Washout"),
    "void_filling": _("Void filling"),
}
CORRECTIONS = {"full": _("Water column and friction"), "none": _("Gauge pressure alone")}


class Reading(Row):
    duration: Annotated[float, Quantity(_("Duration"), TIME, "min", low=1, high=86400)]
    meter_start: Annotated[float | None, Quantity(_("Meter at start"), VOLUME, "L", high=1e7)] = (
        None
    )
    meter_end: Annotated[float | None, Quantity(_("Meter at end"), VOLUME, "L", high=1e7)] = None
    volume: Annotated[float | None, Quantity(_("Volume"), VOLUME, "L", high=1000)] = None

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

    def check(self) -> Iterator[Problem]:
        if self.taken < 0:
            yield Problem("meter_end", gettext("The meter cannot run backwards."))


_FLOW = (Derived("flow", _("Flow"), "Q", "L/min"),)
_CARRY = ("meter_start", "meter_end")


class Stage(Row):
    pressure: Annotated[float, Quantity(_("Gauge pressure"), PRESSURE, "bar", high=3e7)]
    required_pressure: Annotated[
        float | None, Quantity(_("Required pressure"), PRESSURE, "bar", high=3e7)
    ] = None
    started_at: Annotated[str | None, Text(_("Clock time"), longest=12)] = None
    pump_limit_reached: Annotated[bool, Flag(_("Pump at its limit"))] = False
    readings: Annotated[
        list[Reading],
        Rows(
            _("Readings"),
            _("Reading"),
            derived=_FLOW,
            stopwatch=("duration", "interval"),
            aids=Aids(repeat=("duration", "5 min"), carry=_CARRY, steady=True),
        ),
    ] = []

    @property
    def last_readings(self) -> list[Reading]:
        return [reading for _index, reading in counted(self.readings)[-2:]]


class FrictionPoint(Row):
    flow: Annotated[float, Quantity(_("Flow"), FLOW, "L/min", symbol="Q", high=1)]
    pressure: Annotated[float, Quantity(_("Pressure lost"), PRESSURE, "bar", symbol="ΔP", high=3e7)]


def check_calibration(points: list[FrictionPoint]) -> Iterator[Problem]:
    ordered = sorted(counted(points), key=lambda point: point[1].flow)
    for index, point in ordered:
        if point.flow < 1e-9 and point.pressure:
            yield Problem(
                f"friction_loss.{index}.pressure", gettext("Nothing is lost with no flow.")
            )
    for (_index, slower), (index, faster) in pairwise(ordered):
        if math.isclose(slower.flow, faster.flow):
            yield Problem(f"friction_loss.{index}.flow", gettext("This flow is given twice."))
        elif faster.pressure < slower.pressure:
            message = gettext("The loss cannot be less than at a lower flow.")
            yield Problem(f"friction_loss.{index}.pressure", message)


class Rig(Part):
    """What belongs to the drill rig, and so can be kept in the register of instruments."""

    rod_inner_diameter: Annotated[
        float | None, Quantity(_("Rods' inner diameter"), LENGTH, "mm", low=0.005, high=1)
    ] = None
    rod_outer_diameter: Annotated[
        float | None, Quantity(_("Rods' outer diameter"), LENGTH, "mm", low=0.005, high=1)
    ] = None
    friction_loss: Annotated[list[FrictionPoint], Rows(_("Friction calibration"), _("Point"))] = []

    def check(self) -> Iterator[Problem]:
        return check_calibration(self.friction_loss)


class LugeonSheet(Rig, Sheet):
    top: Top
    bottom: Bottom
    hole_diameter: Annotated[float, Quantity(_("Hole diameter"), LENGTH, "mm", low=0.02, high=2)]
    inclination: Annotated[
        float | None,
        Quantity(_("Inclination"), ANGLE, "deg", hint=_("From the horizontal."), high=90),
    ] = None
    water_table: Annotated[float | None, WATER_TABLE] = None
    gauge_height: Annotated[
        float | None,
        Quantity(_("Gauge height"), LENGTH, "m", hint=_("Above the collar."), low=-100, high=100),
    ] = None
    pressure_correction: Annotated[
        str | None, Choice(_("Pressure correction"), CORRECTIONS, default="full")
    ] = None
    required_duration: Annotated[
        float | None, Quantity(_("Required time of a stage"), TIME, "min", low=1, high=86400)
    ] = None
    artesian_flow: Annotated[float | None, Quantity(_("Artesian flow"), FLOW, "L/min", high=1)] = (
        None
    )
    packer_leak: Annotated[bool | None, YesNo(_("Water passed the packer"))] = None
    saturation: Annotated[
        list[Reading],
        Rows(
            _("Saturation"),
            _("Reading"),
            derived=_FLOW,
            aids=Aids(repeat=("duration", "10 min"), carry=_CARRY),
        ),
    ] = []
    stages: Annotated[
        list[Stage],
        Rows(
            _("Stages"),
            _("Stage"),
            derived=(
                Derived("flow", _("Flow"), "Q", "L/min"),
                Derived("effective_pressure", _("Effective pressure"), "P_e", "bar"),
                Derived("lugeon", _("Lugeon value"), "Lu", style="tenths"),
            ),
        ),
    ] = []
    chosen_pattern: Annotated[str | None, Choice(_("Pattern instead"), PATTERNS)] = None
    chosen_lugeon: Annotated[float | None, Number(_("Lugeon value instead"), high=1e5)] = None
    override_reason: Annotated[
        str | None, Text(_("Reason for overriding"), longest=1000, lines=2)
    ] = None

    @property
    def length(self) -> float:
        return round(self.bottom - self.top, 9)

    @cached_property
    def calibration(self) -> tuple[tuple[float, ...], ...]:
        """The flows, rising, and the losses at them. Empty if there is no point with a flow."""
        points = (point for _index, point in counted(self.friction_loss) if point.flow > 1e-9)
        return tuple(zip(*sorted((point.flow, point.pressure) for point in points), strict=True))

    @cached_property
    def meter_division(self) -> float:
        """One count of the meter, in m³."""
        cells = [
            cell
            for index, stage in counted(self.stages)[:10]
            for cell in column_paths(
                f"stages.{index}.readings", range(len(stage.readings))[-3:], "meter_end", "volume"
            )
        ]
        return min(division_of(self, cells, VOLUME), 10 * COARSEST_METER)

    @property
    def is_corrected(self) -> bool:
        return self.pressure_correction != "none"

    def check(self) -> Iterator[Problem]:
        if self.length <= 0:
            yield Problem("bottom", gettext("This must be deeper than the top."))
        elif self.length < self.hole_diameter / 2:
            yield Problem("bottom", gettext("The section must be longer than the hole's radius."))
        if self.is_corrected and self.water_table is None:
            message = gettext("Give its depth, or say that the hole is dry. It is never assumed.")
            yield Problem("water_table", message, missing=True)
        yield from super().check()
        if not counted(self.stages):
            yield Problem("stages", gettext("Add a stage that counts."), missing=True)
        overrides = self.chosen_pattern or self.chosen_lugeon is not None
        if overrides and not self.override_reason:
            yield needed("override_reason")
        elif self.override_reason and not overrides:
            yield needed("chosen_pattern")
