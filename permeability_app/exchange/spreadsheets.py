"""Writing XLSX and CSV. Numbers are numbers, and text is never a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any, NamedTuple

from ..language.script import is_persian
from ..language.xml_text import xml_safe

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_ISOLATES = re.compile("[\u2066-\u2069]")


class Formatted(NamedTuple):
    value: float
    layout: str


class Worksheet(NamedTuple):
    title: str
    rows: Iterable[Sequence[Any]]  # the first is the headings
    widths: Sequence[int] = ()


def xlsx_bytes(worksheets: Iterable[Worksheet]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook, bold = Workbook(write_only=True), Font(bold=True)
    for title, rows, widths in worksheets:
        worksheet = workbook.create_sheet(re.sub(r"[\\/*?:\[\]]", " ", _plain(title))[:31])
        worksheet.sheet_view.rightToLeft = is_persian()
        worksheet.freeze_panes = "A2"
        for number, row in enumerate(rows):
            if number == 0:
                for index, width in enumerate(
                    widths or [max(14, len(heading) + 2) for heading in row], 1
                ):
                    worksheet.column_dimensions[get_column_letter(index)].width = width
            cells = []
            for value in row:
                plain = value.value if isinstance(value, Formatted) else value
                cell = WriteOnlyCell(worksheet, _plain(plain) if isinstance(plain, str) else plain)
                if isinstance(value, Formatted):
                    cell.number_format = value.layout
                elif isinstance(value, str):
                    cell.data_type = "s"  # openpyxl would take "=1+1" for a formula
                if number == 0:
                    cell.font = bold
                cells.append(cell)
            worksheet.append(cells)
    buffer = io.BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    """Write the rows as CSV with a byte-order mark, without which Excel garbles Persian."""
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _plain(text: str) -> str:
    return _ISOLATES.sub("", xml_safe(text))


def _csv_cell(value: object) -> object:
    if isinstance(value, Formatted):
        return value.value
    if isinstance(value, date):
        return value.isoformat()
    if not isinstance(value, str):
        return value
    text = _plain(value)
    # CSV cannot mark a cell as text. The apostrophe keeps a spreadsheet from running it.
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
