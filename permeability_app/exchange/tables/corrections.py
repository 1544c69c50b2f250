"""What a person said, where a file was not understood as they meant it."""

import re
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from ...sheets.problems import refusal

EVERY_PART = "*"
DECIMAL_MARKS = {"point": ".", "comma": ","}


@dataclass(frozen=True)
class Corrections:
    worksheet: str = ""
    encoding: str = ""
    header_row: int | None = None  # counted from 1; 0 if there is none
    fields: dict[int, str] = field(default_factory=dict)  # by column, from 0
    units: dict[int, str] = field(default_factory=dict)
    start: str = ""  # the moment of time zero in a logger's record
    keeps_dates: bool = False  # even those of a short record, which would become seconds
    only: str = ""  # the sample to read, of several; or EVERY_PART
    decimal_mark: str = ""  # a key of DECIMAL_MARKS
    is_own_workbook: bool = False  # so every row is kept as it stands, even one half typed


def column_index(letters: str) -> int:
    places = enumerate(letters.upper()[::-1])
    return sum(26**place * (ord(letter) - 64) for place, letter in places) - 1


def read_said_columns(said: list[str]) -> tuple[dict[int, str], dict[int, str]]:
    """Fields and units by column, from words like `B=volume:mL`."""
    fields, units = {}, {}
    for words in said:
        if not (parts := re.fullmatch(r"([A-Za-z]{1,2})=([^:]+)(?::(.+))?", words)):
            raise refusal("columns", _("Write each column like B=volume:mL."))
        fields[column_index(parts[1])] = parts[2]
        if parts[3]:
            units[column_index(parts[1])] = parts[3]
    return fields, units
