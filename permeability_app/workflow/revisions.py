"""Amending and withdrawing. Neither touches the signed report: each adds a record beside it."""

from django.utils import timezone
from django.utils.translation import gettext as _

from ..models import Standing, TestRun, User, Withdrawal
from ..sheets.results import Result
from . import guards
from .audit import Action, changing, log
from .drafts import Draft, result_or_none, save_changed, set_result
from .mail import notify
from .passwords import confirm_password
from .refusals import Invalid


def amend(actor: User, run: TestRun, reason: str, awaits_sources: bool = False) -> TestRun:
    """A new draft from a signed run. The report stays current until that draft is signed."""
    run = guards.reloaded(run)
    guards.enforce(guards.against_amending(actor, run))
    reason = required_reason(reason)
    result = None if run.definition.compiles else result_or_none(run.report.sheet, run.result)
    return _start_amendment(actor, run, reason, result, awaits_sources)


@changing()
def _start_amendment(
    actor: User, run: TestRun, reason: str, result: Result | None, awaits_sources: bool
) -> TestRun:
    run = guards.reloaded(run)
    guards.enforce(guards.against_amending(actor, run))
    draft = TestRun(
        **{name: getattr(run, name) for name in ("kind", "project", "borehole", "sample", "units")},
        sheet=run.report.sheet,
        amends=run.report,
        amendment_reason=reason,
        awaits_sources=awaits_sources,
        created_by=actor,
        changed_by=actor,
    )
    set_result(draft, result)
    draft.save()
    draft.instruments.set(run.instruments.all())
    draft.cites.set(run.cites.all())
    draft.entered_by.set(run.entered_by.all())  # they entered these readings too
    for attachment in run.attachments.all():
        attachment.pk, attachment.run = None, draft
        attachment.save()
    noted = {"replaces": run.report.number, "reason": draft.amendment_reason}
    log(
        actor, Action.CREATED, draft, Draft.of(run).as_logged(), Draft.of(draft).as_logged() | noted
    )
    return draft


@changing()
def reword_amendment(actor: User, run: TestRun, reason: str) -> None:
    """The version stays, since the page that is open on this draft does not hold the reason."""
    run = guards.reloaded(run)
    guards.enforce(guards.against_editing(actor, run))
    if not run.amends:
        raise Invalid(_("This test amends no report."))
    if required_reason(reason) == run.amendment_reason:
        return
    before = {"reason": run.amendment_reason}
    run.amendment_reason = required_reason(reason)
    run.save(update_fields=["amendment_reason"])
    log(actor, Action.CHANGED, run, before, {"reason": run.amendment_reason})


def withdraw(actor: User, run: TestRun, reason: str, password: str) -> None:
    guards.enforce(guards.against_withdrawing(actor, run))
    reason = required_reason(reason)
    confirm_password(actor, password)
    with changing():
        run = guards.reloaded(run)
        guards.enforce(guards.against_withdrawing(actor, run))
        Withdrawal.objects.create(report=run.report, reason=reason, by=actor, at=timezone.now())
        run.standing = Standing.WITHDRAWN
        save_changed(actor, run)
        log(actor, Action.WITHDRAWN, run, {}, {"report": run.report.number, "reason": reason})
        notify("withdrawn", run, actor)


def required_reason(reason: str) -> str:
    if not reason.strip():
        raise Invalid(_("Give the reason. The client will read it."), "reason")
    return reason.strip()
