"""The fields of a slug test."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, NamedTuple

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import slug
from ...conversions import LoggerConversion
from ...fields import Choice, Number, Quantity, RecordTime
from ...in_the_field.preparation import Parties
from ...in_the_field.sheet import WATER_TABLE, Bottom, Top, WindowedSheet
from ...parts import Derived, Row, Rows, fields_of, needed
from ...problems import Json, Problem
from ...timeline import YEAR, Timeline
from ...typed.units import LENGTH, TIME
from .head_range import HeadRange

METHODS = {
    "hvorslev": _("Hvorslev (1951)"),
    "bouwer_rice": _("Bouwer and Rice (1976)"),
    "cooper": _("Cooper, Bredehoeft and Papadopulos (1967)"),
}
DIRECTIONS = {"falling_head": _("Falling head"), "rising_head": _("Rising head")}
STRAIGHT_LINE = ("method", ("hvorslev", "bouwer_rice"))
SHORTEST = 1e-3  # m
_DISPLACEMENT = Derived("displacement", _("Displacement"), "H", "m")


class Reading(Row):
    time: Annotated[float, RecordTime(_("Time"), TIME, "s", symbol="t", high=YEAR)]
    level: Annotated[float | None, Quantity(_("Water level"), LENGTH, "m", low=-500, high=5000)] = (
        None
    )
    displacement: Annotated[
        float | None, Quantity(_("Displacement"), LENGTH, "m", symbol="H", low=-500, high=500)
    ] = None

    @classmethod
    def worked_values(cls, row: Json, holder: Json, sheet: Json) -> dict[Derived, float]:
        """A level's displacement, which is positive on the side where the record starts."""
        first = next((each for each in sheet["readings"] if not each.get("exclude")), row)
        level, start, static = map(
            fields_of(cls)["level"].read_if_sound,
            (row.get("level"), first.get("level"), sheet.get("static_level")),
        )
        if level is None or start is None or static is None:
            return {}
        return {_DISPLACEMENT: round(level - static if start > static else static - level, 9)}


class Screen(NamedTuple):
    """The sizes that go into the formulas, in m."""

    length: float
    casing_radius: float
    radius: float


class SlugSheet(Parties, WindowedSheet):
    method: Annotated[str, Choice(_("Method"), METHODS)]
    top: Top
    bottom: Bottom
    casing_diameter: Annotated[
        float, Quantity(_("Casing diameter"), LENGTH, "mm", hint=_("Inside."), low=0.005, high=3)
    ]
    section_diameter: Annotated[
        float,
        Quantity(
            _("Section diameter"), LENGTH, "mm", hint=_("With the filter pack."), low=0.005, high=3
        ),
    ]
    water_table: Annotated[float | None, WATER_TABLE] = None
    saturated_thickness: Annotated[
        float | None,
        Quantity(
            _("Saturated thickness"),
            LENGTH,
            "m",
            symbol="b",
            hint=_("From the water table to the base of the aquifer."),
            low=0.01,
            high=5000,
            when=("method", ("bouwer_rice",)),
        ),
    ] = None
    anisotropy: Annotated[
        float | None,
        Number(
            _("Ratio of vertical to horizontal k"),
            hint=_("Empty means 1."),
            low=1e-4,
            high=100,
            when=STRAIGHT_LINE,
        ),
    ] = None
    pack_porosity: Annotated[
        float | None,
        Number(
            _("Porosity of the filter pack"),
            symbol="n",
            hint=_("Used if the water table is within the section."),
            high=0.6,
            when=STRAIGHT_LINE,
        ),
    ] = None
    casing_height: Annotated[
        float | None,
        Quantity(_("Casing height"), LENGTH, "m", hint=_("Above the ground."), low=-20, high=100),
    ] = None
    static_level: Annotated[
        float | None,
        Quantity(
            _("Static level"),
            LENGTH,
            "m",
            hint=_("Before the test. Needed if you enter water levels."),
            low=-500,
            high=5000,
        ),
    ] = None
    initial_displacement: Annotated[
        float | None,
        Quantity(
            _("Initial displacement"),
            LENGTH,
            "m",
            symbol="H_0",
            hint=_("Empty takes the first reading."),
            low=-500,
            high=500,
        ),
    ] = None
    direction: Annotated[
        str | None, Choice(_("Type of test"), DIRECTIONS, hint=_("If the readings do not show it."))
    ] = None
    head_range: Annotated[
        tuple[float, float] | None,
        HeadRange(
            _("Range of the line"),
            hint=_(
                "As shares of the initial displacement. Empty means 0.15 to 0.25 for Hvorslev, "
                "and 0.2 to 0.3 for Bouwer and Rice."
            ),
            when=STRAIGHT_LINE,
        ),
    ] = None
    readings: Annotated[
        list[Reading], Rows(_("Readings"), _("Reading"), stopwatch=("time", "elapsed"))
    ] = []
    conversion: LoggerConversion = None

    @classmethod
    def known_levels(cls, typed: Json) -> dict[str, float]:
        level = fields_of(cls)["static_level"].read_if_sound(typed.get("static_level"))
        return {} if level is None else {gettext("Static level"): level}

    @classmethod
    def deepest_level(cls, typed: Json) -> float | None:
        bottom, height = (
            fields_of(cls)[name].read_if_sound(typed.get(name))
            for name in ("bottom", "casing_height")
        )
        return None if bottom is None else bottom + (height or 0)

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline.of(self.readings)

    @cached_property
    def column(self) -> str:
        """The one in which most of the readings are."""
        levels = sum(row.level is not None for row in self.timeline.rows)
        others = sum(row.displacement is not None for row in self.timeline.rows)
        return "displacement" if others > levels else "level"

    @property
    def submerged(self) -> float:
        """Lw, from the water table to the foot of the screen."""
        return math.inf if self.water_table is None else round(self.bottom - self.water_table, 9)

    @property
    def crosses_water_table(self) -> bool:
        return self.submerged < round(self.bottom - self.top, 9)

    @property
    def screen(self) -> Screen:
        length = round(self.bottom - self.top, 9)
        casing, radius = self.casing_diameter / 2, self.section_diameter / 2
        if self.method == "cooper":
            return Screen(length, casing, radius)
        if self.crosses_water_table:
            length = self.submerged
            casing = slug.draining_radius(casing, radius, self.pack_porosity or 0)
        return Screen(length, casing, radius * math.sqrt(self.anisotropy or 1))

    def check(self) -> Iterator[Problem]:
        yield from self.check_window()
        yield from self._check_well()
        if self.initial_displacement is not None and abs(self.initial_displacement) < 1e-6:
            yield Problem("initial_displacement", gettext("This must be more than zero."))
        yield from self.timeline.check(slug.FEWEST_READINGS)
        yield from self._check_readings()

    def _check_well(self) -> Iterator[Problem]:
        is_bouwer_rice = self.method == "bouwer_rice"
        if is_bouwer_rice and self.saturated_thickness is None:
            yield needed("saturated_thickness")
        if self.bottom - self.top < SHORTEST:
            yield Problem("bottom", gettext("This must be deeper than the top."))
        elif self.water_table is None:
            yield from [needed("water_table")] * (self.method != "cooper")
        elif self.submerged < SHORTEST:
            message = gettext("A slug test needs a section that reaches below the water table.")
            yield Problem("water_table", message)
        elif is_bouwer_rice and self.submerged <= self.screen.radius * (1 + 1e-6):
            message = gettext(
                "Bouwer and Rice's formula needs the section to reach more than its own radius "
                "below the water table. Check the depths and the section's diameter."
            )
            yield Problem("water_table", message)
        elif is_bouwer_rice and (self.saturated_thickness or math.inf) < self.submerged - SHORTEST:
            message = gettext(
                "This must reach at least from the water table to the bottom of the section."
            )
            yield Problem("saturated_thickness", message)

    def _check_readings(self) -> Iterator[Problem]:
        wanted, timeline = self.column, self.timeline
        other = "level" if wanted == "displacement" else "displacement"
        if wanted == "level" and timeline.rows and self.static_level is None:
            yield needed("static_level")
        for place, reading in zip(timeline.places, timeline.rows, strict=True):
            if getattr(reading, other) is not None:
                message = gettext("Enter either water levels or displacements, and not both.")
                yield Problem(f"readings.{place}.{other}", message)
            elif getattr(reading, wanted) is None:
                yield needed(f"readings.{place}.{wanted}")
