"""Keeping a request in step with its test. Every change to a run ends by calling `follow`."""

import math

from ..models import RequestState, Standing, Status, TestRequest, TestRun, User
from .audit import Action, log

STATE_OF: dict[str, RequestState] = {
    Status.DRAFT: RequestState.IN_PROGRESS,
    Status.SUBMITTED: RequestState.SUBMITTED,
    Status.SIGNED: RequestState.REPORTED,
}


def follow(actor: User, run: TestRun) -> None:
    request = TestRequest.objects.filter(run=run).first()
    if request and not answers(run, request):
        set_run(actor, request, None)
        request = None
    if request:
        _take_state(request, run)
    elif run.amends and run.standing == Standing.CURRENT:
        if request := TestRequest.objects.filter(run=run.amends.run_id).first():
            set_run(actor, request, run if answers(run, request) else None)
    elif run.is_editable and not run.amends_id and (request := _waiting_for(run)):
        set_run(actor, request, run)


def answers(run: TestRun, request: TestRequest) -> bool:
    """Whether the run is a test of what was asked for, and has not been taken back."""
    if run.discarded or run.standing in (Standing.WITHDRAWN, Standing.SUPERSEDED):
        return False
    asked = (request.kind, request.borehole_id, request.sample_id)
    return asked == (run.kind, run.borehole_id, run.sample_id) and _overlap(run, request) >= 0


def set_run(actor: User | None, request: TestRequest, run: TestRun | None) -> None:
    """Whoever starts a request that nobody was given becomes its assignee."""
    before = {"test": request.run_id and f"#{request.run_id}"}
    after = {"test": run and f"#{run.pk}"}
    if run and run.is_editable and actor and not request.assignee_id:
        request.assignee, after["assignee"] = actor, actor.username
    request.run = run
    request.save(update_fields=["run", "assignee"])
    _take_state(request, run)
    log(actor, Action.CHANGED, request, before, after)


def _take_state(request: TestRequest, run: TestRun | None) -> None:
    state = STATE_OF[run.status] if run else RequestState.REQUESTED
    if state != request.state:
        request.state = state
        request.reported_at = run.report.signed_at if run and run.standing else None
        request.save(update_fields=["state", "reported_at"])


def _waiting_for(run: TestRun) -> TestRequest | None:
    """A field test takes up a section only once its own depths say which one it is."""
    if not run.borehole_id:
        return None
    waiting = TestRequest.objects.filter(
        borehole=run.borehole_id, sample=run.sample_id, kind=run.kind, state=RequestState.REQUESTED
    )
    fitting = [
        request
        for request in waiting
        if answers(run, request) and (request.top is None or run.top is not None)
    ]
    return max(fitting, key=lambda request: _overlap(run, request), default=None)


def _overlap(run: TestRun, request: TestRequest) -> float:
    """In metres, and negative if they are different sections. Unknown depths give zero.

    A drilled section is seldom exactly the one scheduled, so half of the shorter one is enough.
    """
    if run.top is None or run.bottom is None or request.top is None or request.bottom is None:
        return 0
    shared = min(run.bottom, request.bottom) - max(run.top, request.top)
    shorter = min(run.bottom - run.top, request.bottom - request.top)
    return shared if shared >= shorter / 2 else -math.inf
