"""Starting a run, showing it, and moving it through sign-off."""

from collections.abc import Callable

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from ...models import Borehole, Project, Sample, TestRun, User
from ...sheets.problems import SheetRefused
from ...sheets.reduction import path_in_words
from ...sheets.registry import ANALYSES, TESTS
from ...workflow import bench, drafts, review
from ...workflow.access import visible
from ...workflow.refusals import Refused
from ..forms.runs import MoveForm, NewRunForm
from ..requests import Request, find, find_or_404, refusals_on, whole_number
from . import entry
from .review import read_only
from .scheduling import open_draft

Step = Callable[[User, TestRun, int], object]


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
        kind = form.cleaned_data["kind"]
        return redirect(drafts.start_run(request.user, chosen, kind, borehole, sample))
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


def _step(request: Request, pk: int, step: Step, done: str) -> HttpResponse:
    if _has_taken(request, run := find_or_404(request, TestRun, pk), step):
        messages.success(request, done)
    return redirect(run)


def _has_taken(request: Request, run: TestRun, step: Step) -> bool:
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
        return True
    return False


def submit(request: Request, pk: int) -> HttpResponse:
    return _step(request, pk, review.submit, _("Submitted for signature."))


def submit_and_next(request: Request, pk: int) -> HttpResponse:
    run = find_or_404(request, TestRun, pk)
    if not _has_taken(request, run, review.submit):
        return redirect(run)
    messages.success(request, _("Submitted for signature: %(test)s.") % {"test": run})
    following = bench.next_request(request.user, run)
    return open_draft(request, following) if following else redirect("home")


def move(request: Request, pk: int) -> HttpResponse:
    run = find_or_404(request, TestRun, pk)
    others = visible(request.user, Project).exclude(pk=run.project_id)
    form = MoveForm(others, request.POST or None, initial={"version": run.version})
    if form.is_valid():
        with refusals_on(form):
            drafts.move_draft(request.user, run, **form.cleaned_data)
            messages.success(request, _("The draft has moved. Choose where the test was made."))
            return redirect(run)
        form.data = {**request.POST.dict(), "version": run.version}
    return render(request, "runs/move.html", {"run": run, "form": form})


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
