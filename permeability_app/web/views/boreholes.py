"""A borehole's log, and the reports that are compiled from signed tests."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from ...models import Borehole, Project, Sample, TestRun
from ...plots import charts_of
from ...reports.downloads import log_response
from ...sheets.problems import SheetRefused
from ...sheets.registry import COMPILATIONS
from ...workflow import documents
from ...workflow.compilations import (
    LOG,
    citable,
    compile_reports,
    current_log,
    current_revisions,
    new_compilation,
    offered_for,
)
from ..forms.runs import CompileForm
from ..requests import Request, find_or_404, refusals_on
from .pdfs import may_take_long


def log(request: Request, pk: int) -> HttpResponse:
    borehole = find_or_404(request, Borehole, pk)
    result = current_log(request.user, borehole, with_unsigned=True)
    context = {"borehole": borehole, "result": result, "charts": charts_of(LOG.name, result)}
    context["compilations"] = offered_for(request.user, borehole)
    return render(request, "records/borehole_log.html", context)


@may_take_long
def log_pdf(request: Request, pk: int, asker: documents.Asker) -> HttpResponse:
    borehole = find_or_404(request, Borehole, pk)
    return log_response(documents.log_pdf(request.user, borehole, asker), borehole)


def compile_new(request: Request, pk: int) -> HttpResponse:
    borehole = find_or_404(request, Borehole, pk)
    kind = request.GET.get("kind", LOG.name)
    if kind not in COMPILATIONS or COMPILATIONS[kind].subject != "borehole":
        raise Http404
    return _compile(request, new_compilation(kind, borehole))


def compile_sample(request: Request, pk: int) -> HttpResponse:
    sample = find_or_404(request, Sample, pk)
    return _compile(request, new_compilation("laboratory_summary", sample))


def compile_project(request: Request, pk: int) -> HttpResponse:
    return _compile(request, new_compilation("project_summary", find_or_404(request, Project, pk)))


def compile_again(request: Request, pk: int) -> HttpResponse:
    run = find_or_404(request, TestRun, pk)
    if not run.definition.compiles or not (run.is_editable or request.POST):
        return redirect(run)
    return _compile(request, run)


def _compile(request: Request, run: TestRun) -> HttpResponse:
    offered = citable(request.user, run)
    initial: dict[str, object] = {"version": run.version}
    if run.pk:
        initial |= {"reports": current_revisions(run, offered), "remarks": run.sheet["remarks"]}
    form = CompileForm(offered, request.POST or None, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            try:
                compiled = compile_reports(request.user, run, **form.cleaned_data)
            except SheetRefused as refused:
                form.add_error("reports", refused.problems[0].message)
            else:
                messages.success(request, _("Submitted for signature."))
                return redirect(compiled)
    return render(request, "runs/compile.html", {"run": run, "form": form})
