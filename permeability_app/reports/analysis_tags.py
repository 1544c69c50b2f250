"""Template filters for the analyses and for conformity."""

from django import template
from django.utils.translation import gettext as _

from ..sheets.analyses.void_ratio_fit import LAW_NAMES
from ..sheets.kind import Kind
from ..sheets.parts import Derived
from ..sheets.problems import Json
from ..sheets.transcript import Cell, measured

register = template.Library()

FORMULAS = {
    "taylor": "log k = n × e + c",
    "kozeny_carman": "k = c × e³ / (1 + e)",
    "samarasinghe": "k = c × eⁿ / (1 + e)",
    "juarez_badillo": "k = c × (1 + e)ⁿ",
    "power": "k = c × eⁿ",
}


@register.filter
def figures_in(kind: Kind, result: Json) -> list[tuple[Derived, Cell]]:
    return [
        (each, measured(result[each.name], each.unit, each.style))
        for each in kind.figures
        if result.get(each.name) is not None
    ]


@register.filter
def ranked_laws(result: Json) -> list[Json]:
    return [
        {
            "name": name,
            "label": LAW_NAMES[name],
            "formula": FORMULAS[name],
            **result["models"][name],
        }
        for name in result["ranking"]
    ]


@register.filter
def verdict_label(verdict: str) -> str:
    return {
        "conforms": _("Conforms"),
        "fails": _("Does not conform"),
        "undecided": _("Cannot be decided"),
    }[verdict]
