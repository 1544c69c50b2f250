"""Whether a test's result meets its project's specifications. Signing freezes the answer."""

import math
import re
from collections.abc import Iterator

from ..language.letters import fold
from ..models import Borehole, Project, Sample, Specification, TestRun
from ..sheets.cautions import open_doubts
from ..sheets.problems import Json
from ..sheets.registry import TESTS


def conformity(
    project: Project,
    borehole: Borehole | None,
    sample: Sample | None,
    result: Json | None,
    accepted: dict[str, str] | None = None,
) -> Iterator[Json]:
    """Nothing is decided while the result has a doubt that is not `accepted`."""
    if not result or result["kind"] not in TESTS:
        return
    for each in project.specifications.all():
        quantity, limit = each.read_limit()
        if _is_of_its_kind(each, quantity, result["kind"]) and _is_in_its_ground(
            each, borehole, sample, result
        ):
            value = result["lugeon"] if quantity == "lugeon" else result.get("k20", result["k"])
            span = _uncertain_span(result, value) if each.rule else (value, value)
            verdict = _verdict(span, limit, is_ceiling=not each.relation)
            doubted = {"verdict": "undecided", "in_doubt": True, "is_outside": verdict == "fails"}
            yield {
                **{
                    "name": each.name,
                    "relation": each.relation or "at_most",
                    "rule": each.rule or "simple",
                },
                **{"quantity": quantity, "limit": limit, "value": value},
                **(doubted if open_doubts(result, accepted) else {"verdict": verdict}),
            }


def conformity_of(run: TestRun, accepted: dict[str, str] | None = None) -> list[Json]:
    return list(conformity(run.project, run.borehole, run.sample, run.result, accepted))


def _is_of_its_kind(specification: Specification, quantity: str, kind: str) -> bool:
    if quantity == "lugeon":
        return kind == "lugeon"
    if specification.tests == "laboratory":
        return TESTS[kind].subject == "sample"
    # A Lugeon test's k is approximate, so it is judged only when that is asked for by name.
    return specification.tests == kind or (not specification.tests and kind != "lugeon")


def _is_in_its_ground(
    specification: Specification, borehole: Borehole | None, sample: Sample | None, result: Json
) -> bool:
    top, bottom = (
        (sample.depth, sample.base or sample.depth)
        if sample
        else (result.get("top"), result.get("bottom"))
    )
    middle = None if top is None or bottom is None else (top + bottom) / 2
    has_depths = specification.top is not None or specification.base is not None
    base = math.inf if specification.base is None else specification.base
    if has_depths and (middle is None or not (specification.top or 0) <= middle <= base):
        return False
    names = [borehole.name] if borehole else []
    if sample:
        names.append(sample.search_text)
    if borehole and middle is not None and specification.words:
        names += borehole.strata.filter(top__lte=middle, base__gt=middle).values_list(
            "description", flat=True
        )
    text = fold(" ".join(names))
    words = map(re.escape, fold(specification.words).split())
    return all(re.search(rf"(?<!\w){word}(?!\w)", text) for word in words)


def _uncertain_span(result: Json, value: float | None) -> tuple[float | None, float | None]:
    if value and (expanded := (result.get("uncertainty") or {}).get("expanded")):
        return value - expanded, value + expanded
    return tuple(result.get("k_limits") or (None, None))  # type: ignore[return-value]


def _verdict(span: tuple[float | None, float | None], limit: float, is_ceiling: bool) -> str:
    met = {
        None if end is None else math.isclose(end, limit) or (end < limit) == is_ceiling
        for end in span
    }
    return "conforms" if met == {True} else "fails" if met == {False} else "undecided"
