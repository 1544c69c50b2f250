"""Starting a run, showing it, and moving it through sign-off."""

from collections.abc import Callable

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from ...models import Borehole, Project, Sample, TestRun, User
from ...sheets.parts import fields_of
from ...sheets.problems import SheetRefused
from ...sheets.reduction import path_in_words
from ...sheets.registry import ANALYSES, KINDS, TESTS
from ...workflow import drafts, review
from ...workflow.drafts import Draft
from ...workflow.refusals import Refused
from ..forms.runs import NewRunForm
from ..requests import Request, find, find_or_404, whole_number
from . import entry
from .review import read_only


def new(request: Request) -> HttpResponse:
    sample = find(request, Sample, request.GET.get("sample"))
    borehole = sample.borehole if sample else find(request, Borehole, request.GET.get("borehole"))
    project = borehole.project if borehole else find(request, Project, request.GET.get("project"))
    latest = TestRun.objects.filter(created_by=request.user).values_list("project", flat=True)
    initial = {"project": project.pk if project else latest.first()}
    form = NewRunForm(request.user, request.POST or None, initial=initial)
    if form.is_valid():
        if (chosen := form.cleaned_data["project"]) != project:
            borehole = sample = None
        sheet = drafts.blank_sheet(form.cleaned_data["kind"], borehole)
        if sample and sample.grading and "grading" in fields_of(KINDS[sheet["kind"]].model):
            sheet["grading"] = sample.grading
        draft = Draft(sheet, borehole, sample)
        return redirect(drafts.create_run(request.user, chosen, draft))
    context = {
        "form": form,
        "kinds": TESTS.values(),
        "analyses": ANALYSES.values(),
        "borehole": borehole,
        "sample": sample,
    }
    return render(request, "runs/new.html", context)


def show(request: Request, pk: int) -> HttpResponse:
    run = find_or_404(request, TestRun, pk)
    if not run.is_editable:
        return read_only(request, run)
    return redirect("run_compile", run.pk) if run.definition.compiles else entry.page(request, run)


def _step(
    request: Request, pk: int, step: Callable[[User, TestRun, int], object], done: str
) -> HttpResponse:
    run = find_or_404(request, TestRun, pk)
    try:
        step(request.user, run, whole_number(request.POST.get("version")) or 0)
    except Refused as refusal:
        messages.error(request, str(refusal))
    except SheetRefused as refused:
        for problem in refused.problems[:5]:
            messages.error(
                request, f"{path_in_words(run.definition.model, problem.path)}: {problem.message}"
            )
    else:
        messages.success(request, done)
    return redirect(run)


def submit(request: Request, pk: int) -> HttpResponse:
    return _step(request, pk, review.submit, _("Submitted for signature."))


def recall(request: Request, pk: int) -> HttpResponse:
    return _step(request, pk, review.recall, _("Recalled. It is a draft again."))


def discard(request: Request, pk: int) -> HttpResponse:
    return _step(request, pk, drafts.discard, _("Discarded. It can still be restored."))


def restore(request: Request, pk: int) -> HttpResponse:
    return _step(request, pk, drafts.restore, _("Restored."))


def repeat(request: Request, pk: int) -> HttpResponse:
    run = find_or_404(request, TestRun, pk)
    try:
        run = drafts.repeat_run(request.user, run)
    except Refused as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(
            request, _("A new test with the same apparatus. Check that it still holds.")
        )
    return redirect(run)
