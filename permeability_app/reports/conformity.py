"""Whether a test's result meets its project's specifications. Signing freezes the answer."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from ..language.letters import fold
from ..models import Borehole, Project, Sample, Specification, TestRun
from ..models.specifications import INFILTRATION_RATE, LUGEON_VALUE
from ..sheets.cautions import open_doubts
from ..sheets.kind import Kind
from ..sheets.registry import TESTS
from ..sheets.results import Headline, Result, headline_of
from .heading import Conformity


def conformity(
    project: Project,
    borehole: Borehole | None,
    sample: Sample | None,
    result: Result | None,
    accepted: dict[str, str] | None = None,
) -> Iterator[Conformity]:
    """Nothing is decided while the result has a doubt that is not `accepted`."""
    if not result or result["kind"] not in TESTS:
        return
    kind, headline = TESTS[result["kind"]], headline_of(result)
    for specification in project.specifications.all():
        quantity, _limit = specification.read_limit()
        if _is_of_its_kind(specification, quantity, kind, result) and _is_in_its_ground(
            specification, borehole, sample, headline
        ):
            found = _judged(specification, result, headline)
            if open_doubts(result, accepted):
                is_outside = found["verdict"] == "fails"
                found = {
                    **found,
                    "verdict": "undecided",
                    "in_doubt": True,
                    "is_outside": is_outside,
                }
            yield found


def conformity_of(run: TestRun, accepted: dict[str, str] | None = None) -> list[Conformity]:
    return list(conformity(run.project, run.borehole, run.sample, run.result, accepted))


def _judged(specification: Specification, result: Result, headline: Headline) -> Conformity:
    quantity, limit = specification.read_limit()
    value = headline.lugeon if quantity == LUGEON_VALUE else headline.k
    if quantity == INFILTRATION_RATE and headline.infiltration:
        value = headline.infiltration["infiltration_rate"]  # an indicative rate decides nothing
    if "k20" in result and not result.get("k20"):
        value = None  # the limit is for 20 °C, and a temperature is missing
    span = _uncertain_span(result, value) if specification.rule else (value, value)
    return {
        "name": specification.name,
        "relation": specification.relation or "at_most",
        "rule": specification.rule or "simple",
        "quantity": quantity,
        "limit": limit,
        "value": value,
        "verdict": _verdict(span, limit, is_ceiling=not specification.relation),
    }


def _is_of_its_kind(
    specification: Specification, quantity: str, kind: Kind, result: Result
) -> bool:
    if quantity == LUGEON_VALUE:
        return kind.has_lugeon_value
    if specification.tests == "laboratory":
        return kind.subject == "sample"
    if specification.tests:
        return specification.tests == kind.name
    return not (
        kind.has_infiltration_rate or kind.k_is_approximate or result.get("k_is_approximate")
    )


def _is_in_its_ground(
    specification: Specification,
    borehole: Borehole | None,
    sample: Sample | None,
    headline: Headline,
) -> bool:
    top, bottom = (
        (sample.depth, sample.base or sample.depth) if sample else (headline.top, headline.bottom)
    )
    middle = None if top is None or bottom is None else (top + bottom) / 2
    has_depths = specification.top is not None or specification.base is not None
    base = math.inf if specification.base is None else specification.base
    if has_depths and (middle is None or not (specification.top or 0) <= middle <= base):
        return False
    names = [borehole.name] if borehole else []
    if sample:
        names += [sample.name, sample.client_reference, sample.description]
    if borehole and middle is not None and specification.words:
        names += borehole.strata.filter(top__lte=middle, base__gt=middle).values_list(
            "description", flat=True
        )
    text = fold(" ".join(names))
    words = map(re.escape, fold(specification.words).split())
    return all(re.search(rf"(?<!\w){word}(?!\w)", text) for word in words)


def _uncertain_span(
    result: Mapping[str, Any], value: float | None
) -> tuple[float | None, float | None]:
    if value and (expanded := (result.get("uncertainty") or {}).get("expanded")):
        return value - expanded, value + expanded
    low, high = result.get("k_limits") or (None, None)
    return low, high


def _verdict(span: tuple[float | None, float | None], limit: float, is_ceiling: bool) -> str:
    met = {
        None if end is None else math.isclose(end, limit) or (end < limit) == is_ceiling
        for end in span
    }
    return "conforms" if met == {True} else "fails" if met == {False} else "undecided"
