"""Dupuit's method, for a pumped well that has no observation wells."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext_lazy as _

from ....compute.single_well import PumpedWell, change_per_doubling
from ....language.numbers import significant
from ...cautions import Caution, Doubt
from ...doubts.sizes import Usual
from ...results import ResultWarning
from .result import Fit
from .sheet import PumpingSheet

FARTHEST_SCALING = 2  # the wanted drawdown over the measured one
NEAREST_INFLUENCE = 10  # in well radii
SIZES = (
    Usual(PumpingSheet, "well_drawdown", 0.05, 200),
    Usual(PumpingSheet, "radius_of_influence", 1, 10_000),
)

ROUGH_K = Caution(
    "single_well_rough",
    _(
        "A k from one well is rough. Well losses add to the drawdown and make k too low, and the "
        "radius of influence is assumed: halving or doubling it changes k by %(percent)s percent."
    ),
    advice=_("For a design value, repeat the test with observation wells."),
)
NO_K = Caution(
    "no_k_without_radii",
    _("No k is given, because it needs both the well's radius and the radius of influence."),
)
INFLUENCE_TOO_NEAR = Doubt(
    "influence_too_near",
    _("The radius of influence is only %(ratio)s times the well's radius."),
    causes=_("A value may have been entered under the wrong unit."),
    advice=_("Check both radii and their units."),
)
FAR_BEYOND_THE_TEST = Doubt(
    "extrapolation",
    _("The wanted drawdown is %(ratio)s times the one that was measured."),
    "drawdown",
    causes=_("Well losses grow faster than the rate, so the well may yield much less than this."),
    advice=_("Pump the well at a drawdown nearer to the wanted one."),
)


def reduce_single_well(sheet: PumpingSheet) -> Fit:
    drawdown, wanted = sheet.well_drawdown, sheet.wanted_drawdown
    assert drawdown  # the sheet is refused without it
    well = PumpedWell(
        sheet.schedule.last_rate, drawdown, sheet.saturated_thickness, sheet.is_confined
    )
    k, cone, note = None, [], NO_K()
    if (radius := sheet.well_radius) and (reach := sheet.radius_of_influence):
        k = well.k(radius, reach)
        distances = np.geomspace(radius, reach, 30).tolist()
        cone = [[distance, well.drawdown_at(distance, radius, reach)] for distance in distances]
        note = ROUGH_K(percent=significant(change_per_doubling(radius, reach) * 100, 2))
    drawdowns = np.linspace(0, max(drawdown, wanted or 0), 21).tolist()
    return {
        "k": k,
        "k_is_approximate": True,
        "transmissivity": k and k * sheet.saturated_thickness,
        "k_limits": None,
        "transmissivity_limits": None,
        "slope": None,
        "wells": [],
        "radius_of_influence": sheet.radius_of_influence,
        "well_drawdown": drawdown,
        "wanted_drawdown": wanted,
        "rate_for_wanted_drawdown": well.rate_for(wanted) if wanted else None,
        "curve": cone,
        "yield_curve": {"drawdown": drawdowns, "rate": list(map(well.rate_for, drawdowns))},
        "warnings": [note],
    }


def single_well_doubts(sheet: PumpingSheet) -> Iterator[ResultWarning]:
    sizes = [doubt for usual in SIZES for doubt in usual.doubts(sheet)]
    yield from sizes
    if sizes:  # they explain any odd ratio
        return
    radius, reach = sheet.well_radius, sheet.radius_of_influence
    if radius and reach and reach < NEAREST_INFLUENCE * radius:
        marks = ["well_radius", "radius_of_influence"]
        yield INFLUENCE_TOO_NEAR(ratio=significant(reach / radius, 2), marks=marks)
    measured, wanted = sheet.well_drawdown, sheet.wanted_drawdown
    if measured and wanted and wanted > FARTHEST_SCALING * measured * (1 + 1e-9):
        yield FAR_BEYOND_THE_TEST(ratio=significant(wanted / measured), marks=["wanted_drawdown"])
