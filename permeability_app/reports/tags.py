"""Template filters for pages and reports alike. Every figure is written through `ltr`."""

import json
import math
import re
from collections.abc import Mapping
from datetime import date, datetime
from typing import TypeVar

from django import template
from django.utils import timezone
from django.utils.html import conditional_escape, format_html
from django.utils.safestring import SafeString, mark_safe

from ..compute.soil import SOIL_CLASSES
from ..language import numbers
from ..language.dates import date_in_words, moment_in_words
from ..language.letters import is_right_to_left
from ..language.script import (
    figure,
    is_persian,
    listed,
    local_digits,
    parted,
    separator,
    uses_persian_digits,
    with_latin_in_order,
)
from ..sheets.cautions import in_words
from ..sheets.laboratory.uncertainty import SOURCES
from ..sheets.plausibility import SOIL_NAMES
from ..sheets.transcript import Cell, Transcript, measured
from ..sheets.typed.units import UNITS
from .specimen import specimen_facts

register = template.Library()

Key = TypeVar("Key")
Item = TypeVar("Item")

register.filter("digits", local_digits)
register.filter("figure", figure)
register.filter("listed", listed)
register.filter("parted", parted)
register.filter("warning_text", in_words)
register.simple_tag(separator)


@register.filter
def ltr(text: object) -> SafeString:
    """Without this, 1.42 × 10⁻³, 47–52 and 20 °C come out scrambled in Persian."""
    return format_html('<span dir="ltr">{}</span>', text)


@register.filter
def own_text(text: object) -> SafeString:
    """What a user wrote, in the direction of its first letter, whatever the page's."""
    persian = is_right_to_left(str(text))
    if persian:
        text = with_latin_in_order(str(text))
    return format_html('<span class="own" dir="{}">{}</span>', "rtl" if persian else "ltr", text)


@register.filter
def symbol(text: str) -> SafeString:
    """k_20 with its subscript. Persian readers take a slash for a decimal mark."""
    if is_persian():
        text = text.replace("/", "\u00a0÷\u00a0")
    return ltr(mark_safe(re.sub(r"_(\w+)", r"<sub>\1</sub>", conditional_escape(text))))


@register.filter
def shown(cell: Cell | str) -> SafeString:
    if not isinstance(cell, Cell) or not cell.text:
        return mark_safe("")
    if not cell.numeric:
        return own_text(cell.text)
    html = conditional_escape(local_digits(cell.text))
    if cell.power is not None:
        power = local_digits(cell.power).replace("-", "−")
        html = format_html("{}\u00a0×\u00a0{}<sup>{}</sup>", html, local_digits(10), power)
    if uses_persian_digits():
        html = format_html('<span class="figure">{}</span>', html)
    if cell.unit:
        html = format_html("{}{}{}", html, "" if cell.unit == "°" else "\u00a0", cell.unit)
    return ltr(html)


@register.filter
def sci(value: float | None, unit: str = "") -> SafeString:
    """Three figures and a power of ten."""
    return shown(measured(value, unit, "scientific"))


@register.filter
def about(value: float | None, unit: str = "") -> SafeString:
    """Three figures."""
    return shown(measured(value, unit))


@register.filter
def exact(value: float | None, unit: str = "") -> SafeString:
    """Enough figures for a calculator to follow."""
    return shown(measured(value, unit, "trimmed"))


@register.filter
def term(value: float | None, unit: str = "") -> SafeString:
    """Like `exact`, but with the unit left off: a number put into a formula."""
    return shown(measured(value, unit, "trimmed")._replace(unit=""))


@register.filter
def ratio(value: float | None) -> SafeString:
    return shown(measured(value, style="ratio"))


@register.filter
def tenths(value: float | None) -> SafeString:
    return shown(measured(value, style="tenths"))


@register.filter
def rounded(value: float | None, unit: str = "") -> SafeString:
    """Three figures, for a column whose heading has the unit."""
    return shown(measured(value, unit)._replace(unit=""))


@register.filter
def percent(fraction: float) -> SafeString:
    return shown(Cell(numbers.fixed(fraction * 100, 1), "%"))


@register.filter
def metres(value: float | None) -> SafeString:
    return shown(Cell("—") if value is None else Cell(numbers.trimmed(value, 11), "m"))


@register.simple_tag
def depth_range(top: float, base: float | None) -> SafeString:
    ends = [top] if base is None or base == top else [top, base]
    return shown(Cell("–".join(numbers.trimmed(end, 6) for end in ends), "m"))


@register.filter
def day(value: date | str | None) -> str:
    if not value:
        return ""
    return date_in_words(date.fromisoformat(value) if isinstance(value, str) else value)


@register.filter
def moment(value: datetime | None) -> str:
    return moment_in_words(value) if value else ""


@register.filter
def day_and_time(value: str) -> str:
    """A reading's date and time, which have no zone and so are shown as they were typed."""
    return moment_in_words(timezone.make_aware(datetime.fromisoformat(value)))


@register.filter
def item(mapping: Mapping[Key, Item], key: Key) -> Item | None:
    return mapping.get(key)


@register.filter
def row_number(source: str) -> str:
    """The number that people know a row by, which is 1 for "trials.0"."""
    return local_digits(int(source.rpartition(".")[2]) + 1)


@register.inclusion_tag("kinds/scale.html")
def typical_scale(k: float) -> dict[str, object]:
    """Where k lies among the soils, on a log scale in which each takes three decades."""
    position = (math.log10(k) + 11) / 12 if k > 0 else 0
    return {
        "soils": [SOIL_NAMES[name] for name, _upper in SOIL_CLASSES],
        "position": f"{min(max(position, 0.01), 0.99):.1%}",
    }


@register.filter
def in_rows(items: list[Item], most: int) -> list[list[Item]]:
    """As few rows as hold them, and about equally full."""
    width = math.ceil(len(items) / math.ceil(len(items) / most)) if items else 1
    return [items[start : start + width] for start in range(0, len(items), width)]


register.simple_tag(specimen_facts)


@register.filter
def as_json(value: object) -> str:
    return json.dumps(value)


@register.filter
def in_cm_per_s(k: float | None) -> SafeString:
    """For a column whose heading has the unit."""
    return shown(measured(k, "cm/s", "scientific")._replace(unit=""))


@register.simple_tag(takes_context=True)
def k_heading(context: template.Context) -> SafeString:
    """A page may have its reader's `k_unit`. A report always has cm/s."""
    return ltr(f"k ({context.get('k_unit', 'cm/s')})")


@register.simple_tag(takes_context=True)
def k_value(context: template.Context, k: float | None) -> SafeString:
    """For a column under `k_heading`."""
    return shown(_k_cell(k or None, context.get("k_unit") or "cm/s")._replace(unit=""))


@register.filter
def k_in(k: float | None, unit: str) -> SafeString:
    return shown(_k_cell(k, unit))


def _k_cell(k: float | None, unit: str) -> Cell:
    """In m/day most soils have an ordinary number, and 1.22 × 10⁰ would only be misread."""
    return measured(k, unit, "significant" if unit == "m/day" else "scientific")


@register.simple_tag
def fraction(above: str, below: str) -> SafeString:
    return format_html('<span class="fraction"><span>{}</span><span>{}</span></span>', above, below)


@register.simple_tag
def typed_facts(sheet: Transcript, names: str) -> list[tuple[str, Cell]]:
    """The labels and values of whichever of these fields were typed."""
    given = [name for name in names.split() if name in sheet.values]
    return [(str(sheet.fields[name].label), sheet.values[name]) for name in given]


@register.filter
def source_label(name: str) -> str:
    return str(SOURCES[name])


@register.filter
def source_labels(names: list[str]) -> str:
    return listed([str(SOURCES[name]) for name in names])


@register.filter
def two_figures(value: float, unit: str) -> SafeString:
    """An uncertainty deserves no more. The unit "%" takes a fraction."""
    if unit == "%":
        return shown(Cell(numbers.significant(value * 100, 2), "%"))
    mantissa, power = numbers.scientific(UNITS[unit].from_si(value), 2)
    return shown(Cell(mantissa, UNITS[unit].symbol, power))
