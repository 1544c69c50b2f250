"""How a table was understood, for the page on which that is corrected."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from ..exchange.tables.grid import Grid
from ..exchange.tables.headers import CLOCK, DATE, IGNORE, MILLISECONDS, REST, SUBJECT, Vocabulary
from ..exchange.tables.layout import Column
from ..exchange.tables.reading import Table
from ..exchange.text import ENCODINGS
from ..sheets.fields import Quantity
from ..sheets.problems import Problem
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
        "helpers": _helpers(table),
        "columns": [_column(table, column) for column in layout.columns],
        "lines": [
            (layout.rows[place][0], [_cell(table, place, column) for column in layout.columns])
            for place in places
        ],
    }


def problems_preview(
    problems: Sequence[Problem], beside: Collection[str] = ()
) -> dict[str, object]:
    """Faults, then questions. Those whose path is in `beside` stand by their own boxes instead."""
    general = [problem for problem in problems if problem.path not in beside]
    groups = [
        (asks, [problem for problem in general if problem.missing == asks])
        for asks in (False, True)
    ]
    said: dict[str, list[Problem]] = {}
    for problem in problems:
        if problem.path in beside:
            said.setdefault(problem.path, []).append(problem)
    return {
        "problems": problems,
        "problem_groups": [(asks, group) for asks, group in groups if group],
        "said": said,
    }


def _column(table: Table, column: Column) -> PreviewColumn:
    field = table.fields.get(column.field)
    units = field.dimension.by_name.values() if isinstance(field, Quantity) else ()
    return PreviewColumn(column, units)


def _helpers(table: Table) -> dict[str, str]:
    """What a column can be, other than a field."""
    vocabulary = Vocabulary(table.fields)
    offered = {
        DATE: ("time" in table.fields, _("The date of the time")),
        MILLISECONDS: (vocabulary.is_record, _("The milliseconds of the time")),
        REST: (vocabulary.is_of_readings, _("The seconds or minutes left over from the time")),
        CLOCK: (vocabulary.is_record, _("The clock, beside the time elapsed")),
        SUBJECT: (vocabulary.is_of_readings, _("The sample or the hole")),
        IGNORE: (True, _("Ignore")),
    }
    return {name: label for name, (applies, label) in offered.items() if applies}


def _cell(table: Table, place: int, column: Column) -> PreviewCell:
    cells = table.layout.rows[place][1]
    record = table.record
    is_converted = record and record.is_converted and record.name == column.field
    name = record.fills if record and is_converted else column.field
    read = table.rows[place].get(name) if place < len(table.rows) else None
    as_written = cells[column.index] if column.index < len(cells) else ""
    return PreviewCell(read if isinstance(read, str) else as_written, is_read=read is not None)
