"""Where a table lies in a file, and which of its rows and columns are read."""

from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from ...language.letters import fold
from ...language.script import isolated, listed
from ...sheets.documents import too_many
from ...sheets.fields import Bounded
from ...sheets.problems import Problem
from . import tiers
from .body import MOST_NAMED, Body, rows_in_words
from .column import Column
from .columns import by_headings, settle, take_units_from_above
from .corrections import EVERY_PART, Corrections, read_said_columns
from .grid import MOST_COLUMNS, MOST_ROWS, Grid, is_empty
from .headers import IGNORE, PARENT, SUBJECT, Vocabulary

# Callers find all of these here, where they were released.
__all__ = ["Column", "Corrections", "Layout", "find_layout", "is_empty", "read_said_columns"]

MOST_PARTS = 200


@dataclass
class Layout:
    grid: Grid
    header_row: int
    columns: list[Column]
    rows: list[tuple[int, list[str]]]  # those with data, each with its number from 1
    summaries: list[int]  # the numbers of rows such as "Average", which are not among them
    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    parts: list[str] = field(default_factory=list)  # the samples that it holds, if several

    @property
    def rows_above(self) -> list[list[str]]:
        return self.grid.rows[: max(self.header_row - 1, 0)]

    def column_of(self, name: str) -> Column | None:
        return next((column for column in self.columns if column.field == name), None)


def find_layout(grids: list[Grid], vocabulary: Vocabulary, corrections: Corrections) -> Layout:
    layout = _in_a_worksheet(grids, vocabulary, corrections.worksheet)
    is_said = corrections.header_row is not None
    number = (
        min(corrections.header_row or 0, len(layout.grid.rows)) if is_said else layout.header_row
    )
    headings = tiers.headings_at(layout.grid, number, vocabulary, is_said)
    layout.header_row = headings.number
    body = Body(layout.grid, headings)
    if len(body.rows) > MOST_ROWS:
        raise too_many("file")
    width = min(max((len(row) for _number, row in body.rows), default=0), MOST_COLUMNS)
    columns = by_headings(headings, width, vocabulary, corrections)
    _drop_other_rows(body, columns, vocabulary, corrections)
    layout.columns = [
        column
        for column in columns
        if any(not is_empty(row[column.index]) for _n, row in body.rows if column.index < len(row))
    ]
    for column in take_units_from_above(layout.columns, layout.rows_above, vocabulary):
        message = _("%(column)s has the unit that is written above the table.")
        layout.notes.append(message % {"column": column.in_words})
    settle(layout.columns, body.rows, vocabulary)
    if not corrections.is_own_workbook:
        _keep_one_test(layout, body, vocabulary, corrections.only)
    layout.rows, layout.summaries = body.rows, sorted(body.summaries)
    layout.notes += [*body.notes, *_remarks(layout)]
    if vocabulary.is_of_readings and tiers.runs_across(layout.grid, vocabulary):
        message = _(
            "This table has its headings down the side. Copy it, and paste it transposed, so that "
            "each reading has a row."
        )
        layout.problems.append(Problem("file", message))
    return layout


def _in_a_worksheet(grids: list[Grid], vocabulary: Vocabulary, wanted: str) -> Layout:
    """A layout that has only its grid and its likeliest row of headings."""
    scored = [(*tiers.best_row(grid, vocabulary), grid) for grid in grids]
    named = [entry for entry in scored if wanted and fold(entry[2].name) == fold(wanted)]
    best, number, grid = max(named or scored, key=lambda entry: entry[0])
    layout = Layout(grid, number, [], [], [])
    if wanted and not named and grid.name:
        message = _("This workbook has no worksheet “%(name)s”. It has: %(names)s.")
        words = {"name": isolated(wanted[:60]), "names": _names([grid.name for grid in grids])}
        layout.problems.append(Problem("worksheet", message % words))
    alike = [
        other.name
        for (score, has_rows), _number, other in scored
        if other is not grid and has_rows and score >= min(2, best[0]) > 0
    ]
    if alike:
        message = _("The worksheet “%(name)s” was read. These have tables too: %(names)s.")
        layout.notes.append(message % {"name": isolated(grid.name), "names": _names(alike)})
    if grid.hidden_worksheets:
        message = _("Hidden worksheets were not read: %(names)s.")
        layout.notes.append(message % {"names": _names(list(grid.hidden_worksheets))})
    return layout


def _names(names: list[str]) -> str:
    return listed(
        [isolated(name) for name in names[:MOST_NAMED]] + ["…"] * (len(names) > MOST_NAMED)
    )


def _measured(columns: list[Column], vocabulary: Vocabulary) -> list[int]:
    fields = vocabulary.fields
    return [column.index for column in columns if isinstance(fields.get(column.field), Bounded)]


def _drop_other_rows(
    body: Body, columns: list[Column], vocabulary: Vocabulary, corrections: Corrections
) -> None:
    measured = _measured(columns, vocabulary)
    named = {column.index for column in columns if column.field in vocabulary.fields}
    parents = {column.index for column in columns if column.field == PARENT}
    body.drop_labelled_summaries(named - parents - set(measured))
    if corrections.is_own_workbook:
        return
    body.drop_hidden()
    body.drop_struck(named)
    body.drop_calculated_summaries(measured)
    if vocabulary.is_of_readings:
        kept = next((column.index for column in columns if column.field == "exclude"), None)
        body.drop_words(measured, kept, vocabulary)


def _keep_one_test(layout: Layout, body: Body, vocabulary: Vocabulary, wanted: str) -> None:
    columns = layout.columns
    if read := [column.index for column in columns if column.field not in (IGNORE, SUBJECT)]:
        body.drop_empty(read)
    if not vocabulary.is_of_readings:
        return
    counters = [
        column.index for column in columns if column.field == IGNORE and not column.is_passed_over
    ][:1]
    restarting = [column.index for column in columns if column.field == "time"]
    owners = body.owners(
        [column.index for column in columns if column.field == SUBJECT],
        counters or restarting * vocabulary.is_record,
    )
    parts = list({fold(name): name for name in dict.fromkeys(owners)}.values())
    layout.parts = parts[:MOST_PARTS] if len(parts) > 1 else []
    if wanted and fold(wanted) in map(fold, parts):
        body.only(wanted, owners)
    elif wanted != EVERY_PART and layout.parts:
        message = _("This table holds more than one sample or test: %(names)s. Choose one.")
        layout.problems.append(Problem("only", message % {"names": _names(parts)}, missing=True))
    elif wanted not in ("", EVERY_PART):
        message = _("No rows of this table are marked “%(name)s”.")
        layout.problems.append(Problem("only", message % {"name": isolated(wanted[:60])}))
    body.drop_unlabelled_summaries(_measured(columns, vocabulary), next(iter(counters), None))


def _remarks(layout: Layout) -> list[str]:
    notes = []
    if passed_over := [column.in_words for column in layout.columns if column.is_passed_over]:
        notes.append(
            _("These columns were not read: %(columns)s.") % {"columns": listed(passed_over)}
        )
    if layout.summaries:
        message = _("These rows hold averages, totals or extremes, and were not read: %(rows)s.")
        notes.append(message % {"rows": rows_in_words(layout.summaries)})
    read = {column.index for column in layout.columns if column.field != IGNORE}
    notes += [
        _("%(column)s is hidden in the workbook, but was read.") % {"column": column.in_words}
        for column in layout.columns
        if column.index in read & layout.grid.hidden_columns
    ]
    filled = {number for number, index in layout.grid.merged if index in read}
    if filled := filled.intersection(number for number, _row in layout.rows):
        message = _("A merged cell's value was repeated in these rows: %(rows)s.")
        notes.append(message % {"rows": rows_in_words(filled)})
    return notes
