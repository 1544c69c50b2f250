"""Where a table's headings are: one row, or two, perhaps with a row of units below."""

import re
from typing import NamedTuple

from ...language.letters import fold
from .grid import Grid, cell_at, is_empty
from .headers import Meaning, Vocabulary, unit_in

LONGEST_PREAMBLE = 1000  # loggers describe themselves at length
_NO_UNIT = re.compile(r"[-–#]|[(\[].*|[hms:]+|[dmy/.-]+(?: [hms:]+)?", re.I)
_CAPTION = re.compile(
    r"(sample|specimen|borehole|bh|well|test|نمونه|گمانه|چاه|آزمایش)(?![^\W\d]).*\d"
    r"|recovery|pump (off|stop)|(falling|rising) head$|برگشت"
)


def caption_in(row: list[str]) -> str:
    """The row's words, if they name a sample, a hole, a test or a phase of one."""
    line = " ".join(cell.strip() for cell in row if not is_empty(cell))[:60]
    return line if _CAPTION.match(fold(line)) else ""


def starts_as_number(cell: str) -> bool:
    return cell.lstrip(" '+-−.<>\u200e\u200f\u00a0")[:1].isdigit()


def is_all_words(row: list[str]) -> bool:
    cells = [cell for cell in row if not is_empty(cell)]
    return len(cells) > 1 and not any(map(starts_as_number, cells))


class Headings(NamedTuple):
    number: int  # of the row of headings, or of the lower of two; 0 if there is none
    row: list[str]
    above: list[str]  # the upper row's words, over each column that they span
    units: list[str]

    def text(self, index: int) -> str:
        own, above = cell_at(self.row, index).strip(), cell_at(self.above, index).strip()
        return f"{above}: {own}" if own and above and own != above else own or above

    def meaning(self, index: int, vocabulary: Vocabulary) -> Meaning:
        own, above = cell_at(self.row, index).strip(), cell_at(self.above, index).strip()
        below = cell_at(self.units, index).strip()
        below = "" if below == own else below
        if not own or not above or own == above:
            return vocabulary.meaning(own or above, below)
        meant = vocabulary.meaning_under(above, own, below)
        is_alone = [cell.strip() for cell in self.above].count(above) == 1
        return meant if meant.field or not is_alone else vocabulary.meaning(above, below or own)


def best_row(grid: Grid, vocabulary: Vocabulary) -> tuple[tuple[int, bool], int]:
    """The row that names the most fields, with a score by which to compare worksheets."""
    best, best_number, numeric = 0, 0, 0
    for number, row in enumerate(grid.rows[:LONGEST_PREAMBLE], 1):
        if len(named := fields_named(row, vocabulary)) > best:
            best, best_number = len(named), number
        numeric = numeric + 1 if any(map(starts_as_number, row)) else 0
        if numeric > 200:
            break
    has_rows = any(any(row) for row in grid.rows[best_number:])
    return (best, has_rows), best_number


def runs_across(grid: Grid, vocabulary: Vocabulary) -> bool:
    """Whether each row is one field, with its name and then its readings."""
    rows = ([cell for cell in row if not is_empty(cell)] for row in grid.rows[:50])
    names = [row[0] for row in rows if len(row) > 2 and all(map(starts_as_number, row[1:]))]
    return len(fields_named(names, vocabulary)) > 1 and best_row(grid, vocabulary)[0][0] <= 1


def fields_named(row: list[str], vocabulary: Vocabulary) -> set[str]:
    words = (cell for cell in row if cell and not cell[0].isdigit())
    return {vocabulary.meaning(cell).field for cell in words} & set(vocabulary.fields)


def headings_at(grid: Grid, number: int, vocabulary: Vocabulary, is_said: bool) -> Headings:
    """`is_said` if a person gave the number, which is then that of the lower row."""
    if not number:
        return Headings(0, [], [], [])
    row, following = grid.rows[number - 1], next(iter(grid.rows[number : number + 1]), [])
    upper = grid.rows[number - 2] if number > 1 else []
    is_lower_tier = (
        not is_said
        and vocabulary.is_of_readings
        and following != row
        and is_all_words(following)
        and not caption_in(following)
        and not _is_row_of_units(following, row, vocabulary)
    )
    if is_lower_tier:
        number, upper, row = number + 1, row, following
    elif not _is_upper_tier(upper, row, vocabulary):
        upper = []
    below = (cells for cells in grid.rows[number:] if not is_empty("".join(cells)))
    units = next(below, [])
    units = units if _is_row_of_units(units, row, vocabulary) else []
    return Headings(number, row, _spread(upper, row), units)


def _is_upper_tier(upper: list[str], row: list[str], vocabulary: Vocabulary) -> bool:
    """Whether it names more columns, or one that the row below leaves blank or merges with."""
    if not is_all_words(upper):
        return False
    names_more = len(fields_named(upper, vocabulary)) > len(fields_named(row, vocabulary))
    return names_more or any(
        cell_at(row, index).strip() in ("", cell.strip())
        and vocabulary.meaning(cell).field in vocabulary.fields
        for index, cell in enumerate(upper)
        if not is_empty(cell)
    )


def _spread(upper: list[str], row: list[str]) -> list[str]:
    spread: list[str] = []
    for index in range(max(len(upper), len(row)) if upper else 0):
        cell, beside = cell_at(upper, index), cell_at(row, index - 1) if index else ""
        spans = is_empty(cell) and beside and beside != spread[-1] and cell_at(row, index)
        spread.append(spread[-1] if spans else cell)
    return spread


def _is_row_of_units(row: list[str], headings: list[str], vocabulary: Vocabulary) -> bool:
    """A column that is not read, such as a battery's, may have any unit."""
    cells = {index: cell.strip() for index, cell in enumerate(row) if not is_empty(cell)}
    return any(map(unit_in, cells.values())) and all(
        unit_in(cell)
        or _NO_UNIT.fullmatch(cell)
        or cell == (heading := cell_at(headings, index).strip())
        or (
            vocabulary.is_of_readings
            and heading
            and not starts_as_number(cell)
            and vocabulary.meaning(heading).field not in vocabulary.fields
        )
        for index, cell in cells.items()
    )
