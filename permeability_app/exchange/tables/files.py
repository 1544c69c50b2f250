"""A file as grids of text: what a person would see in its cells."""

import csv
import io
import re
import zipfile
from collections import Counter
from contextlib import suppress
from itertools import islice

from django.utils.translation import gettext as _

from ...language.script import figure
from ...plots.collecting import collecting_afterwards
from ...sheets.documents import MOST_BYTES, too_large, too_many
from ...sheets.problems import refusal
from ..text import decode
from .grid import MOST_COLUMNS, MOST_ROWS, Exact, Grid
from .loggers import formats

__all__ = ["MOST_COLUMNS", "MOST_ROWS", "Exact", "Grid", "read_grids"]

_DELIMITERS = ("\t", ";", "؛", ",", "|", " ")  # a tie goes to the earlier
_PICTURES = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff")
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table|head)", re.I)


@collecting_afterwards()
def read_grids(data: bytes, encoding: str = "") -> list[Grid]:
    if len(data) > MOST_BYTES:
        raise too_large()
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return _read_workbook(data)
    if data.startswith(_PICTURES):
        message = _("This is a PDF or a picture. Import the table that it was made from.")
        raise refusal("file", message)
    text, encoding = decode(data, encoding)
    if formats.is_xle(text):
        return [Grid("", formats.xle_rows(text), encoding)]
    if _MARKUP.match(text[:400]):
        message = _("This is a web page or XML. Open it in a spreadsheet, and save it as XLSX.")
        raise refusal("file", message)
    if max(text.count("\n"), text.count("\r")) > 3 * MOST_ROWS:
        raise too_many("file")
    if formats.is_lev(text):
        return [Grid("", formats.lev_rows(text), encoding)]
    rows, delimiter = _split(text)
    return [Grid("", formats.with_toa5_headings(rows), encoding, delimiter)]


def _read_workbook(data: bytes) -> list[Grid]:
    """Each reader is imported when it is needed, since their libraries are slow to load."""
    if not data.startswith(b"PK"):
        from . import xls

        return xls.read_workbook(data)
    names = _packed_names(data)
    if "content.xml" in names:
        from . import ods

        return ods.read_workbook(data)
    if names and not any(name.startswith("xl/") for name in names):
        message = _("This is an archive or a document, not a workbook. Choose the table itself.")
        raise refusal("file", message)
    from . import xlsx

    return xlsx.read_workbook(data)


def _packed_names(data: bytes) -> list[str]:
    with suppress(Exception), zipfile.ZipFile(io.BytesIO(data)) as archive:
        return archive.namelist()
    return []  # it is damaged, as the workbook's reader will say


def _split(text: str) -> tuple[list[list[str]], str]:
    stated = re.match(r'"?sep=(.)"?\r?\n', text)  # Excel's own hint
    delimiter = stated[1] if stated else _delimiter_of(text)
    if stated:
        text = "\n" + text[stated.end() :]
    if delimiter == " ":
        return [_split_at_spaces(line) for line in text.splitlines()], delimiter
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
    return rows, delimiter


def _split_at_spaces(line: str) -> list[str]:
    """A logger's plain columns. Its heading is a comment, or has units in brackets."""
    line = line.lstrip("# ")
    if ", " in line:
        return line.split(", ")[:MOST_COLUMNS]
    return re.split(r" (?![(\[])", " ".join(line.split()))[:MOST_COLUMNS]


def _delimiter_of(text: str) -> str:
    """The one that splits the most lines into the same number of cells."""
    start = islice(io.StringIO(text[:200_000], newline=None), 1000)
    lines = _without_preamble([line for line in start if line.strip()])[:300]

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


def _without_preamble(lines: list[str]) -> list[str]:
    """A logger's long description of itself would outvote a short table."""
    starts = "".join("1" if line.lstrip('" \t')[:1].isdigit() else "-" for line in lines)
    return lines[max(starts.find("-111") - 1, 0) :]
