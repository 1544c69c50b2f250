import os
import secrets
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.db import OperationalError, connections
from django.urls import reverse

from ...models import Lab
from ...workflow.accounts import issue_link
from ...workflow.keys import current_key
from ..demo import USERS, prepare_demo
from ..processes import Address, run_site


class Command(BaseCommand):
    help = "Bring the database up to date, then serve the site with a job worker."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--demo", action="store_true", help="serve a demonstration lab")
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")
        parser.add_argument("--workers", type=int, default=2, help="the number of web processes")

    def handle(self, *args: Any, **options: Any) -> None:
        address = Address(options["host"], options["port"])
        address.check_free()
        try:
            call_command("migrate", interactive=False, verbosity=0)
        except OperationalError as error:
            raise CommandError(f"Cannot open the database: {error}") from None
        url = settings.PUBLIC_URL or address.url
        self.say(f"Data folder: {settings.DATA_DIR}")
        if options["demo"]:
            password = os.environ.get("TARAVA_DEMO_PASSWORD") or secrets.token_urlsafe(9)
            prepare_demo(password, url)
            self.say(f"Demo users: {', '.join(USERS)}\nDemo password: {password}")
        elif not Lab.current().is_set_up:
            link = url + reverse("welcome", args=[issue_link(None, None)])
            self.say(f"Set up the laboratory with this one-time link:\n{link}")
        else:
            current_key()
        connections.close_all()
        run_site(address, options["workers"], lambda: self.say(f"Tarava is ready at {url}/"))

    def say(self, line: str) -> None:
        self.stdout.write(line)
        self.stdout.flush()
