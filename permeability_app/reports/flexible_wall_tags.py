"""Template tags for a flexible-wall test."""

from django import template
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from ..language.numbers import fixed
from ..sheets.kinds.flexible_wall.result import FlexibleWallResult, StageResult
from ..sheets.kinds.flexible_wall.stages import used_in
from ..sheets.transcript import NO_VALUE, Cell, Transcript
from ..sheets.typed.units import UNITS
from .specimen import facts_by_name
from .tags import shown, typed_facts

register = template.Library()
register.filter("averaged", used_in)

# The report's header and its table of the specimen's states give these.
_SHOWN_ELSEWHERE = (
    *("water_used", "water_content", "final_water_content", "dry_density", "void_ratio"),
    *("porosity", "initial_saturation", "final_saturation"),
)


@register.filter
def is_balanced(stage: StageResult) -> bool:
    """For a stage that can stop: whether both ends were read."""
    return all(row["flow_ratio"] is not None for row in used_in(stage))


@register.filter
def hundredths(value: float | None, unit: str = "") -> SafeString:
    """For a column whose heading has the unit."""
    if value is None:
        return shown(NO_VALUE)
    return shown(Cell(fixed(UNITS[unit].from_si(value) if unit else value, 2)))


@register.filter
def recorded(cell: Cell | None) -> str:
    return shown(cell) if cell else _("Not recorded")


@register.simple_tag
def cell_facts(sheet: Transcript, result: FlexibleWallResult) -> list[tuple[str, Cell]]:
    facts = facts_by_name(sheet, result)
    return [
        *typed_facts(sheet, "inlet_area outlet_area counts_down"),
        *(fact for name, fact in facts.items() if name not in _SHOWN_ELSEWHERE),
    ]
