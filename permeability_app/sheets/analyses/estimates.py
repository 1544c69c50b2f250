"""k estimated from a grading curve, or from an oedometer test."""

from collections.abc import Iterator
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...compute import estimates
from ...language.script import figure
from ..cautions import Caution, Doubt
from ..doubts.sizes import Usual
from ..estimated import disagreements
from ..fields import Quantity
from ..kind import Kind, Offer, Section
from ..laboratory.specimen import Sieve, by_size, check_grading
from ..parts import Derived, Rows, Sheet, needed
from ..plausibility import check_plausible
from ..problems import Json, Problem
from ..typed.units import COMPRESSIBILITY, CONSOLIDATION, LENGTH
from .common import (
    NOTES,
    SOURCES,
    Reports,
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

    def beside_measured(self, result: Json) -> Json:
        result["warnings"] += disagreements(result, self.measured_k)
        return result | {
            "is_estimate": True,
            "measured_k": self.measured_k,
            "sources": source_of("measured_k", self.reports, self.measured_k),
        }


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
        return [(each.size, each.passing) for _index, each in by_size(self.grading)]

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


EFFECTIVE_SIZE = Usual(GrainSizeSheet, "d10", 5e-7, 0.04)


def reduce_grain_size(sheet: GrainSizeSheet) -> Json:
    d10, e = sheet.d10 or estimates.size_passing(sheet.sieves, 10), sheet.void_ratio
    assert d10
    hazen, gravity = estimates.hazen(d10), sheet.specific_gravity
    warnings = [] if hazen else [BEYOND_HAZEN()]
    if e and not estimates.suits_chapuis(d10, e):
        warnings.append(BEYOND_CHAPUIS() if hazen else ONLY_BEYOND_CHAPUIS())
    warnings += EFFECTIVE_SIZE.doubts(sheet)
    return sheet.beside_measured(
        {
            "d10": d10,
            "void_ratio": e,
            "specific_gravity": gravity,
            "hazen": hazen,
            "chapuis": e and estimates.chapuis(d10, e),
            "critical_gradient": e and gravity and estimates.critical_gradient(gravity, e),
            "grading": [{"size": size, "passing": passing} for size, passing in sheet.sieves],
            "warnings": warnings,
        }
    )


def reduce_oedometer(sheet: OedometerSheet) -> Json:
    k = estimates.from_consolidation(sheet.cv, sheet.mv)
    warnings = check_plausible(k)
    if not warnings and k > HIGHEST_OEDOMETER_K:
        warnings.append(TOO_OPEN_FOR_AN_OEDOMETER(marks=["cv", "mv"]))
    return sheet.beside_measured({"k": k, "cv": sheet.cv, "mv": sheet.mv, "warnings": warnings})


def propose_measured(given: Json) -> Iterator[Offer]:
    if given["sample"] and given["tests"]:
        k, numbers = mean_of(given["tests"])
        words = [gettext("Measured k"), figure(k), numbers, *doubt_marks(given["tests"])]
        yield Offer(words, {"measured_k": k, "reports": numbers})


def propose_grading(given: Json) -> Iterator[Offer]:
    yield from propose_measured(given)
    if given["grading"]:
        yield Offer([gettext("Grading")], {"grading": given["grading"], "d10": None})


_MEASURED = Section(
    _("Measured k"), ("measured_k", "reports"), hint=_("For comparison, if the sample was tested.")
)
_GIVES = {"is_estimate": bool, "measured_k": "m/s", "sources": SOURCES}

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
    gives={
        **_GIVES,
        "d10": "m",
        "hazen": "m/s",
        "chapuis": "m/s",
        "grading": [dict],
        **dict.fromkeys(("void_ratio", "specific_gravity", "critical_gradient"), ""),
    },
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
    gives={**_GIVES, "k": "m/s", "cv": "m²/s", "mv": "m²/N"},
)
