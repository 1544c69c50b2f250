"""A project's results as a table and a plot, and the same as files."""

import io

from django.http import HttpResponse
from django.shortcuts import redirect, render

from ...exchange.jobs import start_export
from ...exchange.package import MEDIA_TYPES, Export
from ...exchange.selection import Selection
from ...models import Project
from ...plots import charts_of
from ...reports.downloads import file_response
from ...sheets.compilations import ranges_by_kind
from ..forms.exchange import ResultsFilter
from ..paging import Page
from ..requests import Request, find_or_404


def of_project(request: Request, pk: int) -> HttpResponse:
    project = find_or_404(request, Project, pk)
    boreholes = Selection(request.user, project).boreholes()
    form = ResultsFilter(boreholes, request.user.works_here, request.GET)
    context = {"project": project, "form": form}
    if not form.is_valid():
        return render(request, "exchange/results.html", context)
    selection = Selection(request.user, project, form.filters())
    if request.POST.get("format") in MEDIA_TYPES:
        return _export(request, Export(selection, request.POST["format"]))
    ours, others = selection.ours(), selection.others()
    context |= {
        "page": Page(request, [*ours, *others]),
        "ranges": ranges_by_kind(ours),
        "charts": charts_of("project_summary", {"cited": ours, "others": others}),
    }
    return render(request, "exchange/results.html", context)


def _export(request: Request, export: Export) -> HttpResponse:
    if export.is_long:
        return redirect(start_export(request.user, export).get_absolute_url() + "#download")
    export.write(file := io.BytesIO())
    return file_response(file.getvalue(), MEDIA_TYPES[export.format], export.file_name)
