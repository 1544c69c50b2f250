"""From a table's layout to rows of typed values, each checked by the field that it is for."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from ...language.letters import fold, latin_digits
from ...language.script import figure, isolated, listed
from ...sheets.documents import MOST_READINGS, too_many
from ...sheets.fields import Bounded, Choice, Date, Field, Flag, Quantity, RecordTime
from ...sheets.problems import Json, Problem
from ...sheets.typed import Unreadable
from ...sheets.typed.dates import holds_a_date, read_date
from ...sheets.typed.numbers import PADDING
from ...sheets.typed.quantities import read_measure
from ...sheets.typed.units import TIME
from . import cells, doubts, times
from .grid import Grid
from .headers import DATE, IGNORE, Vocabulary, key_of, names_of
from .layout import Column, Corrections, Layout, find_layout, is_empty

MOST_PROBLEMS = 30
_YES, _NO = "true|yes|y|x|1|✓|بله|بلی|آری", "false|no|n|0|خیر|نه"
_BARE = re.compile(r"[-+−]?[\d.,٫/ ]*\d(?:[eE][-+]?\d+)?|\d+:\d\d(?:[.,]\d+)?")


@dataclass
class Table:
    layout: Layout
    fields: Mapping[str, Field]
    rows: list[Json] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)  # their paths are cells, like "B7"
    notes: list[str] = field(default_factory=list)
    start: str = ""  # the moment of time zero, if it is not the first row's
    is_stamped: bool = False
    keeps_dates: bool = False

    @property
    def numbers(self) -> list[int]:
        """Each row's number in the file."""
        return [number for number, _row in self.layout.rows]


def read_table(
    grids: list[Grid],
    fields: Mapping[str, Field],
    corrections: Corrections | None = None,
    date_order: str | None = None,
) -> Table:
    corrections = corrections or Corrections()
    layout = find_layout(grids, Vocabulary(fields), corrections)
    if len(layout.rows) > MOST_READINGS:
        raise too_many("file")
    table = Table(layout, fields, [{} for _row in layout.rows], start=corrections.start.strip())
    table.keeps_dates = corrections.keeps_dates
    table.problems += _column_problems(layout, fields)
    if table.problems:
        table.rows = []
        return table
    passed_over = [_where(column) for column in layout.columns if column.is_passed_over]
    if passed_over:
        table.notes.append(_("Not read: %(columns)s.") % {"columns": listed(passed_over)})
    if layout.summaries:
        rows = listed([figure(number) for number in layout.summaries[:20]])
        table.notes.append(
            _("Rows of averages or totals were not read: %(rows)s.") % {"rows": rows}
        )
    texts = {
        column.field: [
            row[column.index] if column.index < len(row) else "" for _number, row in layout.rows
        ]
        for column in layout.columns
    }
    numeric = [name for name in texts if isinstance(fields.get(name), Bounded)]
    mark = cells.decimal_mark(
        latin_digits(cell).strip() for name in numeric for cell in texts[name] if type(cell) is str
    )
    if mark == ",":
        table.notes.append(_("Commas were read as decimal marks."))
    for column in layout.columns:
        if column.field in fields:
            _read_column(table, column, texts, mark, date_order)
    is_unstarted = table.is_stamped and not table.start and "drawdown" in fields
    if is_unstarted and doubts.began_earlier(fields["drawdown"], table.rows):
        message = _(
            "The first row has a drawdown already. Give the time at which the pump started."
        )
        table.problems.append(Problem("start", message))
    table.problems.sort(key=lambda each: int("0" + "".join(filter(str.isdigit, each.path))))
    del table.problems[MOST_PROBLEMS:]
    return table


def _where(column: Column) -> str:
    words = {"letter": column.letter, "heading": isolated(column.heading[:40])}
    return (
        _("Column %(letter)s (%(heading)s)") if column.heading else _("Column %(letter)s")
    ) % words


def _column_problems(layout: Layout, fields: Mapping[str, Field]) -> Iterator[Problem]:
    known = listed([str(each.label) for each in fields.values()])
    used = Counter(column.field for column in layout.columns)
    if not layout.rows:
        yield Problem("file", _("No rows were found under the headings."))
    elif not layout.header_row and not set(used) & set(fields):
        yield Problem(
            "file",
            _("No heading was recognised. The columns can be: %(known)s.") % {"known": known},
        )
        return
    for column in layout.columns:
        if column.doubt:
            message = column.doubt
        elif column.field not in (*fields, IGNORE, DATE):
            message = _("Say what this holds, or ignore it. It can be: %(known)s.") % {
                "known": known
            }
        elif column.field != IGNORE and used[column.field] > 1:
            message = _("Another column holds the same thing. Ignore one of them.")
        else:
            continue
        yield Problem(column.letter, f"{_where(column)}: {message}")
    if layout.rows and set(used) <= {IGNORE, DATE}:
        yield Problem("file", _("Every column is ignored."))


def _read_column(
    table: Table, column: Column, texts: dict[str, list[str]], mark: str, usual_order: str | None
) -> None:
    declared, typed = table.fields[column.field], texts[column.field]
    stamps = dates = None
    if column.unit == "min":
        typed = times.as_minutes(typed)
    if column.field == "time" and doubts.is_elapsed(declared):
        if DATE in texts and typed[0].count(":") and column.unit in ("", "h"):
            typed = times.with_dates(texts[DATE], typed)
        dates = _kept_dates(table, declared, typed, usual_order)
        if not dates and any(map(times.is_moment, typed[:2])):
            stamps = _stamps(table, typed, usual_order)
    order = cells.date_order(typed, usual_order) if isinstance(declared, Date) else None
    faults = 0
    marks = texts.get("exclude", [""] * len(typed))
    for row, number, cell, excluded in zip(table.rows, table.numbers, typed, marks, strict=True):
        if is_empty(cell):
            continue
        try:
            if stamps:
                row[column.field] = f"{stamps.seconds(cell):.3f}".rstrip("0").rstrip(".") + " s"
            elif dates and holds_a_date(cell):
                row[column.field] = dates.as_typed(cell)
            else:
                row[column.field] = as_typed(declared, cell, column.unit, mark, order)
            declared.read(row[column.field], {})
        except Unreadable as error:
            if fold(excluded) in _YES.split("|"):  # such a row may hold anything, as on a sheet
                row.setdefault(column.field, str(cell))
                continue
            if isinstance(declared, Quantity) and not column.unit and _BARE.fullmatch(cell.strip()):
                message = _("Its unit is not stated. Choose it, or put it in the heading.")
                table.problems.append(Problem(column.letter, f"{_where(column)}: {message}"))
                return
            where = _("%(column)s, row %(row)s") % {"column": _where(column), "row": figure(number)}
            table.problems.append(Problem(f"{column.letter}{number}", f"{where}: {error}"))
            if (faults := faults + 1) >= MOST_PROBLEMS:
                return


def _kept_dates(
    table: Table, declared: Field, typed: list[str], usual_order: str | None
) -> times.Stamps | None:
    """A long test keeps its dates for the report. A pumping test's would need the pump's start."""
    if not isinstance(declared, RecordTime) or table.start:
        return None
    if table.keeps_dates:
        return times.Stamps(typed, usual_order) if any(map(holds_a_date, typed)) else None
    if declared.counts_from or len(typed) > times.MOST_DATED:
        return None
    if not any(map(times.is_moment, typed[:2])):
        return None
    stamps, table.is_stamped = times.Stamps(typed, usual_order), True  # a start can still be given
    return stamps if stamps.is_long_test(typed) else None


def _stamps(table: Table, typed: list[str], usual_order: str | None) -> times.Stamps:
    stamps, table.is_stamped = times.Stamps(typed, usual_order), True
    if not (start := table.start):
        table.notes.append(_("Dates and times became seconds from the first row."))
        return stamps
    try:
        day = typed[0].strip().replace("T", " ").partition(" ")[0]
        stamps.seconds(start if times.is_moment(start) else f"{day} {start}")
    except Unreadable as error:
        table.problems.append(Problem("start", f"{_('Start of the record')}: {error}"))
    return stamps


def as_typed(
    declared: Field, cell: str, unit: str = "", mark: str = "", order: str | None = None
) -> str | bool:
    """Return a cell as someone would have typed it into this field."""
    if isinstance(declared, Bounded):
        text = cells.settled(
            cell if type(cell) is not str else cell.strip(PADDING).lstrip("'"), mark
        )
        return (
            _with_unit(declared, str(text), unit) if isinstance(declared, Quantity) else str(text)
        )
    text = cell.strip(PADDING)
    if isinstance(declared, Flag):
        if fold(text) not in f"{_YES}|{_NO}".split("|"):
            raise Unreadable(_("Write yes or no."))
        return fold(text) in _YES.split("|")
    if isinstance(declared, Choice):
        options = {
            name: {key_of(name), *names_of(label)} for name, label in declared.options.items()
        }
        return next((name for name, keys in options.items() if key_of(text) in keys), text)
    if isinstance(declared, Date):
        day = text.partition(" 00:00")[0]
        return day if re.match(r"\d{4}", day) else read_date(day, order).isoformat()
    return re.sub(r"^'(?=[=+@-])", "", text)  # the guard that keeps Excel from running it


def _with_unit(declared: Quantity, text: str, unit: str) -> str:
    if isinstance(declared, RecordTime) and holds_a_date(text):
        return text
    if unit and _BARE.fullmatch(text):
        return f"{text} {unit}"
    if declared.dimension is TIME and (
        half := re.fullmatch(r"(\d\d?)(:\d\d)(:\d\d)? ?([ap])m", fold(text))
    ):
        return f"{int(half[1]) % 12 + 12 * (half[4] == 'p')}{half[2]}{half[3] or ':00'}"
    try:
        read_measure(text, declared.dimension)
    except Unreadable:
        is_word = not any(each.isdigit() for each in text)
        has_unit = re.search(r"[^\W\d_eEx⁰¹²³⁴⁵⁶⁷⁸⁹]", text)
        return text if is_word or has_unit or not unit else f"{text} {unit}"
    return text
