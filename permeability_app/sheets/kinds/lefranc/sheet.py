"""The fields of a Lefranc test (Publication 188, part 3)."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import lefranc, water
from ...conversions import LoggerConversion
from ...fields import Choice, Number, Quantity, WaterTable, YesNo
from ...in_the_field.preparation import Flushing, Parties
from ...in_the_field.sheet import WATER_TABLE, Bottom, Top, WindowedSheet
from ...parts import Aids, Row, Rows, fields_of, needed, unused_fields
from ...problems import Json, Problem
from ...timeline import Elapsed, Timeline
from ...typed.units import LENGTH, PRESSURE, VOLUME

GEOMETRIES = {
    "section": _("Open section (horizontal k)"),
    "point": _("Cased to the bottom (vertical k)"),
    "soil_plug": _("Soil plug in the casing"),
    "open_hole": _("Uncased hole"),
}
METHODS = {
    "constant_head": _("Constant head"),
    "falling_head": _("Falling head"),
    "rising_head": _("Rising head"),
}
SEALS = {
    "bentonite": _("Tamped bentonite"),
    "grout": _("Cement grout"),
    "packer": _("Packer"),
    "none": _("No seal"),
}
CONSTANT = ("method", ("constant_head",))
VARIABLE = ("method", ("falling_head", "rising_head"))
STANDARD_MINUTES = (0, 1, 2, 3, 4, 5, 10, 15, 20, 25, 30, 40)  # section 3-4


class Reading(Row):
    time: Elapsed
    meter: Annotated[float | None, Quantity(_("Meter"), VOLUME, "L", high=1e7, when=CONSTANT)] = (
        None
    )
    level: Annotated[
        float | None, Quantity(_("Water level"), LENGTH, "m", high=5000, when=VARIABLE)
    ] = None


class LefrancSheet(Parties, Flushing, WindowedSheet):
    geometry: Annotated[str, Choice(_("Geometry"), GEOMETRIES)]
    method: Annotated[str, Choice(_("Method"), METHODS)]
    top: Top
    bottom: Bottom
    casing_diameter: Annotated[
        float, Quantity(_("Casing diameter"), LENGTH, "mm", hint=_("Inside."), low=0.01, high=3)
    ]
    section_diameter: Annotated[
        float | None,
        Quantity(
            _("Section diameter"), LENGTH, "mm", hint=_("If not the casing's."), low=0.01, high=3
        ),
    ] = None
    casing_height: Annotated[
        float | None,
        Quantity(_("Casing height"), LENGTH, "m", hint=_("Above the ground."), low=-20, high=100),
    ] = None
    water_table: Annotated[float, WATER_TABLE]
    plug_length: Annotated[
        float | None,
        Quantity(
            _("Plug length"), LENGTH, "m", symbol="L_p", high=100, when=("geometry", ("soil_plug",))
        ),
    ] = None
    shape_coefficient: Annotated[
        float | None,
        Number(
            _("Shape coefficient"),
            symbol="S",
            hint=_("From NAVFAC's chart."),
            low=0.01,
            high=100,
            when=("geometry", ("open_hole",)),
        ),
    ] = None
    level: Annotated[
        float | None,
        Quantity(
            _("Level held"), LENGTH, "m", hint=_("Empty if brim-full."), high=5000, when=CONSTANT
        ),
    ] = None
    added_pressure: Annotated[
        float | None,
        Quantity(
            _("Added pressure"),
            PRESSURE,
            "bar",
            high=1e7,
            when=("method", ("constant_head", "falling_head")),
        ),
    ] = None
    level_before_saturation: Annotated[
        float | None,
        WaterTable(
            _("Level before saturation"),
            LENGTH,
            "m",
            hint=_("Below the top of the casing, before any water was added or drawn."),
            low=-500,
            high=5000,
        ),
    ] = None
    seal: Annotated[str | None, Choice(_("Seal at the foot of the casing"), SEALS)] = None
    drilling_mud: Annotated[bool | None, YesNo(_("Drilled with mud"))] = None
    readings: Annotated[
        list[Reading],
        Rows(
            _("Readings"),
            _("Reading"),
            stopwatch=("time", "elapsed"),
            aids=Aids(times=STANDARD_MINUTES, steady=CONSTANT),
        ),
    ] = []
    conversion: LoggerConversion = None

    @classmethod
    def known_levels(cls, typed: Json) -> dict[str, float]:
        level = cls._below_the_casing(typed, "water_table")
        return {} if level is None else {gettext("Water table"): level}

    @classmethod
    def deepest_level(cls, typed: Json) -> float | None:
        return cls._below_the_casing(typed, "bottom")

    @classmethod
    def _below_the_casing(cls, typed: Json, name: str) -> float | None:
        depth, height = (
            fields_of(cls)[field].read_if_sound(typed.get(field))
            for field in (name, "casing_height")
        )
        return None if depth is None or math.isinf(depth) else depth + (height or 0)

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline.of(self.readings)

    @property
    def intake(self) -> lefranc.Intake:
        length = self.plug_length if self.geometry == "soil_plug" else self.bottom - self.top
        radius = (self.section_diameter or self.casing_diameter) / 2
        return lefranc.Intake(
            self.geometry, self.casing_diameter / 2, radius, round(length or 0, 9)
        )

    @property
    def resting_level(self) -> float:
        return self.resting_level_with(self.water_table)

    def resting_level_with(self, water_table: float) -> float:
        # An uncased hole is open all the way, so it comes to rest at the water table itself.
        middle = self.bottom if self.geometry == "open_hole" else (self.top + self.bottom) / 2
        return lefranc.resting_level(self.casing_height or 0, middle, water_table)

    def excess_head(self, level: float) -> float:
        """Positive when water is driven into the ground. Pressure always drives it in."""
        return round(self.resting_level - level + water.pressure_head(self.added_pressure or 0), 9)

    def check(self) -> Iterator[Problem]:
        yield from unused_fields(self, self)
        yield from self.check_window()
        yield from self._check_geometry()
        yield from self.timeline.check()
        wanted, unwanted = (
            ("meter", "level") if self.method == "constant_head" else ("level", "meter")
        )
        deepest = (self.casing_height or 0) + self.bottom + 1e-9
        too_deep = gettext("This is below the bottom of the hole.")
        for place, reading in zip(self.timeline.places, self.timeline.rows, strict=True):
            if getattr(reading, unwanted) is not None:
                faults = unused_fields(reading, self)
                yield from (
                    fault._replace(path=f"readings.{place}.{fault.path}") for fault in faults
                )
            elif getattr(reading, wanted) is None:
                yield needed(f"readings.{place}.{wanted}")
            elif (reading.level or 0) > deepest:
                yield Problem(f"readings.{place}.level", too_deep)
        if (self.level or 0) > deepest:
            yield Problem("level", too_deep)
        if deepest < (self.level_before_saturation or 0) < math.inf:
            yield Problem("level_before_saturation", too_deep)
        takes_water_out = self.method == "rising_head" or (
            self.method == "constant_head" and self.excess_head(self.level or 0) < 0
        )
        if takes_water_out and self.water_table >= self.bottom:
            message = gettext("No water can flow in from the ground above the water table.")
            yield Problem("water_table", message)

    def _check_geometry(self) -> Iterator[Problem]:
        if self.bottom < self.top or (self.geometry == "section" and self.intake.length < 1e-3):
            yield Problem("bottom", gettext("This must be deeper than the top."))
        if self.geometry == "soil_plug" and self.plug_length is None:
            yield needed("plug_length")
        if self.geometry != "open_hole":
            return
        if self.method == "constant_head":
            yield Problem("method", gettext("An uncased hole needs a falling or rising head."))
        if self.shape_coefficient is None:
            yield needed("shape_coefficient")
        submerged = self.bottom - self.water_table
        if math.isinf(submerged) or submerged < 1e-3:
            yield Problem(
                "water_table", gettext("An uncased hole must reach below the water table.")
            )
        elif round(submerged / self.intake.radius, 9) >= lefranc.DEEPEST_OPEN_HOLE:
            message = gettext(
                "An uncased hole must reach less than 50 radii below the water table."
            )
            yield Problem("bottom", message)
