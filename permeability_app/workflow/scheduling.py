"""Requesting tests, assigning them, and cancelling them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from ..models import RequestState, Sample, Standing, TestRequest, TestRun, User
from ..models.requests import AT_THE_BENCH, OPEN
from . import guards
from .audit import Action, append, changing, entry, log
from .following import answers, set_run
from .refusals import Invalid, Refused, Stale

EDITABLE = ("due", "assignee", "instructions")

# What is tested, and how: the kind, the borehole, the sample, and the section's two depths.
Subject = tuple[str, int, int | None, float | None, float | None]


class Requested(NamedTuple):
    added: list[TestRequest]
    already_open: list[TestRequest]
    repeats: list[TestRequest]  # among those added


def subject_of(request: TestRequest) -> Subject:
    return request.kind, request.borehole_id, request.sample_id, request.top, request.bottom


@changing()
def add_requests(actor: User | None, requests: Sequence[TestRequest]) -> None:
    """Each needs only its kind, and its sample or its borehole."""
    if actor:
        guards.enforce(guards.against_entering(actor))
    for request in requests:
        if request.sample:
            request.borehole = request.sample.borehole
        request.project_id = request.borehole.project_id
        request.derive_keys()
        _check(request)
    TestRequest.objects.bulk_create(requests, batch_size=200)
    append([entry(actor, Action.CREATED, request, {}, _as_logged(request)) for request in requests])


@changing()
def add_unless_open(actor: User, requests: Sequence[TestRequest]) -> Requested:
    """Ticking a sample again, or sending the form twice, must not double the work."""
    holes = {request.borehole_id for request in requests}
    earlier = TestRequest.objects.filter(borehole__in=holes)
    taken = {subject_of(request) for request in earlier if request.is_open}
    reported = {subject_of(request) for request in earlier if request.reported_at}
    outcome = Requested([], [], [])
    for request in requests:
        (outcome.already_open if subject_of(request) in taken else outcome.added).append(request)
        taken.add(subject_of(request))
    outcome.repeats.extend(request for request in outcome.added if subject_of(request) in reported)
    add_requests(actor, outcome.added)
    return outcome


@changing()
def change_request(
    actor: User | None, request: TestRequest, version: int | None = None, **values: object
) -> TestRequest:
    """Set any of the EDITABLE fields. Without a version, they replace whatever is stored."""
    assert set(values) <= set(EDITABLE)
    request = reloaded(actor, request, version)
    before = _as_logged(request)
    for name, value in values.items():
        setattr(request, name, value)
    if _as_logged(request) != before:
        if not request.is_open:
            raise Refused(_("This request has been reported or cancelled, so it cannot change."))
        _check(request)
        _save(actor, Action.CHANGED, request, before)
    return request


@changing()
def assign(actor: User | None, requests: Iterable[TestRequest], **values: object) -> int:
    """Change those that are still open, and return how many they are."""
    still_open = list(TestRequest.objects.filter(pk__in=[r.pk for r in requests], state__in=OPEN))
    for request in still_open:
        change_request(actor, request, None, **values)
    return len(still_open)


@changing()
def cancel(actor: User | None, request: TestRequest, version: int, reason: str) -> TestRequest:
    """A test that was started for it is kept, as one that nobody requested."""
    request = reloaded(actor, request, version)
    if not request.is_open:
        raise Refused(_("This request has been reported or cancelled, so it cannot change."))
    if not reason.strip():
        raise Invalid(_("Give the reason. The client will read it."), "reason")
    before = _as_logged(request)
    request.state, request.cancel_reason, request.run = RequestState.CANCELLED, reason.strip(), None
    _save(actor, Action.CANCELLED, request, before)
    return request


@changing()
def reopen(actor: User, request: TestRequest, version: int) -> TestRequest:
    request = reloaded(actor, request, version)
    if request.state != RequestState.CANCELLED:
        raise Refused(_("Only a cancelled request can be reopened."))
    before = _as_logged(request)
    request.state, request.cancel_reason = RequestState.REQUESTED, ""
    if request.assignee and not request.assignee.can_take_work:
        request.assignee = None
    _check(request)
    _save(actor, Action.RESTORED, request, before)
    return request


@changing()
def delete(actor: User, request: TestRequest, version: int | None = None) -> None:
    """For one that was made by mistake. Unlike a cancelled one, the client is told nothing."""
    request = reloaded(actor, request, version)
    if request.run_id:
        message = _("A test has been started for %(request)s, so the request cannot be deleted.")
        raise Refused(message % {"request": request})
    log(actor, Action.DELETED, request, _as_logged(request))
    request.delete()


@changing()
def delete_all(actor: User, requests: Iterable[TestRequest]) -> None:
    for request in requests:
        delete(actor, request)


def earlier_tests(request: TestRequest) -> list[TestRun]:
    """Tests that would answer this request, had it been made before them."""
    if request.state != RequestState.REQUESTED:
        return []
    runs: QuerySet[TestRun] = TestRun.objects.filter(
        borehole=request.borehole_id, sample=request.sample_id, kind=request.kind, request=None
    )
    return [
        run
        for run in runs.defer("sheet", "result")
        if answers(run, request) and (not run.amends_id or run.standing == Standing.CURRENT)
    ]


@changing()
def use_test(actor: User, request: TestRequest, version: int, run: TestRun) -> TestRequest:
    request = reloaded(actor, request, version)
    if run not in earlier_tests(request):
        raise Invalid(_("This test does not match the request, or belongs to another one."), "run")
    set_run(actor, request, guards.reloaded(run))
    return request


def cancel_for_unsuitable(actor: User | None, sample: Sample) -> None:
    """A test that has been submitted is left to its signer, who is shown the reason."""
    for request in sample.requests.filter(state__in=AT_THE_BENCH):
        cancel(actor, request, request.version, sample.unsuitable_reason)


def reloaded(actor: User | None, request: TestRequest, version: int | None = None) -> TestRequest:
    """As it is stored now, if this person may change it and has seen that version."""
    if actor:
        guards.enforce(guards.against_entering(actor))
    stored = TestRequest.objects.filter(pk=request.pk).first()
    if not stored or version not in (None, stored.version):
        raise Stale
    return stored


def _check(request: TestRequest) -> None:
    try:
        request.clean()
    except ValidationError as error:
        field, messages = next(iter(error.message_dict.items()))
        raise Invalid(messages[0], field) from None


def _save(actor: User | None, action: str, request: TestRequest, before: dict[str, object]) -> None:
    request.version += 1
    request.save()
    log(actor, action, request, before, _as_logged(request))


def _as_logged(request: TestRequest) -> dict[str, object]:
    values = {
        "borehole": request.borehole.name,
        "sample": request.sample and request.sample.name,
        "top": request.top,
        "bottom": request.bottom,
        "due": request.due and request.due.isoformat(),
        "assignee": request.assignee and request.assignee.username,
        "instructions": request.instructions,
        "state": str(request.state),
        "cancel_reason": request.cancel_reason,
    }
    return {name: value for name, value in values.items() if value not in (None, "")}
