"""AGS files, and tables of boreholes or samples, into a project."""

from django.apps import apps
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from ...exchange.ags.dialect import is_ags
from ...exchange.code_pages import CODE_PAGES
from ...exchange.jobs import IMPORTS, SAMPLES_ONLY, Preview, Upload, start_import
from ...exchange.known_layouts import Recalled
from ...exchange.records_in import COLUMNS, blank_table
from ...exchange.spreadsheets import XLSX
from ...exchange.tables.corrections import Corrections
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
    layout = ""
    try:
        asked, data = request.POST.get("what", ""), uploaded(request)
        said = corrections_in(request)
        if asked and asked not in IMPORTS:
            raise refusal("what", _("This request could not be read."))
        # The menus are offered even if the file is refused, since they may be what mends that.
        is_table = not is_ags(data)
        context = _menus(asked if is_table else "ags", said.encoding)
        file = _recalled(request, data, asked, said) if is_table else None
        what = asked or (file.known.get("what", "") if file else "")
        corrections = file.corrections if file else said
        if request.POST.get("do") == "import":
            job = start_import(request.user, project, what, data, corrections)
            return JsonResponse({"url": job.get_absolute_url()})
        upload = Upload(what, data, corrections, file.grids if file else None)
        preview = upload.preview(project)
        context = _menus(upload.what, upload.encoding) | _in_words(preview)
        context["excerpts"] = upload.groups.excerpts() if upload.encoding in CODE_PAGES else []
        if file and preview.table:
            context["is_remembered"] = bool(file.known)
            kind = str(context["what"]) if what or corrections != Corrections() else ""
            layout = file.token(preview.table, said.header_row is not None, what=kind)
    except SheetRefused as refused:
        context |= problems_preview(refused.problems)
    html = render_to_string("exchange/plan.html", context, request)
    return JsonResponse({"html": html, "layout": layout})


def _recalled(request: Request, data: bytes, what: str, said: Corrections) -> Recalled:
    """Corrections that were made to one kind of table mean nothing in another."""
    file = Recalled("project", data, said, bool(request.POST.get("forgets")))
    is_other_kind = what and file.known.get("what", what) != what
    return Recalled("project", data, said, forgets=True) if is_other_kind else file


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
