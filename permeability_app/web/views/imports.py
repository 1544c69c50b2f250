"""AGS files, and tables of boreholes or samples, into a project."""

from django.apps import apps
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from ...exchange.jobs import IMPORTS, Preview, Upload, start_import
from ...exchange.records_in import COLUMNS, blank_table
from ...exchange.spreadsheets import XLSX
from ...models import Project
from ...reports.downloads import file_response
from ...sheets.problems import SheetRefused, refusal
from ..forms.exchange import corrections_in, uploaded
from ..requests import Request, find_or_404
from ..table_preview import problems_preview, table_preview

MOST_LISTED = 200


def into_project(request: Request, pk: int) -> HttpResponse:
    project = find_or_404(request, Project, pk)
    if request.method != "POST":
        what = request.GET["what"] if request.GET.get("what") in IMPORTS else "ags"
        return render(request, "exchange/import.html", {"project": project, "what": what})
    try:
        what, data, corrections = (
            request.POST.get("what", ""),
            uploaded(request),
            corrections_in(request),
        )
        if what not in IMPORTS:
            raise refusal("what", _("This request could not be read."))
        if request.POST.get("do") == "import":
            job = start_import(request.user, project, what, data, corrections)
            return JsonResponse({"url": job.get_absolute_url()})
        context = _in_words(Upload(what, data, corrections).preview(project))
    except SheetRefused as refused:
        context = problems_preview(refused.problems)
    return JsonResponse({"html": render_to_string("exchange/plan.html", context, request)})


def _in_words(preview: Preview) -> dict[str, object]:
    plan, table, grids = preview
    context = {**table_preview(table, grids), **problems_preview(table.problems)} if table else {}
    counts = {
        apps.get_model("permeability_app", name)._meta.verbose_name: count
        for name, count in plan.counts().items()
    }
    return context | {
        "plan": plan,
        "counts": counts,
        "has_work": any(count["added"] or count["changed"] for count in counts.values()),
        "most": f":{MOST_LISTED}",
    }


def template(request: Request, what: str) -> HttpResponse:
    if what not in COLUMNS:
        raise Http404
    return file_response(blank_table(what), XLSX, f"{what}.xlsx")
