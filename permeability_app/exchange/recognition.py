"""What a file that is imported into a project holds: AGS, or which kind of table."""

from dataclasses import replace

from django.utils.translation import gettext as _

from ..sheets.fields import Quantity
from ..sheets.parts import Rows, fields_of, row_model
from ..sheets.problems import SheetRefused, refusal
from ..sheets.registry import TESTS
from .records_in import COLUMNS, TEST_COLUMNS
from .tables.grid import Grid
from .tables.headers import Vocabulary
from .tables.layout import Corrections, find_layout
from .tables.loggers.headings import as_logged
from .tables.targets import columns_at

ROWS_LOOKED_AT = 300


def kind_of_table(grids: list[Grid], corrections: Corrections) -> str:
    """Return the key of `COLUMNS` that its headings fit best, or nothing if they fit none."""
    starts = _starts_of(grids)
    # Naming a column in the preview must not turn the table into another kind.
    named = _fields_named(starts, replace(corrections, fields={}, units={}))
    return _best_fit(named) or _best_fit(_fields_named(starts, corrections))


def refuse_readings(grids: list[Grid]) -> None:
    """A logger's record or a table of trials belongs on a test's sheet."""
    starts = _starts_of(grids)
    for kind in TESTS.values():
        for name, field in fields_of(kind.model).items():
            if not isinstance(field, Rows):
                continue
            inner = "readings" in fields_of(row_model(kind.model, name))
            fields = as_logged(columns_at(kind.model, f"{name}.0.readings" if inner else name))
            layout = find_layout(starts, Vocabulary(fields), Corrections())
            measured = [fields.get(column.field) for column in layout.columns]
            if (
                layout.column_of("time")
                and sum(isinstance(found, Quantity) for found in measured) > 1
            ):
                message = _(
                    "This file holds the readings of a test. Open that test, and press “Import a "
                    "table” under its readings."
                )
                raise refusal("file", message)


def unrecognised() -> SheetRefused:
    message = _(
        "Tarava could not tell what this file holds. It reads AGS files, and tables that have "
        "a column headed Borehole. If it is such a table, say what it holds."
    )
    return refusal("what", message)


def _starts_of(grids: list[Grid]) -> list[Grid]:
    return [grid._replace(rows=grid.rows[:ROWS_LOOKED_AT]) for grid in grids]


def _fields_named(grids: list[Grid], corrections: Corrections) -> dict[str, set[str]]:
    named = {}
    for what, fields in COLUMNS.items():
        layout = find_layout(grids, Vocabulary(fields), corrections)
        named[what] = {column.field for column in layout.columns} & set(fields)
    return named


def _best_fit(named: dict[str, set[str]]) -> str:
    schedule, samples, boreholes = named["schedule"], named["samples"], named["boreholes"]
    if schedule & TEST_COLUMNS and schedule & {"borehole", "name"}:
        return "schedule"
    # "No." beside a borehole's name may count the rows, so the other columns decide.
    names_both = {"borehole", "name"} <= samples
    if "name" in boreholes and len(boreholes) + 0.5 > len(samples) + names_both:
        is_bare_number = "borehole" not in samples and len(boreholes) == 1
        return "" if is_bare_number else "boreholes"
    return "samples" if samples & {"borehole", "name"} and len(samples) > 1 else ""
