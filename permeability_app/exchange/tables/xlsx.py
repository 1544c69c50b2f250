"""An XLSX workbook as grids."""

import io
import re
import warnings
import zipfile
from typing import Any

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from ...sheets.documents import MOST_READINGS, too_many
from .grid import MOST_COLUMNS, MOST_ROWS, Calculated, Grid, Uncalculated
from .stored import (
    Worksheet,
    as_calculated,
    as_grids,
    as_shown,
    check_unpacked_size,
    refusing_damage,
)

_TRUE = ("1", "true")


class _Parser(WorkSheetParser):
    """openpyxl's public modes give values or formulas, and merges only with every cell in memory.

    Its parser sees them all in one pass.
    """

    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        formula = element.find(FORMULA_TAG)
        # A formula that gave empty text has no value either, but its type says so.
        if formula is not None and element.get("t") != "str":
            cell["formula"] = formula.text or ""
        return cell


def read_workbook(data: bytes) -> list[Grid]:
    with refusing_damage(), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are not read
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_size(archive)
            awaits_calculation = re.search(
                rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")
            )
        workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        shown = [sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible"]
        return as_grids(
            (_worksheet(sheet, bool(awaits_calculation)) for sheet in shown),
            [sheet.title for sheet in workbook.worksheets if sheet not in shown],
        )


def _check_size(archive: zipfile.ZipFile) -> None:
    """Before parsing, which for a hundred thousand rows takes seconds."""
    check_unpacked_size(archive)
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


def _worksheet(stored: Any, awaits_calculation: bool) -> Worksheet:
    sheet, workbook = Worksheet(stored.title), stored.parent
    styles = enumerate(workbook._cell_styles)
    struck_styles = {place for place, style in styles if workbook._fonts[style.fontId].strike}
    with stored._get_source() as source:
        parser: Any = _Parser(
            source,
            stored._shared_strings,
            data_only=True,
            epoch=workbook.epoch,
            date_formats=workbook._date_formats,
            timedelta_formats=workbook._timedelta_formats,
        )
        for number, cells in parser.parse():
            look = parser.row_dimensions.pop(str(number), {})
            sheet.put(number, _row(stored, cells), look.get("hidden") in _TRUE)
            sheet.struck |= {
                (number, cell["column"] - 1)
                for cell in cells
                if cell["style_id"] in struck_styles and cell["value"] is not None
            }
    for look in parser.column_dimensions.values():
        if look.get("hidden") in _TRUE:
            sheet.hidden_columns |= set(
                range(int(look["min"]) - 1, min(int(look["max"]), MOST_COLUMNS))
            )
    if awaits_calculation:
        _disown_placeholders(sheet.rows)
    for span in parser.merged_cells.mergeCell if parser.merged_cells else ():
        sheet.merge(span.min_row, span.max_row, span.min_col - 1)
    return sheet


def _row(stored: Any, cells: list[dict[str, Any]]) -> list[str]:
    row: list[str] = []
    for cell in cells:
        formula, index = cell.pop("formula", None), cell["column"] - 1
        if index >= MOST_COLUMNS or (cell["value"] is None and formula is None):
            continue
        layout = ReadOnlyCell(stored, **cell).number_format if cell["style_id"] else ""
        text = as_shown(cell["value"], layout or "")
        if formula is not None:
            text = as_calculated(text, formula, cell["row"], index) or Uncalculated(f"={formula}")
        row += [""] * (index + 1 - len(row))
        row[index] = text
    return row


def _disown_placeholders(rows: list[list[str]]) -> None:
    """Some programs store 0 for every formula, and leave the spreadsheet to calculate them."""
    if any(isinstance(cell, Calculated) and cell.strip("0.:") for row in rows for cell in row):
        return
    for row in rows:
        row[:] = [Uncalculated("=") if isinstance(cell, Calculated) else cell for cell in row]
