"""A result that another laboratory reported."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from ...models import ReportedResult
from ...workflow.records import delete_record
from ...workflow.refusals import Refused
from ..requests import Request, find_or_404, whole_number


def delete(request: Request, pk: int) -> HttpResponse:
    record = find_or_404(request, ReportedResult, pk)
    record.version = whole_number(request.POST.get("version")) or 0
    try:
        delete_record(request.user, record)
    except Refused as refused:
        messages.error(request, str(refused))
        return redirect(record)
    messages.success(request, _("Deleted."))
    return redirect("borehole_log", record.borehole_id)


def show(request: Request, pk: int) -> HttpResponse:
    record = find_or_404(request, ReportedResult, pk)
    tables = []
    for title, rows in ((_("Stages"), record.stages), (_("Readings"), record.readings)):
        if rows:
            headings = list(dict.fromkeys(name for row in rows for name in row))
            cells = [[row.get(name, "") for name in headings] for row in rows[:5000]]
            tables.append((title, headings, cells))
    return render(request, "records/reportedresult.html", {"record": record, "tables": tables})
