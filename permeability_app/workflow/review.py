"""Submitting a run, and the two ways back to draft."""

from django.utils import timezone
from django.utils.translation import gettext as _

from ..models import Lab, Status, TestRun, User
from ..sheets.problems import SheetRefused
from ..sheets.reduction import reduce_quickly
from . import guards
from .audit import Action, changing, log
from .drafts import note_sources, save_changed, set_result, stored_result
from .mail import notify
from .refusals import Invalid


def submit(actor: User, run: TestRun, version: int, quietly: bool = False) -> TestRun:
    """Raises SheetRefused if the sheet does not reduce. `quietly` sends the signers no mail."""
    guards.enforce(guards.against_editing(actor, run) or guards.against_version(run, version))
    guards.enforce(guards.against_typing(run))
    try:
        # Afresh, unless this very release solved it: the draft may be older.
        result = stored_result(run.sheet, run.result)
    except SheetRefused:
        reduce_quickly(run.sheet, Lab.current().date_order, None)  # in the person's language
        raise
    with changing():
        run = guards.reloaded(run)
        guards.enforce(guards.against_version(run, version))
        set_result(run, result)
        note_sources(run)
        guards.enforce(guards.against_submitting(run))
        hand_in(actor, run, quietly)
    return run


def hand_in(actor: User, run: TestRun, quietly: bool = False) -> None:
    run.submitted_by, run.submitted_at = actor, timezone.now()
    run.returned_by, run.return_comment = None, ""
    run.is_empty = run.awaits_sources = False
    move(actor, run, Status.SUBMITTED, Action.SUBMITTED)
    if not quietly:
        notify("submitted", run, actor)


@changing()
def recall(actor: User, run: TestRun, version: int) -> TestRun:
    run = guards.reloaded(run)
    guards.enforce(guards.against_recalling(actor, run) or guards.against_version(run, version))
    move(actor, run, Status.DRAFT, Action.RECALLED)
    return run


@changing()
def send_back(actor: User, run: TestRun, version: int, comment: str) -> TestRun:
    run = guards.reloaded(run)
    guards.enforce(guards.against_reviewing(actor, run) or guards.against_version(run, version))
    if not comment.strip():
        raise Invalid(_("Say what should be corrected."), "comment")
    run.returned_by, run.return_comment = actor, comment.strip()
    move(actor, run, Status.DRAFT, Action.RETURNED, comment=run.return_comment)
    notify("returned", run, actor)
    return run


def move(actor: User, run: TestRun, status: Status, action: str, **noted: str) -> None:
    before = {"status": str(run.status)}
    run.status = status
    save_changed(actor, run)
    log(actor, action, run, before, {"status": str(status), **noted})
