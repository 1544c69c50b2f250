"""What every part of an AGS import works from: the file's rows, the project and the plan."""

import math
from collections.abc import Mapping
from itertools import count
from typing import Any

from django.utils.translation import gettext as _

from ...language.letters import fold
from ...models import Project, Record, Stratum
from ...sheets.problems import Json
from ...workflow.importing import Plan
from .abbreviations import meaning_of
from .parsing import Group, Groups, Row
from .values import Values
from .writer import MOST_PLACES


class Source:
    def __init__(self, groups: Groups, project: Project, plan: Plan) -> None:
        self.groups, self.project, self.plan = groups, project, plan
        self.values = Values(plan.skipped)
        self.is_our_export = any(row["TRAN_REM"].startswith("Tarava ") for row in self.rows("TRAN"))
        self._meanings = {
            (_ags4_name(row["ABBR_HDNG"]), row["ABBR_CODE"].strip()): row["ABBR_DESC"].strip()
            for row in self.rows("ABBR")
        }

    def rows(self, name: str) -> list[Row]:
        return self.groups.get(name, Group(name)).rows

    def meanings(self, row: Row, *headings: str) -> dict[str, str]:
        """Return what ABBR says of the row's codes, unless it repeats them or our own words."""
        codes = [(name, code.strip()) for name in headings for code in row[name].split("+")]
        return {
            code: meaning[:300]
            for name, code in codes
            if fold(meaning := self._meanings.get((name, code), ""))
            not in ("", fold(code), fold(meaning_of(name, code)))
        }

    def add_to(self, known: Json, row: Row, values: Mapping[str, object]) -> None:
        """Add a row's values to those of the earlier rows about the same record, which prevail."""
        for name, value in values.items():
            if value not in (None, "") and known.setdefault(name, value) != value:
                sentence = _("An earlier row gives other values for it, and those were kept.")
                self.values.note(row, sentence)

    def put(self, record: Record, name: str, values: Mapping[str, object]) -> None:
        """Plan these values, apart from those that differ only as an export rounds them."""
        news = {
            attribute: value
            for attribute, value in values.items()
            if not (record.pk and is_same(getattr(record, attribute), value))
        }
        self.plan.put(record, name, news)


def is_same(stored: object, given: object) -> bool:
    if isinstance(stored, float) and isinstance(given, float):
        return math.isclose(stored, given, rel_tol=1e-12, abs_tol=0.6 * 10**-MOST_PLACES)
    if isinstance(stored, str) and isinstance(given, str):
        return stored.strip() == given.strip()
    return stored == given


def clipped(model: type[Record] | type[Stratum], **texts: str) -> dict[str, str]:
    """Return each text trimmed, and cut to the length that its field holds."""
    declared: Any = model._meta
    return {
        name: text.strip()[: declared.get_field(name).max_length] for name, text in texts.items()
    }


def free_name(taken: set[str], longest: int, *choices: str) -> str:
    """The first of these that no other record has, even after folding."""
    names = [name.strip()[: longest - 6] for name in choices if fold(name)] or ["?"]
    numbered = (f"{names[-1]} ({number})" for number in count(2))
    name = next(name for group in (names, numbered) for name in group if fold(name) not in taken)
    taken.add(fold(name))
    return name


def _ags4_name(heading: str) -> str:
    return heading.strip("*? ").upper().replace("IPRM_", "IPRG_")
