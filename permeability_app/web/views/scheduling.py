"""Requests: their list, the page of one, starting one, and requesting a borehole's sections."""

from collections.abc import Callable
from functools import partial

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ...language.script import figure, isolated
from ...models import Borehole, Project, RequestState, Sample, TestRequest, TestRun, User
from ...models.requests import OPEN, in_state
from ...workflow import bench, board, scheduling
from ...workflow.progress import Place
from ...workflow.records import save_record
from ...workflow.refusals import Refused
from ..forms.runs import CancelForm
from ..forms.scheduling import (
    RequestForm,
    SectionsForm,
    TickedPlacesForm,
    TickedRequestsForm,
    UnsuitableForm,
)
from ..paging import Page
from ..requests import Request, find, find_or_404, next_address, refusals_on, whole_number
from .lists import listed_requests
from .projects import request_ticked

SHOWN = {
    "open": gettext_lazy("Open"),
    "late": gettext_lazy("Late"),
    "unassigned": gettext_lazy("Not assigned"),
    **dict(RequestState.choices),
}


def index(request: Request) -> HttpResponse:
    if "forms" in request.POST:  # a PDF needs an address of its own, to be reloaded or saved
        ticked_rows = {"requests": request.POST.getlist("requests")}
        return redirect(reverse("testrequest_forms", query=ticked_rows))
    form = TickedRequestsForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        with refusals_on(form):
            ticked = form.cleaned_data["requests"]
            if "delete" in request.POST:
                scheduling.delete_all(request.user, ticked)
                count, done = len(ticked), _("Requests deleted: %(count)s.")
            else:
                count = scheduling.assign(request.user, ticked, **form.chosen())
                done = _("Requests updated: %(count)s.")
            messages.success(request, done % {"count": figure(count)})
            return redirect(next_address(request))
    project = find(request, Project, request.GET.get("project"))
    show = request.GET.get("show", "open")
    found = _narrowed(listed_requests(request.user), show)
    if project:
        found = found.filter(project=project)
    if person := whole_number(request.GET.get("assignee")):
        found = found.filter(assignee=person)
    context = {
        "page": Page(request, found),
        "form": form,
        "project": project,
        "show": show,
        "shown": SHOWN,
        "person": person,
        "staff": User.objects.staff(),
    }
    return render(request, "requests/list.html", context)


def _narrowed(requests: QuerySet[TestRequest], show: str) -> QuerySet[TestRequest]:
    if show in (RequestState.REPORTED, RequestState.CANCELLED):
        return requests.filter(in_state(show)).order_by("-pk")
    if show in RequestState.values:
        return requests.filter(in_state(show))
    narrow = {"late": board.late, "unassigned": board.unassigned}.get(show)
    return narrow(requests) if narrow else requests.filter(in_state(*OPEN))


def show(request: Request, pk: int) -> HttpResponse:
    asked = find_or_404(request, TestRequest, pk)
    if request.method != "POST":
        return _page(request, asked)
    form = RequestForm(request.POST)
    if form.is_valid():
        with refusals_on(form):
            scheduling.change_request(request.user, asked, **form.cleaned_data)
            messages.success(request, _("Saved."))
            return redirect(asked)
    return _page(request, asked, form=form)


def _page(request: Request, asked: TestRequest, **refused: forms.Form) -> HttpResponse:
    """A refused form keeps its text, and names the version that is now on screen."""
    for form in refused.values():
        form.data = {**request.POST.dict(), "version": asked.version}
    initial = {name: getattr(asked, name) for name in ("version", *scheduling.EDITABLE)}
    context = {
        "asked": asked,
        "form": RequestForm(initial=initial),
        "cancel_form": CancelForm(initial=initial, auto_id="cancel_%s"),
        "earlier": scheduling.earlier_tests(asked),
        "errors": [error for form in refused.values() for error in form.non_field_errors()],
    }
    return render(request, "requests/page.html", context | refused)


def cancel(request: Request, pk: int) -> HttpResponse:
    asked, form = (
        find_or_404(request, TestRequest, pk),
        CancelForm(request.POST, auto_id="cancel_%s"),
    )
    if form.is_valid():
        with refusals_on(form):
            scheduling.cancel(request.user, asked, **form.cleaned_data)
            messages.success(request, _("The request is cancelled."))
            return redirect(asked)
    return _page(request, asked, cancel_form=form)


def _step(
    request: Request, pk: int, step: Callable[[User, TestRequest, int], object]
) -> HttpResponse:
    asked = find_or_404(request, TestRequest, pk)
    try:
        step(request.user, asked, whole_number(request.POST.get("version")) or 0)
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(asked)


def reopen(request: Request, pk: int) -> HttpResponse:
    return _step(request, pk, scheduling.reopen)


def use_test(request: Request, pk: int) -> HttpResponse:
    run = find(request, TestRun, request.POST.get("run")) or TestRun()
    return _step(request, pk, partial(scheduling.use_test, run=run))


def start(request: Request, pk: int) -> HttpResponse:
    return open_draft(request, find_or_404(request, TestRequest, pk))


def open_draft(request: Request, asked: TestRequest) -> HttpResponse:
    try:
        run = bench.start(request.user, asked)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(asked)
    if run.created_by != request.user:
        message = _("%(name)s has started this test already.")
        messages.warning(request, message % {"name": isolated(run.created_by)})
    elif run.is_empty and any(name in run.sheet for name in run.definition.apparatus):
        messages.info(
            request,
            _("The apparatus and its sizes come from the last test. Check them for this one."),
        )
    return redirect(run)


def of_borehole(request: Request, pk: int) -> HttpResponse:
    borehole = find_or_404(request, Borehole, pk)
    sent = request.POST if request.method == "POST" else None
    form = TickedPlacesForm(borehole.project, sent, in_the_field=True)
    if form.is_valid() and form.action == "request":
        with refusals_on(form):
            request_ticked(request, form)
            return redirect(borehole.project)
    dividing = SectionsForm(request.GET) if request.GET else SectionsForm.for_whole(borehole)
    sections = dividing.sections() if dividing.is_valid() else []
    context = {
        "borehole": borehole,
        "form": form,
        "dividing": dividing,
        "places": [Place(pk, None, *ends) for ends in [*sections, (None, None)]],
    }
    return render(request, "requests/sections.html", context)


def unsuitable(request: Request, pk: int) -> HttpResponse:
    sample = find_or_404(request, Sample, pk)
    initial = {"version": sample.version, "reason": sample.unsuitable_reason}
    form = UnsuitableForm(request.POST or None, initial=initial)
    if is_cleared := "suitable" in request.POST:
        form.fields["reason"].required = False
    if form.is_valid():
        with refusals_on(form):
            sample.version = form.cleaned_data["version"]
            sample.unsuitable_reason = "" if is_cleared else form.cleaned_data["reason"]
            save_record(request.user, sample)
            messages.success(request, _("Saved."))
            return redirect(sample)
    if form.is_bound:
        sample.refresh_from_db()
        form.data = {**request.POST.dict(), "version": sample.version}
    return render(request, "requests/unsuitable.html", {"sample": sample, "form": form})
