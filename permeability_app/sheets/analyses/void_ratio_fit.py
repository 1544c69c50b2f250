"""k against void ratio: five laws fitted and ranked, and a prediction."""

from collections import Counter
from collections.abc import Iterator
from typing import Annotated

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...compute import soil
from ...compute.void_ratio_laws import FEWEST_FOR_OUTLIERS, LAWS, Fit
from ...language.numbers import trimmed
from ...language.script import figure, isolated, local_digits
from ..cautions import Caution, Doubt
from ..evidence import Evidence, SignedTest, TestedState
from ..fields import Number, Quantity
from ..kind import Kind, Offer, Section
from ..parts import Derived, Row, Rows, Sheet, counted, readable
from ..problems import Problem
from ..results import ResultWarning
from ..typed.units import DENSITY
from .common import (
    NOTES,
    VOID_RATIO,
    K,
    Reports,
    SpecificGravity,
    doubt_marks,
    k_as_typed,
    k_figure,
    needs_all,
    soil_of,
    source_of,
)
from .void_ratio_doubts import MIXED_ADVICE, MIXED_CAUSES, fit_doubts
from .void_ratio_types import FittedLaw, VoidRatioFitResult

LAW_NAMES = {
    "taylor": _("Taylor"),
    "kozeny_carman": _("Kozeny–Carman"),
    "samarasinghe": _("Samarasinghe"),
    "juarez_badillo": _("Juárez-Badillo"),
    "power": _("Power law"),
}
MOST_POINTS = 2000
WIDEST_LIMITS = 1e12  # beyond this ratio they span every soil

OUTLIER = Caution(
    "outlier",
    _("Far from the others' line: %(rows)s. Exclude a point only for a reason."),
    terms={"points": _("Point")},
)
EXTRAPOLATION = Caution(
    "extrapolation", _("The prediction lies outside the void ratios tested, %(span)s.")
)
NO_PREDICTION = Caution(
    "no_prediction", _("These points cannot support a prediction at that void ratio.")
)
FEW_POINTS = Caution(
    "few_points", _("With under four points, neither the ranking nor an outlier can be judged.")
)
K_FALLS = Doubt(
    "k_falls", _("k does not rise with the void ratio."), causes=MIXED_CAUSES, advice=MIXED_ADVICE
)


class Point(Row):
    void_ratio: Annotated[float, VOID_RATIO]
    k: Annotated[float, K]
    reports: Reports = None


class FitSheet(Sheet):
    points: Annotated[
        list[Point],
        Rows(_("Points"), _("Point"), derived=(k_figure("fitted", _("By the best law"), "k_fit"),)),
    ] = []
    predict_at: Annotated[
        float | None, Number(_("Void ratio in the field"), symbol="e", low=0.01, high=30)
    ] = None
    dry_density: Annotated[
        float | None, Quantity(_("Dry density"), DENSITY, "g/cm3", symbol="ρ_d", low=50, high=5000)
    ] = None
    specific_gravity: SpecificGravity = None

    @property
    def wanted(self) -> float | None:
        if self.dry_density and self.specific_gravity:
            return soil.void_ratio(self.dry_density, self.specific_gravity)
        return self.predict_at

    def check(self) -> Iterator[Problem]:
        if len({round(point.void_ratio, 6) for _index, point in counted(self.points)}) < 2:
            yield Problem(
                "points", gettext("Give points at two void ratios or more."), missing=True
            )
        if len(self.points) > MOST_POINTS:
            yield Problem(
                "points",
                gettext("This must be at most %(limit)s.") % {"limit": figure(MOST_POINTS)},
            )
        if self.predict_at and self.dry_density:
            yield Problem("dry_density", gettext("This is also given another way. Keep only one."))
        elif not self.predict_at:
            yield from needs_all(self, "dry_density", "specific_gravity")
        if self.wanted is not None and self.wanted < 0.01:
            yield Problem(
                "dry_density", gettext("With this specific gravity, that leaves no voids.")
            )


def reduce(sheet: FitSheet) -> VoidRatioFitResult:
    used, wanted = counted(sheet.points), sheet.wanted
    void_ratios = [point.void_ratio for _index, point in used]
    fits = {name: Fit(name, void_ratios, [point.k for _index, point in used]) for name in LAWS}
    # Rounded, so that laws which fit exactly keep their usual order.
    scale = max(point.k for _index, point in used)
    ranking = sorted(fits, key=lambda name: round(fits[name].rmse / scale, 12))
    best, low, high = fits[ranking[0]], min(void_ratios), max(void_ratios)
    along = np.linspace(min(low, wanted or low), max(high, wanted or high), 25)
    models = {name: _fitted_law(fit, wanted, along) for name, fit in fits.items()}
    outliers = [f"points.{used[place][0]}" for place in fits["taylor"].outliers()]
    prediction = models[best.name]["prediction"]
    warnings: list[ResultWarning] = []
    if outliers:
        warnings.append(OUTLIER(rows=outliers))
    if wanted and not low <= wanted <= high:
        warnings.append(EXTRAPOLATION(span=f"{trimmed(low)}–{trimmed(high)}"))
    if len(used) < FEWEST_FOR_OUTLIERS:
        warnings.append(FEW_POINTS())
    if fits["taylor"].n <= 0:
        warnings.append(K_FALLS())
    if wanted and not prediction:
        warnings.append(NO_PREDICTION())
    if fits["taylor"].n > 0:
        warnings += fit_doubts(fits, best, [f"points.{index}" for index, _point in used], wanted)
    band, limits = best.limits(along), models[best.name]["limits"]
    sources = []
    for index, point in used:
        sources += source_of(f"points.{index}", point.reports, point.k, void_ratio=point.void_ratio)
    return {
        "models": models,
        "best": best.name,
        "ranking": ranking,
        "rmse": best.rmse,
        "exponent": best.n,
        "predict_at": wanted,
        "prediction": prediction,
        "prediction_lower": limits[0] if limits else None,
        "prediction_upper": limits[1] if limits else None,
        "points_used": len(used),
        "points": [
            {
                "source": f"points.{index}",
                "excluded": point.exclude,
                "outlier": f"points.{index}" in outliers,
                "void_ratio": point.void_ratio,
                "k": point.k,
                "fitted": float(best.k(point.void_ratio)),
            }
            for index, point in readable(sheet.points)
        ],
        "curve_void_ratios": along.tolist(),
        "band": [curve.tolist() for curve in band] if band else None,
        "sources": sources,
        "warnings": warnings,
    }


def _fitted_law(fit: Fit, wanted: float | None, along: np.ndarray) -> FittedLaw:
    lowest, highest = soil.PLAUSIBLE_K
    prediction = limits = None
    if wanted and lowest / 100 <= fit.k(wanted) <= highest * 10:
        prediction, limits = float(fit.k(wanted)), fit.limits(wanted)
    if limits and limits[1] > limits[0] * WIDEST_LIMITS:
        limits = None
    return {
        "n": fit.n,
        "c": fit.c,
        "rmse": fit.rmse,
        "prediction": prediction,
        "limits": [float(limit) for limit in limits] if limits else None,
        "curve": fit.k(along).tolist(),
    }


def propose(ground: Evidence) -> Iterator[Offer]:
    """A law holds for one soil, so only the soil with the most tests is ticked at first."""
    tests = [test for test in ground["tests"] if test["void_ratio"]]
    soils = Counter(soil_of(test["description"]) for test in tests)
    for test, state in [(each, state) for each in tests for state in _states(each)]:
        assert state["void_ratio"]
        row = {
            "void_ratio": local_digits(trimmed(state["void_ratio"], 4)),
            "k": k_as_typed(state["k"]),
            "reports": test["number"],
        }
        names = (test["number"], test["borehole"], test["sample"], test["description"][:60])
        words = [isolated(name) for name in names]
        words += [f"{_('Stage')} {figure(state['stage'])}"] if state["stage"] else []
        words += [figure(f"e = {row['void_ratio']}"), figure(row["k"]), *doubt_marks([test])]
        is_usual = soil_of(test["description"]) == soils.most_common(1)[0][0]
        yield Offer(words, row, is_ticked=is_usual and test.get("doubt") != "open")


def _states(test: SignedTest) -> list[TestedState]:
    return test.get("states") or [{"stage": 0, "k": test["k"], "void_ratio": test["void_ratio"]}]


KIND = Kind(
    name="void_ratio_fit",
    label=_("k against void ratio"),
    summary=_("Five laws fitted to your tests, and k at the field's density."),
    method=_("Least squares in the logarithm of k"),
    subject="project",
    model=FitSheet,
    reduce=reduce,
    sections=(
        Section(_("Points"), ("points",)),
        Section(
            _("Prediction"),
            ("predict_at", "dry_density", "specific_gravity"),
            hint=_("Give the void ratio, or the dry density and the specific gravity."),
        ),
        NOTES,
    ),
    apparatus=(),
    figures=(
        k_figure("prediction", _("Predicted k")),
        Derived("exponent", _("Exponent of the best law"), "n"),
        Derived("predict_at", _("Void ratio in the field"), "e"),
        k_figure("prediction_lower", _("Lower 95 percent limit"), ""),
        k_figure("prediction_upper", _("Upper 95 percent limit"), ""),
        k_figure("rmse", _("Root-mean-square residual"), "RMSE"),
    ),
    propose=propose,
    proposes_into="points",
    one_soil_in="points",
    gives=VoidRatioFitResult,
)
