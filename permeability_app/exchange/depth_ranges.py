"""Depths written as "3.0 - 3.45" in one cell, which is how most schedules give them."""

import re

from .tables.grid import Grid
from .tables.layout import Layout

_NUMBER = r"\d+(?:[.,٫/]\d+)?"
_RANGE = re.compile(rf"\s*({_NUMBER})\s*(?:[-–—]|to|تا)\s*({_NUMBER})\s*([^\W\d]*)\s*")


def with_ranges_split(layout: Layout) -> Grid | None:
    """The grid with the bases in a new last column, or None if it has no such ranges."""
    columns = {column.field: column for column in layout.columns}
    if "depth" not in columns or "base" in columns or not layout.header_row:
        return None
    depth, width = columns["depth"], max(map(len, layout.grid.rows))
    rows = [[*row, *[""] * (width + 1 - len(row))] for row in layout.grid.rows]
    for row in rows[layout.header_row :]:
        if ends := _RANGE.fullmatch(row[depth.index]):
            row[depth.index], row[width] = (f"{end} {ends[3]}".strip() for end in ends.group(1, 2))
    if not any(row[width] for row in rows):
        return None
    headings = rows[layout.header_row - 1].copy()
    for row in rows:
        if row == headings:  # each printed page may repeat them
            row[width] = f"Base ({depth.unit})" if depth.unit else "Base"
    return layout.grid._replace(rows=rows)
