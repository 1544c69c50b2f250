"""Drawing PDFs without holding up the site.

A large one is drawn by a job, and a small one here, one at a time. Either way the request only
waits: it holds no connection to the database, and ends if whoever asked has left.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from datetime import timedelta
from threading import BoundedSemaphore, Lock
from time import monotonic, sleep, time
from typing import NotRequired, TypedDict, final

from django.db.models import TextField
from django.db.models.functions import Cast, Length
from django.utils import timezone
from django.utils.translation import gettext as _

from ..models import Borehole, Job, Lab, TestRun, User, Vital
from ..reports import of_run, rendering
from ..reports.heading import Heading
from ..sheets.problems import Json
from ..sheets.results import Result
from . import compilations
from .connections import release_connection
from .jobs import Work, enqueue, pieces
from .refusals import Busy, Refused

LARGE_RUN = 60_000  # characters of sheet and result: some three seconds of drawing
LARGE_LOG = 10  # tests
MOST_WAITING = 16  # requests, which leaves a third of a process's threads for other work
PAUSE, REMINDER, FORGOTTEN = 0.2, 5, 30  # seconds
WORKER_SILENCE = timedelta(seconds=60)

_places = BoundedSemaphore(MOST_WAITING)
_drawing, _ordering = Lock(), Lock()


@final
class RunOrder(TypedDict):
    """An order for a run's report. Without a heading, the report is a draft."""

    run: int
    version: int
    heading: NotRequired[Json]


@final
class LogOrder(TypedDict):
    """An order for a borehole's log, as this user may see it."""

    borehole: int
    user: int


Order = RunOrder | LogOrder  # stored among the arguments of a job


class NotReady(Exception):
    def __init__(self, job: Job) -> None:
        self.job = job


@dataclass(frozen=True)
class Asker:
    """Whoever waits. One with little `patience` gets NotReady, and comes back for that `job`."""

    has_left: Callable[[], bool] = bool
    patience: float = math.inf  # seconds
    job: int | None = None
    since: float = field(default_factory=monotonic)


def size_of(run: TestRun) -> int | None:
    """None if it has no result. The database counts, since a logger's sheet is slow to load."""
    sheet, result = (Length(Cast(name, TextField())) for name in ("sheet", "result"))
    return TestRun.objects.filter(pk=run.pk).values_list(sheet + result, flat=True).get()


def draft_pdf(run: TestRun, asker: Asker) -> bytes:
    if not (size := size_of(run)):
        raise Refused(_("There is no result yet."))
    return _document(RunOrder(run=run.pk, version=run.version), size > LARGE_RUN, asker)


def log_pdf(user: User, borehole: Borehole, asker: Asker) -> bytes:
    is_large = borehole.runs.count() > LARGE_LOG
    return _document(LogOrder(borehole=borehole.pk, user=user.pk), is_large, asker)


def report_pdf(run: TestRun, heading: Heading, logo: bytes, draws_here: bool = False) -> bytes:
    """Not yet sealed. A signature goes on though the signer has left, and waits for no draft."""
    order = RunOrder(run=run.pk, version=run.version, heading=asdict(heading))
    pdf = not draws_here and (size_of(run) or 0) > LARGE_RUN and _by_job(order, Asker())
    return pdf or rendering.render_pdf(run.sheet, run.result or Result(warnings=[]), heading, logo)


@contextmanager
def in_turn(asker: Asker) -> Iterator[None]:
    """For other slow work on a document, such as making pictures of its pages."""
    with _place(), _turn(asker):
        yield


def _document(order: Order, is_large: bool, asker: Asker) -> bytes:
    with _place():
        if is_large and (pdf := _by_job(order, asker)):
            return pdf
        with _turn(asker):
            return _drawn(order)


def _drawn(order: Order) -> bytes:
    if "borehole" in order:
        user = User.objects.get(pk=order["user"])
        borehole = Borehole.objects.get(pk=order["borehole"])
        return compilations.draw_log(user, borehole)
    run, lab = TestRun.objects.get(pk=order["run"]), Lab.current()
    if not run.result:
        raise Refused(_("There is no result yet."))
    if "heading" not in order:
        return of_run.draft_pdf(run, lab)
    # If the run has changed since, its version will stop the signature.
    return rendering.render_pdf(run.sheet, run.result, Heading(**order["heading"]), bytes(lab.logo))


def document_job(work: Work) -> None:
    if time() - work.job.arguments["asked_at"] > FORGOTTEN:
        raise Refused(_("Cancelled."))
    work.write(_drawn(work.job.arguments["order"]))


def _by_job(order: Order, asker: Asker) -> bytes | None:
    """Have a job draw the PDF, and wait for it. Return None if no worker is running."""
    job = None
    while Vital.objects.filter(name="worker", at__gt=timezone.now() - WORKER_SILENCE).exists():
        job = Job.objects.get(pk=job.pk) if job else _job_for(order, asker)
        if job.state == Job.State.DONE:
            return b"".join(pieces(job, job.attempt))
        if job.is_over:
            raise Busy(job.message)
        if time() - job.arguments["asked_at"] > REMINDER:
            Job.objects.filter(pk=job.pk).update(arguments={"order": order, "asked_at": time()})
        if monotonic() - asker.since > asker.patience:
            raise NotReady(job)
        _wait(asker)
        sleep(PAUSE)
    return None


def _job_for(order: Order, asker: Asker) -> Job:
    """Those who ask for one document at one time share a job."""
    with _ordering:
        jobs = Job.objects.filter(kind="document")
        known = jobs.filter(finished_at=None) | jobs.filter(pk=asker.job or 0, state=Job.State.DONE)
        same = (job for job in known if job.arguments["order"] == order)
        return next(same, None) or enqueue("document", None, order=order, asked_at=time())


@contextmanager
def _place() -> Iterator[None]:
    if not _places.acquire(blocking=False):
        raise Busy(_("Many reports are being prepared just now. Try again in a minute."))
    try:
        yield
    finally:
        _places.release()


@contextmanager
def _turn(asker: Asker) -> Iterator[None]:
    _wait(asker)
    while not _drawing.acquire(timeout=PAUSE):
        _wait(asker)
    try:
        _wait(asker)
        yield
    finally:
        _drawing.release()


def _wait(asker: Asker) -> None:
    release_connection()
    if asker.has_left():
        raise Refused(_("Cancelled."))
