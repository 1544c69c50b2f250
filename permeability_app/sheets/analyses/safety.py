"""Warnings for a factor of safety that falls short."""

from collections.abc import Iterator
from typing import Literal

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ...language.numbers import significant
from ..cautions import Doubt
from ..results import ResultWarning

FactorName = Literal["fs_boiling", "fs_boiling_mean", "fs_heave", "fs_cover", "fs_head"]
SafetyFactors = dict[FactorName, float | None]

FAILURES: dict[FactorName, StrOrPromise] = {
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
    terms=dict(FAILURES.items()),
)
FAILS = Doubt(
    "safety_too_low",
    _("The factor of safety against %(failure)s is %(factor)s: below 1, so failure is expected."),
    variant="fails",
    advice=SAFER_DESIGN,
    terms=dict(FAILURES.items()),
)


def factor_text(factor: float, required: float | None) -> str:
    """Write a factor with enough figures that it never seems to reach a limit which it misses."""
    limits = [limit for limit in (1, required) if limit and factor < limit]
    texts = (significant(factor, figures) for figures in range(3, 18))
    return next(text for text in texts if all(float(text) < limit for limit in limits))


def shortfalls(factors: SafetyFactors, required: float | None) -> Iterator[ResultWarning]:
    """Doubt each factor that is below the required one, or below 1 if none is required."""
    for name in FAILURES:
        factor = factors.get(name)
        if factor is not None and factor < (required or 1):
            text = factor_text(factor, required)
            if factor < 1:
                yield FAILS(failure=name, factor=text)
            else:
                yield TOO_LITTLE(failure=name, factor=text, required=f"{required:g}")
