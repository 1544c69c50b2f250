"""A workbook of Excel 97 to 2003 as grids. It keeps the values of formulas, but not their text."""

import io
from datetime import timedelta
from typing import Any

import olefile
import xlrd
from django.utils.translation import gettext as _

from ...sheets.problems import refusal
from .grid import Grid
from .stored import Worksheet, as_grids, as_shown, refusing_damage

_FIRST_DATE = 61  # days; a smaller number in a format of dates is a length of time


def read_workbook(data: bytes) -> list[Grid]:
    with refusing_damage():
        try:
            book = xlrd.open_workbook(
                file_contents=_workbook_stream(data),
                formatting_info=True,
                ragged_rows=True,  # or one wide merge would be filled with cells
                logfile=io.StringIO(),
            )
        except xlrd.XLRDError as error:
            raise _protected() if "encrypted" in str(error) else error from None
        return as_grids(
            (_worksheet(book, sheet) for sheet in book.sheets() if not sheet.visibility),
            [sheet.name for sheet in book.sheets() if sheet.visibility],
        )


def _protected() -> Exception:
    return refusal("file", _("This workbook has a password. Save a copy without one."))


def _workbook_stream(data: bytes) -> bytes:
    """xlrd can open the container too, but follows a damaged one's links for ever."""
    with olefile.OleFileIO(io.BytesIO(data)) as container:
        if container.exists("EncryptedPackage"):
            raise _protected()
        for name in ("Workbook", "Book"):
            if container.exists(name):
                small_parts = container.num_mini_fat_sectors * container.sectorsize
                if max(container.get_size(name), container.root.size, small_parts) > len(data):
                    raise ValueError("A part claims to be larger than the whole.")
                return container.openstream(name).read()
    raise refusal("file", _("This is a document, not a workbook. Copy its table into a workbook."))


def _worksheet(book: Any, stored: Any) -> Worksheet:
    sheet = Worksheet(stored.name)
    for place in range(stored.nrows):
        look = stored.rowinfo_map.get(place)
        cells = [_text(book, cell) for cell in stored.row(place)]
        sheet.put(place + 1, cells, bool(look and look.hidden))
        sheet.struck |= {
            (place + 1, index)
            for index, cell in enumerate(stored.row(place))
            if cells[index] and book.font_list[book.xf_list[cell.xf_index].font_index].struck_out
        }
    sheet.hidden_columns = {index for index, look in stored.colinfo_map.items() if look.hidden}
    for top, below, left, _right in stored.merged_cells:
        sheet.merge(top + 1, below, left)
    return sheet


def _text(book: Any, cell: Any) -> str:
    value = cell.value
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[value]
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(value))
    if isinstance(value, str):
        return value
    if cell.ctype == xlrd.XL_CELL_DATE:
        is_length = value < _FIRST_DATE
        value = timedelta(value) if is_length else xlrd.xldate_as_datetime(value, book.datemode)
    layout = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    return as_shown(value, (layout and layout.format_str) or "")
