"""Minutes and seconds that a spreadsheet took for hours and minutes: 10:30 stored as 10:30:00."""

import re

from ...language.letters import fold
from .grid import Exact

_THREE_PARTS = re.compile(r"(\d{1,6}):(\d\d):(\d\d)([.,]\d+)?(?: ?([ap])m)?")
_PAST_A_DAY = re.compile(r"^\s*((?:2[4-9]|[3-9]\d|\d{3,}):\d\d):00\s*$")
SAYS_MINUTES = re.compile(r"(?<![h:])\bm+(in)? ?: ?s+(ec)?\b|دقیقه ?: ?ثانیه")


def as_minutes(cells: list[str]) -> list[str]:
    """Excel leaves a typed 23:30 alone in a CSV file, but turns 25:30 into 25:30:00."""
    if not any(cell.count(":") == 1 for cell in cells):
        return cells
    return [cell if isinstance(cell, Exact) else _PAST_A_DAY.sub(r"\1", cell) for cell in cells]


def taken_for_hours(cells: list[str]) -> dict[int, str]:
    """By place, the minutes and seconds that each cell would be, if any were typed as that.

    A time that has whole seconds shows that the column has hours, minutes and seconds.
    """
    found = {}
    for place, cell in enumerate(cells):
        if cell.count(":") != 2 or isinstance(cell, Exact):
            continue
        if not (parts := _THREE_PARTS.fullmatch(fold(cell))) or parts[4]:
            continue  # a typed 10:30.5 is stored rightly
        if parts[3] != "00":
            return {}
        first = int(parts[1]) % 12 + 12 * (parts[5] == "p") if parts[5] else int(parts[1])
        found[place] = f"{first}:{parts[2]}"
    return found if set(found.values()) - {"0:00"} else {}
