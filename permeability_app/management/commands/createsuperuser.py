import os
from argparse import ArgumentParser

from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError

from ...language.letters import fold
from ...models import Lab, User
from ...workflow.accounts import add_administrator
from ...workflow.refusals import Refused
from ..database import has_tables
from ..people import answer_to, ask_for_password, password_faults

DETAILS = {"username": "Username", "full_name": "Full name", "email": "Email"}


class Command(BaseCommand):
    help = "Add an administrator to a laboratory that has been set up. The addition is logged."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--username")
        parser.add_argument("--full-name", help="as it should appear on reports")
        parser.add_argument("--email")
        parser.add_argument(
            "--noinput",
            "--no-input",
            action="store_false",
            dest="interactive",
            help="ask nothing; the password is DJANGO_SUPERUSER_PASSWORD, if that is set",
        )

    def handle(
        self,
        *,
        username: str | None,
        full_name: str | None,
        email: str | None,
        interactive: bool,
        **_options: object,
    ) -> str:
        if not has_tables() or not Lab.current().is_set_up:
            raise CommandError(
                "The laboratory has not been set up yet. Run `tarava serve` and open the link "
                "that it prints: that page creates the first administrator."
            )
        person = _person(
            {"username": username, "full_name": full_name, "email": email}, interactive
        )
        if interactive:
            password: str | None = ask_for_password(person, self.stderr)
        else:
            password = os.environ.get("DJANGO_SUPERUSER_PASSWORD") or None
            if password and (faults := password_faults(person, password)):
                raise CommandError(f"DJANGO_SUPERUSER_PASSWORD: {faults}")
        try:
            add_administrator(person, password)
        except Refused as refusal:
            raise CommandError(str(refusal)) from None
        done = f"{person.username} is now an administrator."
        if password:
            return done
        return f"{done} Run `tarava reset-link {person.username}` to let them choose a password."


def _person(flags: dict[str, str | None], interactive: bool) -> User:
    given = {
        name: flags[name] or os.environ.get(f"DJANGO_SUPERUSER_{name.upper()}", "")
        for name in DETAILS
    }
    if interactive:
        for name in ("username", "full_name"):
            given[name] = given[name] or answer_to(f"{DETAILS[name]}: ").strip()
    if not given["username"]:
        raise CommandError("Give the administrator's username, with --username.")
    person = User(**given | {"full_name": given["full_name"] or given["username"]})
    try:
        person.clean_fields(exclude=["password", "key", "search_text"])
    except ValidationError as error:
        faults = (f"{DETAILS[name]}: {said[0]}" for name, said in error.message_dict.items())
        raise CommandError(" ".join(faults)) from None
    if User.objects.filter(key=fold(person.username)).exists():
        raise CommandError(f"There is already a user {person.username!r}.")
    return person
