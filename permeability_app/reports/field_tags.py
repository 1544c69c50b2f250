"""Template filters for the field tests and the compilations."""

from typing import Any, NamedTuple

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from ..compute.water import UNIT_WEIGHT
from ..language.numbers import trimmed
from ..language.script import local_digits
from ..sheets.kinds.lefranc import sheet as lefranc_sheet
from ..sheets.kinds.lugeon.sheet import PATTERNS
from ..sheets.kinds.pumping import sheet as pumping_sheet
from ..sheets.problems import Json
from ..sheets.registry import EVERY_KIND
from ..sheets.transcript import Cell, Transcript, measured
from .tags import ltr, metres, shown

register = template.Library()

HOULSBY_GROUPS = dict(zip(PATTERNS, "ABCDE", strict=True))
_CHOICES = {**lefranc_sheet.GEOMETRIES, **lefranc_sheet.METHODS}
_CHOICES |= {**pumping_sheet.AQUIFERS, **pumping_sheet.METHODS}


@register.filter
def choice_label(name: str) -> str:
    return str(_CHOICES[name])


@register.filter
def kind_label(name: str) -> str:
    return str(EVERY_KIND[name].label)


@register.filter
def pattern_label(pattern: str) -> str:
    if pattern not in PATTERNS:
        return _("Undetermined")
    return _("%(pattern)s (group %(letter)s)") % {
        "pattern": PATTERNS[pattern],
        "letter": HOULSBY_GROUPS[pattern],
    }


@register.filter
def lugeon_text(reported: str) -> str:
    return _("Very high") if reported == "indeterminate" else ltr(f"{local_digits(reported)} Lu")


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
    low, high = (measured(each, unit, "scientific") for each in pair)
    upper = shown(high) if pair[1] else "∞"
    return ltr(format_html("{} … {}", shown(low._replace(unit="")), upper))


@register.filter
def nth(items: list[Any], index: int) -> Any:
    return items[index]


@register.filter
def bar_width(stage: Json, stages: list[Json]) -> str:
    longest = max(each["lugeon"] or 0 for each in stages)
    return f"{(stage['lugeon'] or 0) / longest if longest else 0:.1%}"


@register.filter
def in_sheet_order(result: Json) -> list[Json]:
    stages = result["stages"] + result["excluded"]
    return sorted(stages, key=lambda each: int(each["source"].partition(".")[2]))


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
        model = lefranc_sheet.LefrancSheet
        tests = [
            Method(
                each["result"]["method"],
                each["result"],
                Transcript.of(model, each["sheet"], each["result"]),
                each["number"],
                each.get("accepted"),
            )
            for each in result["cited"]
        ]
    return [
        method
        for name in lefranc_sheet.METHODS
        for method in [test for test in tests if test.name == name] or [Method(name)]
    ]
