"""Clearing out what has expired. Records, reports and the log never do."""

from datetime import timedelta

from django.contrib.sessions.backends.db import SessionStore
from django.db import connection
from django.utils import timezone

from ..models import AccessLink, Attempts, Job, RequestKey
from .attempts import FORGOTTEN_AFTER

KEPT_FOR = timedelta(days=7)
DOCUMENTS_KEPT_FOR = timedelta(minutes=10)


def refresh_statistics() -> None:
    """SQLite chooses among indexes by them. PostgreSQL keeps its own."""
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")


def clear_expired() -> None:
    now = timezone.now()
    SessionStore.clear_expired()
    AccessLink.objects.filter(expires_at__lt=now).delete()
    Attempts.objects.filter(since__lt=now - FORGOTTEN_AFTER).delete()
    Job.objects.filter(finished_at__lt=now - KEPT_FOR).delete()
    Job.objects.filter(kind="document", finished_at__lt=now - DOCUMENTS_KEPT_FOR).delete()
    RequestKey.objects.filter(at__lt=now - KEPT_FOR).delete()
