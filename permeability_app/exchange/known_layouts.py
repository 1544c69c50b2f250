"""Applying the corrections that a laboratory made to an earlier file with the same headings.

Only what the headings fix is applied. A bare "Level" is a depth in one logger's files and a height
in another's, so the last answer about it is only shown.
"""

import hashlib
import json
from contextlib import suppress
from dataclasses import replace

from django.core import signing

from ..language.letters import fold
from ..models import KnownLayout, User
from ..sheets.problems import Json, SheetRefused
from ..workflow.layouts import remember_layout
from .tables.corrections import Corrections
from .tables.files import read_grids
from .tables.grid import Grid
from .tables.loggers.headings import plain, stated_units
from .tables.table import Table
from .tables.tiers import LONGEST_PREAMBLE, is_all_words

MOST_TRIED = 300  # rows that could be headings
_SALT = "known-layout"


class Recalled:
    """A file's grids, with the person's corrections on top of any that are remembered."""

    def __init__(self, purpose: str, data: bytes, said: Corrections, forgets: bool = False) -> None:
        self.purpose, self.corrections = purpose, said
        self.as_found = self._as_found(data, said.encoding)
        self.known: Json = {}
        self.is_applied = False
        self.was_known = self._recall(said, forgets)
        encoding = self.corrections.encoding
        is_found = encoding in ("", self.as_found[0].encoding)
        self.grids = self.as_found if is_found else read_grids(data, encoding)

    @staticmethod
    def _as_found(data: bytes, encoding: str) -> list[Grid]:
        """Headings are known by how they read before anything is corrected."""
        if encoding:
            with suppress(SheetRefused):
                return read_grids(data)
        return read_grids(data, encoding)

    def _key(self, grid: Grid, number: int) -> str:
        """Lines that state units are part of a layout, since they outrank what was said once."""
        row, following = grid.rows[number - 1], next(iter(grid.rows[number : number + 1]), [])
        units = following if is_all_words(following) else []
        words = [[fold(plain(cell)) for cell in cells] for cells in (row, units)]
        stated = [unit for _name, unit in stated_units(grid.rows[: number - 1])]
        return hashlib.sha256(json.dumps([self.purpose, words, stated]).encode()).hexdigest()

    def _recall(self, said: Corrections, forgets: bool) -> bool:
        places = [
            (grid, number)
            for grid in self.as_found
            if not grid.name or fold(said.worksheet) in ("", fold(grid.name))
            for number, row in enumerate(grid.rows[:LONGEST_PREAMBLE], 1)
            if said.header_row in (None, number) and is_all_words(row)
        ]
        keys = [(self._key(*place), *place) for place in places[:MOST_TRIED]]
        stored = KnownLayout.objects.in_bulk([key for key, *_place in keys])
        if not (found := next((entry for entry in keys if entry[0] in stored), None)):
            return False
        if not forgets:
            key, grid, number = found
            self.known = stored[key].corrections
            self._apply(said, grid, number)
        return True

    def _apply(self, said: Corrections, grid: Grid, number: int) -> None:
        fields, units = (
            {int(index): value for index, value in self.known.get(name, {}).items()}
            for name in ("fields", "units")
        )
        guessed, right = self.known.get("encoding", ("", ""))
        encoding = right if guessed == grid.encoding else ""
        self.is_applied = bool(fields or units or encoding or self.known.get("header_row"))
        if self.is_applied:
            units = {index: unit for index, unit in units.items() if index not in said.fields}
            self.corrections = replace(
                said,
                worksheet=grid.name,
                header_row=number,
                encoding=said.encoding or encoding,
                fields=fields | said.fields,
                units=units | said.units,
            )

    def token(self, table: Table, is_row_said: bool, **answers: str) -> str:
        """What `remember` takes once the table is used. Empty if nothing would change."""
        number, corrections = table.layout.header_row, self.corrections
        grid = next(grid for grid in self.as_found if grid.name == table.layout.grid.name)
        if not 0 < number <= len(grid.rows) or not is_all_words(grid.rows[number - 1]):
            return ""  # nothing tells one table without headings from another
        is_recoded = corrections.encoding not in ("", grid.encoding)
        kept = {
            "fields": corrections.fields,
            "units": corrections.units,
            "header_row": is_row_said or self.known.get("header_row"),
            "encoding": is_recoded and [grid.encoding, corrections.encoding],
            **answers,
        }
        kept = {name: value for name, value in kept.items() if value}
        if not kept and not self.was_known:
            return ""
        return signing.dumps([self._key(grid, number), kept], salt=_SALT)


def remember(actor: User, token: str) -> None:
    with suppress(signing.BadSignature):  # from before the server's key changed
        remember_layout(actor, *signing.loads(token, salt=_SALT))
