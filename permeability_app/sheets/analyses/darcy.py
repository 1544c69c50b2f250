"""Darcy's law: velocity and flow from k and a gradient."""

import math
from collections.abc import Iterator
from typing import Annotated, NotRequired

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...compute import ground, soil, water
from ...language.numbers import significant
from ..cautions import Doubt
from ..fields import Number, Quantity
from ..kind import Kind, Section
from ..parts import Derived, OneOf, Rows, Sheet, counted
from ..plausibility import check_plausible
from ..problems import Problem
from ..results import (
    CubicMetresPerSecond,
    Degrees,
    Metres,
    MetresPerSecond,
    ResultWarning,
    SquareMetres,
)
from ..typed.units import ANGLE, AREA, LENGTH, TEMPERATURE
from .common import HEAD_LOSS, NOTES, K, Reports, SourcedResult, VoidRatio, propose_any_k, source_of
from .piezometers import NOUN, Piezometer, PiezometerResult, check_pair, heads_of, piezometer_doubts

FASTEST_LAMINAR = 0.02  # m/s, at which the Reynolds number is 10 in grains of half a millimetre
TOO_FAST = Doubt(
    "non_darcy_flow",
    _("At a velocity of %(velocity)s the flow is unlikely to be laminar."),
    "velocity",
    causes=_("Darcy's law then overstates it."),
    advice=_("Check k and the gradient, or use a law for turbulent flow."),
)
GIVEN_GRADIENT = OneOf(
    _("Hydraulic gradient"),
    (("", ("gradient",)), ("", ("head_loss", "length")), ("", ("slope",))),
)


class DarcySheet(Sheet):
    k: Annotated[float, K]
    reports: Reports = None
    gradient: Annotated[float | None, Number(_("Hydraulic gradient"), symbol="i", high=1e4)] = None
    head_loss: Annotated[float | None, HEAD_LOSS] = None
    length: Annotated[
        float | None,
        Quantity(_("Length of the flow path"), LENGTH, "m", symbol="L", low=1e-4, high=1e6),
    ] = None
    slope: Annotated[
        float | None, Quantity(_("Slope of the layer"), ANGLE, "deg", symbol="α", high=90)
    ] = None
    area: Annotated[
        float | None,
        Quantity(
            _("Area"),
            AREA,
            "m2",
            symbol="A",
            hint=_("At right angles to the flow."),
            low=1e-6,
            high=1e10,
        ),
    ] = None
    void_ratio: VoidRatio = None
    temperature: Annotated[
        float | None,
        Quantity(
            _("Temperature"),
            TEMPERATURE,
            "degC",
            hint=_("The one that k is for; 20 °C if empty."),
            low=water.LOWEST_TEMPERATURE,
            high=water.HIGHEST_TEMPERATURE,
        ),
    ] = None
    piezometers: Annotated[list[Piezometer], Rows(_("Piezometers"), NOUN)] = []

    def check(self) -> Iterator[Problem]:
        if not counted(self.piezometers):
            yield from GIVEN_GRADIENT.check(self)
            return
        for name in ("gradient", "head_loss", "slope"):
            if getattr(self, name) is not None:
                message = gettext("The piezometers give the gradient. Keep either them or this.")
                yield Problem(name, message)
        yield from check_pair(self.piezometers, self.length)


class DarcyResult(SourcedResult):
    k_given: MetresPerSecond
    area: SquareMetres | None
    void_ratio: float | None
    head_loss: Metres | None
    length: Metres | None
    slope: Degrees | None
    gradient: float
    velocity: MetresPerSecond
    flow: CubicMetresPerSecond | None
    seepage_velocity: MetresPerSecond | None
    intrinsic_permeability: SquareMetres
    piezometers: NotRequired[list[PiezometerResult]]
    # The `source` of each piezometer. Both are null if the total heads are equal.
    flows_from: NotRequired[str | None]
    flows_to: NotRequired[str | None]


def reduce(sheet: DarcySheet) -> DarcyResult:
    head_loss, piezometers = sheet.head_loss, heads_of(sheet.piezometers)
    if piezometers:
        lower, higher = sorted(piezometers, key=lambda piezometer: piezometer["total_head"])
        head_loss = higher["total_head"] - lower["total_head"]
    if sheet.slope is not None:
        gradient = math.sin(math.radians(sheet.slope))
    elif sheet.length:
        gradient = (head_loss or 0) / sheet.length
    else:
        gradient = sheet.gradient or 0.0
    velocity = sheet.k * gradient
    seepage_velocity = None
    if sheet.void_ratio:
        seepage_velocity = soil.seepage_velocity(velocity, sheet.void_ratio)
    temperature = sheet.temperature or water.STANDARD_TEMPERATURE
    result: DarcyResult = {
        "area": sheet.area,
        "void_ratio": sheet.void_ratio,
        "head_loss": head_loss,
        "length": sheet.length,
        "slope": sheet.slope,
        "k_given": sheet.k,
        "gradient": gradient,
        "velocity": velocity,
        "flow": velocity * sheet.area if sheet.area else None,
        "seepage_velocity": seepage_velocity,
        "intrinsic_permeability": ground.intrinsic_permeability(sheet.k, temperature),
        "sources": source_of("k", sheet.reports, sheet.k),
        "warnings": check_plausible(sheet.k),
    }
    if piezometers:
        result["piezometers"] = piezometers
        result["flows_from"] = higher["source"] if head_loss else None
        result["flows_to"] = lower["source"] if head_loss else None
    return result


def doubts(sheet: DarcySheet, result: DarcyResult) -> Iterator[ResultWarning]:
    yield from piezometer_doubts(sheet.piezometers)
    yield from velocity_doubts(result["velocity"])


def velocity_doubts(velocity: float) -> Iterator[ResultWarning]:
    if velocity > FASTEST_LAMINAR:
        yield TOO_FAST(velocity=f"{significant(velocity * 100, 2)} cm/s")


KIND = Kind(
    name="darcy",
    label=_("Darcy flow"),
    summary=_("Velocity, seepage velocity and flow under a gradient."),
    method=_("Darcy (1856)"),
    subject="project",
    model=DarcySheet,
    reduce=reduce,
    doubts=doubts,
    sections=(
        Section(_("Soil"), ("k", "reports", "void_ratio", "area", "temperature")),
        Section(
            _("Hydraulic gradient"),
            ("gradient", "head_loss", "length", "slope"),
            hint=_(
                "Give the gradient, or the head loss and the length, or the slope of a layer that"
                " the water runs along."
            ),
        ),
        Section(
            _("Or the gradient from two piezometers"),
            ("piezometers",),
            hint=_(
                "Elevations count upwards from one datum. The pressure head is the height of the "
                "water above the tip. Enter the length of the flow path between the tips above."
            ),
        ),
        NOTES,
    ),
    apparatus=(),
    figures=(
        Derived("velocity", _("Velocity"), "v", "m/s", "scientific"),
        Derived("gradient", _("Hydraulic gradient"), "i"),
        Derived("seepage_velocity", _("Seepage velocity"), "v_s", "m/s", "scientific"),
        Derived("flow", _("Flow"), "Q", "m3/s", "scientific"),
        Derived("intrinsic_permeability", _("Intrinsic permeability"), "K", "m2", "scientific"),
    ),
    propose=propose_any_k,
    gives=DarcyResult,
)
