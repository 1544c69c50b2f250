"""Estimates of k beside a measured one."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from ...compute import estimates
from ...language.numbers import significant
from ..cautions import Caution
from ..problems import Json

METHODS = {"hazen": _("Hazen"), "chapuis": _("Chapuis"), "k": _("Oedometer")}

ESTIMATE_DIFFERS = Caution(
    "estimate_differs",
    _("The estimate (%(method)s) and the measured k differ by a factor of %(factor)s."),
    terms=METHODS,
)


def disagreements(estimated: Json, measured: float | None) -> Iterator[Json]:
    for name in METHODS:
        if measured and estimated.get(name):
            factor = estimates.factor_apart(estimated[name], measured)
            yield from [ESTIMATE_DIFFERS(method=name, factor=significant(factor))] * (
                factor > estimates.MOST_FACTOR
            )


def from_grading(grading: list[Json], void_ratio: float | None) -> Json | None:
    """For a laboratory test: only those estimates that suit its soil."""
    d10 = estimates.size_passing([(each["size"], each["passing"]) for each in grading], 10)
    if not d10 or not (hazen := estimates.hazen(d10)):
        return None
    suits = void_ratio and estimates.suits_chapuis(d10, void_ratio)
    return {
        "d10": d10,
        "hazen": hazen,
        "chapuis": estimates.chapuis(d10, void_ratio) if void_ratio and suits else None,
    }
