"""A table as rows of text, whatever kind of file it was read from."""

from typing import NamedTuple

from ...sheets.documents import MOST_READINGS

MOST_ROWS = MOST_READINGS + 1000  # with room for titles and empty rows
MOST_COLUMNS = 200


class Exact(str):
    """A number that a workbook stored as a number, so that its point is certain."""


class Grid(NamedTuple):
    name: str
    rows: list[list[str]]
    encoding: str = ""
