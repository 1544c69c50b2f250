import os
import secrets
import socket
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand
from django.db import connections
from django.urls import reverse

from ...models import Lab
from ...workflow.accounts import issue_link
from ...workflow.keys import credentials_of, current_key
from ...workflow.refusals import CannotIssue
from ..database import bring_up_to_date, only_one_starting
from ..demo import USERS, prepare_demo
from ..processes import Address, run_site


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

    def handle(self, *args: Any, **options: Any) -> None:
        address = Address("0.0.0.0" if options["lan"] else options["host"], options["port"])
        address.check_free()
        url = settings.PUBLIC_URL or address.url
        if options["lan"]:
            os.environ["TARAVA_HOSTS"] = "*"  # people will type any of this machine's addresses
            self.say(
                f"Others can open http://{socket.gethostname()}:{address.port}/, "
                "or use this machine's IP address. Passwords cross the network unencrypted."
            )
        with only_one_starting():
            if backup := bring_up_to_date():
                self.say(f"Backed up to {backup} before upgrading the database.")
            self.say(f"Data folder: {settings.DATA_DIR}")
            self.prepare(url, options["demo"])
        connections.close_all()
        run_site(
            address,
            options["workers"],
            not options["no_worker"],
            lambda: self.say(f"Tarava is ready at {url}/"),
        )

    def prepare(self, url: str, is_demo: bool) -> None:
        if is_demo:
            password = os.environ.get("TARAVA_DEMO_PASSWORD") or secrets.token_urlsafe(9)
            prepare_demo(password, url)
            self.say(f"Demo users: {', '.join(USERS)}\nDemo password: {password}")
        elif not Lab.current().is_set_up:
            link = url + reverse("welcome", args=[issue_link(None, None)])
            self.say(f"Set up the laboratory with this one-time link:\n{link}")
        else:
            try:
                credentials_of(current_key())
            except CannotIssue as refusal:
                self.say(f"Reports cannot be signed here. {refusal}")

    def say(self, line: str) -> None:
        self.stdout.write(line)
        self.stdout.flush()
