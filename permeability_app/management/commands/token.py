from argparse import ArgumentParser

from django.core.management.base import BaseCommand

from ...workflow.accounts import issue_token
from ..people import active_user


class Command(BaseCommand):
    help = "Print a new API token, for the header `Authorization: Token ...`."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("user", metavar="USER")

    def handle(self, *, user: str, **_options: object) -> str:
        return issue_token(None, active_user(user))
