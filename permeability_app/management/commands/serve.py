import os
import secrets
import socket
from argparse import ArgumentParser

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError, connections
from django.urls import reverse
from django.utils import timezone

from ...models import Lab
from ...workflow import folder_memory, status
from ...workflow.accounts import issue_link
from ..database import bring_up_to_date, cannot_open, only_one_starting
from ..demo import USERS, prepare_demo
from ..diagnosis import installation_faults
from ..processes import Address, run_site
from ..serving import note_start, note_stop


class Command(BaseCommand):
    help = "Bring the database up to date, then serve the site with a job worker."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--demo", action="store_true", help="serve a demonstration lab")
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")
        parser.add_argument("--workers", type=int, default=2, help="the number of web processes")
        parser.add_argument(
            "--lan", action="store_true", help="serve the lab's network, without TLS"
        )
        parser.add_argument(
            "--no-worker", action="store_true", help="`tarava worker` runs elsewhere"
        )
        parser.add_argument(
            "--new-lab", action="store_true", help="start afresh where a database has been lost"
        )

    def handle(
        self,
        *,
        demo: bool,
        port: int,
        host: str,
        workers: int,
        lan: bool,
        no_worker: bool,
        new_lab: bool,
        **_options: object,
    ) -> None:
        address = Address("0.0.0.0" if lan else host, port)
        address.check_free()
        self.check_installation(demo, new_lab)
        url = settings.PUBLIC_URL or address.url
        if lan:
            os.environ["TARAVA_HOSTS"] = "*"  # people will type any of this machine's addresses
            self.say(
                f"Others can open http://{socket.gethostname()}:{address.port}/, "
                "or use this machine's IP address. Passwords cross the network unencrypted."
            )
        try:
            with only_one_starting():
                if backup := bring_up_to_date():
                    self.say(f"Backed up to {backup} before upgrading the database.")
                self.say(f"Data folder: {settings.DATA_DIR}")
                self.prepare(url, demo)
            folder_memory.remember(lab := Lab.current())
            self.warn_of_faults(lab)
        except DatabaseError as error:
            raise CommandError(cannot_open(error)) from None
        note_start(address)
        connections.close_all()
        try:
            run_site(
                address,
                workers,
                not no_worker,
                lambda: self.say(f"Tarava is ready at {url}/"),
            )
        finally:
            note_stop(address)

    def check_installation(self, for_demo: bool, for_new_lab: bool) -> None:
        faults = list(installation_faults(for_demo, for_new_lab))
        if any(fault.stops_start for fault in faults):
            raise CommandError("\n".join(fault.message for fault in faults))
        for fault in faults:
            self.say(f"Warning: {fault.message}")

    def warn_of_faults(self, lab: Lab) -> None:
        """None of them stops the start: most are mended on the site's own pages."""
        if not lab.is_set_up:
            return
        with timezone.override(lab.zone):
            for line in status.lines(lab, is_served=False):
                if line.level == status.Level.FAULT:
                    self.say("Warning: " + line.text.replace("\n", " "))

    def prepare(self, url: str, is_demo: bool) -> None:
        if is_demo:
            password = os.environ.get("TARAVA_DEMO_PASSWORD") or secrets.token_urlsafe(9)
            prepare_demo(password, url)
            self.say(f"Demo users: {', '.join(USERS)}\nDemo password: {password}")
        elif not Lab.current().is_set_up:
            link = url + reverse("welcome", args=[issue_link(None, None)])
            self.say(f"Set up the laboratory with this one-time link:\n{link}")

    def say(self, line: str) -> None:
        self.stdout.write(line)
        self.stdout.flush()
