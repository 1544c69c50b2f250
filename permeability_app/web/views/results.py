"""A project's results as a table and a plot, and the same as files."""

import io

from django.http import HttpResponse
from django.shortcuts import redirect, render

from ...exchange.jobs import start_export
from ...exchange.package import MEDIA_TYPES, Export
from ...exchange.selection import Selection, in_order
from ...models import Project
from ...models.accounts import K_UNITS
from ...plots import charts_of
from ...reports.downloads import file_response
from ...sheets.compilations import ranges_by_kind
from ...workflow import first_steps
from ...workflow.releasing import held_reports
from ..forms.exchange import ResultsFilter
from ..paging import Page
from ..requests import Request, find_or_404, refusals_on


def of_project(request: Request, pk: int) -> HttpResponse:
    project = find_or_404(request, Project, pk)
    boreholes = Selection(request.user, project).boreholes()
    form = ResultsFilter(boreholes, request.user.works_here, request.GET)
    context = {"project": project, "form": form, "tab": "results"}
    if not form.is_valid():
        return render(request, "exchange/results.html", context)
    selection = Selection(request.user, project, form.filters())
    if request.POST.get("format") in MEDIA_TYPES:
        with refusals_on(form):
            return _export(request, Export(selection, request.POST["format"]))
    ours, others, sort = selection.ours(), selection.others(), form.cleaned_data["sort"]
    drawn = {"cited": ours, "others": others, "unit": request.user.k_unit}
    drawn["by_borehole"] = not form.cleaned_data["markers"]
    context |= {
        "is_shown": True,
        "any_held": request.user.works_here and held_reports(project).exists(),
        "without_lugeon": not others and not any(line["lugeon_reported"] for line in ours),
        "has_signed": bool(ours),
        "others": others,
        "sort": sort,
        "k_unit": request.user.k_unit,
        "k_units": K_UNITS,
        "page": Page(request, in_order([*ours, *others], sort)),
        "ranges": ranges_by_kind(ours),
        "charts": charts_of("project_summary", drawn),
    }
    return render(request, "exchange/results.html", context)


def _export(request: Request, export: Export) -> HttpResponse:
    if export.is_long:
        return redirect(start_export(request.user, export).get_absolute_url() + "#download")
    first_steps.note_download(request.user)
    export.write(file := io.BytesIO())
    return file_response(file.getvalue(), MEDIA_TYPES[export.format], export.file_name)
