"""A table as rows of text, whatever kind of file it was read from."""

from typing import NamedTuple

from ...sheets.documents import MOST_READINGS
from ...sheets.typed.numbers import PADDING

MOST_ROWS = MOST_READINGS + 1000  # with room for titles and empty rows
MOST_COLUMNS = 200


class Exact(str):
    """A number that a workbook stored as a number, so that its point is certain."""


class Calculated(Exact):
    """The number that a formula gave."""


class Summary(Calculated):
    """The number that a formula such as AVERAGE gave, from the cells above it."""


class Uncalculated(str):
    """A formula whose value the workbook did not store."""


class Grid(NamedTuple):
    name: str
    rows: list[list[str]]
    encoding: str = ""
    delimiter: str = ""
    hidden: frozenset[int] = frozenset()  # the numbers of rows, from 1
    merged: frozenset[tuple[int, int]] = frozenset()  # each filled cell's row number and column
    struck: frozenset[tuple[int, int]] = frozenset()  # likewise, the cells that are struck through
    hidden_columns: frozenset[int] = frozenset()
    hidden_worksheets: tuple[str, ...] = ()  # of the same workbook


def is_empty(cell: str) -> bool:
    return not cell.strip(PADDING)


def cell_at(row: list[str], index: int) -> str:
    return row[index] if index < len(row) else ""


def column_letter(index: int) -> str:
    first, second = divmod(index, 26)
    return (chr(64 + first) if first else "") + chr(65 + second)
