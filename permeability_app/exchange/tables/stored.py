"""What every kind of workbook shares: its stored values as text, and its worksheets as grids.

Formats matter: 45 % is not 0.45, and 1:30 is not 0.0625.
"""

import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from django.utils.translation import gettext as _

from ...language.script import figure
from ...sheets.documents import too_many
from ...sheets.problems import SheetRefused, refusal
from .grid import MOST_COLUMNS, MOST_ROWS, Calculated, Exact, Grid, Summary, cell_at, column_letter

MOST_UNPACKED = 200 * 1024 * 1024
LAST_ROW = 11 * MOST_ROWS  # more than Excel itself has
_EXCELS_DAY_ZERO = datetime(1899, 12, 31)
_OVER_A_RANGE = re.compile(
    r"\b(?:AVERAGE|GEOMEAN|MEDIAN|MIN|MAX|SUM|SUBTOTAL|STDEV|COUNT)[A-Z.]{0,4}\((?:\d+[,;])?"
    r"([A-Z]{1,3})(\d{1,7}):\1(\d{1,7})"
)


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        yield
    except SheetRefused:
        raise
    except Exception:  # a damaged file can fail in any of the libraries' ways
        message = _("This workbook is damaged. Open it in a spreadsheet, and save it again.")
        raise refusal("file", message) from None


def check_unpacked_size(archive: zipfile.ZipFile) -> None:
    if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED:
        message = _("Unpacked, this is over the limit of %(size)s.")
        raise refusal("file", message % {"size": figure("200 MB")})


class Worksheet:
    """Collects a grid's rows, which a workbook gives by number."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.rows: list[list[str]] = []
        self.hidden: set[int] = set()
        self.merged: set[tuple[int, int]] = set()
        self.struck: set[tuple[int, int]] = set()
        self.hidden_columns: set[int] = set()

    def put(self, number: int, cells: list[str], is_hidden: bool = False) -> None:
        if not any(cells):
            return
        if not len(self.rows) < number <= LAST_ROW:
            raise too_many("file") if number > LAST_ROW else ValueError("Rows are out of order.")
        self.rows += [[]] * (number - 1 - len(self.rows))
        self.rows.append(cells[:MOST_COLUMNS])
        if is_hidden:
            self.hidden.add(number)

    def merge(self, top: int, bottom: int, index: int) -> None:
        """A merged value stands in each row that it spans, unless that row has nothing else."""
        if index >= MOST_COLUMNS or not 0 < top < len(self.rows):
            return
        if not (value := cell_at(self.rows[top - 1], index)):
            return
        for number in range(top + 1, min(bottom, len(self.rows)) + 1):
            if (number, index) in self.merged:
                raise ValueError("Merged cells overlap.")
            if row := self.rows[number - 1]:
                padding = [""] * (index - len(row))
                self.rows[number - 1] = [*row[:index], *padding, value, *row[index + 1 :]]
                self.merged.add((number, index))


def as_grids(worksheets: Iterable[Worksheet], hidden_names: Sequence[str]) -> list[Grid]:
    grids, rows = [], 0
    for sheet in worksheets:
        if (rows := rows + len(sheet.rows)) > 3 * LAST_ROW:
            raise too_many("file")
        grids.append(
            Grid(
                sheet.name,
                sheet.rows,
                hidden=frozenset(sheet.hidden),
                merged=frozenset(sheet.merged),
                struck=frozenset(sheet.struck),
                hidden_columns=frozenset(sheet.hidden_columns),
                hidden_worksheets=tuple(hidden_names),
            )
        )
    return grids or [Grid("", [])]


def as_calculated(text: str, formula: str, number: int, index: int) -> str:
    """A formula's value, marked so that a row of averages can be told from a reading."""
    over = _OVER_A_RANGE.search(re.sub(r"[$\[\]]|(?<=[\[:])\.", "", formula.upper()))
    if over and over[1] == column_letter(index) and int(over[2]) < int(over[3]) < number:
        return Summary(text)
    return Calculated(text) if isinstance(text, Exact) else text


@lru_cache(256)
def _codes_in(layout: str) -> str:
    """A number format without its literal text, colours and locale."""
    return re.sub(r'"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]', "", layout.lower())


def as_shown(value: object, layout: str) -> str:
    if value is None:
        return ""
    if isinstance(value, str | bool):
        return str(value)
    layout = _codes_in(layout)
    if isinstance(value, int | float):
        return _number(value, layout)
    if isinstance(value, time):
        value = datetime.combine(_EXCELS_DAY_ZERO, value)
    if isinstance(value, datetime) and value < datetime(1900, 3, 1):
        value -= _EXCELS_DAY_ZERO
    if isinstance(value, timedelta):
        return _duration(value, layout)
    if isinstance(value, datetime) and ("h" in layout or value.time() != time()):
        return str(value)
    return value.strftime("%Y-%m-%d") if isinstance(value, date) else str(value)


def _number(value: float, layout: str) -> str:
    if "%" in layout:
        return Exact(f"{value * 100:.13g} %")
    if zeros := re.fullmatch(r"0\.(0+)", layout):
        padded = f"{value:.{len(zeros[1])}f}"
        if float(padded) == value:
            return Exact(padded)  # 0.50 says more than 0.5
    return Exact(f"{value:.15g}")


def _duration(value: timedelta, layout: str) -> str:
    """Excel stores a typed 1:30 as an hour and a half. As 1:30 again, its column's unit decides.

    One that the cell shows whole, as minutes and seconds, is certain.
    """
    minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
    text = f"{int(minutes // 60)}:{int(minutes % 60):02}"
    if not seconds and "s" not in layout and "am/pm" not in layout:
        return text
    text = f"{text}:{seconds:06.3f}".removesuffix(".000")
    is_certain = "h" not in layout and (minutes < 60 or "[m" in layout)
    return Exact(text) if is_certain else text
