"""k estimated from a grading curve, or from an oedometer test."""

from collections.abc import Iterator
from typing import Annotated, final

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...compute import estimates
from ...language.script import figure
from ..cautions import Caution, Doubt
from ..doubts.sizes import Usual
from ..estimated import SieveResult, disagreements
from ..evidence import Evidence
from ..fields import Quantity
from ..kind import Kind, Offer, Section
from ..laboratory.specimen import Sieve, by_size, check_grading
from ..parts import Derived, Rows, Sheet, needed
from ..plausibility import check_plausible
from ..problems import Json, Problem
from ..results import Metres, MetresPerSecond, Source, SquareMetresPerSecond, in_unit
from ..typed.units import COMPRESSIBILITY, CONSOLIDATION, LENGTH
from .common import (
    NOTES,
    Reports,
    SourcedResult,
    SpecificGravity,
    VoidRatio,
    doubt_marks,
    k_figure,
    mean_of,
    permeability,
    source_of,
)

BEYOND_HAZEN = Caution(
    "outside_range",
    _("Hazen's formula holds only for a d10 of 0.1 to 3 mm, so it gives no value here."),
    variant="hazen",
)
BEYOND_CHAPUIS = Caution(
    "outside_range",
    _(
        "Chapuis' formula was fitted to a d10 of 0.13 to 1.98 mm and void ratios of 0.4 to 1.5. "
        "This soil lies outside that."
    ),
    variant="chapuis",
)
ONLY_BEYOND_CHAPUIS = Doubt(
    "outside_range",
    BEYOND_CHAPUIS.template,
    variant="only",
    advice=_("Measure k in a permeameter instead."),
)
TOO_OPEN_FOR_AN_OEDOMETER = Doubt(
    "k_implausible",
    _("A soil with this k drains too fast for an oedometer test to measure."),
    variant="oedometer",
    causes=_("A value may have been entered under the wrong unit."),
    advice=_("Check every unit on the sheet."),
)
HIGHEST_OEDOMETER_K = 1e-6  # m/s


class EstimateSheet(Sheet):
    measured_k: Annotated[float | None, permeability(_("Measured k"))] = None
    reports: Reports = None

    @property
    def sources(self) -> list[Source]:
        return source_of("measured_k", self.reports, self.measured_k)

    def beside_measured(self, result: Json) -> Json:
        """Add the measured k to a result that a program has estimated by a method of its own."""
        result["warnings"] += disagreements(result, self.measured_k)
        measured = {"is_estimate": True, "measured_k": self.measured_k, "sources": self.sources}
        return result | measured


class GrainSizeSheet(EstimateSheet):
    d10: Annotated[
        float | None,
        Quantity(
            _("Effective size"),
            LENGTH,
            "mm",
            symbol="d_10",
            hint=_("Or give the grading."),
            low=1e-7,
            high=1,
        ),
    ] = None
    grading: Annotated[list[Sieve], Rows(_("Grading"), _("Sieve"))] = []
    void_ratio: VoidRatio = None
    specific_gravity: SpecificGravity = None

    @property
    def sieves(self) -> list[tuple[float, float]]:
        return [(sieve.size, sieve.passing) for _index, sieve in by_size(self.grading)]

    def check(self) -> Iterator[Problem]:
        yield from check_grading(self.grading)
        from_curve = estimates.size_passing(self.sieves, 10)
        if self.d10 and from_curve:
            yield Problem("d10", gettext("This is also given another way. Keep only one."))
        elif not self.d10 and not from_curve:
            message = gettext(
                "The curve does not cross 10 percent passing. Add a sieve, or give d10."
            )
            yield Problem("grading", message) if self.sieves else needed("d10")


class OedometerSheet(EstimateSheet):
    cv: Annotated[
        float,
        Quantity(
            _("Coefficient of consolidation"),
            CONSOLIDATION,
            "m2/year",
            symbol="c_v",
            low=1e-13,
            high=10,
        ),
    ]
    mv: Annotated[
        float,
        Quantity(
            _("Coefficient of volume compressibility"),
            COMPRESSIBILITY,
            "m2/MN",
            symbol="m_v",
            low=1e-12,
            high=1e-3,
        ),
    ]


class EstimateResult(SourcedResult):
    is_estimate: bool
    measured_k: MetresPerSecond | None


@final
class GrainSizeResult(EstimateResult):
    d10: Metres
    void_ratio: float | None
    specific_gravity: float | None
    hazen: MetresPerSecond | None
    chapuis: MetresPerSecond | None
    critical_gradient: float | None
    grading: list[SieveResult]


@final
class OedometerResult(EstimateResult):
    k: MetresPerSecond
    cv: SquareMetresPerSecond
    mv: Annotated[float, in_unit("m²/N")]


EFFECTIVE_SIZE = Usual(GrainSizeSheet, "d10", 5e-7, 0.04)


def reduce_grain_size(sheet: GrainSizeSheet) -> GrainSizeResult:
    d10 = sheet.d10 or estimates.size_passing(sheet.sieves, 10)
    assert d10
    void_ratio, specific_gravity = sheet.void_ratio, sheet.specific_gravity
    hazen = estimates.hazen(d10)
    warnings = [] if hazen else [BEYOND_HAZEN()]
    if void_ratio and not estimates.suits_chapuis(d10, void_ratio):
        warnings.append(BEYOND_CHAPUIS() if hazen else ONLY_BEYOND_CHAPUIS())
    warnings += EFFECTIVE_SIZE.doubts(sheet)
    critical_gradient = None
    if void_ratio and specific_gravity:
        critical_gradient = estimates.critical_gradient(specific_gravity, void_ratio)
    result: GrainSizeResult = {
        "d10": d10,
        "void_ratio": void_ratio,
        "specific_gravity": specific_gravity,
        "hazen": hazen,
        "chapuis": estimates.chapuis(d10, void_ratio) if void_ratio else None,
        "critical_gradient": critical_gradient,
        "grading": [{"size": size, "passing": passing} for size, passing in sheet.sieves],
        "is_estimate": True,
        "measured_k": sheet.measured_k,
        "sources": sheet.sources,
        "warnings": warnings,
    }
    result["warnings"] += disagreements(result, sheet.measured_k)
    return result


def reduce_oedometer(sheet: OedometerSheet) -> OedometerResult:
    k = estimates.from_consolidation(sheet.cv, sheet.mv)
    warnings = check_plausible(k)
    if not warnings and k > HIGHEST_OEDOMETER_K:
        warnings.append(TOO_OPEN_FOR_AN_OEDOMETER(marks=["cv", "mv"]))
    result: OedometerResult = {
        "k": k,
        "cv": sheet.cv,
        "mv": sheet.mv,
        "is_estimate": True,
        "measured_k": sheet.measured_k,
        "sources": sheet.sources,
        "warnings": warnings,
    }
    result["warnings"] += disagreements(result, sheet.measured_k)
    return result


def propose_measured(given: Evidence) -> Iterator[Offer]:
    if given["sample"] and given["tests"]:
        k, numbers = mean_of(given["tests"])
        words = [gettext("Measured k"), figure(k), numbers, *doubt_marks(given["tests"])]
        yield Offer(words, {"measured_k": k, "reports": numbers})


def propose_grading(given: Evidence) -> Iterator[Offer]:
    yield from propose_measured(given)
    if given["grading"]:
        yield Offer([gettext("Grading")], {"grading": given["grading"], "d10": None})


_MEASURED = Section(
    _("Measured k"), ("measured_k", "reports"), hint=_("For comparison, if the sample was tested.")
)

GRAIN_SIZE = Kind(
    name="grain_size",
    label=_("Estimate from grain size"),
    summary=_("Hazen, Chapuis and the critical gradient."),
    method=_("Hazen (1911), Chapuis (2004)"),
    subject="project",
    model=GrainSizeSheet,
    reduce=reduce_grain_size,
    sections=(
        Section(_("Soil"), ("d10", "void_ratio", "specific_gravity")),
        Section(_("Grading"), ("grading",)),
        _MEASURED,
        NOTES,
    ),
    apparatus=(),
    figures=(
        k_figure("hazen", _("Estimate by Hazen")),
        k_figure("chapuis", _("Estimate by Chapuis")),
        Derived("d10", _("Effective size"), "d_10", "mm"),
        k_figure("measured_k", _("Measured k")),
        Derived("critical_gradient", _("Critical gradient"), "i_c"),
    ),
    of_a_sample=True,
    propose=propose_grading,
    gives=GrainSizeResult,
)
OEDOMETER = Kind(
    name="oedometer",
    label=_("Estimate from an oedometer test"),
    summary=_("k from the coefficients of consolidation and compressibility."),
    method=_("Terzaghi's one-dimensional consolidation"),
    subject="project",
    model=OedometerSheet,
    reduce=reduce_oedometer,
    sections=(Section(_("Load step"), ("cv", "mv")), _MEASURED, NOTES),
    apparatus=(),
    figures=(k_figure("k", _("Estimated k")), k_figure("measured_k", _("Measured k"))),
    of_a_sample=True,
    propose=propose_measured,
    gives=OedometerResult,
)
