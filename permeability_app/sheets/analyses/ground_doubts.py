"""Doubts about the properties of the ground that an analysis is given."""

from collections.abc import Iterator, Mapping

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...compute import soil
from ...language.numbers import significant, trimmed
from ...language.script import figure, local_digits
from ..cautions import Doubt
from ..doubts.mends import setting
from ..parts import Part
from ..plausibility import OUTSIDE_ANY_SOIL
from ..problems import join_path
from ..results import ResultWarning

LAYER_NOUN = {"layers": _("Layer")}
USUAL_UNIT_WEIGHT = (13_000, 24_500)  # N/m³, saturated
MOST_VERTICAL = 3  # kv over kh; loess and fissured clay reach about that

K_OF_NO_SOIL = Doubt(
    "k_implausible",
    OUTSIDE_ANY_SOIL.template,
    "given",
    terms=LAYER_NOUN,
    causes=OUTSIDE_ANY_SOIL.causes,
    advice=OUTSIDE_ANY_SOIL.advice,
)
DIRECTIONS_SWAPPED = Doubt(
    "directions_swapped",
    _("The vertical k is %(ratio)s times the horizontal, where bedding usually makes it less."),
    terms=LAYER_NOUN,
    causes=_("The two may have been swapped."),
    advice=_("Check which test measured which direction."),
)
K_OUTSIDE_ITS_RANGE = Doubt(
    "k_outside_range",
    _("The k used lies outside the lowest and highest that are given for it."),
    terms=LAYER_NOUN,
    causes=OUTSIDE_ANY_SOIL.causes,
    advice=_("Check all three against the tests."),
)
ODD_UNIT_WEIGHT = Doubt(
    "unusual_state",
    _("A saturated unit weight of %(value)s is outside the range of mineral soils."),
    "unit_weight",
    causes=_("The submerged weight, or that of the grains, may have been entered instead."),
    advice=_("Enter the weight of the soil with its water."),
)
STEEP_GRADIENT = Doubt(
    "gradient_implausible",
    _("A gradient of %(value)s along the layers is steeper than natural ground usually has."),
    causes=_("It may have been entered as a percentage, or as the head loss."),
    advice=_("Enter the head loss divided by the length of the flow path."),
)


def permeability_doubts(parts: Mapping[str, Part]) -> Iterator[ResultWarning]:
    """Doubt each implausible k.

    `parts` holds layers by their paths, and a sheet under an empty path.
    """
    lowest, highest = soil.PLAUSIBLE_K
    for path, part in parts.items():
        given = {name: value for name, value in part if name in _K_FIELDS and value}
        where = path or None
        if odd := [name for name, k in given.items() if not lowest <= k <= highest]:
            yield K_OF_NO_SOIL(where=where, marks=[join_path(path, name) for name in odd])
        elif given.get("kv", 0) > MOST_VERTICAL * given.get("kh", highest):
            marks = [join_path(path, name) for name in ("kh", "kv")]
            ratio = significant(given["kv"] / given["kh"], 2)
            yield DIRECTIONS_SWAPPED(where=where, ratio=ratio, marks=marks)
        elif (
            "k" in given
            and not given.get("k_lowest", 0) * 0.99
            <= given["k"]
            <= given.get("k_highest", highest) * 1.01
        ):
            yield K_OUTSIDE_ITS_RANGE(where=where, marks=[path])


_K_FIELDS = ("k", "kh", "kv", "k_lowest", "k_highest", "core_k", "blanket_k")


def unit_weight_doubts(weight: float | None) -> Iterator[ResultWarning]:
    if weight and not USUAL_UNIT_WEIGHT[0] <= weight <= USUAL_UNIT_WEIGHT[1]:
        shown = f"{significant(weight / 1000)} kN/m³"
        yield ODD_UNIT_WEIGHT(value=shown, marks=["saturated_unit_weight"])


def steep_gradient_doubts(gradient: float) -> Iterator[ResultWarning]:
    """Under its own weight, water runs along a layer at the sine of its dip, which is under 1."""
    if gradient >= 1:
        meant = trimmed(gradient / 100)
        label = gettext("Did you mean %(value)s?") % {"value": figure(meant)}
        mend = setting(label, {"gradient_along": local_digits(meant)})
        yield STEEP_GRADIENT(value=trimmed(gradient), marks=["gradient_along"], mends=[mend])
