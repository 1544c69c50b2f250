"""AGS files, and tables of boreholes or samples, into a project."""

from django.apps import apps
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from ...exchange.ags.dialect import is_ags
from ...exchange.code_pages import CODE_PAGES
from ...exchange.jobs import IMPORTS, SAMPLES_ONLY, Preview, Upload, start_import
from ...exchange.records_in import COLUMNS, blank_table
from ...exchange.spreadsheets import XLSX
from ...exchange.text import ENCODINGS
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
        return render(request, "exchange/import.html", {"project": project})
    context: dict[str, object] = {}
    try:
        what, data = request.POST.get("what", ""), uploaded(request)
        corrections = corrections_in(request)
        if what and what not in IMPORTS:
            raise refusal("what", _("This request could not be read."))
        if request.POST.get("do") == "import":
            job = start_import(request.user, project, what, data, corrections)
            return JsonResponse({"url": job.get_absolute_url()})
        # The menus are offered even if the file is refused, since they may be what mends that.
        context = _menus("ags" if is_ags(data) else what, corrections.encoding)
        upload = Upload(what, data, corrections)
        context = _menus(upload.what, upload.encoding) | _in_words(upload.preview(project))
        context["excerpts"] = upload.groups.excerpts() if upload.encoding in CODE_PAGES else []
    except SheetRefused as refused:
        context |= problems_preview(refused.problems)
    return JsonResponse({"html": render_to_string("exchange/plan.html", context, request)})


def _menus(what: str, encoding: str) -> dict[str, object]:
    tables = {
        "schedule": _("A schedule of tests"),
        "boreholes": _("A table of boreholes"),
        SAMPLES_ONLY: _("A table of samples"),
    }
    return {
        "what": SAMPLES_ONLY if what == "samples" else what,
        "contents": {"ags": _("An AGS file")} if what == "ags" else tables,
        "encoding": encoding,
        "encodings": ENCODINGS,
    }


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
