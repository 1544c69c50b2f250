"""The fields of a soakaway test."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Annotated, Any

import numpy as np
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from ....compute.soakaway import Pit
from ....language.letters import fold
from ...conversions import LoggerConversion
from ...fields import Number, Quantity, WaterTable
from ...in_the_field.preparation import Parties
from ...parts import Aids, Derived, OneOf, Row, Rows, Sheet, counted, fields_of
from ...problems import Json, Problem
from ...timeline import Elapsed, Timeline
from ...typed import Unreadable
from ...typed.units import LENGTH

FILL = _("Fill")
USUAL_MINUTES = (0, 1, 2, 3, 4, 5, 10, 15, 20, 25, 30, 40, 50, 60, 90, 120)
DEEPEST = 100  # m
LEAST_WATER = 1e-3  # m
UNEVEN_FLOOR = 0.02  # m, by which a tape or a logger in an empty pit may pass its depth


class Dip(Quantity):
    def read(self, value: Any, context: Mapping[str, Any]) -> Any:
        if isinstance(value, str) and fold(value) in ("dry", "empty", "خشک", "خالی"):
            raise Unreadable(gettext("For an empty pit, enter the depth to its floor."))
        return super().read(value, context)


class Reading(Row):
    time: Elapsed
    level: Annotated[
        float, Dip(pgettext_lazy("in a pit", "Depth to water"), LENGTH, "m", high=DEEPEST)
    ]


class Fill(Row):
    depth: Annotated[
        float | None,
        Quantity(
            _("Pit's depth before"),
            LENGTH,
            "m",
            hint=_("If it has changed."),
            low=0.01,
            high=DEEPEST,
        ),
    ] = None
    depth_after: Annotated[
        float | None, Quantity(_("Pit's depth after"), LENGTH, "m", low=0.01, high=DEEPEST)
    ] = None
    readings: Annotated[
        list[Reading],
        Rows(
            _("Readings"),
            _("Reading"),
            stopwatch=("time", "elapsed"),
            aids=Aids(times=USUAL_MINUTES),
        ),
    ] = []
    conversion: LoggerConversion = None

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline.of(self.readings)

    def check(self) -> Iterator[Problem]:
        return self.timeline.check()


class SoakawaySheet(Parties, Sheet):
    alternatives = (
        OneOf(
            _("Shape of the pit"),
            ((_("Rectangular"), ("length", "width")), (_("Round"), ("diameter",))),
        ),
    )

    length: Annotated[
        float | None, Quantity(_("Pit's length"), LENGTH, "m", symbol="L", low=0.01, high=500)
    ] = None
    width: Annotated[
        float | None, Quantity(_("Pit's width"), LENGTH, "m", symbol="W", low=0.01, high=500)
    ] = None
    diameter: Annotated[
        float | None,
        Quantity(
            _("Pit's diameter"),
            LENGTH,
            "m",
            symbol="D",
            hint=_("Only for a round pit."),
            low=0.01,
            high=500,
        ),
    ] = None
    depth: Annotated[float, Quantity(_("Pit's depth"), LENGTH, "m", low=0.01, high=DEEPEST)]
    fill_porosity: Annotated[
        float | None,
        Number(
            _("Porosity of the gravel"),
            symbol="n",
            hint=_("A fraction, such as 0.3. Leave it empty for an open pit."),
            low=0.05,
            high=1,
        ),
    ] = None
    casing_height: Annotated[
        float | None,
        Quantity(
            _("Casing height"),
            LENGTH,
            "m",
            hint=_("Above the ground, if the water is dipped from the top of a tube."),
            high=5,
        ),
    ] = None
    water_table: Annotated[
        float | None,
        WaterTable(_("Water table"), LENGTH, "m", low=-500, high=5000),
    ] = None
    fills: Annotated[
        list[Fill],
        Rows(
            _("Fills"),
            FILL,
            derived=(
                Derived("infiltration_rate", _("Infiltration rate"), "f", "m/s", "scientific"),
            ),
        ),
    ] = []

    @classmethod
    def known_levels(cls, typed: Json) -> dict[str, float]:
        floor = cls.deepest_level(typed)
        return {} if floor is None else {gettext("Floor of the pit"): floor}

    @classmethod
    def deepest_level(cls, typed: Json) -> float | None:
        depth, height = (
            fields_of(cls)[name].read_if_sound(typed.get(name))
            for name in ("depth", "casing_height")
        )
        return None if depth is None else depth + (height or 0)

    @property
    def pit(self) -> Pit:
        porosity = self.fill_porosity or 1.0
        if self.length and self.width:
            return Pit.rectangular(self.length, self.width, porosity)
        assert self.diameter  # `alternatives` sees to it
        return Pit.round(self.diameter, porosity)

    def depth_of(self, fill: Fill) -> float:
        """Of the pit, below the ground, when this fill began."""
        return fill.depth or self.depth

    def floor_of(self, fill: Fill) -> float:
        """What the tape would read in the empty pit."""
        return self.depth_of(fill) + (self.casing_height or 0)

    def record_of(self, fill: Fill) -> tuple[np.ndarray, np.ndarray]:
        """The times, and the depths of water above the floor."""
        levels = np.array([row.level for row in fill.timeline.rows])
        return np.array(fill.timeline.elapsed), np.round(self.floor_of(fill) - levels, 9)

    def check(self) -> Iterator[Problem]:
        if not counted(self.fills):
            yield Problem("fills", gettext("Add a fill that counts."), missing=True)
        for index, fill in counted(self.fills):
            yield from self._check_levels(f"fills.{index}.readings", fill)

    def _check_levels(self, path: str, fill: Fill) -> Iterator[Problem]:
        _times, heads = self.record_of(fill)
        cells = [f"{path}.{place}.level" for place in fill.timeline.places]
        too_deep = gettext("This is below the floor of the pit. Check it, and the pit's depth.")
        yield from (
            Problem(cells[index], too_deep) for index in np.flatnonzero(heads < -UNEVEN_FLOOR)
        )
        if -UNEVEN_FLOOR <= heads[0] < LEAST_WATER:
            message = gettext(
                "By this reading the pit is empty. Start with the depth down to the water when "
                "the pit was full."
            )
            yield Problem(cells[0], message)
        elif self.depth_of(fill) < heads[0] and not math.isclose(self.depth_of(fill), heads[0]):
            message = gettext("This puts the water above the ground. Check the casing's height.")
            yield Problem(cells[0], message)
