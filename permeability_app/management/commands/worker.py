import logging
import time
from argparse import ArgumentParser
from contextlib import suppress
from typing import Any

from django.core.management.base import BaseCommand
from django.db import DatabaseError, connection

from ...exchange.jobs import export_job, import_job
from ...workflow.housekeeping import clear_expired, refresh_statistics
from ...workflow.jobs import perform, take_next
from ...workflow.mail import send_notice
from ...workflow.rechecks import catch_up
from ...workflow.solving import solve_job
from ..processes import heartbeat_file

HANDLERS = {"mail": send_notice, "export": export_job, "import": import_job, "solve": solve_job}
PAUSE, TIDY_EVERY = 0.25, 3600

logger = logging.getLogger(__name__)


class Command(BaseCommand):
    help = "Do queued jobs. Any number of workers can share a database."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--until-idle", action="store_true", help="stop when nothing is due")

    def handle(self, *args: Any, **options: Any) -> None:
        tidied_at, has_unchecked = 0.0, False
        while True:
            try:
                if time.time() - tidied_at > TIDY_EVERY:
                    clear_expired()
                    refresh_statistics()
                    tidied_at, has_unchecked = time.time(), True
                job = take_next()
                with suppress(OSError):  # a full disk must not stop the work
                    heartbeat_file().touch()
                if job:
                    perform(job, HANDLERS)
                elif has_unchecked:
                    has_unchecked = catch_up(PAUSE)
                elif options["until_idle"]:
                    return
                else:
                    time.sleep(PAUSE)
            except DatabaseError as error:
                if options["until_idle"]:
                    raise
                logger.warning("Waiting for the database: %s", error)
                connection.close()
                time.sleep(3)
            except KeyboardInterrupt:
                return
