import json
import sys
from argparse import ArgumentParser

from django.core.management.base import BaseCommand

from ...exchange.tables.files import read_grids
from ...exchange.tables.headers import IGNORE
from ...exchange.tables.layout import Corrections, read_said_columns
from ...exchange.tables.targets import put_rows, read_rows
from ...exchange.text import ENCODINGS
from ...sheets.documents import check_limits
from ...sheets.problems import SheetRefused
from ...sheets.reduction import kind_of
from ..sheet_files import read_file, read_sheet_file


class Command(BaseCommand):
    help = "Print a sheet with the rows of a CSV, TSV or XLSX file at one of its tables."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE")
        parser.add_argument("--sheet", required=True, metavar="S.json")
        parser.add_argument("--into", required=True, metavar="PATH", help="like wells.0.readings")
        parser.add_argument(
            "--column",
            action="append",
            default=[],
            metavar="B=FIELD[:UNIT]",
            help=f"say what a column holds; B={IGNORE} ignores it",
        )
        parser.add_argument("--header-row", type=int, help="from 1; 0 if there is none")
        parser.add_argument("--start", default="", help="time zero of a logger's record")
        parser.add_argument("--worksheet", default="")
        parser.add_argument("--encoding", choices=list(ENCODINGS), default="")
        parser.add_argument("--date-order", choices=["dmy", "mdy"])

    def handle(
        self,
        *,
        file: str,
        sheet: str,
        into: str,
        column: list[str],
        header_row: int | None,
        start: str,
        worksheet: str,
        encoding: str,
        date_order: str | None,
        **_options: object,
    ) -> None:
        if header_row is not None:
            header_row = max(header_row, 0)
        try:
            typed = read_sheet_file(sheet)
            check_limits(typed)
            fields, units = read_said_columns(column)
            corrections = Corrections(worksheet, encoding, header_row, fields, units, start)
            grids = read_grids(read_file(file), encoding)
            table = read_rows(grids, kind_of(typed).model, into, corrections, date_order)
            if table.problems:
                raise SheetRefused(table.problems)
            put_rows(typed, into, table.rows)
        except SheetRefused as refused:
            errors = [problem.as_json() for problem in refused.problems]
            self.stdout.write(json.dumps({"errors": errors}))
            self.stderr.write("\n".join(problem.message for problem in refused.problems))
            sys.exit(2)
        for note in table.notes:
            self.stderr.write(note)
        self.stdout.write(json.dumps(typed))
