"""An OpenDocument spreadsheet, as LibreOffice saves it, as grids."""

import io
import re
import zipfile
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from odfdo import Document

from ...sheets.documents import too_many
from .grid import MOST_COLUMNS, MOST_ROWS, Grid, Uncalculated
from .stored import (
    Worksheet,
    as_calculated,
    as_grids,
    as_shown,
    check_unpacked_size,
    refusing_damage,
)

_HIDDEN = ("collapse", "filter")
_HIDING_STYLES = "//style:style[style:table-properties/@table:display='false']"
_STRIKING_STYLES = "//style:style[style:text-properties/@style:text-line-through-style!='none']"
_TIME = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")


def read_workbook(data: bytes) -> list[Grid]:
    with refusing_damage():
        _check_size(data)
        document: Any = Document(io.BytesIO(data))
        hiding = {style.name for style in document.content.get_elements(_HIDING_STYLES)}
        striking = {style.name for style in document.content.get_elements(_STRIKING_STYLES)}
        tables = document.body.get_elements("table:table")
        return as_grids(
            (_worksheet(table, striking) for table in tables if table.style not in hiding),
            [table.name for table in tables if table.style in hiding],
        )


def _check_size(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_unpacked_size(archive)
        content = archive.read("content.xml")
    if any(
        table.count(b"</table:table-row>") > MOST_ROWS for table in content.split(b"</table:table>")
    ):
        raise too_many("file")


def _count(element: Any, attribute: str) -> int:
    return max(1, int(element.get_attribute_string(f"table:number-{attribute}") or 1))


def _worksheet(table: Any, striking: set[str]) -> Worksheet:
    sheet, number, filled = Worksheet(table.name or ""), 1, 0
    spans: list[tuple[int, int, int]] = []
    column_styles = _read_columns(table, sheet)
    # The library's own way through a table would write out a million repeated empty rows.
    for row in table.get_elements("descendant::table:table-row"):
        (cells, styles), repeats = _row(row, number, spans), _count(row, "rows-repeated")
        struck = [i for i, style in styles.items() if (style or column_styles.get(i)) in striking]
        if any(cells):
            if (filled := filled + repeats) > MOST_ROWS:
                raise too_many("file")
            is_hidden = row.get_attribute_string("table:visibility") in _HIDDEN
            for repeat in range(repeats):
                sheet.put(number + repeat, cells, is_hidden)
                sheet.struck |= {(number + repeat, index) for index in struck}
        number += repeats
    for span in spans:
        sheet.merge(*span)
    return sheet


def _read_columns(table: Any, sheet: Worksheet) -> dict[int, str]:
    """Notes the hidden ones, and returns the style that each gives its cells."""
    styles: dict[int, str] = {}
    for column in table.get_elements("descendant::table:table-column")[:MOST_COLUMNS]:
        places = range(
            len(styles), min(len(styles) + _count(column, "columns-repeated"), MOST_COLUMNS)
        )
        styles |= dict.fromkeys(
            places, column.get_attribute_string("table:default-cell-style-name")
        )
        if column.get_attribute_string("table:visibility") in _HIDDEN:
            sheet.hidden_columns |= set(places)
    return styles


def _row(
    row: Any, number: int, spans: list[tuple[int, int, int]]
) -> tuple[list[str], dict[int, str]]:
    """Its cells, and the style of each that holds something."""
    cells: list[str] = []
    styles: dict[int, str] = {}
    index = 0
    for cell in row.children:
        repeats = _count(cell, "columns-repeated")
        if cell.tag == "table:table-cell" and (text := _text(cell, number, index)):
            cells += [""] * (index - len(cells)) + [text] * min(repeats, MOST_COLUMNS)
            styles |= dict.fromkeys(
                range(index, len(cells)), cell.get_attribute_string("table:style-name")
            )
            if (height := _count(cell, "rows-spanned")) > 1:
                spans.append((number, number + height - 1, index))
        if (index := index + repeats) >= MOST_COLUMNS:
            break
    return cells, styles


def _text(cell: Any, number: int, index: int) -> str:
    kind = cell.get_attribute_string("office:value-type")
    formula = cell.get_attribute_string("table:formula")
    paragraphs = [child.inner_text for child in cell.children if child.tag == "text:p"]
    shown = "\n".join(paragraphs)
    if formula and not kind and not paragraphs:
        return Uncalculated(formula.removeprefix("of:"))
    if kind in (None, "string"):
        return shown
    value = _value(cell, kind)
    text = as_shown(value, "%" if kind == "percentage" else _layout(value, shown))
    return as_calculated(text, formula, number, index) if formula else text


def _value(cell: Any, kind: str) -> object:
    # The library misreads a time that has a fraction of a second.
    if kind == "time" and (parts := _TIME.fullmatch(cell.get_attribute("office:time-value"))):
        return timedelta(hours=int(parts[1]), minutes=int(parts[2]), seconds=float(parts[3]))
    value = cell.value
    return float(value) if isinstance(value, Decimal) else value


def _layout(value: object, shown: str) -> str:
    """Excel's code for a cell's format, from the text that the cell shows."""
    if isinstance(value, datetime):
        return "h" if ":" in shown else ""
    if not isinstance(value, timedelta):
        places = re.fullmatch(r"-?\d+[.,٫](\d+)", shown)
        return "0." + "0" * len(places[1]) if places else ""
    if not (parts := re.fullmatch(r"(\d+):(\d\d)([.,]\d+)?", shown)):
        return "h:mm:ss"
    minutes, counted = value.total_seconds() / 60, int(parts[1]) * 60 + int(parts[2])
    if abs(counted - 60 * minutes) <= 1:
        return "[mm]:ss"
    return "h:mm" if abs(counted - minutes % 1440) <= 1 or counted == int(minutes) else "mm:ss"
