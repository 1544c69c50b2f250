"""Whether a file is AGS, of which version, and how its lines are cut into cells."""

import csv
import re
from contextlib import suppress

# A spreadsheet that has saved the file may have changed its commas and dropped its quotes.
_FIRST_GROUP = re.compile(
    r'^[ "\ufeff]{0,9}(?:GROUP"? {0,9}(?P<mark>[,;\t]) {0,9}"?[A-Za-z0-9]{3,4}\b(?![^"\r\n,;\t])'
    r'|(?P<old>\*\*)\??[A-Za-z0-9]{3,4}"?[,;\t ]*$)',
    re.MULTILINE,
)
_HEADINGS = re.compile(r'^[ "]{0,9}(?:HEADING\b|\*\??[A-Za-z0-9]{4}_)', re.MULTILINE)
_START = 1 << 16  # bytes in which an AGS file shows what it is


def is_ags(data: bytes) -> bool:
    start = data[:_START].replace(b"\x00", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")  # in any encoding
    text = start.decode("latin-1").replace("\r", "\n")
    is_workbook = data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
    return not is_workbook and bool(_FIRST_GROUP.search(text) and _HEADINGS.search(text))


def dialect_of(text: str) -> tuple[bool, str]:
    """Return whether it is AGS 3, and the mark that stands between its cells."""
    first = _FIRST_GROUP.search(text)
    if first and first["mark"]:
        return False, first["mark"]
    between_headings = re.search(r'\*\w{4}_\w{2,4}"?([,;\t])"?\*', text[:_START])
    return bool(first), between_headings[1] if between_headings else ","


def cells_of(line: str, mark: str, expected: int = 0) -> list[str]:
    """Splitting at "," forgives inch marks that were not doubled, which a CSV reader does not."""
    line = line.strip(" \n\ufeff" if mark == "\t" else " \t\n\ufeff")
    if mark == "," and line.startswith('"') and line.endswith('"'):
        cells = line[1:-1].split('","')
        if line.count('"') == 2 * len(cells):
            return cells
        with suppress(csv.Error):
            if len(by_the_rules := next(csv.reader([line], strict=True))) == expected:
                return by_the_rules
        if len(cells) == expected or (
            '"",""' not in line and not re.search(r',,|",[^"]|, "', line)
        ):
            return [cell.replace('""', '"') for cell in cells]
    try:
        return next(csv.reader([line], delimiter=mark, skipinitialspace=True), None) or [""]
    except csv.Error:
        return [cell.strip('"') for cell in line.split(mark)]
