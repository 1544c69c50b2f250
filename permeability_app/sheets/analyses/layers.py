"""Layered ground: k along and across the layers, and the head lost in each."""

from collections.abc import Iterator
from typing import Annotated, NotRequired

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from typing_extensions import TypedDict

from ...compute import ground
from ..fields import Number, Quantity, Text
from ..kind import Kind, Section
from ..parts import Derived, Row, Rows, Sheet, counted
from ..problems import Problem
from ..results import (
    CubicMetresPerSecond,
    Metres,
    MetresPerSecond,
    Percent,
    ResultWarning,
    Source,
    SquareMetresPerSecond,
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
    k_figure,
    permeability,
    source_of,
)
from .darcy import velocity_doubts
from .ground_doubts import permeability_doubts, steep_gradient_doubts
from .strata_offers import propose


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


_BESIDE_A_LAYER = (
    Derived("loss_percent", _("Share of the head loss"), "%", style="tenths"),
    Derived("head_loss", _("Head loss"), "Δh", "m"),
    Derived("flow_along", _("Flow along the layer"), "q", "m2/s", "scientific"),
)


class LayersSheet(Sheet):
    layers: Annotated[list[Layer], Rows(_("Layers"), _("Layer"), derived=_BESIDE_A_LAYER)] = []
    head_loss: Annotated[float | None, HEAD_LOSS] = None
    area: Annotated[
        float | None, Quantity(_("Area"), AREA, "m2", symbol="A", low=1e-6, high=1e10)
    ] = None
    gradient_along: Annotated[
        float | None, Number(_("Gradient along the layers"), symbol="i", high=1e4)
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
    flow_along: NotRequired[SquareMetresPerSecond | None]


class LayersResult(SourcedResult):
    kh: MetresPerSecond
    kv: MetresPerSecond
    ratio: Annotated[float, in_unit("kh / kv")]
    thickness: Metres
    head_loss: Metres | None
    velocity: MetresPerSecond | None
    flow: CubicMetresPerSecond | None
    gradient_along: NotRequired[float | None]
    flow_along: NotRequired[SquareMetresPerSecond | None]  # for each metre's width
    layers: list[LayerResult]


def reduce(sheet: LayersSheet) -> LayersResult:
    layers = by_path(sheet.layers)
    thicknesses = [layer.thickness for layer in layers.values()]
    kh = ground.along_layers(thicknesses, [layer.horizontal_k for layer in layers.values()])
    kv = ground.across_layers(thicknesses, [layer.vertical_k for layer in layers.values()])
    total_thickness, head_loss = sum(thicknesses), sheet.head_loss
    gradient = sheet.gradient_along

    def flow_along(k: float, thickness: float) -> float | None:
        return None if gradient is None else ground.flow_along(k, gradient, thickness)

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
                "flow_along": flow_along(layer.horizontal_k, layer.thickness),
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
        "gradient_along": gradient,
        "flow_along": flow_along(kh, total_thickness),
        "layers": rows,
        "sources": sources_of(sheet.layers),
        "warnings": [],
    }


def doubts(sheet: LayersSheet, result: LayersResult) -> Iterator[ResultWarning]:
    yield from permeability_doubts(by_path(sheet.layers))
    if gradient := sheet.gradient_along:
        yield from steep_gradient_doubts(gradient)
        yield from velocity_doubts(gradient * max(layer["kh"] for layer in result["layers"]))


def by_path(layers: list[Layer]) -> dict[str, Layer]:
    return {f"layers.{index}": layer for index, layer in counted(layers)}


def sources_of(layers: list[Layer]) -> list[Source]:
    sources = []
    for path, layer in by_path(layers).items():
        sources += source_of(path, layer.reports, layer.vertical_k, kh=layer.kh)
    return sources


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
        Section(
            _("Flow along the layers"),
            ("gradient_along",),
            hint=_("The flow is given for each metre of width, in all and for each layer."),
        ),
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
        Derived("flow_along", _("Flow along the layers, per metre"), "q", "m2/s", "scientific"),
    ),
    propose=propose,
    proposes_into="layers",
    proposes_whole=True,
    gives=LayersResult,
)
