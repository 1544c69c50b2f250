"""A result that another laboratory reported."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.html import format_html
from django.utils.translation import gettext as _

from ...models import ReportedResult
from ...reports.tags import exact, ltr, sci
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
            names = list(dict.fromkeys(name for row in rows for name in row))
            cells = [[_cell(name, row.get(name, "")) for name in names] for row in rows[:5000]]
            tables.append((title, [_columns().get(name, (name, "")) for name in names], cells))
    above = {record.remarks, record.deviations, record.cell}
    context = {
        "record": record,
        "cell": record.in_words(record.cell),
        "method": record.in_words(record.method),
        "details": {name: text for name, text in record.details.items() if text not in above},
        "tables": tables,
    }
    return render(request, "records/reportedresult.html", context)


def _columns() -> dict[str, tuple[str, str]]:
    """Return the heading and the unit of each value that a stage or a reading can have."""
    return {
        "stage": (_("Stage"), ""),
        "head": (_("Head"), "m"),
        "flow": (_("Flow"), "m³/s"),
        "k": ("k", "m/s"),
        "lugeon": (_("Lugeon value"), ""),
        "instrument": (_("Instrument"), ""),
        "type": (_("Type"), ""),
        "unit": (_("Unit"), ""),
        "at": (_("Date and time"), ""),
        "elapsed": (_("Elapsed time"), "s"),
        "value": (_("Value"), ""),
        "well": (_("Observation well"), ""),
        "distance": (_("Distance"), "m"),
        "depth": (_("Depth to water"), "m"),
        "drawdown": (_("Drawdown"), "m"),
        "rate": (_("Pumping rate"), "m³/s"),
    }


def _cell(name: str, value: float | str) -> str:
    if name == "k" and value:
        limit = str(value).lstrip("<>")
        return ltr(format_html("{}{}", str(value).removesuffix(limit), sci(float(limit))))
    return value if isinstance(value, str) else exact(value)
