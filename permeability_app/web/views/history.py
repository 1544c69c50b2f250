"""The log: of everything, or of one record."""

from typing import NamedTuple

from django.apps import apps
from django.db.models import Model, QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django_stubs_ext import StrOrPromise

from ...models import AuditEntry
from ...sheets.changes import MOST_SHOWN, Change
from ...sheets.registry import EVERY_KIND
from ...workflow.access import visible
from ..changes import entry_in_words
from ..paging import Page
from ..requests import Request, find_or_404


class HistoryRow(NamedTuple):
    """A log entry in the reader's language."""

    entry: AuditEntry
    noun: StrOrPromise
    name: StrOrPromise
    address: str
    changes: list[Change]
    not_shown: int


def log(request: Request) -> HttpResponse:
    return _render(request, visible(request.user, AuditEntry), None)


def of_record(request: Request, model: type[Model], pk: int) -> HttpResponse:
    record = find_or_404(request, model, pk)
    entries = visible(request.user, AuditEntry)
    return _render(
        request, entries.filter(record_type=model._meta.model_name, record_id=pk), record
    )


def _render(request: Request, entries: QuerySet[AuditEntry], record: Model | None) -> HttpResponse:
    page = Page(request, entries)
    context = {"page": page, "rows": [_row(entry) for entry in page], "record": record}
    return render(request, "history.html", context)


def _row(entry: AuditEntry) -> HistoryRow:
    route = "run" if entry.record_type == "testrun" else entry.record_type
    is_named_by_kind = entry.record_type in ("testrun", "testrequest")
    return HistoryRow(
        entry=entry,
        noun=apps.get_model("permeability_app", entry.record_type)._meta.verbose_name,
        name=EVERY_KIND[entry.record_name].label if is_named_by_kind else entry.record_name,
        address=reverse(route, args=[] if route == "lab" else [entry.record_id]),
        changes=entry_in_words(entry),
        not_shown=max(0, len(entry.changes) - MOST_SHOWN),
    )
