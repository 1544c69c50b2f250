"""What a project's signed tests offer to an analysis."""

from collections.abc import Iterable

from ..models import Borehole, Report, Sample, Standing, TestRun, User
from ..sheets.kind import Offer
from ..sheets.problems import Json
from ..sheets.registry import TESTS
from .access import visible

MOST_OFFERED = 500


def offers(
    user: User, run: TestRun, borehole: Borehole | None, sample: Sample | None
) -> list[Offer]:
    """From the sample's tests, or else the borehole's, or else the whole project's."""
    if not run.definition.propose:
        return []
    reports = visible(user, Report).filter(
        run__project=run.project, run__kind__in=TESTS, run__standing=Standing.CURRENT, run__k__gt=0
    )
    if sample:
        reports = reports.filter(run__sample=sample)
    elif borehole:
        reports = reports.filter(run__borehole=borehole)
    columns = (
        *("number", "heading", "run__k", "run__top", "run__bottom", "result__void_ratio"),
        *("run__doubt", "run__doubts_to_review"),
    )
    ground = {
        "tests": [_test(*each) for each in reports.order_by("pk").values_list(*columns)],
        "strata": list(borehole.strata.values("top", "base", "description")) if borehole else [],
        "inclination": borehole.inclination if borehole else 90,
        "sample": sample and sample.name,
        "grading": sample
        and (sample.grading or _grading_in(reports.values_list("sheet", flat=True))),
    }
    return list(run.definition.propose(ground))[:MOST_OFFERED]


def _test(
    number: str,
    heading: Json,
    k: float,
    top: float | None,
    bottom: float | None,
    void_ratio: float | None,
    doubt: str,
    to_review: list[Json] | None,
) -> Json:
    if heading["sample"]:
        top, bottom = heading["depth"], heading["base"] or heading["depth"]
    names = {name: heading[name] for name in ("borehole", "sample", "description")}
    return {
        "number": number,
        "k": k,
        "top": top,
        "bottom": bottom,
        "void_ratio": void_ratio,
        "doubt": "open" if to_review else doubt,
        **names,
    }


def _grading_in(sheets: Iterable[Json]) -> list[Json]:
    return next((each["grading"] for each in sheets if each.get("grading")), [])
