import time
from argparse import ArgumentParser

from django.core.management.base import BaseCommand, CommandError

from ..processes import Address, heartbeat_file

LONGEST_SILENCE = 120  # seconds


class Command(BaseCommand):
    help = "Exit 0 if this machine's web server, or its job worker, is well."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--worker", action="store_true", help="ask about the job worker")

    def handle(self, *, port: int, worker: bool, **_options: object) -> None:
        if worker:
            beat = heartbeat_file()
            if not beat.exists() or time.time() - beat.stat().st_mtime > LONGEST_SILENCE:
                raise CommandError("No job worker has reached the database lately.")
        elif not Address("127.0.0.1", port).is_healthy(patience=10):
            raise CommandError("The web server does not answer, or has lost its database.")
