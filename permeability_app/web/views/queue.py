"""Reviewing the waiting tests one after another, and signing those reviewed together."""

from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import redirect, render

from ...models import SealKey, Status, TestRun
from ...workflow import approvals, batch_signing, keys, releasing, signing
from ...workflow.outcomes import MOST_IN_A_BATCH
from ..forms.runs import ApproveForm, SignManyForm
from ..queue import Queue
from ..requests import Request, find, find_or_404, refusals_on
from .review import refused_on_page


def _queue(request: Request) -> Queue:
    return Queue.of(request) or Queue(request.user)


def next_test(request: Request) -> HttpResponse:
    return redirect(_queue(request).address_after(find(request, TestRun, request.GET.get("after"))))


def approve(request: Request, pk: int) -> HttpResponse:
    run = find_or_404(request, TestRun, pk)
    form = ApproveForm(request.POST, result=run.result)
    if form.is_valid():
        with refusals_on(form):
            approvals.approve(request.user, run, **form.cleaned_data)
            return redirect(_queue(request).address_after(run))
    return refused_on_page(request, run, "approve_form", form)


def sign_reviewed(request: Request) -> HttpResponse:
    user = request.user
    form = SignManyForm(user, request.POST if request.method == "POST" else None)
    if form.is_valid():
        with refusals_on(form):
            password, site_url = form.cleaned_data["password"], request.build_absolute_uri("/")
            return redirect(batch_signing.start(user, form.seen, password, site_url))
    given = user.approvals.filter(run__status=Status.SUBMITTED)
    given = given.select_related("run__project", "run__borehole", "run__sample")
    given = given.defer("run__sheet", "run__result").order_by("run__submitted_at", "run")
    ready = list(given.filter(version=F("run__version"))[:MOST_IN_A_BATCH])
    queue = _queue(request)
    has_more = approvals.next_to_review(user, project=queue.project) is not None
    context = {
        "form": form,
        "ready": ready,
        "changed": given.exclude(version=F("run__version")),
        "has_more": has_more,
        "barred": [] if has_more else approvals.barred(user, queue.project),
        "query": queue.query,
        "any_held": any(releasing.is_to_be_held(approval.run) for approval in ready),
        "why_not_sign": signing.against_issuing(),
        "expiry_warning": keys.expiry_warning(SealKey.objects.first()),
    }
    return render(request, "runs/signing.html", context)
