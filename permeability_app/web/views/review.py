"""A run that can no longer be typed in, and the decisions about it."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from ...language.script import isolated
from ...models import Report, SealKey, Status, TestRequest, TestRun, User
from ...plots import charts_of
from ...reports.conformity import conformity_of
from ...reports.missing_letters import letter_warnings_of
from ...reports.notices import notices_of, outdated_citations
from ...sheets.transcript import Transcript
from ...workflow import (
    approvals,
    first_steps,
    guards,
    keys,
    rechecks,
    releasing,
    review,
    revisions,
    signing,
)
from ...workflow.access import visible
from ...workflow.refusals import Refused
from ..forms.runs import ApproveForm, ReasonForm, ReturnForm, ReviewedForm, SignForm, WithdrawForm
from ..queue import Queue
from ..requests import Request, find_or_404, refusals_on
from .entry import script_state


def read_only(request: Request, run: TestRun, **refused: forms.BaseForm) -> HttpResponse:
    run = rechecks.as_it_would_be_signed(run)
    user, kind, seen = request.user, run.definition, {"version": run.version}
    report = run.report if run.status == Status.SIGNED else None
    shown = report or run  # what was signed comes from the rows that cannot change
    reviewed = seen | _reasons_given(user, run)
    context = {
        "run": run,
        "kind": kind,
        "result": shown.result,
        "report": report,
        "accepted": run.accepted,
        "notices": report.heading["notices"] if report else notices_of(run),
        "conformity": report.heading.get("conformity") if report else conformity_of(run),
        "cited": visible(user, Report).filter(cited_by=run).only("number", "run")
        if kind.is_analysis
        else [],
        # Before it is signed, an analysis has this among its notices.
        "outdated": outdated_citations(run) if report or not kind.is_analysis else [],
        "state": script_state(run) if user.works_here and not kind.compiles else None,
        "sign_form": SignForm(initial=reviewed, result=shown.result),
        "reviewed_form": ReviewedForm(prefix="reviewed"),
        "return_form": ReturnForm(initial=seen),
        "amend_form": ReasonForm(prefix="amend"),
        "withdraw_form": WithdrawForm(),
        "may_recall": not guards.against_recalling(user, run),
        "may_review": not guards.against_reviewing(user, run),
        "may_amend": not guards.against_amending(user, run),
        "may_withdraw": not guards.against_withdrawing(user, run),
        "why_not_sign": guards.against_signing(user, run, request.lab),
    }
    if queue := Queue.of(request):
        context["queue"] = queue.around(run)
        context["approve_form"] = ApproveForm(initial=reviewed, result=shown.result)
    if run.status == Status.SUBMITTED and (not context["may_review"] or context["why_not_sign"]):
        context["signers"] = [str(signer) for signer in first_steps.signers_of(run, request.lab)]
    if user.works_here:
        context["asked"] = TestRequest.objects.filter(run=run).first()
    if context["may_review"]:
        context["will_be_held"] = releasing.is_to_be_held(run)
        context["accepted_before"] = run.amends.heading.get("accepted", {}) if run.amends else {}
        context["why_not_sign"] = context["why_not_sign"] or signing.against_issuing()
        context["expiry_warning"] = keys.expiry_warning(SealKey.objects.first())
    if not report:
        signer = user if context["may_review"] else None
        context["letter_warnings"] = letter_warnings_of(run, request.lab, signer)
    if report:
        others = visible(user, Report).filter(series=report.series, serial=report.serial)
        context["revisions"] = others.defer("sheet", "result").order_by("-revision")
        amending = visible(user, TestRun).filter(amends=report, discarded=False)
        context["open_amendment"] = amending.exclude(status=Status.SIGNED).first()
    if shown.result:
        context["sheet"] = Transcript.of(kind.model, shown.sheet, shown.result)
        context["charts"] = [] if kind.compiles else charts_of(run.kind, shown.result)
    return render(request, "runs/review.html", context | refused)


def _reasons_given(user: User, run: TestRun) -> dict[str, object]:
    reasons = approvals.reasons_given(user, run, run.version) if user.can_sign else {}
    return {f"accepted.{code}": reason for code, reason in reasons.items()}


def sign(request: Request, pk: int) -> HttpResponse:
    run = find_or_404(request, TestRun, pk)
    form = SignForm(request.POST, result=run.result)
    if form.is_valid():
        with refusals_on(form):
            site_url = request.build_absolute_uri("/")
            report = signing.sign(request.user, run, **form.cleaned_data, site_url=site_url)
            done = _("Signed as report %(number)s.") % {"number": isolated(report.number)}
            messages.success(request, done)
            return redirect(run)
    return refused_on_page(request, run, "sign_form", form)


def reviewed(request: Request, pk: int) -> HttpResponse:
    run, form = find_or_404(request, TestRun, pk), ReviewedForm(request.POST, prefix="reviewed")
    if form.is_valid():
        with refusals_on(form):
            rechecks.mark_reviewed(request.user, run, **form.cleaned_data)
            messages.success(request, _("Marked as reviewed."))
            return redirect("run_to_review")
    return refused_on_page(request, run, "reviewed_form", form)


def send_back(request: Request, pk: int) -> HttpResponse:
    run, form = find_or_404(request, TestRun, pk), ReturnForm(request.POST)
    if form.is_valid():
        with refusals_on(form):
            review.send_back(request.user, run, **form.cleaned_data)
            messages.success(request, _("Returned with your comment."))
            queue = Queue.of(request)
            return redirect(queue.address_after(run) if queue else "home")
    return refused_on_page(request, run, "return_form", form)


def amend(request: Request, pk: int) -> HttpResponse:
    run, form = find_or_404(request, TestRun, pk), ReasonForm(request.POST, prefix="amend")
    if form.is_valid():
        with refusals_on(form):
            return redirect(revisions.amend(request.user, run, **form.cleaned_data))
    return refused_on_page(request, run, "amend_form", form)


def reword(request: Request, pk: int) -> HttpResponse:
    run, form = find_or_404(request, TestRun, pk), ReasonForm(request.POST)
    try:
        revisions.reword_amendment(
            request.user, run, form.cleaned_data["reason"] if form.is_valid() else ""
        )
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(run)


def withdraw(request: Request, pk: int) -> HttpResponse:
    run, form = find_or_404(request, TestRun, pk), WithdrawForm(request.POST)
    if form.is_valid():
        with refusals_on(form):
            revisions.withdraw(request.user, run, **form.cleaned_data)
            return redirect(run)
    return refused_on_page(request, run, "withdraw_form", form)


def refused_on_page(request: Request, run: TestRun, name: str, form: forms.Form) -> HttpResponse:
    """Show the run as it is now. The form keeps its text, and names the version now on screen."""
    run = guards.reloaded(run)
    form.data = {**request.POST.dict(), "version": run.version}
    if isinstance(form, ApproveForm):
        form.offer_doubts_of(run.result)
    return read_only(request, run, **{name: form, "refused_form": form})
