"""Layered ground: k along and across the layers, and the head lost in each."""

import math
from collections.abc import Iterator
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...compute import ground
from ...language.numbers import trimmed
from ...language.script import figure, isolated, local_digits
from ..fields import Quantity, Text
from ..kind import Kind, Offer, Section
from ..parts import Derived, Row, Rows, Sheet, counted
from ..problems import Json, Problem
from ..typed.units import AREA, LENGTH
from .common import (
    HEAD_LOSS,
    NOTES,
    ONE_K_OR_TWO,
    SOURCES,
    Kh,
    Kv,
    OptionalK,
    Reports,
    doubt_marks,
    k_as_typed,
    k_figure,
    mean_of,
    permeability,
    source_of,
)
from .ground_doubts import permeability_doubts


class Layer(Row):
    name: Annotated[str | None, Text(_("Soil description"), longest=120)] = None
    thickness: Annotated[
        float, Quantity(_("Thickness"), LENGTH, "m", symbol="H", low=1e-4, high=10_000)
    ]
    k: OptionalK = None
    kh: Kh = None
    kv: Kv = None
    k_lowest: Annotated[float | None, permeability(_("Lowest"), "k_min")] = None
    k_highest: Annotated[float | None, permeability(_("Highest"), "k_max")] = None
    reports: Reports = None

    alternatives = (ONE_K_OR_TWO,)

    def check(self) -> Iterator[Problem]:
        if self.k_lowest and self.k_highest and self.k_lowest > self.k_highest:
            yield Problem("k_lowest", gettext("This is above the highest."))


_LOSSES = (
    Derived("loss_percent", _("Share of the head loss"), "%", style="tenths"),
    Derived("head_loss", _("Head loss"), "Δh", "m"),
)


class LayersSheet(Sheet):
    layers: Annotated[list[Layer], Rows(_("Layers"), _("Layer"), derived=_LOSSES)] = []
    head_loss: Annotated[float | None, HEAD_LOSS] = None
    area: Annotated[
        float | None, Quantity(_("Area"), AREA, "m2", symbol="A", low=1e-6, high=1e10)
    ] = None

    def check(self) -> Iterator[Problem]:
        if not counted(self.layers):
            yield Problem("layers", gettext("Give one layer or more."), missing=True)


def reduce(sheet: LayersSheet) -> Json:
    layers: list[Json] = [
        {
            "source": f"layers.{index}",
            "thickness": each.thickness,
            "kh": each.k or each.kh,
            "kv": each.k or each.kv,
        }
        for index, each in counted(sheet.layers)
    ]
    thicknesses = [each["thickness"] for each in layers]
    kh = ground.along_layers(thicknesses, [each["kh"] for each in layers])
    kv = ground.across_layers(thicknesses, [each["kv"] for each in layers])
    whole, head = sum(thicknesses), sheet.head_loss
    for each in layers:
        share = each["thickness"] / each["kv"] / (whole / kv)
        each |= {"loss_percent": share * 100, "head_loss": head and head * share}
    velocity = head and kv * head / whole
    return {
        "kh": kh,
        "kv": kv,
        "ratio": kh / kv,
        "thickness": whole,
        "head_loss": head,
        "velocity": velocity,
        "flow": velocity and velocity * sheet.area if sheet.area else None,
        "layers": layers,
        "sources": sources_of(sheet.layers),
        "warnings": [],
    }


def doubts(sheet: LayersSheet, _result: Json) -> Iterator[Json]:
    return permeability_doubts(by_path(sheet.layers))


def by_path(layers: list[Layer]) -> dict[str, Layer]:
    return {f"layers.{index}": layer for index, layer in counted(layers)}


def sources_of(layers: list[Layer]) -> list[Json]:
    return [
        source
        for index, each in counted(layers)
        for source in source_of(f"layers.{index}", each.reports, each.k or each.kv, kh=each.kh)
    ]


def propose(given: Json) -> Iterator[Offer]:
    """A test belongs to the stratum that holds its middle. With none, k is left to be asked."""
    upright = math.sin(math.radians(given["inclination"]))
    placed = [each for each in given["tests"] if each["top"] is not None]
    for top, base, description in _without_gaps(given["strata"]):
        tests = [
            each
            for each in placed
            if top <= (each["top"] + each["bottom"]) / 2 < base
            or each["top"] == base == given["strata"][-1]["base"]
        ]
        row = {
            "name": description[:120],
            "thickness": local_digits(trimmed((base - top) * upright, 6)) + " m",
        }
        words = [figure(f"{trimmed(top)}–{trimmed(base)} m"), isolated(description[:60])]
        if not tests:
            yield Offer([*words, gettext("No signed test: its k will be asked for.")], row)
            continue
        row["k"], row["reports"] = mean_of(tests)
        words += [figure(row["k"]), gettext("Tests: %(count)s") % {"count": figure(len(tests))}]
        if len(tests) > 1:
            row["k_lowest"], row["k_highest"] = (
                k_as_typed(pick(each["k"] for each in tests)) for pick in (min, max)
            )
            words.append(figure(f"{row['k_lowest']} – {row['k_highest']}"))
        yield Offer([*words, *doubt_marks(tests)], row)


def _without_gaps(strata: list[Json]) -> Iterator[tuple[float, float, str]]:
    """Ground that was not logged between two strata is a layer too."""
    reached = strata[0]["top"] if strata else 0
    for each in strata:
        if each["top"] > reached:
            yield reached, each["top"], gettext("Not recorded")
            reached = each["top"]
        if each["base"] > reached:
            yield reached, each["base"], each["description"]
            reached = each["base"]


KIND = Kind(
    name="layers",
    label=_("Layered ground"),
    summary=_("k along and across a borehole's strata."),
    method=_("Flow in parallel and in series"),
    subject="project",
    model=LayersSheet,
    reduce=reduce,
    doubts=doubts,
    sections=(
        Section(
            _("Layers"),
            ("layers",),
            hint=_(
                "From the top down. A proposed k is the geometric mean of the signed tests in the"
                " layer."
            ),
        ),
        Section(_("Flow across the layers"), ("head_loss", "area")),
        NOTES,
    ),
    apparatus=(),
    figures=(
        k_figure("kv", _("Vertical k"), "k_v"),
        k_figure("kh", _("Horizontal k"), "k_h"),
        Derived("ratio", _("Ratio of horizontal to vertical k"), ""),
        Derived("thickness", _("Thickness"), "", "m", "trimmed"),
        Derived("velocity", _("Velocity"), "v", "m/s", "scientific"),
        Derived("flow", _("Flow"), "Q", "m3/s", "scientific"),
    ),
    propose=propose,
    proposes_into="layers",
    proposes_whole=True,
    gives={
        **dict.fromkeys(("kh", "kv", "velocity"), "m/s"),
        **{"ratio": "kh / kv", "thickness": "m", "head_loss": "m", "flow": "m³/s"},
        "layers": [
            {
                "source": str,
                "thickness": "m",
                "kh": "m/s",
                "kv": "m/s",
                "loss_percent": "%",
                "head_loss": "m",
            }
        ],
        "sources": SOURCES,
    },
)
