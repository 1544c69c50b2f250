"""Estimates of k beside a measured one."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from ...compute import estimates
from ...language.numbers import significant
from ..cautions import Caution, Doubt
from ..problems import Json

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


def disagreements(estimated: Json, measured: float | None) -> Iterator[Json]:
    for name in METHODS:
        if measured and estimated.get(name):
            factor = estimates.factor_apart(estimated[name], measured)
            if factor > estimates.MOST_FACTOR:
                caution = ESTIMATE_FAR_OFF if factor > IMPOSSIBLE_FACTOR else ESTIMATE_DIFFERS
                yield caution(method=name, factor=significant(factor))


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
