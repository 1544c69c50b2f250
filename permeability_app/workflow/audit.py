"""The log. Call `log` inside the transaction that makes the change."""

from typing import Any

from django.db import models

from ..models import AuditEntry, User
from ..sheets.problems import Json
from .differences import differences

Action = AuditEntry.Action


def log(
    actor: User | None,
    action: str,
    record: models.Model,
    before: Json | None = None,
    after: Json | None = None,
) -> None:
    AuditEntry.objects.create(
        actor=actor,
        actor_name=actor.full_name if actor else "",
        action=action,
        record_type=record._meta.model_name or "",
        record_id=record.pk,
        record_name=_name_of(record),
        changes=list(differences(before or {}, after or {})),
    )


def _name_of(record: Any) -> str:
    """In no language, since entries are read in both."""
    return getattr(record, getattr(record, "key_field", "kind"))
