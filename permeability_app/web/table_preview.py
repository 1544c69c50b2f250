"""How a table was understood, for the page on which that is corrected."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..exchange.tables.grid import Grid
from ..exchange.tables.layout import Column
from ..exchange.tables.reading import Table
from ..exchange.text import ENCODINGS
from ..sheets.fields import Quantity
from ..sheets.typed.units import Unit

ROWS_SHOWN = 6


class PreviewColumn(NamedTuple):
    column: Column
    units: Iterable[Unit]  # those that its menu offers


class PreviewCell(NamedTuple):
    text: str
    is_read: bool


def table_preview(table: Table, grids: Sequence[Grid]) -> dict[str, object]:
    layout = table.layout
    places = list(range(len(layout.rows)))
    places = places[: ROWS_SHOWN - 1] + places[ROWS_SHOWN - 1 :][-1:]  # the last shows the extent
    return {
        "table": table,
        "worksheets": [grid.name for grid in grids] if len(grids) > 1 else [],
        "encodings": ENCODINGS,
        "columns": [_column(table, column) for column in layout.columns],
        "lines": [
            (layout.rows[place][0], [_cell(table, place, column) for column in layout.columns])
            for place in places
        ],
    }


def _column(table: Table, column: Column) -> PreviewColumn:
    field = table.fields.get(column.field)
    units = field.dimension.by_name.values() if isinstance(field, Quantity) else ()
    return PreviewColumn(column, units)


def _cell(table: Table, place: int, column: Column) -> PreviewCell:
    cells = table.layout.rows[place][1]
    read = table.rows[place].get(column.field) if place < len(table.rows) else None
    as_written = cells[column.index] if column.index < len(cells) else ""
    return PreviewCell(read if isinstance(read, str) else as_written, is_read=read is not None)
