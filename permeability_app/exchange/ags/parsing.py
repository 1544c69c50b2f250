"""An AGS file as groups of rows, read as such files really are and not as the standard wishes."""

import csv
import re
from dataclasses import dataclass, field
from urllib.parse import unquote

from django.utils.translation import gettext as _

from ...language.script import figure
from ...sheets.problems import SheetRefused, refusal
from ..text import decode

_AGS4_LINE = re.compile(r'\s*"?(GROUP|HEADING|UNIT|TYPE|DATA)"?\s*,')
_NO_VALUE = ("Null", "NULL", "null")

# AGS 3's names for what AGS 4 has too.
_RENAMED_GROUPS = {"HOLE": "LOCA", "GRAD": "GRAT", "IPRM": "IPRG"}
_RENAMED_HEADINGS = {"IPRM_IPRM": "IPRG_IPRM", "SAMP_DATE": "SAMP_DTIM"}


@dataclass
class Row:
    group: "Group"
    line: int
    values: dict[str, str]

    def __getitem__(self, heading: str) -> str:
        return self.values.get(heading, "")


@dataclass
class Group:
    name: str
    headings: list[str] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)

    def add(self, cells: list[str], line: int) -> None:
        """A short row lacks its last values. A long one cannot be trusted at all."""
        if any(cells[len(self.headings) :]):
            words = {"line": figure(line), "group": self.name}
            raise refusal(
                "file", _("Line %(line)s has more values than %(group)s has headings.") % words
            )
        values = {
            name: cell
            for name, cell in zip(self.headings, cells, strict=False)
            if cell not in _NO_VALUE
        }
        self.rows.append(Row(self, line, values))


Groups = dict[str, Group]


def is_ags(data: bytes) -> bool:
    return bool(re.search(rb'^\W*(GROUP"\s*,\s*"|\*\*)[A-Z]{4}"', data[:4096], re.MULTILINE))


def parse(data: bytes, wanted: set[str]) -> Groups:
    """Every group; but only the wanted ones get their rows."""
    text, _encoding = decode(data)
    lines = re.split(r"\r\n|\r|\n", text)
    groups: Groups = {}
    is_old = next((line for line in lines if line.strip()), "").lstrip('" ').startswith("**")
    (_read_ags3 if is_old else _read_ags4)(lines, groups, wanted | {"UTXT"})
    if not groups:
        raise refusal("file", _("This is not an AGS file: it has no GROUP line."))
    _restore_text(groups)
    return groups


def _cells(line: str, expected: int = 0) -> list[str]:
    """Splitting at "," forgives inch marks that were not doubled, which a CSV reader does not."""
    line = line.strip()
    if line.startswith('"') and line.endswith('"'):
        cells = line[1:-1].split('","')
        if len(cells) == expected or (
            '"",""' not in line and not re.search(r',,|",[^"]|, "', line)
        ):
            return [cell.replace('""', '"') if '"' in cell else cell for cell in cells]
    try:
        return next(csv.reader([line], skipinitialspace=True), [])
    except csv.Error:
        return [cell.strip('"') for cell in line.split(",")]


def _stray(line: int) -> SheetRefused:
    return refusal(
        "file", _("Line %(line)s stands outside any group's headings.") % {"line": figure(line)}
    )


def _read_ags4(lines: list[str], groups: Groups, wanted: set[str]) -> None:
    records: list[tuple[int, str, list[str]]] = []
    for number, line in enumerate(lines, 1):
        if start := _AGS4_LINE.match(line):
            records.append((number, start[1], [line]))
        elif (records and line.strip(', "\t')) or (records and line.strip() == '"'):
            records[-1][2].append(line)  # a line break inside a field
    group = None
    for number, descriptor, parts in records:
        if descriptor == "GROUP":
            name = [*_cells(parts[0]), "", ""][1].strip().upper()[:20]
            group = groups.setdefault(name, Group(name))
        elif not group or (descriptor == "DATA" and not group.headings and group.name in wanted):
            raise _stray(number)
        elif group.name in wanted and descriptor != "TYPE":
            cells = _cells("\n".join(parts), len(group.headings) + 1)[1:]
            if descriptor == "HEADING":
                group.headings = [cell.strip().upper() for cell in cells]
            elif descriptor == "UNIT":
                group.units = dict(zip(group.headings, cells, strict=False))
            else:
                group.add(cells, number)


def _read_ags3(lines: list[str], groups: Groups, wanted: set[str]) -> None:
    group, old_name, pending = Group(""), "", ""
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        if line.lstrip('" ').startswith("**"):
            old_name, pending = line.strip('*?", \t').upper()[:20], ""
            name = _RENAMED_GROUPS.get(old_name, old_name)
            group = groups.setdefault(name, Group(name))
            group.headings = []
            continue
        line, pending = pending + line, ""
        if group.name not in wanted:
            continue
        # Headings and units go on after a comma; a field goes on after a line break.
        if line.rstrip().endswith('",') or (
            line.startswith('"') and not line.rstrip(", ").endswith('"') and len(line) < 20_000
        ):
            pending = line.rstrip() + ("" if line.rstrip().endswith('",') else "\n")
            continue
        cells = _cells(line, len(group.headings))
        if cells[0].startswith("*"):
            group.headings += [_new_heading(cell, old_name, group.name) for cell in cells]
        elif not group.headings or (cells[0] == "<CONT>" and not group.rows):
            raise _stray(number)
        elif cells[0] == "<UNITS>":
            group.units = dict(zip(group.headings[1:], cells[1:], strict=False))
        elif cells[0] == "<CONT>":
            last = group.rows[-1]
            for heading, cell in zip(group.headings[1:], cells[1:], strict=False):
                last.values[heading] = last[heading] + cell
        else:
            group.add(cells, number)


def _new_heading(cell: str, old_group: str, group: str) -> str:
    heading = cell.strip("*? ").upper()
    if heading in _RENAMED_HEADINGS or heading == "HOLE_ID":
        return _RENAMED_HEADINGS.get(heading, "LOCA_ID")
    return (
        group + heading.removeprefix(old_group) if heading.startswith(f"{old_group}_") else heading
    )


def _restore_text(groups: Groups) -> None:
    """Our own exports keep in UTXT the text that ASCII could not hold."""
    originals = {
        (row["UTXT_HDNG"], row["UTXT_TEXT"]): unquote(row["UTXT_ORIG"]).replace("\x00", "")
        for row in groups.pop("UTXT", Group("")).rows
    }
    for group in groups.values() if originals else ():
        for row in group.rows:
            row.values = {
                name: originals.get((name, value), value) for name, value in row.values.items()
            }
