"""Layered ground: k along and across the layers, and the head lost in each."""

import math
from collections.abc import Iterator
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from typing_extensions import TypedDict

from ...compute import ground
from ...language.numbers import trimmed
from ...language.script import figure, isolated, local_digits
from ..evidence import Evidence, SignedTest, Stratum
from ..fields import Quantity, Text
from ..kind import Kind, Offer, Section
from ..parts import Derived, Row, Rows, Sheet, counted
from ..problems import Problem
from ..results import (
    CubicMetresPerSecond,
    Metres,
    MetresPerSecond,
    Percent,
    ResultWarning,
    Source,
    in_unit,
)
from ..typed.units import AREA, LENGTH
from .common import (
    HEAD_LOSS,
    NOTES,
    ONE_K_OR_TWO,
    Kh,
    Kv,
    OptionalK,
    Reports,
    SourcedResult,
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

    @property
    def horizontal_k(self) -> float:
        k = self.k or self.kh
        assert k  # ONE_K_OR_TWO has refused a layer without it
        return k

    @property
    def vertical_k(self) -> float:
        k = self.k or self.kv
        assert k
        return k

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


class LayerResult(TypedDict):
    source: str
    thickness: Metres
    kh: MetresPerSecond
    kv: MetresPerSecond
    loss_percent: Percent
    head_loss: Metres | None


class LayersResult(SourcedResult):
    kh: MetresPerSecond
    kv: MetresPerSecond
    ratio: Annotated[float, in_unit("kh / kv")]
    thickness: Metres
    head_loss: Metres | None
    velocity: MetresPerSecond | None
    flow: CubicMetresPerSecond | None
    layers: list[LayerResult]


def reduce(sheet: LayersSheet) -> LayersResult:
    layers = by_path(sheet.layers)
    thicknesses = [layer.thickness for layer in layers.values()]
    kh = ground.along_layers(thicknesses, [layer.horizontal_k for layer in layers.values()])
    kv = ground.across_layers(thicknesses, [layer.vertical_k for layer in layers.values()])
    total_thickness, head_loss = sum(thicknesses), sheet.head_loss
    rows: list[LayerResult] = []
    for path, layer in layers.items():
        share = layer.thickness / layer.vertical_k / (total_thickness / kv)
        rows.append(
            {
                "source": path,
                "thickness": layer.thickness,
                "kh": layer.horizontal_k,
                "kv": layer.vertical_k,
                "loss_percent": share * 100,
                "head_loss": None if head_loss is None else head_loss * share,
            }
        )
    velocity = None if head_loss is None else kv * head_loss / total_thickness
    return {
        "kh": kh,
        "kv": kv,
        "ratio": kh / kv,
        "thickness": total_thickness,
        "head_loss": head_loss,
        "velocity": velocity,
        "flow": velocity * sheet.area if velocity is not None and sheet.area else None,
        "layers": rows,
        "sources": sources_of(sheet.layers),
        "warnings": [],
    }


def doubts(sheet: LayersSheet, _result: LayersResult) -> Iterator[ResultWarning]:
    return permeability_doubts(by_path(sheet.layers))


def by_path(layers: list[Layer]) -> dict[str, Layer]:
    return {f"layers.{index}": layer for index, layer in counted(layers)}


def sources_of(layers: list[Layer]) -> list[Source]:
    sources = []
    for path, layer in by_path(layers).items():
        sources += source_of(path, layer.reports, layer.vertical_k, kh=layer.kh)
    return sources


def propose(given: Evidence) -> Iterator[Offer]:
    """Offer a layer for each stratum, with the mean k of its tests, or no k if it has none."""
    upright = math.sin(math.radians(given["inclination"]))
    for top, base, description in _without_gaps(given["strata"]):
        is_lowest = base == given["strata"][-1]["base"]
        tests = [test for test in given["tests"] if _lies_in(test, top, base, is_lowest)]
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
            row["k_lowest"] = k_as_typed(min(test["k"] for test in tests))
            row["k_highest"] = k_as_typed(max(test["k"] for test in tests))
            words.append(figure(f"{row['k_lowest']} – {row['k_highest']}"))
        yield Offer([*words, *doubt_marks(tests)], row)


def _lies_in(test: SignedTest, top: float, base: float, is_lowest: bool) -> bool:
    """A stratum takes the tests whose middle it holds. The lowest also takes any at its base."""
    if test["top"] is None or test["bottom"] is None:
        return False
    if is_lowest and test["top"] == base:
        return True
    return top <= (test["top"] + test["bottom"]) / 2 < base


def _without_gaps(strata: list[Stratum]) -> Iterator[tuple[float, float, str]]:
    """Yield each layer's top, base and description. An unlogged gap between strata is a layer."""
    reached = strata[0]["top"] if strata else 0
    for stratum in strata:
        if stratum["top"] > reached:
            yield reached, stratum["top"], gettext("Not recorded")
            reached = stratum["top"]
        if stratum["base"] > reached:
            yield reached, stratum["base"], stratum["description"]
            reached = stratum["base"]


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
    gives=LayersResult,
)
