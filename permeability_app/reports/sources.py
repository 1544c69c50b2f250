"""The signed reports that an analysis names, and whether its values are really theirs."""

import math
from collections.abc import Iterable, Iterator
from statistics import geometric_mean
from typing import NamedTuple, TypeGuard

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from ..language.script import isolated, listed
from ..models import Project, Report, Sample, Standing
from ..sheets.analyses.common import SourcedResult
from ..sheets.evidence import TestedState
from ..sheets.reduction import path_in_words
from ..sheets.registry import KINDS, TESTS
from ..sheets.results import Result, Source

AGREEMENT = 0.006  # what typing three figures can lose


class _CitedTest(NamedTuple):
    k: float | None
    standing: str
    void_ratio: float | None


def states_by_report(reports: QuerySet[Report]) -> dict[str, list[TestedState]]:
    """For those of these reports whose test measured k in more than one state."""
    kinds = [kind.name for kind in TESTS.values() if kind.states]
    found = {}
    for number, result in reports.filter(run__kind__in=kinds).values_list("number", "result"):
        states_of = TESTS[result["kind"]].states
        if states_of and len(states := states_of(result)) > 1:
            found[number] = states
    return found


def _has_sources(result: Result | None) -> TypeGuard[SourcedResult]:
    return result is not None and "sources" in result


def _numbers(result: Result | None) -> set[str]:
    if not _has_sources(result):
        return set()
    return {number for source in result["sources"] for number in source["numbers"]}


def named_reports(project: Project, result: Result | None) -> QuerySet[Report]:
    tests = Report.objects.filter(run__project=project, run__kind__in=TESTS)
    return tests.filter(number__in=_numbers(result))


def unknown_reports(project: Project, result: Result | None) -> str:
    """Return a sentence listing the cited numbers that no signed test has, or an empty string."""
    return _unknown(result, named_reports(project, result).values_list("number", flat=True))


def _unknown(result: Result | None, known: Iterable[str]) -> str:
    unknown = _numbers(result) - set(known)
    message = _("No signed test of this project has the number %(numbers)s.")
    return message % {"numbers": _listed(unknown)} if unknown else ""


def source_notices(project: Project, sample: Sample | None, result: Result | None) -> Iterator[str]:
    if not _has_sources(result):
        return
    rows = named_reports(project, result).values_list(
        "number", "run__k", "run__standing", "result__void_ratio"
    )
    known = {
        number: _CitedTest(k, standing, void_ratio) for number, k, standing, void_ratio in rows
    }
    if unknown := _unknown(result, known):
        yield unknown
    if outdated := {number for number, test in known.items() if test.standing != Standing.CURRENT}:
        yield _("This cites reports that no longer stand: %(numbers)s.") % {
            "numbers": _listed(outdated)
        }
    states = states_by_report(named_reports(project, result))
    for source in result["sources"]:
        numbers = source["numbers"]
        if not set(numbers) <= set(known) or _agrees(source, [known[each] for each in numbers]):
            continue
        stages = states.get(numbers[0], []) if len(numbers) == 1 else []
        if not any(_agrees(source, [_CitedTest(s["k"], "", s["void_ratio"])]) for s in stages):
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


def _agrees(source: Source, tests: list[_CitedTest]) -> bool:
    void_ratios = [test.void_ratio for test in tests]
    if (
        "void_ratio" in source
        and any(void_ratios)
        and not _is_mean(source["void_ratio"], void_ratios)
    ):
        return False
    # Where there are two directions, a test measures one of them.
    ks = [test.k for test in tests]
    return _is_mean(source["k"], ks) or _is_mean(source.get("kh"), ks)


def _is_mean(used: float | None, reported: list[float | None]) -> bool:
    given = [value for value in reported if value]
    if not used or len(given) < len(reported):
        return False
    return math.isclose(used, geometric_mean(given), rel_tol=AGREEMENT)


def _listed(numbers: set[str]) -> str:
    return listed([isolated(number[:40]) for number in sorted(numbers)[:20]])
