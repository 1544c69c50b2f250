"""Warnings for a factor of safety that falls short."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from ...language.numbers import significant
from ..cautions import Doubt
from ..problems import Json

FAILURES = {
    "fs_boiling": _("boiling"),
    "fs_boiling_mean": _("boiling, on the mean gradient"),
    "fs_heave": _("heave of Terzaghi's prism"),
    "fs_cover": _("uplift of the weakest prism"),
    "fs_head": _("failure of the sand"),
}
SAFER_DESIGN = _("Lengthen the path of the water, lower the head, or add a loaded filter.")
TOO_LITTLE = Doubt(
    "safety_too_low",
    _("The factor of safety against %(failure)s is %(factor)s, below the required %(required)s."),
    advice=SAFER_DESIGN,
    terms=FAILURES,
)
FAILS = Doubt(
    "safety_too_low",
    _("The factor of safety against %(failure)s is %(factor)s: below 1, so failure is expected."),
    variant="fails",
    advice=SAFER_DESIGN,
    terms=FAILURES,
)


def factor_text(factor: float, required: float | None) -> str:
    """Enough figures that it never reads as reaching a limit which it falls short of."""
    limits = [each for each in (1, required) if each and factor < each]
    written = (significant(factor, figures) for figures in range(3, 18))
    return next(each for each in written if all(float(each) < limit for limit in limits))


def shortfalls(factors: Json, required: float | None) -> Iterator[Json]:
    for name in FAILURES:
        if (factor := factors.get(name)) is not None and factor < (required or 1):
            words: Json = {"failure": name, "factor": factor_text(factor, required)}
            yield FAILS(**words) if factor < 1 else TOO_LITTLE(**words, required=f"{required:g}")
