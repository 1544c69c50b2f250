"""Jobs on Huey's queues. Each test plays the consumer, one message at a time."""

from datetime import UTC, datetime, timedelta
from functools import partial

import pytest
from django.db import connection, transaction
from django.utils import timezone

from labsite.settings.database import CONNECTIONS, database_settings
from permeability_app.models import Job
from permeability_app.workflow import jobs
from permeability_app.workflow.lanes import LANES, lane


class Died(BaseException):
    """Stands for a worker that is killed."""


@pytest.fixture(autouse=True)
def empty_lanes(real_commits):
    for name in LANES:
        lane(name).huey.flush()


def consume(name, handler, later=timedelta(0)):
    """Does what is due on one lane, `later` from now."""
    queue, now = lane(name), datetime.now(UTC).replace(tzinfo=None)
    queue.attend = partial(jobs.attend, handlers=dict.fromkeys(("mail", "solve"), handler))
    Job.objects.filter(due_at__lte=timezone.now() + later).update(due_at=timezone.now())
    waiting = queue.huey.read_schedule(now + later) + list(iter(queue.huey.dequeue, None))
    for task in waiting:
        if queue.huey.ready_to_run(task, now + later):
            task.execute()
        else:
            queue.huey.add_schedule(task)


def test_mail_does_not_wait_behind_a_solver():
    done = []

    def solve(work):
        consume("mail", lambda mail: done.append(mail.job.kind))
        done.append(work.job.kind)

    for kind in ("solve", "solve", "mail"):
        jobs.enqueue(kind, None)
    consume("solving", solve)
    assert done == ["mail", "solve", "solve"]


def test_a_job_whose_worker_dies_is_taken_up_when_its_lease_ends():
    def die(_work):
        raise Died

    job, attempts = jobs.enqueue("solve", None), []
    with pytest.raises(Died):
        consume("solving", die)
    for later in (jobs.LEASE / 2, jobs.LEASE + timedelta(seconds=1)):
        assert attempts == []
        consume("solving", lambda work: attempts.append(work.job.attempt), later)
    assert attempts == [2] and Job.objects.get(pk=job.pk).state == "done"


def test_a_job_that_fails_is_tried_again_and_then_given_up():
    jobs.enqueue("mail", None)
    for _try in range(jobs.MOST_ATTEMPTS):
        assert not Job.objects.get().is_over
        consume("mail", lambda _work: 1 / 0, jobs.RETRY_AFTER + timedelta(seconds=1))
    assert Job.objects.get().state == "failed"


def test_a_lost_message_is_sent_again_and_one_that_comes_twice_does_no_harm():
    done = []
    job = Job.objects.create(kind="mail", language="en")  # as an earlier release left it
    jobs.wake_overdue()
    jobs.wake_overdue()
    consume("mail", lambda work: done.append(work.job.pk))
    assert done == [job.pk]


def test_a_change_that_is_rolled_back_sends_no_message():
    with transaction.atomic():
        jobs.enqueue("mail", None)
        transaction.set_rollback(True)
    assert lane("mail").huey.pending() == []


def test_postgresql_is_pooled_and_keeps_the_options_of_its_url(tmp_path):
    options = database_settings("postgresql://lab@db/lab?sslmode=require", tmp_path)["OPTIONS"]
    assert (options["pool"]["max_size"], options["sslmode"]) == (CONNECTIONS, "require")
    assert len(LANES) < CONNECTIONS  # so that busy lanes leave one for the leases


@pytest.mark.skipif(connection.vendor != "postgresql", reason="only PostgreSQL has a pool")
def test_an_idle_consumer_holds_no_connection():
    connection.close()
    lane("mail").huey.dequeue()
    assert connection.connection is None


@pytest.mark.skipif(connection.vendor != "sqlite", reason="a setting of SQLite's")
def test_sqlite_asks_macos_to_flush_the_disk_itself():
    with connection.cursor() as cursor:
        assert cursor.execute("PRAGMA fullfsync").fetchone() == (1,)
