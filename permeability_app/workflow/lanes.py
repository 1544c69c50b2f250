"""The Huey queues that carry jobs to workers. Each has its own thread, so none waits on another.

A message holds only a job's id, and the Job row is the record. So a message that comes twice does
no harm, and one that is lost is sent again: the queues need no place in a backup.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache

from django.conf import settings
from django.db import connection, transaction
from django.db.backends.utils import CursorWrapper
from django.utils import timezone
from huey import Huey
from huey.serializer import SignedSerializer
from huey.storage import PostgresStorage, SqliteStorage

from ..models import Job
from .connections import borrowed_connection

LANES = ("mail", "documents", "files", "solving", "upkeep")
_LANE_OF = {
    "mail": "mail",
    "document": "documents",
    "sign": "documents",
    "solve": "solving",
    "backup": "upkeep",
}


class PooledStorage(PostgresStorage):
    """Uses Django's connections instead of its own, so that the pool's limit covers it."""

    @contextmanager
    def db(self, commit: bool = False, close: bool = False) -> Iterator[CursorWrapper]:
        with borrowed_connection(), connection.cursor() as cursor:
            yield cursor


class Lane:
    def __init__(self, name: str) -> None:
        # Huey pickles its messages, so only those signed with this installation's key are read.
        serializer = SignedSerializer(secret=settings.SECRET_KEY)
        self.huey = Huey(name, results=False, serializer=serializer, **_storage())
        self.attend: Callable[[int], None]  # a worker sets it

        @self.huey.task()
        def attend_to_job(pk: int) -> None:
            self.attend(pk)

        self.task = attend_to_job


def _storage() -> dict[str, object]:
    if connection.vendor == "postgresql":
        return {"storage_class": PooledStorage, "blocking": False, "create_tables": False}
    # In a file of its own, since Huey takes the write lock every second.
    file = f"{connection.settings_dict['NAME']}-queue"
    return {"storage_class": SqliteStorage, "filename": file, "fsync": True, "cache_mb": 1}


@cache
def lane(name: str) -> Lane:
    return Lane(name)


def wake(job: Job) -> None:
    """Has a worker look at the job when it is due, if the present transaction is committed."""

    def send() -> None:
        task = lane(_LANE_OF.get(job.kind, "files")).task
        if (delay := (job.due_at - timezone.now()).total_seconds()) > 0:
            task.schedule((job.pk,), delay=delay)
        else:
            task(job.pk)

    transaction.on_commit(send, robust=True)
