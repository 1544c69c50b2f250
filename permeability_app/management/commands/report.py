from argparse import ArgumentParser
from pathlib import Path

from django.core.management.base import BaseCommand, CommandError

from ...reports.heading import Heading
from ...reports.rendering import render_pdf
from ...sheets.problems import SheetRefused
from ...sheets.reduction import reduce_sheet
from ..sheet_files import read_sheet_file, write_file


class Command(BaseCommand):
    help = "Write the draft report of one sheet."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE")
        parser.add_argument("--language", choices=["en", "fa"], default="en")
        parser.add_argument(
            "--digits", choices=["persian", "latin"], default="persian", help="in a Persian report"
        )
        parser.add_argument("--output", required=True, type=Path, metavar="X.pdf")

    def handle(
        self, *, file: str, language: str, digits: str, output: Path, **_options: object
    ) -> None:
        try:
            sheet = read_sheet_file(file)
            result = reduce_sheet(sheet)
        except SheetRefused as refused:
            raise CommandError(str(refused), returncode=2) from None
        pdf = render_pdf(sheet, result, Heading(language, digits))
        write_file(output, pdf)
