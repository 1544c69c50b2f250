"""Long work and its record. A worker holds a lease on its job; if it dies, another takes it on."""

import logging
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import timedelta
from threading import Event, Thread

from django.db import DatabaseError, connection, transaction
from django.db.models import QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from ..models import Job, JobChunk, Lab, User
from ..sheets.problems import SheetRefused
from .connections import borrowed_connection
from .lanes import wake
from .refusals import Refused

LEASE = timedelta(seconds=30)
RETRY_AFTER = timedelta(seconds=20)
MOST_ATTEMPTS = 3
CHUNK = 1 << 20

State = Job.State
logger = logging.getLogger(__name__)


@transaction.atomic
def enqueue(kind: str, owner: User | None, file: bytes = b"", /, **arguments: object) -> Job:
    job = Job.objects.create(
        kind=kind, owner=owner, arguments=arguments, language=translation.get_language()
    )
    for start in range(0, len(file), CHUNK):
        job.chunks.create(attempt=0, content=file[start : start + CHUNK])
    wake(job)
    return job


def pieces(job: Job, attempt: int) -> Iterator[bytes]:
    for pk in list(job.chunks.filter(attempt=attempt).order_by("pk").values_list("pk", flat=True)):
        yield bytes(JobChunk.objects.get(pk=pk).content)


class Work:
    """What a handler gets: its job, its input, and a file to write its output to."""

    def __init__(self, job: Job) -> None:
        self.job, self._buffer = job, bytearray()
        self.is_lost = False  # cancelled, or taken over

    @property
    def mine(self) -> QuerySet[Job]:
        """Empty once the job is cancelled, or another worker has taken it over."""
        return Job.objects.filter(pk=self.job.pk, attempt=self.job.attempt, state=State.RUNNING)

    def read(self) -> bytes:
        return b"".join(pieces(self.job, 0))

    def write(self, data: bytes) -> int:
        self._buffer += data
        if len(self._buffer) >= CHUNK:
            self.flush(force=True)
        return len(data)

    def flush(self, force: bool = False) -> None:
        if force and self._buffer:
            self.job.chunks.create(attempt=self.job.attempt, content=bytes(self._buffer))
            self._buffer.clear()

    def renew(self) -> None:
        due_at, job = timezone.now() + LEASE, self.job
        self.is_lost = not self.mine.update(due_at=due_at, done=job.done, total=job.total)

    def progress(self, done: int, total: int) -> None:
        self.job.done, self.job.total = done, total  # stored with the next renewal of the lease


def _unfinished() -> QuerySet[Job]:
    return Job.objects.filter(state__in=(State.WAITING, State.RUNNING))


def attend(pk: int, handlers: Mapping[str, Callable[[Work], None]]) -> None:
    """Does the job if it is due. Until it is over, a message about it is always on its way."""
    if job := _take(_unfinished().filter(pk=pk)):
        wake(job)  # at the end of its lease, in case this worker dies
        perform(job, handlers)
    if job := _unfinished().filter(pk=pk).first():
        wake(job)


def wake_overdue() -> None:
    """Their messages may have been lost in a crash, or never sent by an earlier release."""
    for job in _unfinished().filter(due_at__lte=timezone.now()).order_by("due_at"):
        wake(job)


def take_next() -> Job | None:
    """The job that has been due longest, whatever its kind."""
    return _take(_unfinished())


def _take(jobs: QuerySet[Job]) -> Job | None:
    now = timezone.now()
    due = jobs.filter(due_at__lte=now)
    for job in due.order_by("due_at")[:10]:
        as_seen = due.filter(pk=job.pk, attempt=job.attempt)
        if job.attempt >= MOST_ATTEMPTS:
            with translation.override(job.language):
                message = _("Its worker stopped each time that it was tried.")
            as_seen.update(state=State.FAILED, message=message, finished_at=now)
        elif as_seen.update(state=State.RUNNING, attempt=job.attempt + 1, due_at=now + LEASE):
            return Job.objects.get(pk=job.pk)
    return None


def perform(job: Job, handlers: Mapping[str, Callable[[Work], None]]) -> None:
    work, job.outcomes = Work(job), []
    job.chunks.filter(attempt__range=(1, job.attempt - 1)).delete()
    with translation.override(job.language), timezone.override(Lab.current().zone), _leased(work):
        try:
            handlers[job.kind](work)
            work.flush(force=True)
            job.state, job.done = State.DONE, job.total
        except (Refused, SheetRefused) as refusal:
            job.state, job.message = State.FAILED, str(refusal)
        except Exception:
            logger.exception("Job %s (%s) failed", job.pk, job.kind)
            job.state = State.FAILED if job.attempt >= MOST_ATTEMPTS else State.WAITING
            job.message = _("Something went wrong on the server.") if job.is_over else ""
    now = timezone.now()
    outcome = {
        name: getattr(job, name)
        for name in ("state", "done", "total", "message", "outcomes", "file_name", "media_type")
    }
    work.mine.update(**outcome, due_at=now + RETRY_AFTER, finished_at=now if job.is_over else None)


@contextmanager
def _leased(work: Work) -> Iterator[None]:
    is_over = Event()

    def renew() -> None:
        while not is_over.wait(0.4):
            # The job itself may hold SQLite's write lock.
            with suppress(DatabaseError), borrowed_connection():
                work.renew()
        connection.close()

    renewing = Thread(target=renew, daemon=True)
    renewing.start()
    try:
        yield
    finally:
        is_over.set()
