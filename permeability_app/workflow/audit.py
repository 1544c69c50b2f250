"""The log, and the transaction in which a change and its entry are made together."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar

from django.db import models, transaction

from ..models import AuditEntry, AuditHead, User
from ..sheets.differences import differences

Action = AuditEntry.Action

_is_changing = ContextVar("is_changing", default=False)
_keep_lock: ContextVar[Callable[[], None] | None] = ContextVar("keep_lock", default=None)


@contextmanager
def changing() -> Iterator[None]:
    """A transaction that waits for every other change to end.

    The chain needs its entries in one order. Taking that lock first, on PostgreSQL as on SQLite,
    also means that what a guard reads stays true, and that no two changes can deadlock.
    """
    begin_change()
    with transaction.atomic():
        if not _is_changing.get():
            AuditHead.objects.select_for_update().get_or_create(pk=1)
        token = _is_changing.set(True)
        try:
            yield
        finally:
            _is_changing.reset(token)


@contextmanager
def one_change() -> Iterator[None]:
    """Joins all the changes inside into one transaction, which starts only with the first of them.

    So the slow work that a step does before its own `changing()` is still outside the lock.
    """
    depth = len(transaction.get_connection().savepoint_ids)
    with ExitStack() as held:

        def keep_lock() -> None:
            assert len(transaction.get_connection().savepoint_ids) == depth, "it would end early"
            held.enter_context(changing())

        token = _keep_lock.set(keep_lock)
        try:
            yield
        finally:
            _keep_lock.reset(token)


def begin_change() -> None:
    """Starts the transaction of `one_change()` now, for a write that needs no lock of its own."""
    if keep_lock := _keep_lock.get():
        _keep_lock.set(None)
        keep_lock()


def is_changing() -> bool:
    return _is_changing.get()


def entry(
    actor: User | None,
    action: str,
    record: models.Model,
    before: Mapping[str, object] | None = None,
    after: Mapping[str, object] | None = None,
) -> AuditEntry:
    return AuditEntry(
        actor=actor,
        actor_name=actor.full_name if actor else "",
        action=action,
        record_type=record._meta.model_name or "",
        record_id=record.pk,
        record_name=_name_of(record),
        changes=list(differences(before or {}, after or {})),
    )


def append(entries: list[AuditEntry]) -> None:
    assert _is_changing.get(), "log inside changing()"
    head = AuditHead.objects.get(pk=1)
    for new_entry in entries:
        new_entry.pk = head.count = head.count + 1
        new_entry.digest = head.digest = new_entry.digest_after(head.digest)
    AuditEntry.objects.bulk_create(entries, batch_size=500)
    head.save()


def log(
    actor: User | None,
    action: str,
    record: models.Model,
    before: Mapping[str, object] | None = None,
    after: Mapping[str, object] | None = None,
) -> None:
    append([entry(actor, action, record, before, after)])


def _name_of(record: models.Model) -> str:
    """Return a name for the record that is in no language, since entries are read in both."""
    return getattr(record, getattr(record, "key_field", "kind"))
