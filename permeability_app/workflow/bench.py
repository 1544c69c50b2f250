"""A person's share of the requests, and starting one with the apparatus that they used last."""

from django.db.models import F, QuerySet
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from ..models import RequestState, TestRequest, TestRun, User
from ..models.requests import in_state
from . import drafts
from .audit import changing
from .refusals import Refused
from .scheduling import reloaded


def by_urgency(requests: QuerySet[TestRequest]) -> QuerySet[TestRequest]:
    """The earliest due date first, and then down each borehole, in the order of the schedule."""
    return requests.order_by(
        F("due").asc(nulls_last=True),
        "project_id",
        "borehole_id",
        Coalesce("sample__depth", "top").asc(nulls_last=True),
        "pk",
    )


def next_request(user: User, after: TestRun) -> TestRequest | None:
    """Their own come first, on the same job and the same test if there is one.

    Failing that, it is one of the same job that nobody was given.
    """
    waiting = by_urgency(TestRequest.objects.filter(in_state(RequestState.REQUESTED)))
    mine = waiting.filter(assignee=user)
    unassigned = waiting.filter(assignee=None, project=after.project_id)
    for choice in (
        mine.filter(project=after.project_id, kind=after.kind),
        mine,
        unassigned.filter(kind=after.kind),
        unassigned,
    ):
        if request := choice.first():
            return request
    return None


@changing()
def start(actor: User, request: TestRequest) -> TestRun:
    """If it has been started already, return that test: a second press must not make a twin."""
    request = reloaded(actor, request)
    if request.run:
        return request.run
    if request.state == RequestState.CANCELLED:
        raise Refused(_("This request was cancelled."))
    return drafts.start_run(
        actor,
        request.project,
        request.kind,
        request.borehole,
        request.sample,
        like=last_test(actor, request),
        request=request,
    )


def last_test(user: User, request: TestRequest) -> TestRun | None:
    """A rig is set up for one borehole, so a field test copies only from that borehole."""
    runs = TestRun.objects.filter(kind=request.kind, discarded=False, is_empty=False, amends=None)
    if request.sample_id:
        return runs.filter(created_by=user).first()
    return runs.filter(borehole=request.borehole_id).first()
