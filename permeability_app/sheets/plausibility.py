"""Whether a k is believable at all, and for the soil that was named."""

from django.utils.translation import gettext_lazy as _

from ..compute import soil
from .cautions import Doubt
from .results import ResultWarning

SOIL_NAMES = {"clay": _("clay"), "silt": _("silt"), "sand": _("sand"), "gravel": _("gravel")}

OUTSIDE_ANY_SOIL = Doubt(
    "k_implausible",
    _("This k is outside the range of any soil."),
    causes=_("A value may have been entered under the wrong unit."),
    advice=_("Check every unit on the sheet."),
)
UNLIKE_THE_SOIL = Doubt(
    "k_implausible",
    _("This k is typical of %(typical)s, but the soil is classified as %(named)s."),
    variant="classification",
    terms=SOIL_NAMES,
    causes=_(
        "Water may have bypassed the specimen, air may have blocked it, or a unit may be wrong."
    ),
    advice=_("Check the units, the seal round the specimen, and that this is the right sample."),
)


def check_plausible(k: float, named: str | None = None) -> list[ResultWarning]:
    lowest, highest = soil.PLAUSIBLE_K
    if not lowest <= k <= highest:
        return [OUTSIDE_ANY_SOIL()]
    if named and not soil.CLASSIFIED_K[named][0] <= k <= soil.CLASSIFIED_K[named][1]:
        return [UNLIKE_THE_SOIL(typical=soil.typical_soil(k), named=named)]
    return []
