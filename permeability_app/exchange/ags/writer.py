"""Rows to a valid AGS 4.1.1 file, declaring the types, units and abbreviations that they use."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Mapping
from datetime import date, datetime
from typing import Any, NamedTuple
from urllib.parse import quote

from anyascii import anyascii

from ...sheets.problems import Json
from . import dictionary

MOST_PLACES = 6

Row = Mapping[str, object]  # values by their headings


class Heading(NamedTuple):
    name: str
    type: str
    unit: str = ""


def _headings(group: str) -> list[Heading]:
    return [Heading(*entry.split(":", 2)) for entry in dictionary.GROUPS[group].split()]


class Writer:
    def __init__(self) -> None:
        self.rows: dict[str, list[Json]] = defaultdict(list)

    def add(self, group: str, **values: object) -> None:
        self.rows[group].append(values)

    def file(self) -> bytes:
        self._make_ascii()
        types = self._types()
        self._describe(types)
        types = self._types() | types
        lines = []
        for group in dictionary.GROUPS:
            if not self.rows[group]:
                continue
            headings = _headings(group)
            declared = [types[heading.name] for heading in headings]
            lines += [["GROUP", group], ["HEADING", *(heading.name for heading in headings)]]
            lines += [["UNIT", *(heading.unit for heading in headings)], ["TYPE", *declared]]
            lines += (
                [
                    "DATA",
                    *(
                        _text(row.get(heading.name), kind)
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
                plain = " ".join(re.sub(r"[^ -~]", " ", anyascii(text)).split())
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
        ids = [row["SAMP_ID"] for row in self.rows["SAMP"] if row["SAMP_ID"]]
        if len(set(ids)) < len(ids):
            types["SAMP_ID"] = "X"  # the client's own are not unique, and are kept all the same
        return types

    def _describe(self, types: dict[str, str]) -> None:
        for group in [group for group in dictionary.GROUPS if self.rows[group]]:
            if group in dictionary.ADDED_GROUPS:
                self.add(
                    "DICT",
                    DICT_TYPE="GROUP",
                    DICT_GRP=group,
                    DICT_DESC=dictionary.ADDED_GROUPS[group],
                    DICT_PGRP="PROJ",
                )
                key = {
                    "DICT_HDNG": "PROJ_ID",
                    "DICT_STAT": "KEY",
                    "DICT_DTYP": "ID",
                    "DICT_DESC": "Project identifier",
                }
                self.add("DICT", DICT_TYPE="HEADING", DICT_GRP=group, **key)
            for name, _type, unit in _headings(group):
                if name in dictionary.ADDED_HEADINGS:
                    status, words = dictionary.ADDED_HEADINGS[name]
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
        units, kinds = set(), {"X", *types.values()}
        for (name, kind, unit), values in self._columns().items():
            units |= {unit, *(values if kind == "PU" else ())}
            kinds.add(types.get(name, kind))
            for code in (
                sorted({code for value in values for code in value.split("+")})
                if kind == "PA"
                else ()
            ):
                self.add(
                    "ABBR",
                    ABBR_HDNG=name,
                    ABBR_CODE=code,
                    ABBR_DESC=dictionary.ABBREVIATIONS.get(code, code) or "Not given",
                )
        for unit in sorted(units - {""}):
            self.add("UNIT", UNIT_UNIT=unit, UNIT_DESC=dictionary.UNITS.get(unit, unit))
        for kind in sorted(kinds):
            self.add("TYPE", TYPE_TYPE=kind, TYPE_DESC=dictionary.TYPES[kind.lstrip("0123456789")])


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
