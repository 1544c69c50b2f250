"""Template tags that only pages need."""

from django import forms, template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from ..language.script import figure, uses_persian_digits

register = template.Library()

register.simple_tag(uses_persian_digits)


@register.simple_tag(takes_context=True)
def current_if(context: template.Context, *names: str) -> SafeString:
    """Marks the navigation link of the section that the page belongs to."""
    match = context["request"].resolver_match
    here = match and match.url_name.partition("_")[0] in names
    return SafeString(' aria-current="page"' if here else "")


@register.filter
def is_checkbox(field: forms.BoundField) -> bool:
    return isinstance(field.field.widget, forms.CheckboxInput)


@register.simple_tag
def fact(label: str, value: object) -> SafeString:
    """One labelled value of a `dl.facts`."""
    return format_html("<div><dt>{}</dt><dd><bdi>{}</bdi></dd></div>", label, value or "—")


@register.filter
def megabytes(size: int) -> str:
    return figure(f"{max(size / 2**20, 0.1):.1f} MB")
