"""A table that has been read, with all that there is to say about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...sheets.fields import Field
from ...sheets.problems import Json, Problem
from .layout import Column, Layout
from .loggers.outline import Outline

MOST_PROBLEMS = 30  # in one column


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
    decimal_mark: str = ""  # if anything settles it
    is_mark_open: bool = False  # its numbers could be read with another
    record: Outline | None = None  # if it is one of readings against time
    conversion: str = ""  # how a logger's figures became these rows, for the sheet to keep

    @property
    def numbers(self) -> list[int]:
        """Each row's number in the file."""
        return [number for number, _row in self.layout.rows]

    def ask_about(self, column: Column, message: str) -> None:
        self.problems.append(Problem(column.letter, f"{column.in_words}: {message}", missing=True))

    def keep(self, places: list[int]) -> None:
        self.rows = [self.rows[place] for place in places]
        self.layout.rows = [self.layout.rows[place] for place in places]
