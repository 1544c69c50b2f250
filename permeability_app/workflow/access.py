"""The one place that decides who sees what. Every page and route starts from here."""

from copy import copy
from typing import Any, TypeVar

from django.db.models import Case, F, Model, Q, QuerySet, Value, When

from ..models import (
    Attachment,
    AuditEntry,
    Borehole,
    Client,
    Instrument,
    Job,
    Project,
    Release,
    Report,
    ReportedResult,
    RequestState,
    Sample,
    Status,
    TestRequest,
    TestRun,
    User,
)

Stored = TypeVar("Stored", bound=Model)

# Working notes and unsigned data, on rows that a client may otherwise see.
STAFF_ONLY: dict[type[Model], frozenset[str]] = {
    Client: frozenset({"contact", "email", "phone"}),
    Borehole: frozenset({"remarks"}),
    Sample: frozenset({"grading"}),
    TestRun: frozenset({"return_comment", "doubts_to_review", "doubts_reviewed"}),
    TestRequest: frozenset({"assignee", "instructions"}),
}


def visible(user: User, model: type[Stored]) -> QuerySet[Stored]:
    everything = model._default_manager.all()
    if not user.is_authenticated or not user.is_active:
        return everything.none()
    if user.is_admin:
        return everything
    rules = _for_staff() if user.works_here else _for_client(user.client_id)
    rules[Job] = Q(owner=user)
    return everything.filter(rules[model]) if model in rules else everything.none()


def visible_requests(user: User, released_only: bool = False) -> QuerySet[TestRequest]:
    """Each has `shown_state`. To a client, a report that is held is still being checked."""
    requests = visible(user, TestRequest)
    if user.works_here and not released_only:
        return requests.annotate(shown_state=F("state"))
    held = When(run__is_held=True, then=Value(RequestState.SUBMITTED.value))
    return requests.annotate(shown_state=Case(held, default=F("state")))


def scheduled_samples(user: User, project: Project) -> QuerySet[Sample]:
    """The rows of a project's progress. A client is told of those requested or found unsuitable."""
    holes = Borehole.objects.filter(project__in=visible(user, Project).filter(pk=project.pk))
    # As a list: PostgreSQL would otherwise read the samples of every project.
    samples = Sample.objects.filter(borehole__in=list(holes.values_list("pk", flat=True)))
    if user.works_here:
        return samples
    requested = visible(user, TestRequest).filter(project=project).values("sample")
    tested = visible(user, TestRun).filter(project=project).values("sample")
    return samples.filter(Q(pk__in=requested) | Q(pk__in=tested) | ~Q(unsuitable_reason=""))


def withheld(user: User | None, model: type[Model]) -> frozenset[str]:
    """The fields that this person may neither read nor search. None is the command line."""
    return STAFF_ONLY.get(model, frozenset()) if user and not user.works_here else frozenset()


def as_seen_by(user: User | None, record: Stored) -> Stored:
    """A copy with the withheld fields empty, to be shown or exported and never saved."""
    shown = copy(record)
    for name in withheld(user, type(record)):
        field: Any = record._meta.get_field(name)
        setattr(shown, name, field.get_default())
    return shown


def _for_staff() -> dict[type[Model], Q]:
    return {
        **dict.fromkeys(
            (
                Attachment,
                ReportedResult,
                Client,
                Instrument,
                Project,
                Borehole,
                Sample,
                TestRequest,
                TestRun,
                Report,
                Release,
            ),
            Q(),
        ),
        AuditEntry: ~Q(record_type__in=("user", "lab")),
    }


def _for_client(client: int | None) -> dict[type[Model], Q]:
    released = Q(project__client=client, status=Status.SIGNED, is_held=False)
    signed = TestRun.objects.filter(released)
    return {
        Client: Q(pk=client),
        Project: Q(client=client),
        Borehole: Q(project__client=client, pk__in=signed.values("borehole")),
        Sample: Q(pk__in=signed.values("sample")),
        TestRequest: Q(project__client=client),
        TestRun: released,
        Report: Q(run__project__client=client, run__is_held=False),
        Attachment: Q(run__project__client=client, run__status=Status.SIGNED, run__is_held=False),
    }
