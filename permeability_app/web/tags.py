"""Template tags that only pages need."""

from collections.abc import Iterable, Mapping
from datetime import date
from functools import cache, lru_cache

from django import forms, template
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from ..language.dates import date_in_words
from ..language.script import figure, listed, uses_persian_digits
from ..models import Approval, RequestState, Status, TestRun
from ..models.infiltration import infiltration_by_run
from ..reports.analysis_tags import figures_in
from ..reports.doubt_tags import Finding, findings
from ..sheets.results import Infiltration
from . import banner
from .forms.scheduling import as_ticked

register = template.Library()

register.simple_tag(uses_persian_digits)


@register.simple_tag(takes_context=True)
def current_if(context: template.Context, *names: str) -> SafeString:
    """Marks the navigation link of the section that the page belongs to."""
    match = context["request"].resolver_match
    here = match and match.url_name.partition("_")[0] in names
    return SafeString(' aria-current="page"' if here else "")


@register.simple_tag(takes_context=True)
def needing_attention(context: template.Context) -> str:
    lab = getattr(context["request"], "lab", None)
    return listed(banner.needing_attention(lab)) if lab else ""


register.filter(as_ticked)


@register.filter
def address(pk: int, route: str) -> str:
    """Like `{% url route pk %}`, which is too slow for the hundreds of links in a job's grid."""
    return _address_pattern(route).format(pk)


@cache
def _address_pattern(route: str) -> str:
    return reverse(route, args=[0]).replace("/0", "/{}")


@register.filter
def due_on(day: date) -> str:
    return _due_in_words(day, get_language())


@lru_cache(256)
def _due_in_words(day: date, _language: str) -> str:
    """A job's requests share a few dates."""
    return _("Due on %(day)s") % {"day": date_in_words(day)}


@register.filter
def state_label(state: str) -> str:
    return _state_in_words(state, get_language())


@cache
def _state_in_words(state: str, _language: str) -> str:
    return str(RequestState(state).label)


@register.inclusion_tag("parts/sorting_heading.html", takes_context=True)
def sorting_heading(context: template.Context, column: str, label: str) -> dict[str, object]:
    """A column's heading, which sorts the table by it, and then the other way round."""
    sort = context["sort"] or "borehole"
    return {
        "request": context["request"],
        "label": label,
        "order": {column: "ascending", f"-{column}": "descending"}.get(sort),
        "next_sort": f"-{column}" if sort == column else column,
    }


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


@register.filter
def with_headlines(runs: Iterable[TestRun]) -> list[tuple[TestRun, Mapping[str, object]]]:
    """Pair each run with its `variant` and `figure`, which only an analysis has, or with
    its `infiltration`."""
    runs = list(runs)
    kinds = {run.pk: run.definition for run in runs if run.definition.is_analysis}
    keys = {f"result__{figure.name}" for kind in kinds.values() for figure in kind.figures}
    keys |= {f"sheet__{kind.variant}" for kind in kinds.values() if kind.variant}
    rates = infiltration_by_run((run.pk, run.kind) for run in runs)
    found: dict[int, Mapping[str, object]] = {pk: {"infiltration": rates[pk]} for pk in rates}
    for row in TestRun.objects.filter(pk__in=kinds).values("pk", *keys):
        kind = kinds[row["pk"]]
        figures = figures_in(kind, {key.removeprefix("result__"): row[key] for key in keys})
        found[row["pk"]] = {
            "variant": kind.variant_label(row.get(f"sheet__{kind.variant}")),
            "figure": next(iter(figures), None),
        }
    return [(run, found.get(run.pk, {})) for run in runs]


@register.filter
def with_infiltration(approvals: Iterable[Approval]) -> list[tuple[Approval, Infiltration | None]]:
    approvals = list(approvals)
    rates = infiltration_by_run((each.run_id, each.run.kind) for each in approvals)
    return [(each, rates.get(each.run_id)) for each in approvals]


@register.filter
def doubts_in_queue(runs: Iterable[TestRun]) -> dict[int, list[Finding]]:
    """The doubts of those that await a signature, by run. A list does not load whole results."""
    doubted = [run.pk for run in runs if run.doubt and run.status == Status.SUBMITTED]
    found = TestRun.objects.filter(pk__in=doubted).values_list("pk", "result__warnings")
    return {pk: findings({"warnings": warnings}) for pk, warnings in found}
