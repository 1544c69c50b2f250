"""The fields of a Lugeon test (Publication 188, part 2)."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import takewhile
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute.lugeon import FRACTURE, Cycle
from ....language.numbers import trimmed
from ....language.script import figure
from ...doubts.cells import column_paths, division_of
from ...fields import Choice, Number, Quantity, Text, YesNo
from ...in_the_field.preparation import Flushing, Parties
from ...in_the_field.sheet import COARSEST_METER, WATER_TABLE, Bottom, Top
from ...parts import Aids, Derived, Rows, Sheet, counted, needed, unused_fields
from ...problems import Problem
from ...typed.units import ANGLE, FLOW, LENGTH, PRESSURE, TIME, VOLUME
from .rig import FrictionPoint, Rig, check_calibration
from .stages import CARRY_METER, FLOW_COLUMN, GAUGE_COLUMNS, Reading, Stage

# The parts of the sheet were released under this module's name.
__all__ = [
    "CORRECTIONS",
    "PATTERNS",
    "FrictionPoint",
    "LugeonSheet",
    "Reading",
    "Rig",
    "Stage",
    "check_calibration",
]

PATTERNS = {
    "laminar": _("Laminar"),
    "turbulent": _("Turbulent"),
    "dilation": _("Dilation"),
    "washout": _("Washout"),
    "void_filling": _("Void filling"),
    FRACTURE: _("Hydraulic fracture"),
}
# Workbooks of 0.1.0 name the patterns as Table 9 does, and not as the form of Appendix 4.
_FORMER_NAMES = {
    "جریان آرام": "laminar",
    "جریان آشفته": "turbulent",
    "آب‌شستگی": "washout",
    "پرشدن خلل و فرج": "void_filling",
}
ARRANGEMENTS = {"single": _("Single packer"), "double": _("Double packer")}
CORRECTIONS = {"full": _("Water column and friction"), "none": _("Gauge pressure alone")}


class LugeonSheet(Parties, Flushing, Rig, Sheet):
    top: Top
    bottom: Bottom
    hole_diameter: Annotated[float, Quantity(_("Hole diameter"), LENGTH, "mm", low=0.02, high=2)]
    inclination: Annotated[
        float | None,
        Quantity(
            _("Inclination"),
            ANGLE,
            "deg",
            hint=_("From the horizontal. Negative only if drilled upward."),
            low=-90,
            high=90,
        ),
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
    packer_arrangement: Annotated[str | None, Choice(_("Sealed by"), ARRANGEMENTS)] = None
    packer_depth: Annotated[
        float | None,
        Quantity(
            _("Packer depth"),
            LENGTH,
            "m",
            hint=_("Of the end at which the section begins."),
            high=5000,
        ),
    ] = None
    packer_leak: Annotated[bool | None, YesNo(_("Water passed the packer"))] = None
    saturation: Annotated[
        list[Reading],
        Rows(
            _("Saturation"),
            _("Reading"),
            derived=(FLOW_COLUMN,),
            aids=Aids(repeat=("duration", "10 min"), carry=CARRY_METER),
            optional=GAUGE_COLUMNS,
        ),
    ] = []
    stages: Annotated[
        list[Stage],
        Rows(
            _("Stages"),
            _("Stage"),
            derived=(
                FLOW_COLUMN,
                Derived("effective_pressure", _("Effective pressure"), "P_e", "bar"),
                Derived("lugeon", _("Lugeon value"), "Lu", style="tenths"),
            ),
        ),
    ] = []
    grouting_pressure: Annotated[
        float | None,
        Quantity(
            _("Grouting pressure"),
            PRESSURE,
            "bar",
            hint=_("Effective, at the middle of the section."),
            low=1e3,
            high=3e7,
        ),
    ] = None
    chosen_pattern: Annotated[
        str | None, Choice(_("Pattern instead"), PATTERNS, former_labels=_FORMER_NAMES)
    ] = None
    critical_pressure: Annotated[
        float | None,
        Quantity(
            _("Critical pressure"),
            PRESSURE,
            "bar",
            symbol="P_c",
            hint=_("The highest gauge pressure that the rock held before it opened."),
            high=3e7,
            when=("chosen_pattern", (FRACTURE,)),
        ),
    ] = None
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

    @property
    def is_upward(self) -> bool:
        return (self.inclination or 0) < 0

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def cycle(self, pressures: list[float], values: list[float]) -> Cycle:
        critical = math.inf if self.critical_pressure is None else self.critical_pressure
        from_the_end = (stage.backflow for _index, stage in reversed(counted(self.stages)))
        return Cycle(pressures, values, critical, sum(takewhile(bool, from_the_end)))

    def check(self) -> Iterator[Problem]:
        yield from self._check_section()
        yield from super().check()
        yield from self._check_stages()
        yield from self._check_choice()

    def _check_section(self) -> Iterator[Problem]:
        if self.length <= 0:
            yield Problem("bottom", gettext("This must be deeper than the top."))
        elif self.length < self.hole_diameter / 2:
            yield Problem("bottom", gettext("The section must be longer than the hole's radius."))
        if self.is_corrected and self.water_table is None:
            message = gettext("Give its depth, or say that the hole is dry. It is never assumed.")
            yield Problem("water_table", message, missing=True)
        elif (
            self.is_corrected
            and self.is_upward
            and self.middle < (self.water_table or 0) < math.inf
        ):
            # It could lie below the collar, or far up the hole and so above the section.
            message = gettext(
                "For an upward hole, enter the height of the water above the collar as a negative "
                "number, or say that the hole is dry."
            )
            yield Problem("water_table", message)
        if self.packer_depth is not None and self.packer_depth >= self.bottom:
            message = gettext("The packer must be above the bottom of the section.")
            yield Problem("packer_depth", message)

    def _check_stages(self) -> Iterator[Problem]:
        for index, reading in counted(self.saturation):
            if reading.taken < 0:
                message = gettext("The meter cannot run backwards.")
                yield Problem(f"saturation.{index}.meter_end", message)
        if not counted(self.stages):
            yield Problem("stages", gettext("Add a stage that counts."), missing=True)
        highest = -math.inf
        for index, stage in counted(self.stages):
            if stage.backflow and stage.pressure >= highest:
                message = gettext("Water can flow back only after the pressure has been lowered.")
                yield Problem(f"stages.{index}.backflow", message)
            highest = max(highest, stage.pressure)

    def _check_choice(self) -> Iterator[Problem]:
        overrides = self.chosen_pattern or self.chosen_lugeon is not None
        if overrides and not self.override_reason:
            yield needed("override_reason")
        elif self.override_reason and not overrides:
            yield needed("chosen_pattern")
        yield from unused_fields(self, self)
        pressures = [stage.pressure for _index, stage in counted(self.stages)]
        if self.chosen_pattern != FRACTURE or not pressures:
            return
        if self.critical_pressure is None:
            yield needed("critical_pressure")
        elif not pressures[0] * (1 - 1e-9) <= self.critical_pressure <= max(pressures) * (1 + 1e-9):
            message = gettext(
                "The critical pressure must lie between the first stage's %(first)s and the "
                "highest stage's %(highest)s."
            )
            first, highest = (
                figure(f"{trimmed(end / 1e5)} bar") for end in (pressures[0], max(pressures))
            )
            yield Problem("critical_pressure", message % {"first": first, "highest": highest})
