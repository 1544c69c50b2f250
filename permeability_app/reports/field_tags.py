"""Template filters for the field tests and the compilations."""

from typing import NamedTuple, TypeVar

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from ..compute.water import UNIT_WEIGHT
from ..language.numbers import trimmed
from ..language.script import listed, local_digits
from ..sheets.fields import Choice
from ..sheets.kind import Kind
from ..sheets.kinds.lefranc.sheet import METHODS, LefrancSheet
from ..sheets.kinds.lugeon.result import LugeonResult, StageResult
from ..sheets.kinds.lugeon.sheet import PATTERNS
from ..sheets.parts import fields_of
from ..sheets.problems import Json
from ..sheets.registry import EVERY_KIND, TESTS
from ..sheets.results import Infiltration, any_rate, place_of
from ..sheets.transcript import Cell, Transcript, measured
from .tags import ltr, metres, shown

register = template.Library()

Item = TypeVar("Item")

HOULSBY_GROUPS = dict(zip(PATTERNS, "ABCDE", strict=False))  # a fracture is not one of them


@register.filter
def choice_label(name: str, kind: str = "") -> str:
    """The label of an answer on that kind's sheet, or else on the first test's that offers it."""
    models = [TESTS[kind].model] if kind else [test.model for test in TESTS.values()]
    fields = (field for model in models for field in fields_of(model).values())
    return next(
        str(field.options[name])
        for field in fields
        if isinstance(field, Choice) and name in field.options
    )


@register.filter
def kind_named(name: str) -> Kind:
    return EVERY_KIND[name]


@register.filter
def kind_label(name: str) -> str:
    return str(EVERY_KIND[name].label)


@register.filter
def pattern_label(pattern: str) -> str:
    if pattern not in PATTERNS:
        return _("Undetermined")
    if pattern not in HOULSBY_GROUPS:
        return str(PATTERNS[pattern])
    return _("%(pattern)s (group %(letter)s)") % {
        "pattern": PATTERNS[pattern],
        "letter": HOULSBY_GROUPS[pattern],
    }


@register.filter
def lugeon_text(reported: str) -> str:
    return _("Very high") if reported == "indeterminate" else ltr(f"{local_digits(reported)} Lu")


register.filter(any_rate)


@register.filter
def rate_label(rates: Infiltration) -> str:
    if rates["indicative_rate"]:
        return _("Indicative rate, not to BRE 365")
    return _("Infiltration rate")


@register.filter
def water_table(result: Json) -> str:
    return (
        _("Dry hole")
        if result.get("dry") or result.get("is_dry")
        else metres(result["water_table"])
    )


@register.filter
def as_pressure(column: float) -> float:
    return column * UNIT_WEIGHT


@register.filter
def signed_term(value: float, unit: str) -> SafeString:
    """ "+ 2.48" or "− 0.588"."""
    number = shown(measured(abs(value), unit, "trimmed")._replace(unit=""))
    return format_html("{} {}", "−" if value < 0 else "+", number)


@register.filter
def meter(value: float | None) -> SafeString:
    """In litres, with every digit that a meter has."""
    return shown(Cell() if value is None else Cell(trimmed(value * 1000, 11)))


@register.filter
def limits(pair: list[float | None] | None, unit: str = "") -> SafeString:
    if not pair:
        return ltr("—")
    low, high = (measured(end, unit, "scientific") for end in pair)
    upper = shown(high) if pair[1] else "∞"
    return ltr(format_html("{} … {}", shown(low._replace(unit="")), upper))


@register.filter
def nth(items: list[Item], index: int) -> Item:
    return items[index]


@register.filter
def bar_width(stage: StageResult, stages: list[StageResult]) -> str:
    longest = max(other["lugeon"] or 0 for other in stages)
    return f"{(stage['lugeon'] or 0) / longest if longest else 0:.1%}"


@register.filter
def in_sheet_order(result: LugeonResult) -> list[StageResult]:
    stages = result["stages"] + result.get("backflow", []) + result.get("excluded", [])
    return sorted(stages, key=place_of)


class Method(NamedTuple):
    """One column of Appendix 3. A method that was not run has only its name."""

    name: str
    result: Json | None = None
    sheet: Transcript | None = None
    number: str = ""
    accepted: dict[str, str] | None = None


@register.simple_tag
def lefranc_methods(
    result: Json, sheet: Transcript, accepted: dict[str, str] | None = None
) -> list[Method]:
    tests = [Method(result.get("method", ""), result, sheet, accepted=accepted)]
    if "cited" in result:
        tests = [
            Method(
                test["result"]["method"],
                test["result"],
                Transcript.of(LefrancSheet, test["sheet"], test["result"]),
                test["number"],
                test.get("accepted"),
            )
            for test in result["cited"]
        ]
    return [
        method
        for name in METHODS
        for method in [test for test in tests if test.name == name] or [Method(name)]
    ]


@register.simple_tag
def parties(sheet: Transcript, testers: list[str]) -> list[tuple[str, Cell]]:
    """Unless the sheet names someone else, it was calculated by those who entered it."""
    entered_by = Cell(listed(testers), numeric=False)
    return [
        (_("Supervised by"), sheet.values.get("supervised_by", Cell())),
        (_("Calculated by"), sheet.values.get("calculated_by", entered_by)),
    ]


@register.filter
def in_threes(facts: list[tuple[str, Cell]]) -> list[list[tuple[str, Cell]]]:
    """The rows of a header, the last filled up with empty boxes."""
    filled = facts + [("", Cell())] * (-len(facts) % 3)
    return [filled[start : start + 3] for start in range(0, len(filled), 3)]


@register.filter
def less(depth: float, other: float) -> float:
    return round(depth - other, 9)
