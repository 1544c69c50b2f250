"""What is typed for a seepage analysis. Each structure asks for its own fields."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ....language.script import figure
from ...fields import Choice, Number, Quantity, Text
from ...parts import Row, Rows, Sheet, counted, needed, unused_fields
from ...problems import Problem
from ...typed.units import ANGLE
from ..common import (
    AT_A_POINT,
    ONE_K_OR_TWO,
    REQUIRED_SAFETY,
    SATURATED_WEIGHT,
    Mesh,
    metres,
    needs_all,
    permeability,
)
from ..layers import Layer
from .checks import GeometryChecks
from .geometry import NEEDED, Geometry

STRUCTURES = {
    "sheet_pile": _("Sheet pile"),
    "excavation": _("Excavation between two pile rows"),
    "weir": _("Weir"),
    "earth_dam": _("Earth dam"),
    "retaining_wall": _("Drained retaining wall"),
    "drain_pipe": _("Drain pipe"),
}
MOST_ROWS = {"layers": 60, "cutoffs": 12, "probes": 100}


def _for(*structures: str) -> tuple[str, tuple[str, ...]]:
    return "structure", structures


WEIR, DAM, WALL = _for("weir"), _for("earth_dam"), _for("retaining_wall")
PIT, PIPE = _for("excavation"), _for("drain_pipe")
WITH_AN_EXIT = _for("sheet_pile", "excavation", "weir", "earth_dam", "retaining_wall")
Value = float | None


def _slope(label: StrOrPromise) -> Number:
    return Number(label, hint=_("Run per rise: 3 for 1 in 3, 0 for vertical."), high=20, when=DAM)


class Cutoff(Row):
    x: Annotated[float, metres(_("Distance from the heel"), 0, symbol="x")]
    depth: Annotated[float, metres(_("Depth below the ground"), symbol="D")]


class Probe(Row):
    name: Annotated[str | None, Text(_("Name"), longest=40)] = None
    x: Annotated[float, metres(_("Distance downstream"), -5000, symbol="x")]
    depth: Annotated[float, metres(_("Depth"), -5000, symbol="z")]


_FROM_THE_SURFACE = _("Below the original ground.")


class SeepageSheet(Sheet):
    structure: Annotated[str, Choice(_("Structure"), STRUCTURES)]
    upstream_level: Annotated[float, metres(_("Upstream water level"), -5000)]
    downstream_level: Annotated[Value, metres(_("Downstream water level"), 0)] = None

    pile_depth: Annotated[
        Value,
        metres(_("Pile depth"), hint=_FROM_THE_SURFACE, when=_for("sheet_pile", "excavation")),
    ] = None
    pit_width: Annotated[Value, metres(_("Width of the pit"), when=PIT)] = None
    pit_depth: Annotated[Value, metres(_("Depth of the pit"), 0, when=PIT)] = None
    height: Annotated[Value, metres(_("Height"), when=_for("earth_dam", "retaining_wall"))] = None
    base_width: Annotated[
        Value, metres(_("Width of the base"), when=_for("weir", "retaining_wall"))
    ] = None
    embedment: Annotated[
        Value, metres(_("Embedment of the base"), 0, when=_for("weir", "retaining_wall"))
    ] = None
    cutoffs: Annotated[list[Cutoff], Rows(_("Cutoffs"), _("Cutoff"), when=WEIR)] = []
    blanket_length: Annotated[Value, metres(_("Length of the blanket"), when=WEIR)] = None
    blanket_thickness: Annotated[Value, metres(_("Thickness of the blanket"), when=WEIR)] = None
    blanket_k: Annotated[
        Value,
        permeability(
            _("k of the blanket"), "", hint=_("Without one, it is watertight."), when=WEIR
        ),
    ] = None

    crest_width: Annotated[Value, metres(_("Width of the crest"), when=DAM)] = None
    upstream_slope: Annotated[Value, _slope(_("Upstream slope"))] = None
    downstream_slope: Annotated[Value, _slope(_("Downstream slope"))] = None
    k: Annotated[Value, permeability(_("k of the fill"), "", when=DAM)] = None
    kh: Annotated[Value, permeability(_("Or the fill, horizontally"), "k_h", when=DAM)] = None
    kv: Annotated[Value, permeability(_("And the fill, vertically"), "k_v", when=DAM)] = None
    core_k: Annotated[Value, permeability(_("k of the core"), "", when=DAM)] = None
    core_top_width: Annotated[Value, metres(_("Core's width at the crest"), when=DAM)] = None
    core_base_width: Annotated[Value, metres(_("Core's width at the base"), when=DAM)] = None
    core_depth: Annotated[Value, metres(_("Depth of the core's trench"), 0, when=DAM)] = None
    drain_length: Annotated[
        Value, metres(_("Length of the toe drain"), hint=_("Along the base."), when=DAM)
    ] = None
    drain_height: Annotated[
        Value, metres(_("Height of the toe drain"), 0, hint=_("For a rock toe."), when=DAM)
    ] = None

    wedge_angle: Annotated[
        Value,
        Quantity(
            _("Slope of the trial wedge"),
            ANGLE,
            "deg",
            hint=_("60° if left empty."),
            low=10,
            high=89,
            when=WALL,
        ),
    ] = None
    pipe_depth: Annotated[Value, metres(_("Depth of the pipe's centre"), when=PIPE)] = None
    pipe_diameter: Annotated[Value, metres(_("Diameter of the pipe"), when=PIPE)] = None
    pipe_spacing: Annotated[
        Value, metres(_("Spacing of the pipes"), hint=_("Empty for a single one."), when=PIPE)
    ] = None

    layers: Annotated[list[Layer], Rows(_("Layers"), _("Layer"))] = []
    source_distance: Annotated[
        Value,
        metres(
            _("Distance to the water's source"),
            hint=_("Upstream, where every layer is open to it. Needed under a tight cover."),
        ),
    ] = None
    saturated_unit_weight: Annotated[Value, replace(SATURATED_WEIGHT, when=WITH_AN_EXIT)] = None
    required_safety: Annotated[Value, replace(REQUIRED_SAFETY, when=WITH_AN_EXIT)] = None
    exit_length: Annotated[
        Value,
        metres(
            _("Length for the mean exit gradient"),
            hint=_("At a bare toe. A tenth of the base if left empty."),
            when=_for("weir", "earth_dam", "retaining_wall"),
        ),
    ] = None
    length: Annotated[Value, metres(_("Length of the structure"))] = None
    potential_drops: Annotated[
        Value,
        Number(_("Potential drops"), symbol="N_d", hint=_("Chosen if left empty."), low=2, high=60),
    ] = None
    mesh: Mesh = None
    probes: Annotated[
        list[Probe], Rows(_("Points"), _("Point"), derived=AT_A_POINT, asks=True)
    ] = []

    @property
    def geometry(self) -> Geometry:
        rows = {
            name: {n: vars(row) for n, row in counted(getattr(self, name))} for name in MOST_ROWS
        }
        return Geometry(vars(self) | rows)

    def check(self) -> Iterator[Problem]:
        found = list(self._check_fields())
        yield from found or GeometryChecks(self.geometry).problems()

    def _check_fields(self) -> Iterator[Problem]:
        yield from unused_fields(self, self)
        yield from (needed(name) for name in NEEDED[self.structure] if getattr(self, name) is None)
        for name, most in MOST_ROWS.items():
            if len(getattr(self, name)) > most:
                yield Problem(
                    name, gettext("Give at most %(limit)s rows.") % {"limit": figure(most)}
                )
        if self.potential_drops and self.potential_drops % 1:
            yield Problem("potential_drops", gettext("Give a whole number."))
        if self.structure == "earth_dam":
            yield from ONE_K_OR_TWO.check(self)
            yield from needs_all(self, "core_k", "core_top_width", "core_base_width")
        elif not counted(self.layers):
            yield Problem("layers", gettext("Give one layer or more."), missing=True)
        yield from needs_all(self, "blanket_thickness", "blanket_k")
        for name, depends_on in (
            ("blanket_k", "blanket_length"),
            ("core_depth", "core_k"),
            ("drain_height", "drain_length"),
        ):
            if getattr(self, name) and not getattr(self, depends_on):
                yield needed(depends_on)
