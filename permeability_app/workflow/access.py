"""The one place that decides who sees what. Every page and route starts from here."""

from typing import TypeVar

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


def visible(user: User, model: type[Stored]) -> QuerySet[Stored]:
    everything = model._default_manager.all()
    if not user.is_authenticated or not user.is_active:
        return everything.none()
    if user.is_admin:
        return everything
    rules = _for_staff() if user.works_here else _for_client(user.client_id)
    rules[Job] = Q(owner=user)
    return everything.filter(rules[model]) if model in rules else everything.none()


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
        Project: Q(client=client),
        Borehole: Q(project__client=client, pk__in=signed.values("borehole")),
        TestRun: Q(project__client=client, status=Status.SIGNED),
        Report: Q(run__project__client=client),
        Attachment: Q(run__project__client=client, run__status=Status.SIGNED),
    }
