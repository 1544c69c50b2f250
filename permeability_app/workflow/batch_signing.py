"""Signing many runs with one password, as a job.

Each report is a signature of its own, in its own transaction. A job that is killed therefore leaves
each run either signed or still submitted, and the next worker goes on from there.
"""

from collections.abc import Sequence
from typing import TypedDict

from django.utils.translation import gettext as _

from ..language.script import figure
from ..models import Job, Lab, Report, Status, TestRun, User
from . import approvals, guards, outcomes, reissuing, signing
from .jobs import Work, enqueue
from .mail import notify_of_reports
from .outcomes import MOST_IN_A_BATCH
from .passwords import confirm_password
from .refusals import CannotIssue, Invalid, NotAllowed, NumberTaken, Refused


class Signature(TypedDict):
    run: int
    version: int
    accepted: dict[str, str]


def start(
    actor: User, seen: Sequence[tuple[TestRun, int]], password: str, site_url: str = ""
) -> Job:
    """`seen` has each run with the version that the signer saw. The password goes no further."""
    if not actor.can_sign:
        raise NotAllowed(_("Only a supervisor can sign or return a test."))
    guards.enforce(guards.against_lacking_codes(actor, Lab.current()) or signing.against_issuing())
    if not 0 < len(seen) <= MOST_IN_A_BATCH:
        message = _("Choose at least one test to sign, and at most %(most)s.")
        raise Invalid(message % {"most": figure(MOST_IN_A_BATCH)}, "runs")
    if len({run.pk for run, _version in seen}) < len(seen):
        raise Invalid(_("A test is listed twice."), "runs")
    confirm_password(actor, password)
    signatures = [
        Signature(
            run=run.pk, version=version, accepted=approvals.reasons_given(actor, run, version)
        )
        for run, version in seen
    ]
    projects = {run.project_id for run, _version in seen}
    project = projects.pop() if len(projects) == 1 else None
    return enqueue("sign", actor, signatures=signatures, site_url=site_url, project=project)


def sign_job(work: Work) -> None:
    job, issued = work.job, []
    signatures: list[Signature] = job.arguments["signatures"]
    trouble: CannotIssue | None = None
    for done, signature in enumerate(signatures):
        work.progress(done, len(signatures))
        if work.is_lost:
            return  # the worker that took it over will report on it
        run = TestRun.objects.get(pk=signature["run"])
        try:
            report = _signed_earlier(job, run) or _sign(job, run, signature, trouble)
        except Refused as refusal:
            # A silent time-stamping service or a broken key would hold up each of the rest in turn.
            if isinstance(refusal, CannotIssue) and not refusal.is_of_one_report:
                trouble = refusal
            outcomes.note(job, run, left_out=str(refusal))
        else:
            issued.append(report)
            outcomes.note(job, run, report=report.number)
    if job.owner:
        notify_of_reports(issued, job.owner)
    reissuing.submit_those_ready()  # now, so that the signer can be told of them
    job.message = outcomes.in_words(job, _summary(issued))


def _summary(issued: list[Report]) -> str:
    summary = _("Reports signed: %(count)s.") % {"count": figure(len(issued))}
    citing = TestRun.objects.filter(status=Status.SUBMITTED, cites__in=issued)
    if count := citing.values("pk").distinct().count():
        message = _("Summaries and analyses that cite them, and now need signing: %(count)s.")
        return f"{summary} {message % {'count': figure(count)}}"
    return summary


def _signed_earlier(job: Job, run: TestRun) -> Report | None:
    """By an attempt at this job that was killed."""
    reports = Report.objects.filter(run=run, signed_by=job.owner, signed_at__gte=job.created_at)
    return reports.defer("sheet", "result").first() if job.attempt > 1 else None


def _sign(job: Job, run: TestRun, signature: Signature, trouble: CannotIssue | None) -> Report:
    guards.enforce(trouble)
    while True:
        # Their role may have changed since they gave the password.
        signer = User.objects.filter(pk=job.owner_id or 0, is_active=True).first()
        if not signer:
            raise NotAllowed(_("Your role does not allow this."))
        try:
            return signing.issue(
                signer,
                run,
                signature["version"],
                job.arguments["site_url"],
                signature["accepted"],
                in_batch=True,
            )
        except NumberTaken:
            continue  # others have been signing, and nobody is waiting at a page for this one
