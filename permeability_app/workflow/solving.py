"""Sheets too slow to wait for: a job solves the saved draft and stores its result."""

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from ..language.script import writing_in
from ..models import Job, Lab, TestRun, User
from ..sheets.cautions import in_words
from ..sheets.reduction import Unsolved, reduce_quickly, reduce_sheet, reused, time_limit
from ..sheets.results import Result
from . import guards
from .audit import changing
from .drafts import RESULT_COLUMNS, note_sources, set_result
from .jobs import Work, enqueue
from .refusals import Refused

MOST_SECONDS = 600
STEPS = 100


def awaited(run: TestRun) -> str | None:
    """Return the fingerprint of the result that the run lacks, or None if it needs no job.

    Raises SheetRefused if its sheet can have no result.
    """
    try:
        reduce_quickly(run.sheet, Lab.current().date_order, run.result)
    except Unsolved as unsolved:
        return unsolved.fingerprint
    return None


def start(actor: User, run: TestRun, again: bool = True) -> Job | None:
    """Return the job that solves the draft as it is saved, or None if there is nothing to solve.

    A job that failed or was cancelled is replaced only if `again` is true.
    """
    guards.enforce(guards.against_editing(actor, run) or guards.against_typing(run))
    if not (fingerprint := awaited(run)):
        return None
    if job := _standing(run, fingerprint, again):
        return job
    with changing():
        now = guards.reloaded(run)
        if (now.version, now.result) == (run.version, run.result):
            return _standing(run, fingerprint, again) or _replace_job(actor, run, fingerprint)
    return start(actor, now, again)  # it was saved or solved a moment ago


def _replace_job(actor: User, run: TestRun, fingerprint: str) -> Job:
    cancel(actor, run)
    return enqueue("solve", actor, run=run.pk, project=run.project_id, fingerprint=fingerprint)


def cancel(actor: User, run: TestRun) -> None:
    """Cancel the run's job. The worker stops within a second, on finding its lease gone."""
    guards.enforce(guards.against_entering(actor))
    _jobs(run).filter(finished_at=None).update(
        state=Job.State.FAILED, message=_("Cancelled."), finished_at=timezone.now()
    )


def solve_job(work: Work) -> None:
    def watch(share: float) -> None:
        if work.is_lost:
            raise Refused(_("Cancelled."))
        work.progress(max(work.job.done, int(share * STEPS)), STEPS)

    run = TestRun.objects.get(pk=work.job.arguments["run"])
    if awaited(run) != work.job.arguments["fingerprint"]:
        raise Refused(_("The sheet was changed before its turn came."))
    with time_limit(MOST_SECONDS, watch):
        solve(run)


def solve(run: TestRun) -> None:
    """Solve the draft and store its result.

    The version stays: nothing typed has changed, and the page that is open must go on saving.
    """
    date_order = Lab.current().date_order
    solved = _in_english(reduce_sheet(run.sheet, date_order))
    with changing():
        run = guards.reloaded(run)
        # The notes may have changed meanwhile; anything else leaves it unsolved.
        if run.is_editable and (result := reused(run.sheet, date_order, solved)):
            set_result(run, result)
            run.save(update_fields=RESULT_COLUMNS)
            note_sources(run)


def _in_english(result: Result) -> Result:
    english = result.copy()
    with writing_in("en"):
        english["warnings"] = [
            {**warning, "message": in_words(warning)} for warning in result["warnings"]
        ]
    return english


def _jobs(run: TestRun) -> QuerySet[Job]:
    return Job.objects.filter(kind="solve", arguments__run=run.pk)


def _standing(run: TestRun, fingerprint: str, again: bool) -> Job | None:
    job = _jobs(run).first()
    if not job or job.arguments["fingerprint"] != fingerprint:
        return None
    return job if not job.is_over or (job.state == Job.State.FAILED and not again) else None
