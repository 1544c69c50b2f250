"""Estimates of k beside a measured one."""

from collections.abc import Iterator, Mapping

from django.utils.translation import gettext_lazy as _
from typing_extensions import TypedDict

from ..compute import estimates
from ..language.numbers import significant
from .cautions import Caution, Doubt
from .results import Metres, MetresPerSecond, Percent, ResultWarning

METHODS = {"hazen": _("Hazen"), "chapuis": _("Chapuis"), "k": _("Oedometer")}

ESTIMATE_DIFFERS = Caution(
    "estimate_differs",
    _("The estimate (%(method)s) and the measured k differ by a factor of %(factor)s."),
    terms=METHODS,
)
ESTIMATE_FAR_OFF = Doubt(
    "estimate_differs",
    ESTIMATE_DIFFERS.template,
    "far",
    terms=METHODS,
    causes=_("One of them may rest on a wrong unit, or they may not be of the same soil."),
    advice=_("Check every unit on the sheet."),
)
# An estimate is often out by a factor of 3, and by 10 in a soil with fines; never by this.
IMPOSSIBLE_FACTOR = 100


class SieveResult(TypedDict):
    size: Metres
    passing: Percent


class GradingEstimates(TypedDict):
    d10: Metres
    hazen: MetresPerSecond
    chapuis: MetresPerSecond | None


def disagreements(
    estimated: Mapping[str, object], measured: float | None
) -> Iterator[ResultWarning]:
    """`estimated` holds a k in m/s under any of the names in METHODS."""
    for name in METHODS:
        estimate = estimated.get(name)
        if measured and estimate and isinstance(estimate, float):
            factor = estimates.factor_apart(estimate, measured)
            if factor > estimates.MOST_FACTOR:
                caution = ESTIMATE_FAR_OFF if factor > IMPOSSIBLE_FACTOR else ESTIMATE_DIFFERS
                yield caution(method=name, factor=significant(factor))


def from_grading(grading: list[SieveResult], void_ratio: float | None) -> GradingEstimates | None:
    """For a laboratory test: only those estimates that suit its soil."""
    d10 = estimates.size_passing([(sieve["size"], sieve["passing"]) for sieve in grading], 10)
    if not d10 or not (hazen := estimates.hazen(d10)):
        return None
    suits = void_ratio and estimates.suits_chapuis(d10, void_ratio)
    return {
        "d10": d10,
        "hazen": hazen,
        "chapuis": estimates.chapuis(d10, void_ratio) if void_ratio and suits else None,
    }
