"""Reports over several tests. Each cites signed reports, and is signed in its turn.

`reduce` takes {"cited": [{"number", "sheet", "result", ...}], "ground": the borehole}, as frozen.
"""

from collections import defaultdict
from operator import itemgetter
from statistics import geometric_mean

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from .cautions import DOUBT_STATES
from .kind import Kind
from .kinds.shapes import COMPILATION
from .parts import Sheet
from .problems import Json, refusal


def _in_brief(cited: Json) -> Json:
    bulky = ("series", "wells", "points", "unused_points", "determinations", "excluded")
    result = {name: value for name, value in cited["result"].items() if name not in bulky}
    return {**cited, "sheet": None, "result": result}


def _by_depth(given: Json, keep_sheets: bool = False) -> Json:
    cited = sorted(given["cited"], key=lambda each: (each["top"] is None, each["top"] or 0))
    if not keep_sheets:
        cited = [_in_brief(each) for each in cited]
    return {"cited": cited, "ground": given["ground"], "warnings": []}


def _one_section(given: Json) -> Json:
    result = _by_depth(given, keep_sheets=True)
    sections = {(round(each["top"], 3), round(each["bottom"], 3)) for each in result["cited"]}
    if len(sections) > 1:
        raise refusal("reports", gettext("Choose tests of one section only."))
    ((top, bottom),) = sections
    return {**result, "top": top, "bottom": bottom}


def _project_summary(given: Json) -> Json:
    cited = sorted(given["cited"], key=lambda each: (each["borehole"], each["top"] or 0))
    for each in cited:
        names = ("lugeon_reported", "pattern", "method", "override_reason", "suggested_lugeon")
        each |= {"sheet": None, "result": {name: each["result"].get(name) for name in names}}
    return {"cited": cited, "ranges": ranges_by_kind(cited), "warnings": []}


def ranges_by_kind(results: list[Json]) -> list[Json]:
    """k spreads over orders of magnitude, so its mean is geometric. Zero has no place in that."""
    tests: dict[str, list[Json]] = defaultdict(list)
    for each in results:
        if each["k"]:
            tests[each["kind"]].append(each)
    return [{"kind": kind, **_range_of(alike)} for kind, alike in tests.items()]


def _range_of(tests: list[Json]) -> Json:
    lowest, highest = (pick(tests, key=itemgetter("k")) for pick in (min, max))
    states = [each.get("doubt") for each in tests]
    return {
        "count": len(tests),
        "doubted": states.count("open"),
        "lowest": lowest["k"],
        "mean": geometric_mean(each["k"] for each in tests),
        "highest": highest["k"],
        "doubts": {
            "lowest": lowest.get("doubt", ""),
            "mean": next((state for state in DOUBT_STATES if state in states), ""),
            "highest": highest.get("doubt", ""),
        },
    }


_TESTS = ("constant_head", "falling_head", "lugeon", "lefranc", "pumping")
_COMMON: Json = {
    "subject": "borehole",
    "model": Sheet,
    "sections": (),
    "apparatus": (),
    "gives": COMPILATION,
}
_OF_A_PROJECT: Json = _COMMON | {"subject": "project"}

KINDS = (
    Kind(
        name="lugeon_summary",
        label=_("Lugeon summary"),
        summary=_("A borehole's sections with Houlsby's groups (Appendix 4)."),
        method=_("Publication 188, part 2"),
        reduce=_by_depth,
        compiles=("lugeon",),
        **_COMMON,
    ),
    Kind(
        name="lefranc_summary",
        label=_("Lefranc methods side by side"),
        summary=_("The methods run on one section (Appendix 3)."),
        method=_("Publication 188, part 3"),
        reduce=_one_section,
        compiles=("lefranc",),
        **_COMMON,
    ),
    Kind(
        name="borehole_log",
        label=_("Borehole log"),
        summary=_("Strata, water table and every result against depth."),
        method=_("As in the reports cited"),
        reduce=_by_depth,
        compiles=_TESTS,
        **_COMMON,
    ),
    Kind(
        name="project_summary",
        label=_("Project summary"),
        summary=_("Every result of a project, with its range for each kind of test."),
        method=_("As in the reports cited"),
        reduce=_project_summary,
        compiles=_TESTS,
        **_OF_A_PROJECT,
    ),
)
