import os
import subprocess
import sys
from argparse import REMAINDER, ArgumentParser
from importlib.util import find_spec
from pathlib import Path

from django.core.management.base import BaseCommand, CommandError

CHECKOUT = Path(__file__).resolve().parents[3]


class Command(BaseCommand):
    """Django's own runner finds none of our tests, and would report success."""

    help = "Run the tests with pytest, which gets all the arguments. Needs a source checkout."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("args", nargs=REMAINDER, metavar="PYTEST_ARGUMENT")

    def run_from_argv(self, argv: list[str]) -> None:
        super().run_from_argv([*argv[:2], "--", *argv[2:]])  # so that pytest's flags pass through

    def handle(self, *args: str, **_options: object) -> None:
        if not (CHECKOUT / "tests" / "conftest.py").exists() or not find_spec("pytest"):
            raise CommandError(
                "No tests were run, because this installation lacks them or pytest. "
                "Run ./scripts/test in a source checkout."
            )
        arguments = [argument for argument in args if argument != "--"]
        command = [sys.executable, "-m", "pytest", *arguments]
        environment = dict(os.environ)
        environment.pop("DJANGO_SETTINGS_MODULE", None)  # the tests must not open the lab's data
        if status := subprocess.call(command, cwd=CHECKOUT, env=environment):
            raise CommandError("The tests did not pass.", returncode=status)
