"""A flow net that was drawn and counted by hand."""

import math
from collections.abc import Iterator
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from typing_extensions import TypedDict

from ...compute import ground
from ...language.numbers import trimmed
from ...language.script import figure
from ..cautions import Caution, Doubt
from ..doubts.cells import typed_at
from ..doubts.mends import setting
from ..evidence import Evidence
from ..fields import Number, Text
from ..kind import Kind, Offer, Section
from ..parts import Derived, Row, Rows, Sheet, counted
from ..problems import Problem
from ..results import (
    CubicMetresPerSecond,
    Metres,
    MetresPerSecond,
    Pascals,
    ResultWarning,
    SquareMetresPerSecond,
)
from .common import (
    AT_A_POINT,
    HEAD_LOSS,
    NOTES,
    ONE_K_OR_TWO,
    BasePressures,
    Kh,
    Kv,
    NewtonsPerMetre,
    OptionalK,
    Reports,
    SourcedResult,
    metres,
    propose_any_k,
    source_of,
)
from .ground_doubts import permeability_doubts

SUCTION = Caution(
    "negative_pressure",
    _("The pore pressure is negative at %(rows)s. Check the depths and the downstream level."),
    terms={"points": _("Point")},
)
MOST_CHANNELS_A_DROP = 1.5
COUNTS_SWAPPED = Doubt(
    "counts_swapped",
    _("The net has far more flow channels than potential drops, which is rare under a structure."),
    causes=_("The two counts may have been swapped."),
    advice=_("Count them again on the drawing."),
)


class Point(Row):
    name: Annotated[str | None, Text(_("Name"), longest=40)] = None
    drops: Annotated[float, Number(_("Drops from upstream"), symbol="n", high=1000)]
    depth: Annotated[float, metres(_("Depth"), -5000, symbol="z")]
    x: Annotated[float | None, metres(_("Distance along the base"), -5000, symbol="x")] = None


class FlowNetSheet(Sheet):
    k: OptionalK = None
    kh: Kh = None
    kv: Kv = None
    reports: Reports = None
    head_loss: Annotated[float, HEAD_LOSS]
    flow_channels: Annotated[float, Number(_("Flow channels"), symbol="N_f", low=0.1, high=1000)]
    potential_drops: Annotated[
        float, Number(_("Potential drops"), symbol="N_d", low=0.1, high=1000)
    ]
    length: Annotated[float | None, metres(_("Length of the structure"), 0.01)] = None
    downstream_level: Annotated[float | None, metres(_("Downstream water level"), -5000)] = None
    points: Annotated[
        list[Point], Rows(_("Points"), _("Point"), derived=AT_A_POINT, asks=True)
    ] = []

    alternatives = (ONE_K_OR_TWO,)

    def check(self) -> Iterator[Problem]:
        for index, point in counted(self.points):
            if point.drops > self.potential_drops:
                limit = {"limit": figure(trimmed(self.potential_drops))}
                yield Problem(
                    f"points.{index}.drops", gettext("This must be at most %(limit)s.") % limit
                )


class PointResult(TypedDict):
    source: str
    drops: float
    x: Metres | None
    head: Metres
    pore_pressure: Pascals


class FlowNetResult(SourcedResult):
    head_loss: Metres
    flow_channels: float
    potential_drops: float
    k_equivalent: MetresPerSecond
    downstream_level: Metres
    discharge: SquareMetresPerSecond
    flow: CubicMetresPerSecond | None
    head_per_drop: Metres
    points: list[PointResult]
    base: BasePressures
    uplift_force: NewtonsPerMetre | None
    uplift_at: Metres | None


def reduce(sheet: FlowNetSheet) -> FlowNetResult:
    k = sheet.k or math.sqrt((sheet.kh or 0) * (sheet.kv or 0))
    tailwater = sheet.downstream_level or 0.0
    discharge = k * sheet.head_loss * sheet.flow_channels / sheet.potential_drops
    points: list[PointResult] = []
    for index, point in counted(sheet.points):
        head = tailwater + sheet.head_loss * (1 - point.drops / sheet.potential_drops)
        pressure = ground.pore_pressure(head, point.depth)
        points.append(
            {
                "source": f"points.{index}",
                "drops": point.drops,
                "x": point.x,
                "head": head,
                "pore_pressure": pressure,
            }
        )
    base = _base_pressures(points)
    force, acts_at = ground.resultant(base) if len(base) > 1 else (None, None)
    in_suction = [point["source"] for point in points if point["pore_pressure"] < -1e-6]
    return {
        "head_loss": sheet.head_loss,
        "flow_channels": sheet.flow_channels,
        "potential_drops": sheet.potential_drops,
        "k_equivalent": k,
        "downstream_level": tailwater,
        "discharge": discharge,
        "flow": discharge * sheet.length if sheet.length else None,
        "head_per_drop": sheet.head_loss / sheet.potential_drops,
        "points": points,
        "base": [[x, pressure] for x, pressure in base],
        "uplift_force": force,
        "uplift_at": acts_at,
        "sources": source_of("k", sheet.reports, sheet.k or sheet.kv, kh=sheet.kh),
        "warnings": [SUCTION(rows=in_suction)] if in_suction else [],
    }


def _base_pressures(points: list[PointResult]) -> list[tuple[float, float]]:
    """Return x and the pore pressure of each point that has an x, in order along the base.

    Two points at one x, either side of a cutoff, go in the order that the water passes them.
    """
    on_base = [(point["x"], point) for point in points if point["x"] is not None]
    on_base.sort(key=lambda placed: placed[0])
    drops = [point["drops"] for _x, point in on_base]
    direction = -1 if drops and drops[0] > drops[-1] else 1
    on_base.sort(key=lambda placed: (placed[0], direction * placed[1]["drops"]))
    return [(x, point["pore_pressure"]) for x, point in on_base]


def doubts(sheet: FlowNetSheet, _result: FlowNetResult) -> Iterator[ResultWarning]:
    yield from permeability_doubts({"": sheet})
    if sheet.flow_channels > MOST_CHANNELS_A_DROP * sheet.potential_drops:
        swapped = {
            "flow_channels": typed_at(sheet, "potential_drops"),
            "potential_drops": typed_at(sheet, "flow_channels"),
        }
        mend = setting(gettext("Swap the two counts"), swapped)
        yield COUNTS_SWAPPED(marks=list(swapped), mends=[mend])


def propose(given: Evidence) -> Iterator[Offer]:
    for offer in propose_any_k(given):
        yield offer._replace(values={**offer.values, "kh": None, "kv": None})


KIND = Kind(
    name="flow_net",
    label=_("Counted flow net"),
    summary=_("Discharge, pore pressures and uplift from a net drawn by hand."),
    method=_("Flow net of curvilinear squares"),
    subject="project",
    model=FlowNetSheet,
    reduce=reduce,
    doubts=doubts,
    sections=(
        Section(
            _("Soil"),
            ("k", "kh", "kv", "reports"),
            hint=_("Give one k, or both directions for a net drawn on the transformed section."),
        ),
        Section(_("The net"), ("head_loss", "flow_channels", "potential_drops", "length")),
        Section(
            _("Pore pressure and uplift"),
            ("downstream_level", "points"),
            hint=_(
                "Levels are above the downstream ground, and depths below it. Points with a "
                "distance make up the base."
            ),
        ),
        NOTES,
    ),
    apparatus=(),
    figures=(
        Derived("discharge", _("Discharge per metre"), "q", "m2/s", "scientific"),
        Derived("flow", _("Flow"), "Q", "m3/day"),
        Derived("head_per_drop", _("Head lost in each drop"), "Δh", "m"),
        Derived("uplift_force", _("Uplift per metre"), "U", "kN/m"),
        Derived("uplift_at", _("Where the uplift acts"), "x", "m"),
    ),
    propose=propose,
    gives=FlowNetResult,
)
