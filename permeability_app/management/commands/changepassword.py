from argparse import ArgumentParser

from django.core.management.base import BaseCommand

from ...workflow.passwords import set_password
from ..people import active_user, ask_for_password


class Command(BaseCommand):
    help = "Set a person's password. It must meet the site's rules, and the change is logged."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username", metavar="USER")

    def handle(self, *, username: str, **_options: object) -> str:
        user = active_user(username)
        set_password(None, user, ask_for_password(user, self.stderr))
        return f"The password of {user.username} has been changed."
