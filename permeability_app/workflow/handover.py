"""Passing on the open work of someone who can no longer do it."""

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from ..models import Status, TestRequest, TestRun, User
from ..models.requests import OPEN, in_state
from . import scheduling
from .audit import Action, changing, log
from .refusals import Invalid


def runs_of(person: User) -> Q:
    """The runs that are this person's own work, or were handed to them."""
    entered = TestRun.entered_by.through.objects.filter(testrun=OuterRef("pk"), user=person)
    return Q(created_by=person) | Q(handed_to=person) | Q(Exists(entered))


def open_requests(person: User) -> QuerySet[TestRequest]:
    return TestRequest.objects.filter(in_state(*OPEN), assignee=person)


def open_runs(person: User) -> QuerySet[TestRun]:
    """Submitted ones count, since they may be returned. Those already passed on do not."""
    runs = TestRun.objects.filter(status__in=(Status.DRAFT, Status.SUBMITTED), discarded=False)
    return runs.filter(runs_of(person), Q(handed_to=None) | Q(handed_to=person))


@changing()
def hand_over(actor: User | None, person: User, successor: User | None) -> None:
    """With no successor, the requests go back on the board and the tests go to the actor.

    Being handed a test is not entering it: the report still names those who did.
    """
    if successor and (successor == person or not successor.can_take_work):
        message = _("Choose someone who works in the laboratory and can sign in.")
        raise Invalid(message, "hand_over_to")
    scheduling.assign(actor, open_requests(person), assignee=successor)
    if heir := successor or actor:
        for run in open_runs(person).defer("sheet", "result"):
            # The version stays, so that readings on the leaver's phone can still be saved.
            run.handed_to = heir
            run.save(update_fields=["handed_to"])
            names = [{"handed_to": someone.username} for someone in (person, heir)]
            log(actor, Action.HANDED_OVER, run, *names)
