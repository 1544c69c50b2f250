"""Amending many reports for one reason, such as a name that was corrected.

Each amendment is submitted for a second person to sign. One that cites other reports must print
their new numbers, so it waits as a draft until they are signed, and is submitted then.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from ..language.letters import latin_digits
from ..language.script import figure
from ..models import Job, Report, Standing, Status, TestRun, User
from ..sheets.problems import SheetRefused
from . import compilations, drafts, guards, outcomes, review, revisions
from .audit import Action, begin_change, changing
from .jobs import Work, enqueue
from .mail import notify
from .outcomes import MOST_IN_A_BATCH
from .refusals import Invalid, NotAllowed, Refused


def not_being_amended(reports: Sequence[int]) -> list[int]:
    """An amendment that is under way will print today's names when it is signed."""
    begun = TestRun.objects.filter(status__in=(Status.DRAFT, Status.SUBMITTED), discarded=False)
    amended = set(begun.values_list("amends", flat=True))
    return [pk for pk in reports if pk not in amended]


def citing(reports: Sequence[int]) -> QuerySet[Report]:
    """The other current reports that cite any of these."""
    citations = TestRun.cites.through.objects.filter(report__in=reports)
    found = Report.objects.filter(run__in=citations.values("testrun")).exclude(pk__in=reports)
    return found.filter(run__standing=Standing.CURRENT)


def start(actor: User, reports: Sequence[int], reason: str) -> Job:
    guards.enforce(guards.against_entering(actor))
    if not 0 < len(reports) <= MOST_IN_A_BATCH:
        message = _("Choose at least one report to reissue, and at most %(most)s.")
        raise Invalid(message % {"most": figure(MOST_IN_A_BATCH)}, "reports")
    reason = revisions.required_reason(reason)
    wanted = [*reports, *citing(reports).values_list("pk", flat=True)]
    projects = set(Report.objects.filter(pk__in=wanted).values_list("run__project", flat=True))
    project = projects.pop() if len(projects) == 1 else None
    begin_change()
    return enqueue("reissue", actor, reports=wanted, reason=reason, project=project)


def reissue_job(work: Work) -> None:
    """With no reports of its own, it only submits the amendments whose sources are now signed."""
    if reports := work.job.arguments.get("reports"):
        _amend_all(work, reports)
    submit_those_ready()


def submit_those_ready() -> None:
    for run in TestRun.objects.filter(awaits_sources=True, status=Status.DRAFT, discarded=False):
        _submit_if_ready(run)


def _amend_all(work: Work, reports: list[int]) -> None:
    job, actor = work.job, work.job.owner
    if not actor or not actor.is_active:
        raise NotAllowed(_("Your role does not allow this."))
    submitted = None
    for done, pk in enumerate(reports):
        work.progress(done, len(reports))
        run = TestRun.objects.get(report=pk)
        number = run.report.number
        try:
            run = _amendment_of(job, actor, run)
            if run.is_editable and not run.awaits_sources:
                submitted = review.submit(actor, run, run.version, quietly=True)
        except (Refused, SheetRefused) as refusal:
            outcomes.note(job, run, number, left_out=str(refusal))
        else:
            outcomes.note(job, run, number)
    _take_back_citing(actor, reports)
    if submitted:
        notify("submitted", submitted, actor)
    count = sum(not outcome["left_out"] for outcome in job.outcomes)
    summary = _(
        "Amendments prepared: %(count)s. Each report stays valid until its amendment is signed."
    )
    job.message = outcomes.in_words(job, summary % {"count": figure(count)})


@changing()
def _take_back_citing(actor: User, reports: list[int]) -> None:
    """Signed as they are, they would cite reports that are about to be superseded."""
    citations = TestRun.cites.through.objects.filter(report__in=reports).values("testrun")
    for run in TestRun.objects.filter(pk__in=citations, status=Status.SUBMITTED):
        run.awaits_sources = True
        review.move(actor, run, Status.DRAFT, Action.RECALLED)


def _amendment_of(job: Job, actor: User, run: TestRun) -> TestRun:
    reason = job.arguments["reason"]
    ours = run.report.amendments.filter(created_by=actor, amendment_reason=reason, discarded=False)
    if job.attempt > 1 and (begun := ours.first()):
        return begun
    return revisions.amend(actor, run, reason, awaits_sources=run.cites.exists())


def _submit_if_ready(run: TestRun) -> None:
    pending = TestRun.objects.filter(amends__cited_by=run, discarded=False)
    if pending.exclude(status=Status.SIGNED).exists():
        return
    try:
        if run.definition.compiles:
            offered = compilations.citable(run.created_by, run)
            sources = compilations.current_revisions(run, offered)
            compilations.compile_reports(
                run.created_by, run, run.version, sources, run.sheet["remarks"]
            )
        else:
            _submit_analysis(run)
    except (Refused, SheetRefused):
        # It stays among its author's drafts, where submitting it says what is wrong.
        TestRun.objects.filter(pk=run.pk).update(awaits_sources=False)


def _submit_analysis(run: TestRun) -> None:
    """Only the numbers of its sources change. If a source's k has too, its signer is warned."""
    numbers = {}
    for cited in run.cites.only("number", "series", "serial"):
        revised = Report.objects.filter(series=cited.series, serial=cited.serial)
        numbers[cited.number] = revised.only("number").latest("revision").number
    draft = replace(drafts.Draft.of(run), sheet=_renumbered(run.sheet, numbers))
    run = drafts.save_draft(run.created_by, run, run.version, draft)
    review.submit(run.created_by, run, run.version)


def _renumbered(part: Any, numbers: dict[str, str], name: str = "") -> Any:
    if isinstance(part, dict):
        return {key: _renumbered(value, numbers, key) for key, value in part.items()}
    if isinstance(part, list):
        return [_renumbered(row, numbers) for row in part]
    if name == "reports" and isinstance(part, str):
        return re.sub(
            r"[\w-]+", lambda word: numbers.get(latin_digits(word[0]).upper(), word[0]), part
        )
    return part
