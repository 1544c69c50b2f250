"""Reports over several tests. Each cites signed reports, and is signed in its turn."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from statistics import geometric_mean
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ..language.numbers import significant
from .cautions import DOUBT_STATES, Caution
from .citations import Citations, CitedTest, CompilationResult, ListedTest, RangeOfK
from .discovery import TESTS
from .kind import Kind
from .parts import Sheet
from .problems import refusal
from .results import ResultWarning

# What a project summary's table shows of a result, beside its k.
IN_A_SUMMARY = (
    "lugeon_reported",
    "pattern",
    "method",
    "override_reason",
    "suggested_lugeon",
    "k_is_approximate",
)


WIDEST_AGREEMENT = 5  # methods in the same ground commonly differ by two or three times
RESULTS_DIFFER = Caution(
    "results_differ",
    _("The highest k on this form is %(ratio)s times the lowest, so the tests do not agree."),
)


def _disagreement(cited: list[CitedTest]) -> list[ResultWarning]:
    ks = [test["k"] for test in cited if test["k"]]
    ratio = max(ks) / min(ks) if ks else 1
    return [RESULTS_DIFFER(ratio=significant(ratio, 2))] if ratio > WIDEST_AGREEMENT else []


def _in_brief(test: CitedTest) -> CitedTest:
    bulky = TESTS[test["kind"]].bulky
    result = {name: value for name, value in test["result"].items() if name not in bulky}
    return {**test, "sheet": None, "result": result}


def _in_order_of_depth(tests: list[CitedTest]) -> list[CitedTest]:
    return sorted(tests, key=lambda test: (test["top"] is None, test["top"] or 0))


def _by_depth(given: Citations) -> CompilationResult:
    cited = [_in_brief(test) for test in _in_order_of_depth(given["cited"])]
    return {"cited": cited, "ground": given["ground"], "warnings": []}


def _one_section(given: Citations) -> CompilationResult:
    cited = _in_order_of_depth(given["cited"])
    sections = {(round(test["top"] or 0, 3), round(test["bottom"] or 0, 3)) for test in cited}
    if len(sections) > 1:
        raise refusal("reports", gettext("Choose tests of one section only."))
    ((top, bottom),) = sections
    return {
        "cited": cited,
        "ground": given["ground"],
        "warnings": _disagreement(cited),
        "top": top,
        "bottom": bottom,
    }


def _one_sample(given: Citations) -> CompilationResult:
    """Constant head comes first, as on the form."""
    cited = sorted(given["cited"], key=lambda test: TESTS[test["kind"]].position)
    return {"cited": cited, "warnings": _disagreement(cited)}


def _project_summary(given: Citations) -> CompilationResult:
    cited: list[CitedTest] = [
        {**test, "sheet": None, "result": {name: test["result"].get(name) for name in IN_A_SUMMARY}}
        for test in sorted(given["cited"], key=lambda test: (test["borehole"], test["top"] or 0))
    ]
    return {"cited": cited, "ranges": ranges_by_kind(cited), "warnings": []}


def ranges_by_kind(results: Iterable[ListedTest]) -> list[RangeOfK]:
    """k spreads over orders of magnitude, so its mean is geometric. Zero has no place in that."""
    by_kind: dict[str, list[tuple[float, str]]] = defaultdict(list)
    for test in results:
        if test["k"]:
            by_kind[test["kind"]].append((test["k"], test.get("doubt", "")))
    return [_range_of(kind, values) for kind, values in by_kind.items()]


def _range_of(kind: str, values: list[tuple[float, str]]) -> RangeOfK:
    """`values` has each k with the state of its doubts."""
    ks, states = [k for k, _state in values], [state for _k, state in values]
    return {
        "kind": kind,
        "count": len(ks),
        "doubted": states.count("open"),
        "lowest": min(ks),
        "mean": geometric_mean(ks),
        "highest": max(ks),
        "doubts": {
            "lowest": states[ks.index(min(ks))],
            "mean": next((state for state in DOUBT_STATES if state in states), ""),
            "highest": states[ks.index(max(ks))],
        },
    }


def _compilation(
    name: str,
    label: StrOrPromise,
    summary: StrOrPromise,
    method: StrOrPromise,
    reduce: Callable[[Citations], CompilationResult],
    compiles: tuple[str, ...],
    subject: str = "borehole",
) -> Kind[Any, CompilationResult]:
    return Kind(
        name=name,
        label=label,
        summary=summary,
        method=method,
        subject=subject,
        model=Sheet,
        gives=CompilationResult,
        reduce=reduce,
        sections=(),
        apparatus=(),
        compiles=compiles,
    )


KINDS = (
    _compilation(
        name="laboratory_summary",
        label=_("Laboratory tests on one form"),
        summary=_("A sample's constant-head and falling-head tests side by side (Appendix 1)."),
        method=_("Publication 188, part 1"),
        reduce=_one_sample,
        compiles=("constant_head", "falling_head"),
        subject="sample",
    ),
    _compilation(
        name="lugeon_summary",
        label=_("Lugeon summary"),
        summary=_("A borehole's sections with Houlsby's groups (Appendix 4)."),
        method=_("Publication 188, part 2"),
        reduce=_by_depth,
        compiles=("lugeon",),
    ),
    _compilation(
        name="lefranc_summary",
        label=_("Lefranc methods side by side"),
        summary=_("The methods run on one section (Appendix 3)."),
        method=_("Publication 188, part 3"),
        reduce=_one_section,
        compiles=("lefranc",),
    ),
    _compilation(
        name="borehole_log",
        label=_("Borehole log"),
        summary=_("Strata, water table and every result against depth."),
        method=_("As in the reports cited"),
        reduce=_by_depth,
        compiles=tuple(TESTS),
    ),
    _compilation(
        name="project_summary",
        label=_("Project summary"),
        summary=_("Every result of a project, with its range for each kind of test."),
        method=_("As in the reports cited"),
        reduce=_project_summary,
        compiles=tuple(TESTS),
        subject="project",
    ),
)
