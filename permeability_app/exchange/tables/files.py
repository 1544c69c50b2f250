"""A file as grids of text: what a person would see in its cells."""

import csv
import io
import re
from collections import Counter
from itertools import islice

from django.utils.translation import gettext as _

from ...language.script import figure
from ...sheets.documents import MOST_BYTES, too_large, too_many
from ...sheets.problems import refusal
from ..text import decode
from .grid import MOST_COLUMNS, MOST_ROWS, Exact, Grid

__all__ = ["MOST_COLUMNS", "MOST_ROWS", "Exact", "Grid", "read_grids"]

_DELIMITERS = ("\t", ";", "؛", ",", "|", " ")  # a tie goes to the earlier


def read_grids(data: bytes, encoding: str = "") -> list[Grid]:
    if len(data) > MOST_BYTES:
        raise too_large()
    if data.startswith(b"PK\x03\x04"):
        from .xlsx import read_workbook  # openpyxl is slow to load

        return read_workbook(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal("file", _("This is an old or password-protected workbook. Save it as XLSX."))
    text, encoding = decode(data, encoding)
    return [Grid("", _split(text), encoding)]


def _split(text: str) -> list[list[str]]:
    if max(text.count("\n"), text.count("\r")) > 3 * MOST_ROWS:
        raise too_many("file")
    stated = re.match(r'"?sep=(.)"?\r?\n', text)  # Excel's own hint
    delimiter = stated[1] if stated else _delimiter_of(text)
    if stated:
        text = "\n" + text[stated.end() :]
    if delimiter == " ":
        return [_split_at_spaces(line) for line in text.splitlines()]
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = list(reader)
    except (csv.Error, ValueError):
        message = _("A quotation mark is never closed, near line %(line)s.")
        raise refusal("file", message % {"line": figure(reader.line_num)}) from None
    if any(any(row[MOST_COLUMNS:]) for row in rows):
        raise refusal(
            "file", _("A table has at most %(limit)s columns.") % {"limit": figure(MOST_COLUMNS)}
        )
    return rows


def _split_at_spaces(line: str) -> list[str]:
    """A logger's plain columns. Its heading is a comment, or has units in brackets."""
    line = line.lstrip("# ")
    if ", " in line:
        return line.split(", ")
    return re.split(r"\s+(?![(\[\s])", line.strip())


def _delimiter_of(text: str) -> str:
    """The one that splits the most lines into the same number of cells."""
    lines = [
        line for line in islice(io.StringIO(text[:200_000], newline=None), 300) if line.strip()
    ]

    def agreement(delimiter: str) -> float:
        try:
            split = (
                map(_split_at_spaces, lines)
                if delimiter == " "
                else csv.reader(lines, delimiter=delimiter)
            )
            widths = Counter(len(row) for row in split if len(row) > 1)
        except csv.Error:
            return 0
        # Commas and spaces also stand inside cells, so they must win clearly.
        weight = {",": 0.6, " ": 0.3}.get(delimiter, 1)
        return weight * (max(widths.values(), default=0) + widths.total())

    return max(_DELIMITERS, key=agreement)
