"""What can be wrong with a seepage analysis that solves."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from ....language.numbers import significant
from ...cautions import Doubt
from ...results import ResultWarning
from ..ground_doubts import permeability_doubts, unit_weight_doubts
from ..layers import by_path
from .sheet import SeepageSheet
from .types import SeepageResult

NEAR_CRITICAL = 0.75  # the critical gradient of a soil that weighs 17 kN/m³

MAY_BOIL = Doubt(
    "exit_gradient_high",
    _("Water leaves the ground at a gradient of %(gradient)s, and most soils boil at about 1."),
    causes=_("No unit weight was given, so no factor of safety has been worked out."),
    advice=_("Enter the saturated unit weight, and the factor of safety that you require."),
)


def doubts(sheet: SeepageSheet, result: SeepageResult) -> Iterator[ResultWarning]:
    yield from permeability_doubts({"": sheet, **by_path(sheet.layers)})
    yield from unit_weight_doubts(sheet.saturated_unit_weight)
    gradients = [result["exit_gradient"] or 0, result["mean_exit_gradient"] or 0]
    for prism in (result["prism"], result["cover"]):
        if prism:
            gradients.append(prism["mean_excess_head"] / prism["depth"])
    # The first is quoted, since the exit gradient is the one that the result shows.
    steep = [gradient for gradient in gradients if gradient >= NEAR_CRITICAL]
    if steep and not sheet.saturated_unit_weight:
        yield MAY_BOIL(gradient=significant(steep[0], 2), marks=["saturated_unit_weight"])
