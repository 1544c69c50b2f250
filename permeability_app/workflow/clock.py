"""Whether the server's clock can be believed, judged against the log.

The clock is compared with the latest time in the log, not with that of its last entry, since
people go on working under a wrong clock. An administrator's confirmation starts the comparison
afresh, which is the way back from a clock that once ran ahead.
"""

from datetime import datetime, timedelta
from typing import NamedTuple

from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from ..language.dates import moment_in_words
from ..models import AuditEntry, Lab, User
from . import guards
from .audit import Action, changing, log
from .refusals import Refused

LEEWAY = timedelta(minutes=5)


class _Reading(NamedTuple):
    """The latest time in the log as far as one entry."""

    entry: int
    digest: str
    latest: datetime


# Times have no index, so each process reads the log once, and after that only its new entries.
_last_reading: _Reading | None = None


def latest_logged() -> datetime | None:
    """The latest time in the log since the clock was last confirmed."""
    global _last_reading
    known, end = _last_reading, AuditEntry.objects.values_list("pk", "digest", "at").first()
    if not end:
        return None
    if known and (known.entry, known.digest) == end[:2]:
        return known.latest
    entries, latest = AuditEntry.objects.filter(pk__lte=end[0]), end[2]
    # The digest differs after a restore or a rollback.
    if known and entries.filter(pk=known.entry, digest=known.digest).exists():
        entries, latest = entries.filter(pk__gt=known.entry), max(latest, known.latest)
    if confirmed := entries.filter(action=Action.CLOCK_CONFIRMED).values_list("pk").first():
        entries, latest = entries.filter(pk__gte=confirmed[0]), end[2]
    latest = max(latest, entries.aggregate(latest=Max("at"))["latest"])
    _last_reading = _Reading(end[0], end[1], latest)
    return latest


def is_behind() -> bool:
    latest = latest_logged()
    return latest is not None and timezone.now() < latest - LEEWAY


def against_signing() -> Refused | None:
    latest = latest_logged()
    if not latest or not is_behind():
        return None
    message = _(
        "The server's clock says %(now)s, but the log already has an entry dated %(latest)s. "
        "No report can be signed until an administrator corrects the clock, or confirms it on "
        "the Seal page."
    )
    times = {"now": moment_in_words(timezone.now()), "latest": moment_in_words(latest)}
    return Refused(message % times)


@changing()
def confirm(actor: User | None) -> None:
    """Record that the clock is right, although the log holds later times."""
    guards.enforce(guards.against_administering(actor))
    latest = latest_logged()
    before = {"clock": latest and latest.isoformat(timespec="seconds")}
    after = {"clock": timezone.now().isoformat(timespec="seconds")}
    log(actor, Action.CLOCK_CONFIRMED, Lab.current(), before, after)
