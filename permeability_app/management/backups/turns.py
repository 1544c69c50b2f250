"""One worker at a time writes a backup. Its turn lapses soon after it dies."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from threading import Event, Thread

from django.db import DatabaseError, connection
from django.utils import timezone

from ...models import Vital
from ...workflow.vitals import BACKUP_TURN

LEASE = timedelta(minutes=2)
RENEW_EVERY = 20  # seconds


@contextmanager
def turn() -> Iterator[bool]:
    """Gives False if another worker has it."""
    if not _take():
        yield False
        return
    is_over = Event()
    renewing = Thread(target=_renew_until, args=[is_over], daemon=True)
    renewing.start()
    try:
        yield True
    finally:
        is_over.set()
        renewing.join()
        Vital.objects.filter(name=BACKUP_TURN).delete()


def _take() -> bool:
    _held, is_new = Vital.objects.get_or_create(name=BACKUP_TURN)
    now = timezone.now()
    # A turn dated in the future was taken before the clock was set back.
    lapsed = Vital.objects.filter(name=BACKUP_TURN).exclude(at__range=(now - LEASE, now + LEASE))
    return is_new or bool(lapsed.update(at=now))


def _renew_until(is_over: Event) -> None:
    while not is_over.wait(RENEW_EVERY):
        with suppress(DatabaseError):
            Vital.note(BACKUP_TURN)
        connection.close()
