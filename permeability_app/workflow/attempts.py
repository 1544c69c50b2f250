"""Limits on guessing: passwords, sign-in codes and verification codes. Shared by all processes."""

import hashlib
import math
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ..language.script import figure
from ..models import Attempts
from .refusals import TooManyAttempts

FREE_GUESSES = 5
FIRST_WAIT = timedelta(seconds=30)
LONGEST_WAIT = timedelta(hours=1)
FORGOTTEN_AFTER = timedelta(days=1)
LOOKUPS, LOOKUP_WINDOW = 30, timedelta(minutes=5)


def count_guess(key: str) -> None:
    """After five in a row, each waits twice as long. Counted first, so a burst cannot slip by."""
    with _counter(key) as (guesses, now):
        if now - guesses.since > FORGOTTEN_AFTER:
            guesses.count = 0
        if guesses.count >= FREE_GUESSES:
            doublings = min(guesses.count - FREE_GUESSES, 10)
            _refuse_until(guesses.since + min(FIRST_WAIT * 2**doublings, LONGEST_WAIT), now)
        guesses.since = now


def count_lookup(address: str) -> None:
    with _counter(f"lookup {address}") as (lookups, now):
        if now - lookups.since > LOOKUP_WINDOW:
            lookups.count, lookups.since = 0, now
        if lookups.count >= LOOKUPS:
            _refuse_until(lookups.since + LOOKUP_WINDOW, now)


def forget(key: str) -> None:
    Attempts.objects.filter(digest=_digest(key)).delete()


@contextmanager
def _counter(key: str) -> Iterator[tuple[Attempts, datetime]]:
    with transaction.atomic():
        now = timezone.now()
        counter, _created = Attempts.objects.select_for_update().get_or_create(
            digest=_digest(key), defaults={"since": now}
        )
        yield counter, now
        counter.count += 1
        counter.save()


def _refuse_until(end: datetime, now: datetime) -> None:
    if end > now:
        seconds = figure(math.ceil((end - now).total_seconds()))
        raise TooManyAttempts(
            _("Too many attempts. Try again in %(seconds)s seconds.") % {"seconds": seconds}
        )


def _digest(key: str) -> str:
    # Hashed because people type their password into the username box.
    return hashlib.sha256(key.encode()).hexdigest()
