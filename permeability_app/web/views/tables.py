"""Files into a sheet that is being typed, and sheets as workbooks. Nothing here saves a sheet."""

from dataclasses import replace

from django.http import Http404, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ...exchange.known_layouts import Recalled, remember
from ...exchange.tables.files import read_grids
from ...exchange.tables.loggers.answers import LEVELS
from ...exchange.tables.targets import read_rows, start_on
from ...exchange.workbooks import read_workbook, workbook_response
from ...models import TestRun
from ...sheets.documents import check_limits
from ...sheets.problems import Json, SheetRefused, refusal
from ...sheets.registry import KINDS
from ...sheets.transcript import Transcript
from ..forms.exchange import corrections_in, uploaded
from ..forms.loggers import LoggerForm
from ..record_preview import record_preview
from ..requests import Request, find_or_404
from ..table_preview import problems_preview, table_preview

LONGEST_SHOWN = 200_000  # characters of a sheet; a logger's readings are not listed in a dialog
DATE_ORDERS = {
    "dmy": gettext_lazy("Day, month, year"),
    "mdy": gettext_lazy("Month, day, year"),
    "ymd": gettext_lazy("Year, month, day"),
}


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
        context, found = problems_preview(refused.problems), {}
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
    model, path, form = run.definition.model, request.POST["into"], LoggerForm(request, run.sheet)
    said = replace(corrections_in(request), keeps_dates=bool(request.POST.get("has_dates")))
    purpose = " ".join([run.kind, *path.split(".")[::2]])
    file = Recalled(purpose, uploaded(request), said, bool(request.POST.get("forgets")))
    answers = form.answers(start_on(run.sheet, model, path))
    order = request.POST.get("date_order", "")
    order = order if order in DATE_ORDERS else request.lab.date_order
    table = read_rows(file.grids, model, path, file.corrections, order, answers)
    context = {
        **table_preview(table, file.grids),
        **record_preview(table, answers, run),
        **problems_preview(table.problems, table.record.boxes if table.record else ()),
        "form": form,
        "only": said.only,
        "is_remembered": file.is_applied,
        "last_level": LEVELS.get(file.known.get("level_is", "")),
        "date_orders": DATE_ORDERS,
    }
    if table.problems:
        return context, {}
    layout = file.token(table, said.header_row is not None, level_is=answers.level_is)
    return context, {"rows": table.rows, "conversion": table.conversion, "layout": layout}


def keep_layout(request: Request) -> HttpResponse:
    """Called once a table's rows are used, with what its preview gave."""
    remember(request.user, request.POST.get("layout", ""))
    return JsonResponse({})


def _workbook(request: Request, run: TestRun) -> tuple[dict[str, object], Json]:
    sheet = read_workbook(read_grids(uploaded(request)), request.lab.date_order)
    if sheet["kind"] != run.kind:
        message = _("This workbook is for another kind of test: %(kind)s.")
        raise refusal("file", message % {"kind": KINDS[sheet["kind"]].label})
    check_limits(sheet)
    is_short = len(str(sheet)) < LONGEST_SHOWN
    return {"part": is_short and Transcript(run.definition.model, sheet, {})}, {"sheet": sheet}
