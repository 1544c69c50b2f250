"""Template filters for the analyses and for conformity."""

import math
from collections.abc import Mapping

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from ..compute.void_ratio_laws import constant_in
from ..language.numbers import fixed, trimmed
from ..language.script import local_digits
from ..sheets.analyses.heave.sheet import SWEPT
from ..sheets.analyses.heave.types import HeaveResult
from ..sheets.analyses.heave.words import MECHANISMS, METHODS, heave_factors
from ..sheets.analyses.planning.words import unit_for
from ..sheets.analyses.safety import FAILURES, factor_text
from ..sheets.analyses.seepage.types import SeepageResult
from ..sheets.analyses.seepage.words import seepage_factors
from ..sheets.analyses.void_ratio_fit import LAW_NAMES
from ..sheets.analyses.void_ratio_types import FittedLaw, VoidRatioFitResult
from ..sheets.kind import Kind
from ..sheets.parts import Derived
from ..sheets.transcript import Cell, measured
from ..sheets.typed.units import TIME, UNITS
from .tags import shown

register = template.Library()

FORMULAS = {
    "taylor": "log₁₀ k = n × e + c",
    "kozeny_carman": "k = c × e³ ÷ (1 + e)",
    "samarasinghe": "k = c × eⁿ ÷ (1 + e)",
    "juarez_badillo": "k = c × (1 + e)ⁿ",
    "power": "k = c × eⁿ",
}


class RankedLaw(FittedLaw):
    name: str
    label: StrOrPromise
    formula: str
    printed_c: float  # with which the formula gives k in cm/s


@register.filter
def figures_in(kind: Kind, result: Mapping[str, object]) -> list[tuple[Derived, Cell]]:
    """Pair each of the kind's figures with its printed value, leaving out those that have none."""
    figures = []
    for figure in kind.figures:
        value = result.get(figure.name)
        if isinstance(value, int | float):
            unit = unit_for(value) if figure.unit in TIME.by_name else figure.unit
            figures.append((figure, measured(value, unit, figure.style)))
    return figures


@register.filter
def time_span(seconds: float) -> SafeString:
    """Write a time to three figures, in the unit that suits its size."""
    return shown(measured(seconds, unit_for(seconds)))


@register.filter
def level(metres: float) -> SafeString:
    """Write an elevation or a head into a formula with every digit, and in brackets if negative."""
    text = trimmed(metres, 11)
    return shown(Cell(f"({text})" if metres < 0 else text))


@register.filter
def exponent(power: float) -> SafeString:
    return format_html("<sup>{}</sup>", local_digits(trimmed(power)))


@register.filter
def ranked_laws(result: VoidRatioFitResult) -> list[RankedLaw]:
    return [
        {
            "name": name,
            "label": LAW_NAMES[name],
            "formula": FORMULAS[name],
            "printed_c": constant_in(name, result["models"][name]["c"], UNITS["cm/s"].factor),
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
    """Write a relative error in per cent, rounded up to one figure."""
    percent = max(fraction * 100, 0.001)
    decimals = max(0, -math.floor(math.log10(percent)))
    return shown(Cell(fixed(math.ceil(percent * 10**decimals) / 10**decimals, decimals), "%"))


@register.filter
def safety_checks(result: SeepageResult | HeaveResult) -> list[tuple[str, Cell, bool | None]]:
    """List each mode of failure, its factor of safety, and whether that reaches the required one.

    A mean gradient can condemn a bare toe but never clear it, so its verdict may be None.
    """
    required = result["required_safety"]
    if required is None:
        return []
    factors = heave_factors(result) if "fs_head" in result else seepage_factors(result)
    checks = []
    for name, label in FAILURES.items():
        if factor := factors.get(name):
            is_enough: bool | None = factor >= required
            if name == "fs_boiling_mean" and is_enough:
                is_enough = None
            checks.append((str(label), Cell(factor_text(factor, required)), is_enough))
    return checks


@register.filter
def critical_heads(result: HeaveResult) -> list[tuple[str, float, float]]:
    """List each method, its critical head in m, and the factor of safety that this gives."""
    heads = (
        (_("Limit analysis, lower bound"), result["critical_head_lower"]),
        (_("Limit analysis, upper bound"), result["critical_head_upper"]),
        (METHODS["terzaghi"], result["critical_head_terzaghi"]),
        (METHODS["exit_gradient"], result["critical_head_boiling"]),
    )
    return [(str(label), head, head / result["head_loss"]) for label, head in heads]


@register.filter
def heave_term(name: str) -> str:
    return str({**MECHANISMS, **METHODS, **SWEPT}[name])
