import json
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from ...exchange.tables.corrections import DECIMAL_MARKS, EVERY_PART
from ...exchange.tables.days import ORDERS
from ...exchange.tables.files import read_grids
from ...exchange.tables.headers import IGNORE
from ...exchange.tables.layout import Corrections, read_said_columns
from ...exchange.tables.loggers.answers import (
    AT_THE_START,
    LEVELS,
    Answers,
    Companion,
    read_said_dips,
)
from ...exchange.tables.targets import put_rows, read_rows, start_on
from ...exchange.text import ENCODINGS
from ...sheets.documents import check_limits
from ...sheets.problems import Json, Problem, SheetRefused
from ...sheets.reduction import kind_of
from ..sheet_files import read_file, read_sheet_file

_FLAGS = {  # those that answer a problem, by its path
    "barometer": "--barometer, --barometer-column",
    "dips": "--dip",
    "dips_file": "--dips, --dips-column",
    "sensor_depth": "--sensor-depth, --dip",
    **{
        name: f"--{name.replace('_', '-')}"
        for name in (
            *("clock_changed", "decimal_mark", "encoding", "end", "level_is"),
            *("only", "start", "static_level", "worksheet"),
        )
    },
}


class Command(BaseCommand):
    help = "Print a sheet with the rows of a table or a logger's file at one of its tables."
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
        parser.add_argument("--worksheet", default="")
        parser.add_argument(
            "--only",
            default="",
            metavar="NAME",
            help=f"one sample of several; {EVERY_PART} for all",
        )
        parser.add_argument("--encoding", choices=list(ENCODINGS), default="")
        parser.add_argument("--decimal-mark", choices=list(DECIMAL_MARKS), default="")
        parser.add_argument("--date-order", choices=ORDERS)
        self._add_logger_arguments(parser.add_argument_group("a logger's record").add_argument)

    @staticmethod
    def _add_logger_arguments(add: Any) -> None:
        add("--start", default="", metavar="TIME", help="time zero; earlier rows are left out")
        add("--end", default="", metavar="TIME", help="later rows are left out")
        add("--level-is", choices=list(LEVELS), default="", help="what its levels are")
        add("--sensor-depth", default="", metavar="DEPTH", help="below the top of the casing")
        add("--dip", action="append", default=[], metavar="TIME=LEVEL", help="a tape reading")
        add("--dips", metavar="FILE", help="a table of tape readings")
        add("--dips-column", default="", metavar="COLUMN[:UNIT]")
        add("--barometer", metavar="FILE", help="its record is taken off an absolute pressure")
        add("--barometer-column", default="", metavar="COLUMN[:UNIT]", help="like B or pw03:ft")
        add(
            "--static-level",
            default="",
            metavar="DEPTH",
            help=f"drawdown is measured from it; '{AT_THE_START}' is the level at time zero. "
            "A slug's displacement is from the level 'before' it, or at the 'end'",
        )
        add("--clock-changed", choices=["yes", "no"], default="", help="if it jumps an hour")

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
        **options: Any,
    ) -> None:
        if header_row is not None:
            header_row = max(header_row, 0)
        try:
            typed = read_sheet_file(sheet)
            check_limits(typed)
            model = kind_of(typed).model
            fields, units = read_said_columns(column)
            more = {name: options.get(name, "") for name in ("only", "decimal_mark")}
            corrections = Corrections(worksheet, encoding, header_row, fields, units, start, **more)
            answers = _answers(options, file, start_on(typed, model, into), typed)
            grids = read_grids(read_file(file), encoding)
            table = read_rows(grids, model, into, corrections, date_order, answers)
            if table.problems:
                raise SheetRefused(table.problems)
            put_rows(typed, into, table.rows, table.conversion)
        except SheetRefused as refused:
            errors = [problem.as_json() for problem in refused.problems]
            self.stdout.write(json.dumps({"errors": errors}))
            self.stderr.write("\n".join(map(_with_its_flag, refused.problems)))
            sys.exit(2)
        for note in table.notes:
            self.stderr.write(note)
        self.stdout.write(json.dumps(typed))


def _answers(options: dict[str, Any], file: str, start_on_sheet: str, sheet: Json) -> Answers:
    def companion(name: str) -> Companion | None:
        if not (path := options.get(name)):
            return None
        return Companion.said(Path(path).name, read_file(path), options[f"{name}_column"])

    said = ("level_is", "sensor_depth", "static_level", "end", "clock_changed")
    return Answers(
        Path(file).name,
        dips=read_said_dips(options.get("dip", [])),
        dips_file=companion("dips"),
        barometer=companion("barometer"),
        start_on_sheet=start_on_sheet,
        casing_height=str(sheet.get("casing_height") or "0 m"),
        **{name: options.get(name, "") for name in said},
    )


def _with_its_flag(problem: Problem) -> str:
    is_about_a_column = problem.missing and problem.path.isupper()
    flag = f"--column {problem.path}=FIELD:UNIT" if is_about_a_column else _FLAGS.get(problem.path)
    return f"{problem.message} ({flag})" if flag else problem.message
