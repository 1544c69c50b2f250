"""The one place that decides who sees what. Every page and route starts from here."""

from copy import copy
from typing import Any, TypeVar

from django.db.models import Model, Q, QuerySet

from ..models import (
    Attachment,
    AuditEntry,
    Borehole,
    Client,
    Instrument,
    Job,
    Project,
    Report,
    ReportedResult,
    Sample,
    Status,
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
                TestRun,
                Report,
            ),
            Q(),
        ),
        AuditEntry: ~Q(record_type__in=("user", "lab")),
    }


def _for_client(client: int | None) -> dict[type[Model], Q]:
    signed = TestRun.objects.filter(project__client=client, status=Status.SIGNED)
    return {
        Client: Q(pk=client),
        Project: Q(client=client),
        Borehole: Q(project__client=client, pk__in=signed.values("borehole")),
        Sample: Q(pk__in=signed.values("sample")),
        TestRun: Q(project__client=client, status=Status.SIGNED),
        Report: Q(run__project__client=client),
        Attachment: Q(run__project__client=client, run__status=Status.SIGNED),
    }
