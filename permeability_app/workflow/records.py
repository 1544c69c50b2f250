"""Saving and deleting the lab, people, clients, projects, boreholes and samples."""

import hashlib
from typing import Any

from django.db import IntegrityError, models, transaction
from django.utils.translation import gettext as _

from ..language.script import isolated
from ..models import (
    Borehole,
    Client,
    Instrument,
    Lab,
    Project,
    Record,
    Report,
    Sample,
    Status,
    Stratum,
    TestRun,
    User,
)
from ..sheets.problems import Json
from .audit import Action, log
from .refusals import Invalid, NotAllowed, Refused, Stale

_UNLOGGED = {"id", "version", "key", "search_text", "password", "last_login", "installation"}
_PARENTS: dict[type[Record], str] = {Borehole: "project_id", Sample: "borehole_id"}
_RUNS_THAT_SHOW: dict[type[Record], str] = {
    Client: "project__client",
    Project: "project",
    Borehole: "borehole",
    Sample: "sample",
    Instrument: "instruments",
}


@transaction.atomic
def save_record(actor: User | None, record: Record, strata: list[Stratum] | None = None) -> None:
    """Create or change. `record.version` is the one that the person saw; None acts as a command."""
    _check_role(actor, record)
    stored = None if record._state.adding else _lock(record)
    before = _snapshot(stored) if stored else {}
    if stored:
        _check_change(actor, stored, record)
    _save_uniquely(record)
    if strata is not None and isinstance(record, Borehole):
        record.strata.all().delete()
        for stratum in strata:
            stratum.pk, stratum.borehole = None, record
        Stratum.objects.bulk_create(strata)
    after = _snapshot(record)
    if after == before:
        return
    log(actor, Action.CHANGED if stored else Action.CREATED, record, before, after)
    if stored:
        record.version += 1
        record.save(update_fields=["version"])
        _outdate_reviews(record)


@transaction.atomic
def delete_record(actor: User, record: Record) -> None:
    """Only what nothing else refers to, such as a sample entered by mistake."""
    _check_role(actor, record)
    stored = _lock(record)
    log(actor, Action.DELETED, stored, _snapshot(stored))
    try:
        stored.delete()
    except models.ProtectedError:
        raise Refused(_("Other records belong to this one, so it cannot be deleted.")) from None


def _lock(record: Record) -> Record:
    stored = type(record)._default_manager.select_for_update().filter(pk=record.pk).first()
    if not stored or stored.version != record.version:
        raise Stale
    return stored


def _check_role(actor: User | None, record: Record) -> None:
    if actor and not (actor.is_admin if isinstance(record, User | Lab) else actor.works_here):
        raise NotAllowed(_("Your role does not allow this."))


def _check_change(actor: User | None, stored: Record, record: Record) -> None:
    parent = _PARENTS.get(type(record))
    if parent and getattr(stored, parent) != getattr(record, parent):
        raise Invalid(_("This cannot be changed once it is saved."), parent.removesuffix("_id"))
    if (
        isinstance(stored, Project)
        and isinstance(record, Project)
        and stored.client_id != record.client_id
        and Report.objects.filter(run__project=stored).exists()
    ):
        raise Invalid(_("Reports were issued to this client, so it cannot change."), "client")
    if isinstance(stored, User) and isinstance(record, User):
        # The form was loaded earlier, and must not undo a password set since.
        record.password, record.last_login = stored.password, stored.last_login
        if record == actor and not (record.is_admin and record.is_active):
            message = _("You cannot lock yourself out. Ask another administrator.")
            raise Invalid(message, "role" if record.is_active else "is_active")


def _save_uniquely(record: Record) -> None:
    try:
        with transaction.atomic():
            record.save()
    except IntegrityError:
        siblings = type(record)._default_manager.filter(key=record.key).exclude(pk=record.pk)
        if parent := _PARENTS.get(type(record)):
            siblings = siblings.filter(**{parent: getattr(record, parent)})
        if not (twin := siblings.first()):
            raise
        name = isolated(getattr(twin, twin.key_field))
        raise Invalid(_("“%(name)s” exists already.") % {"name": name}, record.key_field) from None


def _outdate_reviews(record: Record) -> None:
    """A supervisor who has the old names on screen must look again before signing."""
    waiting = TestRun.objects.filter(status=Status.SUBMITTED)
    if relation := _RUNS_THAT_SHOW.get(type(record)):
        waiting = waiting.filter(**{relation: record})
    elif isinstance(record, User):
        waiting = waiting.filter(entered_by=record)
    waiting.update(version=models.F("version") + 1)


def _snapshot(record: Record) -> Json:
    values = {
        field.name: _plain(getattr(record, field.name))
        for field in record._meta.fields
        if field.name not in _UNLOGGED
    }
    if isinstance(record, Borehole):
        values["strata"] = list(record.strata.values("top", "base", "description"))
    return {name: value for name, value in values.items() if value not in (None, "", [])}


def _plain(value: Any) -> Any:
    if isinstance(value, bytes | memoryview):
        return f"sha256:{hashlib.sha256(value).hexdigest()[:12]}" if value else None
    if isinstance(value, Record):
        return getattr(value, value.key_field)
    if isinstance(value, int) and not isinstance(value, bool):
        return float(value)  # as the database will give it back
    return str(value) if isinstance(value, str) else value
