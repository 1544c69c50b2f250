"""Template filters for the analyses and for conformity."""

import math

from django import template
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from ..language.numbers import fixed
from ..sheets.analyses.heave.sheet import SWEPT
from ..sheets.analyses.heave.words import MECHANISMS, METHODS
from ..sheets.analyses.safety import FAILURES, factor_text
from ..sheets.analyses.void_ratio_fit import LAW_NAMES
from ..sheets.kind import Kind
from ..sheets.parts import Derived
from ..sheets.problems import Json
from ..sheets.transcript import Cell, measured
from .tags import shown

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


@register.filter
def at_most(fraction: float) -> SafeString:
    """An error, in per cent, rounded up to one figure."""
    percent = max(fraction * 100, 0.001)
    decimals = max(0, -math.floor(math.log10(percent)))
    return shown(Cell(fixed(math.ceil(percent * 10**decimals) / 10**decimals, decimals), "%"))


@register.filter
def safety_checks(result: Json) -> list[tuple[str, Cell, bool | None]]:
    """A mean gradient can condemn a bare toe, but never clear it."""
    required, checks = result["required_safety"], []
    for name, label in FAILURES.items():
        if factor := result.get(name):
            is_enough = (
                None if name == "fs_boiling_mean" and factor >= required else factor >= required
            )
            checks.append((str(label), Cell(factor_text(factor, required)), is_enough))
    return checks


@register.filter
def critical_heads(result: Json) -> list[tuple[str, float, float]]:
    labels = {
        "lower": _("Limit analysis, lower bound"),
        "upper": _("Limit analysis, upper bound"),
        "terzaghi": METHODS["terzaghi"],
        "boiling": METHODS["exit_gradient"],
    }
    heads = ((str(label), result[f"critical_head_{name}"]) for name, label in labels.items())
    return [(label, head, head / result["head_loss"]) for label, head in heads]


@register.filter
def heave_term(name: str) -> str:
    return str({**MECHANISMS, **METHODS, **SWEPT}[name])
