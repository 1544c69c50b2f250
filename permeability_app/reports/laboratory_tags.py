"""Template tags for Appendix 1, of one test or of several on one sample."""

from typing import NamedTuple

from django import template

from ..plots import Chart
from ..sheets.citations import CompilationResult
from ..sheets.kind import Kind
from ..sheets.problems import Json
from ..sheets.registry import TESTS
from ..sheets.transcript import Table, Transcript

register = template.Library()


class Half(NamedTuple):
    """One test's part of the form."""

    kind: Kind
    number: str
    sheet: Transcript
    result: Json
    accepted: dict[str, str]
    charts: list[Chart]


@register.simple_tag
def cited_halves(result: CompilationResult, charts: list[Chart]) -> list[Half]:
    return [
        Half(
            kind := TESTS[test["kind"]],
            test["number"],
            Transcript.of(kind.model, test["sheet"] or {}, test["result"]),
            test["result"],
            test.get("accepted", {}),
            [chart for chart in charts if chart.name == test["number"]],
        )
        for test in result["cited"]
    ]


@register.filter
def measurements(sheet: Transcript) -> list[Table]:
    """The short tables that were filled in before the test, such as the depths to the plate."""
    names = ("plate_depths", "standpipe_volumes", "saturation", "system_loss")
    return [sheet.tables[name] for name in names if name in sheet.tables]


@register.filter
def method_of(kind: Kind, result: Json) -> str:
    return kind.method_of(result)
