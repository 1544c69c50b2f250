"""An AGS file as groups of rows, read as such files really are and not as the standard wishes."""

import re
from dataclasses import dataclass, field
from itertools import islice
from urllib.parse import unquote

from django.utils.translation import gettext as _

from ...language.script import figure, isolated
from ...sheets.problems import SheetRefused, refusal
from ..text import decode
from .dialect import cells_of, dialect_of

_AGS4_LINE = re.compile(r'[\s\ufeff]*"?(GROUP|HEADING|UNIT|TYPE|DATA)"? *[,;\t]')
_NO_VALUE = ("Null", "NULL", "null")
# Nothing else depends on these, so a bad line in one does not stop the import.
_DISPENSABLE = {"ABBR", "ISAG", "ISAT"}

# AGS 3's names for what AGS 4 has too.
_RENAMED_GROUPS = {"HOLE": "LOCA", "GRAD": "GRAT", "IPRM": "IPRG"}
_RENAMED_HEADINGS = {"HOLE_ID": "LOCA_ID", "SAMP_DATE": "SAMP_DTIM"}


@dataclass
class Row:
    group: "Group"  # the block that it stands in, whose units it has
    line: int
    values: dict[str, str]

    def __getitem__(self, heading: str) -> str:
        return self.values.get(heading, "")


@dataclass(eq=False)
class Group:
    """A group, or one of the blocks in which a file gives it."""

    name: str
    headings: list[str] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)

    def add(self, cells: list[str], line: int) -> None:
        """A short row lacks its last values. A long one cannot be trusted at all."""
        words = {"line": figure(line), "group": self.name}
        if any(cells[len(self.headings) :]):
            raise refusal(
                "file", _("Line %(line)s has more values than %(group)s has headings.") % words
            )
        values: dict[str, str] = {}
        for name, cell in zip(self.headings, cells, strict=False):
            if cell in _NO_VALUE or (name in values and not cell):
                continue
            if name and values.get(name, "") not in ("", cell):
                message = _("Line %(line)s has two different values headed %(heading)s.")
                raise refusal("file", message % {**words, "heading": isolated(name[:20])})
            values[name] = cell
        self.rows.append(Row(self, line, values))


Groups = dict[str, Group]


class AgsFile(Groups):
    """Each group with the rows of all its blocks, and how the file had to be read."""

    def __init__(self, encoding: str = "", is_encoding_guessed: bool = False) -> None:
        super().__init__()
        self.encoding, self.is_encoding_guessed = encoding, is_encoding_guessed
        self.blocks: list[Group] = []
        self.skipped: list[str] = []
        self.with_earlier_units: set[str] = set()  # groups that have a block with no units

    def excerpts(self) -> list[str]:
        """Return a few values that are not ASCII, by which a person can judge the encoding."""
        texts = (
            text for block in self.blocks for row in block.rows for text in row.values.values()
        )
        beyond_ascii = (
            re.search(r".{0,20}[^\0-~].{0,30}", text) for text in texts if not text.isascii()
        )
        return list(dict.fromkeys(found[0] for found in islice(beyond_ascii, 50) if found))[:3]

    def start_block(self, name: str) -> Group:
        self.setdefault(name, Group(name))
        self.blocks.append(Group(name))
        return self.blocks[-1]

    def add_row(self, block: Group, cells: list[str], line: int) -> None:
        try:
            if not block.headings:
                raise _stray(line)
            block.add(cells, line)
        except SheetRefused as refused:
            if block.name not in _DISPENSABLE:
                raise
            self.skipped.append(refused.problems[0].message)

    def join_blocks(self) -> None:
        for block in self.blocks:
            whole = self[block.name]
            if block.rows and not block.units:
                block.units = {name: whole.units.get(name, "") for name in block.headings}
                if any(block.units.values()):
                    self.with_earlier_units.add(block.name)
            whole.headings = list(dict.fromkeys([*whole.headings, *block.headings]))
            whole.units |= block.units
            whole.rows += block.rows


def parse(data: bytes, wanted: set[str], encoding: str = "") -> AgsFile:
    """Every group; but only the wanted ones get their rows."""
    text, found = decode(data, encoding)
    text = re.sub(r"\r\n?", "\n", text)
    file, (is_old, mark) = AgsFile(found, found != encoding), dialect_of(text)
    read = _read_ags3 if is_old else _read_ags4
    read(text.split("\n"), file, wanted | {"UTXT"}, mark)
    if not file:
        raise refusal("file", _("This is not an AGS file: it has no GROUP line."))
    file.join_blocks()
    _restore_text(file)
    return file


def _stray(line: int) -> SheetRefused:
    return refusal(
        "file", _("Line %(line)s stands outside any group's headings.") % {"line": figure(line)}
    )


def _read_ags4(lines: list[str], file: AgsFile, wanted: set[str], mark: str) -> None:
    records: list[tuple[int, str, list[str]]] = []
    for number, line in enumerate(lines, 1):
        if start := _AGS4_LINE.match(line):
            records.append((number, start[1], [line]))
        elif records and (line.strip(',; "\t') or line.strip() == '"'):
            records[-1][2].append(line)  # a line break inside a field
    block = None
    headings: dict[str, list[str]] = {}  # a later block may leave them out
    for number, descriptor, parts in records:
        if descriptor == "GROUP":
            block = file.start_block([*cells_of(parts[0], mark), ""][1].strip().upper()[:20])
            block.headings = headings.get(block.name, [])
        elif not block:
            raise _stray(number)
        elif block.name in wanted and descriptor != "TYPE":
            cells = cells_of("\n".join(parts), mark, len(block.headings) + 1)[1:]
            if block.rows and (descriptor == "HEADING" or (descriptor == "UNIT" and block.units)):
                block = file.start_block(block.name)  # it begins again without a GROUP line
                block.headings = headings[block.name]
            if descriptor == "HEADING":
                block.headings = headings[block.name] = [cell.strip().upper() for cell in cells]
            elif descriptor == "UNIT":
                block.units = dict(zip(block.headings, cells, strict=False))
            else:
                file.add_row(block, cells, number)


def _read_ags3(lines: list[str], file: AgsFile, wanted: set[str], mark: str) -> None:
    block, old_name, pending = Group(""), "", ""
    for number, line in enumerate(lines, 1):
        if not line.strip(f" \t{mark}"):
            continue
        if line.lstrip('" \ufeff').startswith("**"):
            old_name, pending = line.strip('*?",; \t\ufeff').upper()[:20], ""
            block = file.start_block(_RENAMED_GROUPS.get(old_name, old_name))
            continue
        line, pending = pending + line, ""
        if block.name not in wanted:
            continue
        # Headings and units go on after a comma; a field goes on after a line break.
        goes_on = line.rstrip().endswith('",')
        is_open = line.startswith('"') and not re.match(r"\s*([,;\t]|$)", line.rpartition('"')[2])
        if goes_on and len(cells_of(line, mark)) > len(block.headings) > 0 and "*" not in line[:2]:
            line = line.rstrip()[:-1]  # a whole row, with a comma to spare
        elif (goes_on or is_open) and len(line) < 20_000:
            pending = line.rstrip() + ("" if goes_on else "\n")
            continue
        cells = cells_of(line, mark, len(block.headings))
        if cells[0].startswith("*"):
            block = file.start_block(block.name) if block.rows else block
            block.headings += [_new_heading(cell, old_name, block.name) for cell in cells if cell]
        elif cells[0] == "<UNITS>":
            block.units = dict(zip(block.headings[1:], cells[1:], strict=False))
        elif cells[0] == "<CONT>" and block.rows:
            last = block.rows[-1]
            for heading, cell in zip(block.headings[1:], cells[1:], strict=False):
                last.values[heading] = last[heading] + cell
        elif cells[0] == "<CONT>" and block.name not in _DISPENSABLE:
            raise _stray(number)
        else:
            file.add_row(block, cells, number)
    if pending:  # the file ends in the middle of a row
        file.add_row(block, cells_of(pending, mark, len(block.headings)), len(lines))


def _new_heading(cell: str, old_group: str, group: str) -> str:
    heading = cell.strip("*? ").upper()
    if heading in _RENAMED_HEADINGS:
        return _RENAMED_HEADINGS[heading]
    if heading.startswith("IPRM_"):  # also as the keys of its readings
        return "IPRG" + heading.removeprefix("IPRM")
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
