"""Files into a sheet that is being typed, and sheets as workbooks. Nothing here saves."""

from dataclasses import replace

from django.http import Http404, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from ...exchange.tables.files import read_grids
from ...exchange.tables.targets import read_rows
from ...exchange.workbooks import read_workbook, workbook_response
from ...models import TestRun
from ...sheets.documents import check_limits
from ...sheets.problems import Json, SheetRefused, refusal
from ...sheets.registry import KINDS
from ...sheets.transcript import Transcript
from ..forms.exchange import corrections_in, uploaded
from ..requests import Request, find_or_404
from ..table_preview import table_preview

LONGEST_SHOWN = 200_000  # characters of a sheet; a logger's readings are not listed in a dialog


def blank_workbook(request: Request, kind: str) -> HttpResponse:
    if kind not in KINDS:
        raise Http404
    return workbook_response({"kind": kind, **KINDS[kind].starts_with}, kind)


def workbook(request: Request, pk: int) -> HttpResponse:
    run = _typed_run(request, pk)
    return workbook_response(run.sheet, f"{run.kind}-{run.pk}")


def read(request: Request, pk: int) -> HttpResponse:
    """With `into`, a table for that grid. Without, a whole workbook."""
    run = _typed_run(request, pk)
    try:
        context, found = (_table if request.POST.get("into") else _workbook)(request, run)
    except SheetRefused as refused:
        context, found = {"problems": refused.problems}, {}
    context |= {"into": request.POST.get("into"), "has_rows": request.POST.get("has_rows")}
    return JsonResponse(
        {"html": render_to_string("exchange/dialog.html", context, request), **found}
    )


def _typed_run(request: Request, pk: int) -> TestRun:
    run = find_or_404(request, TestRun, pk)
    if run.kind not in KINDS:
        raise Http404
    return run


def _table(request: Request, run: TestRun) -> tuple[dict[str, object], Json]:
    corrections = replace(corrections_in(request), keeps_dates=bool(request.POST.get("has_dates")))
    grids = read_grids(uploaded(request), corrections.encoding)
    table = read_rows(
        grids, run.definition.model, request.POST["into"], corrections, request.lab.date_order
    )
    context = {**table_preview(table, grids), "problems": table.problems}
    return context, {} if table.problems else {"rows": table.rows}


def _workbook(request: Request, run: TestRun) -> tuple[dict[str, object], Json]:
    sheet = read_workbook(read_grids(uploaded(request)), request.lab.date_order)
    if sheet["kind"] != run.kind:
        message = _("This workbook is for another kind of test: %(kind)s.")
        raise refusal("file", message % {"kind": KINDS[sheet["kind"]].label})
    check_limits(sheet)
    is_short = len(str(sheet)) < LONGEST_SHOWN
    return {"part": is_short and Transcript(run.definition.model, sheet, {})}, {"sheet": sheet}
