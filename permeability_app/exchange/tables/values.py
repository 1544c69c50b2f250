"""Reading the cells of a table's columns, each by the field that it is for."""

import re
from collections import Counter
from typing import Any

from django.utils.translation import gettext as _

from ...language.letters import fold, latin_digits
from ...language.script import figure, listed
from ...sheets.fields import Bounded, Date, Quantity, RecordTime
from ...sheets.problems import Problem
from ...sheets.typed import Unreadable
from ...sheets.typed.dates import holds_a_date
from ...sheets.typed.units import TIME
from . import cells, minutes, split_times, times
from .corrections import DECIMAL_MARKS
from .grid import Uncalculated, is_empty
from .headers import HELPERS, IGNORE, MILLISECONDS, REST, SUBJECT
from .layout import Column
from .table import MOST_PROBLEMS, Table
from .typing_in import as_typed, is_bare, is_yes

# Nobody measures to a thousandth of these, so 1.250 of them is likelier to be 1250.
_SMALL_UNITS = ("mL", "cm3", "mm3", "L", "mm", "cm", "g")
_COLONS = re.compile(r"\s*\d+:[\d:.,]+( ?[AaPp][Mm])?\s*")
_GAP = re.compile(
    r"-(?:9{3,}|[67]999)(?:[.,](?:0*|9*))?|[-+]?(?:nan|inf)|#?n/?a|null|none|no ?data|[-–—*]+", re.I
)


class Values:
    """Fills a table's rows with typed text, and gives each column's values as they are read."""

    def __init__(self, table: Table, said_mark: str, date_order: str | None) -> None:
        self.table, self.date_order = table, date_order
        self.numbers = table.numbers
        self.columns = {column.field: column for column in self._sound_columns()}
        self.texts = {
            name: column.cells(table.layout.rows) for name, column in self.columns.items()
        }
        self.excluded = list(map(is_yes, self.texts.get("exclude", [""] * len(self.numbers))))
        self.faults: Counter[str] = Counter()
        self._settle_mark(DECIMAL_MARKS.get(said_mark, ""))

    def _sound_columns(self) -> list[Column]:
        table, sound = self.table, []
        known = {"known": listed([str(field.label) for field in table.fields.values()])}
        used = Counter(column.field for column in table.layout.columns)
        if not table.layout.header_row and not set(used) & set(table.fields):
            message = _("No heading was recognised. The columns can be: %(known)s.")
            table.problems.append(Problem("file", message % known))
            return []
        for column in table.layout.columns:
            if column.doubt:
                table.ask_about(column, column.doubt)
            elif column.field not in (*table.fields, *HELPERS):
                message = _("Say what this holds, or ignore it. It can be: %(known)s.")
                table.ask_about(column, message % known)
            elif column.field in (IGNORE, SUBJECT):
                continue
            elif used[column.field] > 1:
                message = _("Another column holds the same thing. Ignore one of them.")
                table.ask_about(column, message)
            else:
                sound.append(column)
        if set(used) <= set(HELPERS):
            table.problems.append(Problem("file", _("Every column is ignored.")))
        return sound

    def _settle_mark(self, said: str) -> None:
        table = self.table
        written = {
            name: [latin_digits(cell).strip() for cell in set(texts) if type(cell) is str]
            for name, texts in self.texts.items()
            if isinstance(table.fields.get(name), Bounded) and not _is_on_a_clock(texts)
        }
        shown = cells.decimal_mark(cell for texts in written.values() for cell in texts)
        unclear = {} if shown else {name: cells.unclear_marks(written[name]) for name in written}
        marks = set().union(*unclear.values())
        # Programs separate with semicolons where the comma is taken for the decimal mark.
        is_continental = table.layout.grid.delimiter in (";", "؛")
        table.decimal_mark = said or shown or ("," if is_continental and marks == {","} else "")
        table.is_mark_open = bool(said or "," in marks or (marks and is_continental))
        if table.decimal_mark == ",":
            table.notes.append(_("Commas were read as decimal marks."))
        elif is_continental and marks == {"."} and not said:
            self._doubt_points([self.columns[name] for name, found in unclear.items() if found])

    def _doubt_points(self, columns: list[Column]) -> None:
        if not (small := [column.in_words for column in columns if column.unit in _SMALL_UNITS]):
            self.table.notes.append(_("Points were read as decimal marks."))
            return
        message = _(
            "%(column)s: In a file with semicolons, a point may separate thousands. Say which "
            "decimal mark this file has."
        )
        self.table.problems.append(Problem("decimal_mark", message % {"column": small[0]}, True))

    def fault(self, column: Column, place: int, reason: object) -> None:
        self.faults[column.letter] += 1
        number = self.numbers[place]
        where = _("%(column)s, row %(row)s") % {"column": column.in_words, "row": figure(number)}
        if self.faults[column.letter] <= MOST_PROBLEMS:
            self.table.problems.append(Problem(f"{column.letter}{number}", f"{where}: {reason}"))
        elif self.faults[column.letter] == MOST_PROBLEMS + 1:
            message = _("There are more faults further down this column.")
            self.table.problems.append(
                Problem(f"{column.letter}{number}", f"{column.in_words}: {message}")
            )

    def read(self, name: str, has_gaps: bool = False) -> list[Any]:
        """None for an empty cell, and for a logger's mark of a gap. False for a faulty one."""
        table, column, declared = self.table, self.columns[name], self.table.fields[name]
        typed = self._as_meant(column, self.texts[name])
        order = cells.date_order(typed, self.date_order) if isinstance(declared, Date) else None
        is_dated = isinstance(declared, RecordTime) and any(map(holds_a_date, typed))
        dates = times.Stamps(typed, self.date_order) if is_dated else None
        values: list[Any] = [None] * len(typed)
        known: dict[tuple[type, str], tuple[Any, Any]] = {}  # a logger repeats itself
        for place, (row, cell) in enumerate(zip(table.rows, typed, strict=True)):
            if read := known.get((type(cell), cell)):
                row[name], values[place] = read
                continue
            if is_empty(cell) or (has_gaps and not self.excluded[place] and is_gap(cell)):
                continue
            try:
                if isinstance(cell, Uncalculated):
                    raise _not_calculated()
                row[name] = (
                    dates.as_typed(cell)
                    if dates and holds_a_date(cell)
                    else as_typed(declared, cell, column.unit, table.decimal_mark, order)
                )
                values[place] = declared.read(row[name], {})
                if not self.excluded[place]:
                    known[type(cell), cell] = row[name], values[place]
            except Unreadable as error:
                if self.excluded[place]:  # such a row may hold anything, as on a sheet
                    row.setdefault(name, str(cell))
                    continue
                if isinstance(declared, Quantity) and not column.unit and is_bare(cell):
                    message = _("Its unit is not stated. Choose it, or put it in the heading.")
                    table.ask_about(column, message)
                    return [False] * len(typed)
                values[place] = False
                self.fault(column, place, error)
                if self.faults[column.letter] > MOST_PROBLEMS:
                    return values[:place] + [False] * (len(typed) - place)
        return values

    def _as_meant(self, column: Column, typed: list[str]) -> list[str]:
        """Times as they were typed, before a spreadsheet took their minutes for hours."""
        declared = self.table.fields[column.field]
        if not isinstance(declared, Quantity) or declared.dimension is not TIME:
            return typed
        if REST in self.texts:
            return split_times.added(typed, self.texts[REST], column.unit)
        if fold(column.unit) in split_times.MILLISECOND:
            return split_times.from_milliseconds(typed)
        if column.unit == "min":
            typed = minutes.as_minutes(typed)
        if column.unit not in ("min", "") or not (meant := minutes.taken_for_hours(typed)):
            return typed
        is_stated = minutes.SAYS_MINUTES.search(fold(f"{column.heading} {column.below}"))
        has_hours = any(not text.startswith("0:") for text in meant.values())
        is_record = isinstance(declared, RecordTime)
        if column.unit and (column.is_unit_said or (is_stated and has_hours)):
            message = _("%(column)s: Times such as 10:30:00 were read as 10 minutes 30 seconds.")
            self.table.notes.append(message % {"column": column.in_words})
            return [meant.get(place, cell) for place, cell in enumerate(typed)]
        are_all_alike = all(
            is_empty(cell) or cell == "0" or _COLONS.fullmatch(cell) for cell in typed
        )
        if column.unit and (is_stated or (has_hours and are_all_alike)):
            column.unit = ""  # so that the menu offers both
            message = _(
                "A spreadsheet stores a typed 10:30 as 10:30:00. Choose min if these are minutes "
                "and seconds, or h if they are hours, minutes and seconds."
            )
            self.table.ask_about(column, message)
        elif has_hours and not is_record:
            message = _("%(column)s: Times were read as hours, minutes and seconds.")
            self.table.notes.append(message % {"column": column.in_words})
        return typed

    def milliseconds(self) -> list[float]:
        """In seconds, from their own column."""
        found = [0.0] * len(self.numbers)
        for place, cell in enumerate(self.texts.get(MILLISECONDS, ())):
            if (digits := cell.strip()).isdecimal() and len(digits) < 4:
                found[place] = int(digits) / 1000
            elif digits:
                message = _("Milliseconds are a whole number below 1000.")
                self.fault(self.columns[MILLISECONDS], place, message)
        return found


def is_gap(cell: str) -> bool:
    return bool(_GAP.fullmatch(cell.strip()))


def _is_on_a_clock(texts: list[str]) -> bool:
    return all(":" in cell for cell in texts[:2])


def _not_calculated() -> Unreadable:
    return Unreadable(
        _("This formula has no stored value. Open the workbook in a spreadsheet, and save it.")
    )
