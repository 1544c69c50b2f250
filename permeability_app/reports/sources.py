"""The signed reports that an analysis names, and whether its values are really theirs."""

import math
from collections.abc import Iterable, Iterator
from statistics import geometric_mean

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from ..language.script import isolated, listed
from ..models import Project, Report, Sample, Standing
from ..sheets.problems import Json
from ..sheets.reduction import path_in_words
from ..sheets.registry import KINDS, TESTS

AGREEMENT = 0.006  # what typing three figures can lose


def _numbers(result: Json | None) -> set[str]:
    return {number for each in (result or {}).get("sources", []) for number in each["numbers"]}


def named_reports(project: Project, result: Json | None) -> QuerySet[Report]:
    tests = Report.objects.filter(run__project=project, run__kind__in=TESTS)
    return tests.filter(number__in=_numbers(result))


def unknown_reports(project: Project, result: Json | None) -> str:
    """A sentence, if it names any."""
    return _unknown(result, named_reports(project, result).values_list("number", flat=True))


def _unknown(result: Json | None, known: Iterable[str]) -> str:
    unknown = _numbers(result) - set(known)
    message = _("No signed test of this project has the number %(numbers)s.")
    return message % {"numbers": _listed(unknown)} if unknown else ""


def source_notices(project: Project, sample: Sample | None, result: Json | None) -> Iterator[str]:
    if not result or "sources" not in result:
        return
    columns = ("number", "run__k", "run__standing", "result__void_ratio")
    known = {each[0]: each[1:] for each in named_reports(project, result).values_list(*columns)}
    yield from filter(None, [_unknown(result, known)])
    if outdated := {number for number, each in known.items() if each[1] != Standing.CURRENT}:
        yield _("This cites reports that no longer stand: %(numbers)s.") % {
            "numbers": _listed(outdated)
        }
    for source in result["sources"]:
        if set(source["numbers"]) <= set(known) and not _agrees(
            source, [known[each] for each in source["numbers"]]
        ):
            where = path_in_words(KINDS[result["kind"]].model, source["row"])
            yield _("%(where)s: the value used is not that of the reports named.") % {
                "where": where
            }
    if sample and result.get("is_estimate"):
        measured = Report.objects.filter(
            run__sample=sample, run__kind__in=TESTS, run__standing=Standing.CURRENT
        )
        if left_out := set(measured.values_list("number", flat=True)) - set(known):
            yield _("This sample has a measured k that is not compared here: %(numbers)s.") % {
                "numbers": _listed(left_out)
            }


def _agrees(source: Json, reports: list[tuple[float | None, str, float | None]]) -> bool:
    def is_their_mean(value: float | None, theirs: list[float | None]) -> bool:
        given = [each for each in theirs if each]
        return bool(
            value
            and len(given) == len(theirs)
            and math.isclose(value, geometric_mean(given), rel_tol=AGREEMENT)
        )

    void_ratios = [each[2] for each in reports]
    if (
        "void_ratio" in source
        and any(void_ratios)
        and not is_their_mean(source["void_ratio"], void_ratios)
    ):
        return False
    # Where there are two directions, a test measures one of them.
    return any(
        is_their_mean(source.get(name), [each[0] for each in reports]) for name in ("k", "kh")
    )


def _listed(numbers: set[str]) -> str:
    return listed([isolated(each[:40]) for each in sorted(numbers)[:20]])
