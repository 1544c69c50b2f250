from argparse import ArgumentParser

from django.conf import settings
from django.core.management.base import BaseCommand
from django.urls import reverse

from ...workflow.accounts import issue_link
from ...workflow.second_factor import turn_off
from ..people import active_user


class Command(BaseCommand):
    help = "Print a one-time link for choosing a password, for an administrator who is locked out."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user", metavar="USER")
        parser.add_argument("--codes-off", action="store_true", help="for a lost phone")
        parser.add_argument("--port", type=int, default=8000, help="unless TARAVA_URL is set")

    def handle(self, *, user: str, codes_off: bool, port: int, **_options: object) -> str:
        person = active_user(user)
        if codes_off:
            turn_off(None, person)
        path = reverse("welcome", args=[issue_link(None, person)])
        return (settings.PUBLIC_URL or f"http://127.0.0.1:{port}") + path
