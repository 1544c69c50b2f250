"""From a file's grids to rows of typed values, with every problem that they have."""

import re
from collections.abc import Mapping, Sequence

from django.utils.translation import gettext as _

from ...language.script import isolated
from ...plots.collecting import collecting_afterwards
from ...sheets.documents import MOST_READINGS, too_many
from ...sheets.fields import Field
from ...sheets.parts import OneOf
from ...sheets.problems import Problem, refusal
from .body import holds_a_summary
from .grid import Grid, cell_at
from .headers import PARENT, Vocabulary
from .layout import Corrections, find_layout
from .loggers.answers import Answers
from .loggers.headings import as_logged
from .loggers.record import RecordReader
from .parents import parent_numbers
from .table import MOST_PROBLEMS, Table
from .typing_in import as_typed
from .values import Values

# Callers find all of these here, where they were released.
__all__ = ["MOST_PROBLEMS", "Table", "as_typed", "read_table"]


@collecting_afterwards()  # a logger's day is a million small objects
def read_table(
    grids: list[Grid],
    fields: Mapping[str, Field],
    corrections: Corrections | None = None,
    date_order: str | None = None,
    answers: Answers | None = None,
    parent: int | None = None,
    alternatives: Sequence[OneOf] = (),
) -> Table:
    """`parent` is the number of the well or stage to read, if the table holds several."""
    corrections = corrections or Corrections()
    _refuse_ags(grids[0])
    vocabulary = Vocabulary(
        fields if corrections.is_own_workbook else as_logged(fields), alternatives
    )
    layout = find_layout(grids, vocabulary, corrections)
    if len(layout.rows) > MOST_READINGS:
        raise too_many("file")
    table = Table(layout, vocabulary.fields, [{} for _row in layout.rows])
    table.start, table.keeps_dates = corrections.start.strip(), corrections.keeps_dates
    table.problems += layout.problems
    table.notes += layout.notes
    if any(problem.path == "file" for problem in layout.problems):
        return table
    if not layout.rows:
        table.problems.append(Problem("file", _("No rows were found under the headings.")))
        return table
    values = Values(table, corrections.decimal_mark, date_order)
    if vocabulary.is_record and not corrections.is_own_workbook:
        record = RecordReader(values, fields, answers or Answers())
        places = record.finish(_rows_of_parent(table, parent))
    else:
        for name in values.columns:
            if name in fields:
                values.read(name)
        places = _rows_of_parent(table, parent)
    if corrections.is_own_workbook:
        _exclude_unseen_rows(table)
    table.keep(places)
    table.problems.sort(key=_place_in_the_file)
    return table


def _refuse_ags(grid: Grid) -> None:
    first = next((row for row in grid.rows[:20] if any(row)), [""])
    if re.fullmatch(r"GROUP [A-Z]{4}|\*\*[A-Z]{4} ", f"{first[0]} {cell_at(first, 1)}"):
        raise refusal("file", _("This is an AGS file. Import it on the project's page."))


def _rows_of_parent(table: Table, parent: int | None) -> list[int]:
    if parent is None or not any(PARENT in row for row in table.rows):
        return list(range(len(table.rows)))
    numbers, names = parent_numbers(table.rows)
    wanted = parent if len(names) > 1 else numbers[0]
    places = [place for place, number in enumerate(numbers) if number == wanted]
    if not places:
        raise refusal("file", _("No rows were found under the headings."))
    words = {"noun": table.fields[PARENT].label, "name": isolated(names[wanted])}
    table.notes.append(_("Only the rows of “%(noun)s %(name)s” were read.") % words)
    return places


def _exclude_unseen_rows(table: Table) -> None:
    """A whole sheet comes with no notes, so these rows say for themselves why they do not count."""
    read = [column.index for column in table.layout.columns if column.field in table.fields]
    for (number, cells), row in zip(table.layout.rows, table.rows, strict=True):
        if number in table.layout.grid.hidden:
            row |= {"exclude": True, "reason": row.get("reason") or _("Hidden in the workbook")}
        elif any((number, index) in table.layout.grid.struck for index in read):
            row |= {
                "exclude": True,
                "reason": row.get("reason") or _("Struck through in the workbook"),
            }
        elif holds_a_summary(cells, read):
            row |= {"exclude": True, "reason": _("An average or a total in the workbook")}


def _place_in_the_file(problem: Problem) -> tuple[int, int, str]:
    """Questions about the whole file first, then its columns, then its cells row by row."""
    cell = re.fullmatch(r"([A-Z]{1,2})(\d*)", problem.path)
    return (int(cell[2] or 0), len(cell[1]), cell[1]) if cell else (0, 0, "")
