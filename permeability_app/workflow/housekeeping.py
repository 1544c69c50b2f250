"""Clearing out what has expired. Records, reports and the log never do."""

from django.contrib.sessions.backends.db import SessionStore
from django.utils import timezone
from django_tasks import task

from ..models import AccessLink, Attempts
from .attempts import FORGOTTEN_AFTER


@task()
def clear_expired() -> None:
    now = timezone.now()
    SessionStore.clear_expired()
    AccessLink.objects.filter(expires_at__lt=now).delete()
    Attempts.objects.filter(since__lt=now - FORGOTTEN_AFTER).delete()
