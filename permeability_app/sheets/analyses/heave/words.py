"""What a heave result's codes are called, and its warnings."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from ....compute.heave.limits import DEEPEST_IN_WIDTHS
from ....language.numbers import significant
from ...cautions import Caution, Doubt
from ...results import ResultWarning
from ..safety import SAFER_DESIGN, SafetyFactors, shortfalls
from .types import HeaveResult

WIDE_GAP = 0.05

MECHANISMS = {
    "boiling": _("Boiling at the surface"),
    "wedge": _("A wedge lifts"),
    "toe_flow": _("Sand flows round the toe"),
}
METHODS = {
    "limit_analysis": _("Limit analysis"),
    "terzaghi": _("Terzaghi's prism"),
    "exit_gradient": _("Exit gradient"),
}

PRISM_UNSAFE = Caution(
    "terzaghi_unsafe",
    _("Terzaghi's prism is unsafe here: its critical head is above even the upper bound."),
)
WIDE = Caution("bounds_apart", _("The bounds are %(gap)s apart. Choose a finer mesh."))
NO_DEPTH = Doubt(
    "no_depth_is_enough",
    _("No pile that stays within this sand gives the required factor."),
    advice=SAFER_DESIGN,
)
NO_DEPTH_IN_A_PIT = Doubt(
    "no_depth_is_enough",
    _(
        "No pile that stays within this sand, and is at most %(times)s times as deep as the pit is "
        "wide, gives the required factor."
    ),
    "pit",
    advice=SAFER_DESIGN,
)


def heave_factors(result: HeaveResult) -> SafetyFactors:
    return {
        "fs_head": result["fs_head"],
        "fs_heave": result["fs_heave"],
        "fs_boiling": result["fs_boiling"],
    }


def warnings_of(result: HeaveResult) -> Iterator[ResultWarning]:
    factors = heave_factors(result)
    if result["fs_boiling"] >= 1:
        del factors["fs_boiling"]
    yield from shortfalls(factors, result["required_safety"])
    if result["critical_head_terzaghi"] > result["critical_head_upper"]:
        yield PRISM_UNSAFE()
    if result["required_safety"] and result["required_depth"] is None:
        yield NO_DEPTH_IN_A_PIT(times=DEEPEST_IN_WIDTHS) if "pit_width" in result else NO_DEPTH()
    if result["gap"] > WIDE_GAP:
        yield WIDE(gap=f"{significant(result['gap'] * 100, 2)} %")
