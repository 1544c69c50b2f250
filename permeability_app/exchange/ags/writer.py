"""Rows to a valid AGS 4.1.1 file, declaring the types, units and abbreviations that they use."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Mapping
from datetime import date, datetime
from functools import cache
from typing import Any, NamedTuple
from urllib.parse import quote

from anyascii import anyascii

from ...sheets.problems import Json
from . import dictionary
from .abbreviations import meaning_of

MOST_PLACES = 6

Row = Mapping[str, object]  # values by their headings


class Heading(NamedTuple):
    name: str
    type: str
    unit: str = ""


@cache
def _headings(group: str) -> list[Heading]:
    return [Heading(*entry.split(":", 2)) for entry in dictionary.GROUPS[group].split()]


class Writer:
    def __init__(self) -> None:
        self.rows: dict[str, list[Json]] = defaultdict(list)
        self.meanings: dict[tuple[str, str], str] = {}

    def add(self, group: str, **values: object) -> None:
        self.rows[group].append(values)

    def explain(self, meanings: Mapping[str, str], *headings: str) -> None:
        """Keep for ABBR what an imported file said that these codes mean."""
        for heading in headings:
            for code, meaning in meanings.items():
                self.meanings.setdefault((heading, code), meaning)

    def texts(self) -> dict[str, list[list[str]]]:
        """Return the rows by group, with their numbers as exact as any file would have them."""
        texts = {}
        for group, rows in self.rows.items():
            kinds = {
                name: f"{MOST_PLACES}DP" if kind.endswith("DP") else kind
                for name, kind, _unit in _headings(group)
            }
            texts[group] = [
                [_text(row.get(name), kind).strip() for name, kind in kinds.items()] for row in rows
            ]
        return texts

    def _written(self, group: str) -> list[Heading]:
        """A heading of our own is left out of a file that has no use for it."""
        return [
            heading
            for heading in _headings(group)
            if dictionary.ADDED_HEADINGS.get(heading.name, ("KEY",))[0] == "KEY"
            or any(row.get(heading.name) not in (None, "") for row in self.rows[group])
        ]

    def file(self) -> bytes:
        self._make_ascii()
        types = self._types()
        self._describe(types)
        types = self._types() | types
        lines = []
        for group in dictionary.GROUPS:
            if not self.rows[group]:
                continue
            headings = self._written(group)
            declared = [types[heading.name] for heading in headings]
            lines += [["GROUP", group], ["HEADING", *(heading.name for heading in headings)]]
            lines += [["UNIT", *(heading.unit for heading in headings)], ["TYPE", *declared]]
            lines += (
                [
                    "DATA",
                    *(
                        _text(row.get(heading.name), heading.type if kind == "XN" else kind)
                        for heading, kind in zip(headings, declared, strict=True)
                    ),
                ]
                for row in self.rows[group]
            )
            lines.append([])
        quoted = (
            ",".join('"{}"'.format(cell.replace('"', '""')) for cell in line) for line in lines
        )
        return "\r\n".join(quoted).encode("ascii")

    def _columns(self) -> dict[Heading, list[Any]]:
        """By heading over all groups, since a key must be spelt alike in parent and child."""
        columns: dict[Heading, list[Any]] = defaultdict(list)
        for group, rows in self.rows.items():
            for heading in _headings(group) if rows else ():
                columns[heading] += [
                    row[heading.name] for row in rows if row.get(heading.name) not in (None, "")
                ]
        return columns

    def _make_ascii(self) -> None:
        stand_ins = {}
        for (name, _type, _unit), values in self._columns().items():
            texts = {value for value in values if isinstance(value, str)}
            for text in sorted(
                original
                for original in texts
                if not (original.isascii() and original.isprintable())
            ):
                plain = _ascii(text)
                if name in dictionary.KEYS or plain in texts or not plain:
                    plain += f"~{hashlib.sha256(text.encode()).hexdigest()[:6]}"
                texts.add(plain)
                stand_ins[name, text] = plain
        for row in (row for rows in self.rows.values() for row in rows) if stand_ins else ():
            row.update({name: stand_ins.get((name, value), value) for name, value in row.items()})
        for (name, text), plain in stand_ins.items():
            self.add(
                "UTXT",
                PROJ_ID=self.rows["PROJ"][0]["PROJ_ID"],
                UTXT_HDNG=name,
                UTXT_TEXT=plain,
                UTXT_ORIG=quote(text),
            )

    def _types(self) -> dict[str, str]:
        types = {}
        for (name, usual, _unit), values in self._columns().items():
            types[name] = _decimal_type(usual, values) if usual.endswith("DP") else usual
            if usual.endswith("SCI") and any(isinstance(value, str) for value in values):
                types[name] = "XN"  # it has a limit such as <1E-09
        ids = [row["SAMP_ID"] for row in self.rows["SAMP"] if row["SAMP_ID"]]
        if len(set(ids)) < len(ids):
            types["SAMP_ID"] = "X"  # the client's own are not unique, and are kept all the same
        return types

    def _define(self, group: str, types: dict[str, str]) -> None:
        """Declare in DICT what this group has that the standard dictionary lacks."""
        parent, keys = dictionary.PARENTS.get(group, ("", {}))
        if parent:
            words = dictionary.ADDED_GROUPS[group]
            self.add("DICT", DICT_TYPE="GROUP", DICT_GRP=group, DICT_DESC=words, DICT_PGRP=parent)
        added = {name: ("KEY", words) for name, words in keys.items()} | dictionary.ADDED_HEADINGS
        for name, _type, unit in self._written(group):
            if name in added:
                status, words = added[name]
                self.add(
                    "DICT",
                    DICT_TYPE="HEADING",
                    DICT_GRP=group,
                    DICT_HDNG=name,
                    DICT_STAT=status,
                    DICT_DTYP=types[name],
                    DICT_DESC=words,
                    DICT_UNIT=unit,
                )

    def _describe(self, types: dict[str, str]) -> None:
        for group in [group for group in dictionary.GROUPS if self.rows[group]]:
            self._define(group, types)
        units, kinds = set(), {"X", *types.values()}
        for (name, kind, unit), values in self._columns().items():
            units |= {unit, *(values if kind == "PU" else ())}
            kinds.add(types.get(name, kind))
            codes = {code for value in values for code in value.split("+")} if kind == "PA" else ()
            for code in sorted(codes):
                meaning = _ascii(self.meanings.get((name, code), "")) or meaning_of(name, code)
                self.add("ABBR", ABBR_HDNG=name, ABBR_CODE=code, ABBR_DESC=meaning)
        for unit in sorted(units - {""}):
            self.add("UNIT", UNIT_UNIT=unit, UNIT_DESC=dictionary.UNITS.get(unit, unit))
        for kind in sorted(kinds):
            self.add("TYPE", TYPE_TYPE=kind, TYPE_DESC=dictionary.TYPES[kind.lstrip("0123456789")])


def _ascii(text: str) -> str:
    return " ".join(re.sub(r"[^ -~]", " ", anyascii(text)).split())


def scientific(value: float) -> str:
    """Return a number as short as its nine significant figures allow, such as 1E-09."""
    mantissa, power = f"{value:.8E}".split("E")
    return f"{mantissa.rstrip('0').rstrip('.')}E{power}"


def _decimal_type(usual: str, values: list[Any]) -> str:
    if texts := [value for value in values if isinstance(value, str)]:  # keys, kept to the letter
        places = {
            len(text.partition(".")[2]) if re.fullmatch(r"\d+(\.\d+)?", text) else None
            for text in texts
        }
        if None in places:
            return "X"
        return f"{places.pop()}DP" if len(places) == 1 else "U"
    needed = (len(f"{value:.{MOST_PLACES}f}".rstrip("0").partition(".")[2]) for value in values)
    return f"{max([int(usual[:-2]), *needed])}DP"


def _text(value: Any, kind: str) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, datetime):
        return value.isoformat(timespec="milliseconds")
    if isinstance(value, date):
        return value.isoformat()
    if kind == "T":
        minutes, seconds = divmod(round(value), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    if kind.endswith("DP"):
        return f"{value + 0.0:.{kind[:-2]}f}"
    return f"{value:.{kind[:-3]}E}" if kind.endswith("SCI") else f"{value:.10g}"
