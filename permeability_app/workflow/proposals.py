"""What a project's signed tests offer to an analysis."""

from django.db.models import QuerySet

from ..models import Borehole, Report, Sample, Standing, TestRun, User
from ..reports.sources import states_by_report
from ..sheets.evidence import Evidence, SignedTest, Stratum
from ..sheets.kind import Offer
from ..sheets.problems import Json
from ..sheets.registry import TESTS
from .access import visible

MOST_OFFERED = 500


def offers(
    user: User, run: TestRun, borehole: Borehole | None, sample: Sample | None
) -> list[Offer]:
    """Offer values from the sample's tests, or else the borehole's, or else the project's."""
    if not run.definition.propose:
        return []
    reports = visible(user, Report).filter(
        run__project=run.project, run__kind__in=TESTS, run__standing=Standing.CURRENT, run__k__gt=0
    )
    if sample:
        reports = reports.filter(run__sample=sample)
    elif borehole:
        reports = reports.filter(run__borehole=borehole)
    evidence: Evidence = {
        "tests": _signed_tests(reports),
        "strata": _strata(borehole) if borehole else [],
        "inclination": abs(borehole.inclination) if borehole else 90,
        "sample": sample.name if sample else None,
        "grading": _grading(sample, reports) if sample else None,
    }
    return list(run.definition.propose(evidence))[:MOST_OFFERED]


def _signed_tests(reports: QuerySet[Report]) -> list[SignedTest]:
    rows = reports.order_by("pk").values(
        "number",
        "heading",
        "run__k",
        "run__top",
        "run__bottom",
        "result__void_ratio",
        "run__doubt",
        "run__doubts_to_review",
    )
    tests: list[SignedTest] = []
    states = states_by_report(reports)
    for row in rows:
        heading, k = row["heading"], row["run__k"]
        assert k  # `offers` selects only the tests that have one
        if heading["sample"]:
            top, bottom = heading["depth"], heading["base"] or heading["depth"]
        else:
            top, bottom = row["run__top"], row["run__bottom"]
        tests.append(
            {
                "number": row["number"],
                "k": k,
                "top": top,
                "bottom": bottom,
                "void_ratio": row["result__void_ratio"],
                "doubt": "open" if row["run__doubts_to_review"] else row["run__doubt"],
                "borehole": heading["borehole"],
                "sample": heading["sample"],
                "description": heading["description"],
                "states": states.get(row["number"], []),
            }
        )
    return tests


def _strata(borehole: Borehole) -> list[Stratum]:
    return [
        {"top": stratum.top, "base": stratum.base, "description": stratum.description}
        for stratum in borehole.strata.all()
    ]


def _grading(sample: Sample, reports: QuerySet[Report]) -> list[Json]:
    """Return the sample's sieves as typed on its record, or else on one of its signed tests."""
    if sample.grading:
        return sample.grading
    for sheet in reports.values_list("sheet", flat=True):
        if sheet.get("grading"):
            return sheet["grading"]
    return []
