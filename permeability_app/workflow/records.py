"""Saving and deleting the lab, people, clients, projects, boreholes and samples."""

import hashlib
from collections.abc import Sequence
from datetime import date

from django.db import IntegrityError, models, transaction
from django.utils.translation import gettext as _

from ..language.script import isolated
from ..models import (
    Borehole,
    Client,
    Instrument,
    Job,
    Lab,
    Project,
    Record,
    Report,
    Sample,
    Status,
    TestRun,
    User,
)
from .audit import Action, changing, log
from .handover import hand_over
from .rechecks import subject_changed
from .refusals import Invalid, NotAllowed, Refused, Stale
from .scheduling import cancel_for_unsuitable

_UNLOGGED = {
    "id",
    "version",
    "key",
    "search_text",
    "password",
    "last_login",
    "k_unit",
    "installation",
    "code_secret",
    "last_code_step",
    "recovery_codes",
}
_PARENTS: dict[type[Record], str] = {Borehole: "project_id", Sample: "borehole_id"}
RUNS_THAT_SHOW: dict[type[Record], str] = {
    Client: "project__client",
    Project: "project",
    Borehole: "borehole",
    Sample: "sample",
    Instrument: "instruments",
}


@changing()
def save_record(
    actor: User | None, record: Record, rows: Sequence[models.Model] | None = None
) -> None:
    """Create or change. `record.version` is the one that the person saw; None acts as a command.

    `rows`, if given, replace a borehole's strata or an instrument's calibrations.
    """
    _check_role(actor, record)
    stored = None if record._state.adding else _as_seen(record)
    before = snapshot_of(stored) if stored else {}
    if stored:
        _check_change(actor, stored, record)
    if isinstance(record, User) and not record.password:
        record.set_unusable_password()
    _save_uniquely(record)
    if rows is not None:
        related = getattr(record, record.rows_field)
        related.all().delete()
        for row in rows:
            row.pk = None
            setattr(row, related.field.name, record)
        related.bulk_create(rows)
    after = snapshot_of(record)
    if after == before:
        return
    log(actor, Action.CHANGED if stored else Action.CREATED, record, before, after)
    if stored:
        record.version += 1
        record.save(update_fields=["version"])
        _outdate_reviews(record)
        if isinstance(record, Sample | Borehole):
            subject_changed(record)
        if isinstance(record, Sample) and record.unsuitable_reason:
            cancel_for_unsuitable(actor, record)
        if isinstance(stored, User) and isinstance(record, User):
            _disown_jobs(stored, record)
            if is_leaving(stored, record):
                hand_over(actor, record, None)


@changing()
def save_person(actor: User, person: User, successor: User | None = None) -> None:
    """If this ends their work in the laboratory, `successor` takes over what is open."""
    _check_role(actor, person)
    if successor:
        if not is_leaving(User.objects.filter(pk=person.pk).first(), person):
            message = _("Work is handed over only when someone can no longer sign in.")
            raise Invalid(message, "hand_over_to")
        hand_over(actor, person, successor)
    save_record(actor, person)


def is_leaving(stored: User | None, person: User) -> bool:
    worked = bool(stored and stored.can_take_work)
    return worked and not person.can_take_work


@changing()
def delete_record(actor: User, record: Record) -> None:
    """Only what nothing else refers to, such as a sample entered by mistake."""
    _check_role(actor, record)
    stored = _as_seen(record)
    log(actor, Action.DELETED, stored, snapshot_of(stored))
    try:
        stored.delete()
    except models.ProtectedError:
        raise Refused(_("Other records belong to this one, so it cannot be deleted.")) from None


def _as_seen(record: Record) -> Record:
    stored = type(record)._default_manager.filter(pk=record.pk).first()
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
        codes = ("code_secret", "last_code_step", "recovery_codes")
        for name in ("password", "last_login", "language", "k_unit", *codes):
            setattr(record, name, getattr(stored, name))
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
    if relation := RUNS_THAT_SHOW.get(type(record)):
        waiting = waiting.filter(**{relation: record})
    elif isinstance(record, User):
        waiting = waiting.filter(entered_by=record)
    waiting.update(version=models.F("version") + 1)


def _disown_jobs(stored: User, person: User) -> None:
    """Their files hold what this person could see then, which may be more than they can now."""
    if not person.works_here and person.client_id != stored.client_id:
        Job.objects.filter(owner=person).update(owner=None)


def snapshot_of(record: Record) -> dict[str, object]:
    values = plain_values(record)
    if record.rows_field:
        related = getattr(record, record.rows_field)
        values[record.rows_field] = [plain_values(row, related.field.name) for row in related.all()]
    return values


def plain_values(row: models.Model, *left_out: str) -> dict[str, object]:
    names = [field.name for field in row._meta.fields if field.name not in {*_UNLOGGED, *left_out}]
    values = {name: _plain(getattr(row, name)) for name in names}
    return {name: value for name, value in values.items() if value not in (None, "", [], {})}


def _plain(value: object) -> object:
    if isinstance(value, bytes | memoryview):
        return f"sha256:{hashlib.sha256(value).hexdigest()[:12]}" if value else None
    if isinstance(value, Record):
        return getattr(value, value.key_field)
    if isinstance(value, int) and not isinstance(value, bool):
        return float(value)  # as the database will give it back
    return str(value) if isinstance(value, str | date) else value
