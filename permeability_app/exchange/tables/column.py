"""One column of a table, and what it was taken to hold."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from ...language.script import isolated
from .grid import column_letter
from .headers import IGNORE
from .summaries import Numbered

SAMPLED = 50  # rows by which a column is judged


@dataclass
class Column:
    index: int
    heading: str
    field: str
    unit: str
    is_passed_over: bool = False  # ignored without anyone having said so
    doubt: str = ""
    is_said: bool = False  # a person chose its field
    is_unit_said: bool = False
    below: str = ""  # its cell in a row of units

    @property
    def letter(self) -> str:
        return column_letter(self.index)

    @property
    def in_words(self) -> str:
        words = {"letter": self.letter, "heading": isolated(self.heading[:40])}
        return (
            _("Column %(letter)s (%(heading)s)") if self.heading else _("Column %(letter)s")
        ) % words

    def cells(self, rows: list[Numbered]) -> list[str]:
        index = self.index
        return [row[index] if index < len(row) else "" for _number, row in rows]

    def pass_over(self) -> None:
        self.field, self.is_passed_over = IGNORE, True
