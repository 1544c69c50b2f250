"""Where a table lies in a grid, and what each of its columns holds."""

import re
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from ...language.letters import fold
from ...sheets.problems import refusal
from ...sheets.typed.numbers import PADDING
from . import doubts, times
from .grid import Grid
from .headers import DATE, IGNORE, Meaning, Vocabulary, unit_in

LONGEST_PREAMBLE = 200  # loggers describe themselves at length


@dataclass(frozen=True)
class Corrections:
    """What a person said, where the file was not understood as they meant it."""

    worksheet: str = ""
    encoding: str = ""
    header_row: int | None = None  # counted from 1; 0 if there is none
    fields: dict[int, str] = field(default_factory=dict)  # by column, from 0
    units: dict[int, str] = field(default_factory=dict)
    start: str = ""  # the moment of time zero in a logger's record
    keeps_dates: bool = False  # even those of a short record, which would become seconds


def read_said_columns(said: list[str]) -> tuple[dict[int, str], dict[int, str]]:
    """Fields and units by column, from words like `B=volume:mL`."""
    fields, units = {}, {}
    for each in said:
        if not (parts := re.fullmatch(r"([A-Za-z]{1,2})=([^:]+)(?::(.+))?", each)):
            raise refusal("columns", _("Write each column like B=volume:mL."))
        letters = enumerate(parts[1].upper()[::-1])
        index = sum(26**place * (ord(letter) - 64) for place, letter in letters) - 1
        fields[index] = parts[2]
        if parts[3]:
            units[index] = parts[3]
    return fields, units


@dataclass
class Column:
    index: int
    heading: str
    field: str
    unit: str
    is_passed_over: bool = False  # ignored without anyone having said so
    doubt: str = ""

    @property
    def letter(self) -> str:
        first, second = divmod(self.index, 26)
        return (chr(64 + first) if first else "") + chr(65 + second)


@dataclass
class Layout:
    grid: Grid
    header_row: int
    columns: list[Column]
    rows: list[tuple[int, list[str]]]  # those with data, each with its number from 1
    summaries: list[int]  # the numbers of rows such as "Average", which are not among them


def is_empty(cell: str) -> bool:
    return not cell.strip(PADDING)


def find_layout(grids: list[Grid], vocabulary: Vocabulary, corrections: Corrections) -> Layout:
    named = [grid for grid in grids if fold(grid.name) == fold(corrections.worksheet)]
    (_score, header_row), grid = max(
        ((_best_header(grid, vocabulary), grid) for grid in named or grids),
        key=lambda each: each[0][0],
    )
    if corrections.header_row is not None:
        header_row = min(corrections.header_row, len(grid.rows))
    headings = grid.rows[header_row - 1] if header_row else []
    rows = [
        (number, row)
        for number, row in enumerate(grid.rows[header_row:], header_row + 1)
        if not is_empty("".join(row)) and row != headings  # each printed page may repeat them
    ]
    units = rows.pop(0)[1] if rows and _is_row_of_units(rows[0][1]) else []
    columns = []
    for index in sorted(
        {i for _number, row in rows for i, cell in enumerate(row) if cell and not is_empty(cell)}
    ):
        heading, below = (each[index] if index < len(each) else "" for each in (headings, units))
        meant = (
            vocabulary.meaning(heading, below) if not is_empty(heading) else _unheaded(rows, index)
        )
        name = corrections.fields.get(index, meant.field)
        unit = corrections.units.get(
            index, meant.unit if name == meant.field else vocabulary.unit_for(name, heading, below)
        )
        columns.append(Column(index, heading.strip(), name, unit))
    unfilled = set(vocabulary.fields) - {column.field for column in columns}
    for column in columns:
        cells = [row[column.index] for _number, row in rows[:50] if column.index < len(row)]
        is_guessed_date = column.field == DATE and column.index not in corrections.fields
        if is_guessed_date and "time" in unfilled and any(map(times.is_moment, cells[:2])):
            column.field = "time"  # it is headed "Date", but has the times of day too
        if (
            column.heading
            and not column.field
            and not vocabulary.could_be(column.heading, cells, unfilled)
        ):
            column.field, column.is_passed_over = IGNORE, True
        elif column.index not in corrections.fields:
            column.doubt = doubts.running_total(
                vocabulary.fields, column.field, column.heading, cells
            )
            column.field = "" if column.doubt else column.field
    labels = [column.index for column in columns if column.field == IGNORE][:1]
    summaries = {
        number for number, row in rows for i in labels if doubts.is_summary("".join(row[i : i + 1]))
    }
    return Layout(
        grid,
        header_row,
        columns,
        [each for each in rows if each[0] not in summaries],
        sorted(summaries),
    )


def _best_header(grid: Grid, vocabulary: Vocabulary) -> tuple[tuple[int, bool], int]:
    """The row that names the most fields, with a score by which to compare worksheets."""
    best, best_number = 0, 0
    for number, row in enumerate(grid.rows[:LONGEST_PREAMBLE], 1):
        words = (cell for cell in row if cell and not cell[0].isdigit())
        named = {vocabulary.meaning(cell).field for cell in words} & set(vocabulary.fields)
        if len(named) > best:
            best, best_number = len(named), number
    has_rows = any(any(row) for row in grid.rows[best_number:])
    return (best, has_rows), best_number


def _is_row_of_units(row: list[str]) -> bool:
    cells = [cell.strip() for cell in row if not is_empty(cell)]
    return any(map(unit_in, cells)) and all(
        unit_in(cell) or re.fullmatch(r"[-–#]|[(\[].*|[hms:]+", cell) for cell in cells
    )


def _unheaded(rows: list[tuple[int, list[str]]], index: int) -> Meaning:
    """Only a first column that counts the rows can be passed over without asking."""
    counts = [row[0].strip() for _number, row in rows] if index == 0 and len(rows[0][1]) > 2 else []
    is_counter = counts and counts in (
        [str(n + start) for n in range(len(rows))] for start in (0, 1)
    )
    return Meaning(IGNORE if is_counter else "")
