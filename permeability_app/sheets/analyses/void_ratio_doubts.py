"""When a fit of k against void ratio should not be believed."""

import math
from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...compute.straightness import differ
from ...compute.void_ratio_laws import Fit
from ...language.numbers import significant
from ..cautions import Doubt
from ..doubts.mends import excluding
from ..results import ResultWarning

MIXED_CAUSES = _("The points may be of more than one soil, or span too few void ratios.")
MIXED_ADVICE = _("Fit one soil at a time, over a wide range of void ratios.")
USUAL_EXPONENT = (0.7, 15)  # of k = c·eⁿ: 3 by Kozeny and Carman, and 4 to 7 in most clays
REPEATABLE = math.log10(1.1)  # a scatter so small that any slope is safe to interpolate on
MOST_SCATTER = math.log10(1.6)  # two soils whose k differs threefold scatter more
WITH_AN_OUTLIER = math.log10(2)  # a point that is noted, and moves the fit little, may add this

NO_TREND = Doubt(
    "no_trend",
    _("These points show no significant rise of k with the void ratio."),
    causes=MIXED_CAUSES,
    advice=MIXED_ADVICE,
)
WIDE_SCATTER = Doubt(
    "no_trend",
    _("The points scatter about the fit by a factor of %(factor)s."),
    "scatter",
    causes=MIXED_CAUSES,
    advice=MIXED_ADVICE,
)
ABSURD_EXPONENT = Doubt(
    "exponent_implausible",
    _("k varies as the void ratio to the power %(exponent)s, which no single soil does."),
    causes=MIXED_CAUSES,
    advice=MIXED_ADVICE,
)
DECIDING_OUTLIER = Doubt(
    "outlier",
    _("Without %(rows)s, the fitted k would be %(ratio)s times as much."),
    "deciding",
    terms={"points": _("Point")},
    causes=_("It may be of another soil, or have been copied wrongly."),
    advice=_("Check it against its report. Exclude a point only for a reason."),
)
FAR_EXTRAPOLATION = Doubt(
    "extrapolation",
    _("The prediction lies so far outside the void ratios tested that the points cannot fix it."),
    "far",
    advice=_("Test a specimen nearer to that void ratio."),
)


def fit_doubts(
    fits: dict[str, Fit], best: Fit, rows: list[str], wanted: float | None
) -> Iterator[ResultWarning]:
    """Yield the doubts about a fit. `rows` are the paths of the points that were fitted."""
    taylor, exponent = fits["taylor"], fits["power"].n
    outliers = taylor.outliers()
    most_scatter = WITH_AN_OUTLIER if outliers else MOST_SCATTER
    if doubt := _deciding_outlier(best, outliers, rows, wanted):
        yield doubt
    elif not taylor.rises_significantly() and taylor.scatter > REPEATABLE:
        yield NO_TREND(marks=["points"])
    elif not USUAL_EXPONENT[0] <= exponent <= USUAL_EXPONENT[1]:
        yield ABSURD_EXPONENT(exponent=significant(exponent, 2), marks=["points"])
    elif min(fit.scatter for fit in fits.values()) > most_scatter:
        yield WIDE_SCATTER(factor=significant(10**taylor.scatter, 2), marks=["points"])
    beyond = max(best.e.min() - wanted, wanted - best.e.max()) if wanted else 0
    if beyond > 0.5 * np.ptp(best.e):
        yield FAR_EXTRAPOLATION(marks=["predict_at", "dry_density"])


def _deciding_outlier(
    best: Fit, outliers: list[int], rows: list[str], wanted: float | None
) -> ResultWarning | None:
    others = np.delete(np.arange(len(rows)), outliers)
    if not outliers or np.ptp(best.e[others]) < 1e-6:
        return None
    ks = 10 ** (best.log_k(best.e) + best.residuals)
    refitted = Fit(best.name, best.e[others].tolist(), ks[others].tolist())
    at = wanted or float(best.e[outliers[0]])
    now, then = float(best.k(at)), float(refitted.k(at))
    if differ(now, then) < 0.15:
        return None
    paths = [rows[index] for index in outliers]
    mend = excluding(gettext("Exclude these"), paths, gettext("Off the line of the others"))
    return DECIDING_OUTLIER(rows=paths, ratio=significant(then / now, 2), mends=[mend])
