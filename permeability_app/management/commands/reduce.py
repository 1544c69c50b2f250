import json
import sys
from argparse import ArgumentParser
from collections.abc import Mapping

from django.core.management.base import BaseCommand

from ...sheets.problems import SheetRefused
from ...sheets.reduction import reduce_sheet
from ..sheet_files import read_sheet_file


class Command(BaseCommand):
    help = "Print each sheet's result, or its errors, as one line of JSON."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE", help="a sheet; - reads stdin")

    def handle(self, *, files: list[str], **_options: object) -> None:
        any_refused = False
        for name in files:
            try:
                answer: Mapping[str, object] = reduce_sheet(read_sheet_file(name))
            except SheetRefused as refused:
                answer = {"errors": [problem.as_json() for problem in refused.problems]}
                any_refused = True
            self.stdout.write(json.dumps(answer, allow_nan=False))
        if any_refused:
            sys.exit(2)
