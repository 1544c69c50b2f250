"""The standards and the six methods that a flexible-wall test can follow."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...laboratory.standards import STANDARD_NAMES

ASTM = "astm_d5084"
STANDARDS = {
    name: STANDARD_NAMES[name] for name in (ASTM, "iso_17892_11", "bs_1377_6", "din_18130")
}
METHODS = {
    "constant_head": _("Constant head"),
    "falling_head": _("Falling head, constant tailwater"),
    "rising_tail": _("Falling head, rising tailwater"),
    "constant_flow": _("Constant rate of flow"),
    "mercury_constant_head": _("Constant head by mercury"),
    "mercury_falling_head": _("Falling head by mercury"),
}
ASTM_LETTERS = dict(zip(METHODS, "ABCDEF", strict=True))

BY_VOLUME = ("constant_head", "constant_flow", "mercury_constant_head")
BY_LEVEL = ("falling_head", "rising_tail")
WITH_MERCURY = ("mercury_constant_head", "mercury_falling_head")
WITH_WATER = tuple(name for name in METHODS if name not in WITH_MERCURY)
WITH_TWO_TUBES = ("rising_tail", "mercury_falling_head")
FALLING = (*BY_LEVEL, "mercury_falling_head")


def method_in_words(standard: str, method: str) -> str:
    if standard != ASTM:
        return str(STANDARDS[standard])
    words = {"standard": STANDARDS[standard], "letter": ASTM_LETTERS[method]}
    return gettext("%(standard)s, method %(letter)s") % words
