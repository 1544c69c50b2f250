"""The job worker: a Huey consumer for each lane, and the work that comes round by the clock."""

import logging
import signal
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial

from django.db import DatabaseError, close_old_connections
from huey import crontab
from huey.consumer import Consumer

from ..models import Vital
from ..reports.warming import warm_up
from ..workflow import jobs, rechecks
from ..workflow.housekeeping import clear_expired, refresh_statistics
from ..workflow.lanes import LANES, lane
from .backups.nightly import back_up_if_due
from .processes import heartbeat_file

Handlers = Mapping[str, Callable[[jobs.Work], None]]

LONGEST_PAUSE = 0.25  # seconds for which a new job may go unnoticed
HEARTBEAT = 20  # seconds
CHECKING_TURN = 20  # seconds, after which a backup can have the lane

logger = logging.getLogger(__name__)


def tidy() -> None:
    clear_expired()
    refresh_statistics()


def check_stored_tests() -> None:
    rechecks.catch_up(CHECKING_TURN)


def consume(handlers: Handlers) -> None:
    """Runs until it is interrupted. A job that it drops is taken up when its lease ends."""
    for work in (back_up_if_due, check_stored_tests):
        lane("upkeep").huey.periodic_task(crontab(), expires=60)(work)
    lane("upkeep").huey.periodic_task(crontab(minute="17"), expires=600)(tidy)
    lane("mail").huey.periodic_task(crontab(), expires=60)(jobs.wake_overdue)
    lane("documents").huey.on_startup()(warm_up)  # or the first batch would take half as long again
    consumers = [_started(name, handlers) for name in LANES]
    # Each consumer has claimed these for itself alone.
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        while True:
            time.sleep(HEARTBEAT if _beat() else 3)
            for consumer in consumers:
                consumer.check_worker_health()
    for consumer in consumers:
        consumer.stop()


def _started(name: str, handlers: Handlers) -> Consumer:
    queue = lane(name)
    queue.attend = partial(jobs.attend, handlers=handlers)
    queue.huey.pre_execute()(_drop_stale_connections)
    queue.huey.post_execute()(_drop_stale_connections)
    consumer = Consumer(queue.huey, max_delay=LONGEST_PAUSE)
    consumer.start()
    return consumer


def _drop_stale_connections(*_task_and_outcome: object) -> None:
    """Close old connections around each task, as Django does around each request."""
    close_old_connections()


def _beat() -> bool:
    try:
        Vital.note("worker")
    except DatabaseError:
        logger.exception("The job worker cannot reach the database")
        return False
    finally:
        close_old_connections()
    with suppress(OSError):  # a full disk must not stop the work
        heartbeat_file().touch()
    return True
