"""An XLSX workbook's cells as text. Formats matter: 45 % is not 0.45, and 1:30 is not 0.0625."""

import io
import re
import warnings
import zipfile
from datetime import datetime, time, timedelta
from typing import Any

import openpyxl
from django.utils.translation import gettext as _
from openpyxl.cell.read_only import EmptyCell, ReadOnlyCell

from ...language.script import figure
from ...sheets.documents import MOST_READINGS, too_many
from ...sheets.problems import SheetRefused, refusal
from .grid import MOST_COLUMNS, MOST_ROWS, Exact, Grid

MOST_UNPACKED = 200 * 1024 * 1024
_EXCELS_DAY_ZERO = datetime(1899, 12, 31)


def read_workbook(data: bytes) -> list[Grid]:
    try:
        _check_size(data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            grids = [
                _grid(sheet) for sheet in workbook.worksheets if sheet.sheet_state == "visible"
            ]
    except SheetRefused:
        raise
    except Exception:  # a damaged archive can fail in any of the parsers' ways
        raise refusal("file", _("This workbook is damaged, or is not XLSX.")) from None
    return grids or [Grid("", [])]


def _check_size(data: bytes) -> None:
    """Before parsing, which for a hundred thousand rows takes seconds."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED:
            message = _("Unpacked, this is over the limit of %(size)s.")
            raise refusal("file", message % {"size": figure("200 MB")})
        for name in archive.namelist():
            if "/worksheets/" not in name:
                continue
            with archive.open(name) as part:
                block = part.read(1 << 22)
                rows = -_rows_above_numbers(block)
                while block:
                    rows += block.count(b"</v></c></row>") + block.count(b"</is></c></row>")
                    if rows > MOST_READINGS:
                        raise too_many("file")
                    block = part.read(1 << 22)


def _rows_above_numbers(start: bytes) -> int:
    """At most this many rows are titles and headings: those down to the last of text alone."""
    rows = start.split(b"</row>", MOST_ROWS - MOST_READINGS)[:-1]
    of_text = (
        number
        for number, row in enumerate(rows, 1)
        if row.count(b"<v>") <= row.count(b't="s"') + row.count(b't="str"')
    )
    return max(of_text, default=0)


def _grid(worksheet: Any) -> Grid:
    worksheet.reset_dimensions()  # some programs write wrong ones, which would cut the table short
    rows: list[list[str]] = []
    for cells in worksheet.iter_rows():
        if len(rows) > 11 * MOST_ROWS:  # more than Excel itself has
            raise too_many("file")
        rows.append([_as_shown(cell) for cell in cells[:MOST_COLUMNS]])
    return Grid(worksheet.title, rows)


def _as_shown(cell: ReadOnlyCell | EmptyCell) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str | bool):
        return str(value)
    layout = re.sub(r'"[^"]*"|\\.', "", cell.number_format or "").lower()
    if isinstance(value, int | float):
        if "%" in layout:
            return Exact(f"{value * 100:.13g} %")
        text = f"{value:.15g}"
        if (zeros := re.fullmatch(r"0\.(0+)", layout)) and float(
            padded := f"{value:.{len(zeros[1])}f}"
        ) == value:
            text = padded  # 0.50 says more than 0.5
        return Exact(text)
    if isinstance(value, time):
        value = datetime.combine(_EXCELS_DAY_ZERO, value)
    if isinstance(value, datetime) and value < datetime(1900, 3, 1):
        value -= _EXCELS_DAY_ZERO
    if isinstance(value, timedelta):
        return _duration(value, shows_seconds="s" in layout or "am/pm" in layout)
    if isinstance(value, datetime) and "h" not in layout and value.time() == time():
        return value.date().isoformat()
    return str(value)


def _duration(value: timedelta, shows_seconds: bool) -> str:
    """Excel stores a typed 1:30 as an hour and a half. As 1:30 again, its column's unit decides."""
    minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
    text = f"{int(minutes // 60)}:{int(minutes % 60):02}"
    return f"{text}:{seconds:06.3f}".removesuffix(".000") if shows_seconds or seconds else text
