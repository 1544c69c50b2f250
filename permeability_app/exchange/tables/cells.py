"""What a file's other cells settle about one: its decimal mark, and the order of its dates."""

import re
from collections.abc import Iterable

from ...language.letters import fold, latin_digits
from .grid import Exact

_THOUSAND_OR_ONE = re.compile(r"([-−]?[1-9]\d{0,2})([.,])(\d{3})(?![\d.,])(.*)")
_DECIMAL = re.compile(
    r"[-−]?(?:0([.,])\d+|\d+([.,])(?:\d{1,2}|\d{4,})"
    r"|\d{1,3}(?:[ .,]\d{3})+([.,])\d{1,2}|\d{4,}([.,])\d+)(?![\d.,/:-])"
)


def decimal_mark(cells: Iterable[str]) -> str:
    """ "." or ",", if the cells that leave no doubt all agree."""
    marks = set()
    for cell in cells:
        if not isinstance(cell, Exact) and (match := _DECIMAL.match(cell)):
            marks.add(next(filter(None, match.groups())))
            if len(marks) > 1:
                return ""
    return marks.pop() if marks else ""


def unclear_marks(cells: Iterable[str]) -> set[str]:
    """The marks in numbers such as 1,250, which could be a thousand or one."""
    unclear = (_THOUSAND_OR_ONE.fullmatch(cell) for cell in cells if type(cell) is str)
    return {match[2] for match in unclear if match}


def settled(cell: str, mark: str) -> str:
    """1,250 or 1.250, spelt so that it can be read only as the file means it."""
    if (
        not mark
        or (mark == "." and "," not in cell)
        or isinstance(cell, Exact)
        or not (match := _THOUSAND_OR_ONE.fullmatch(latin_digits(cell)))
    ):
        return cell
    whole, found, rest, unit = match.groups()
    return f"{whole}{'.' if found == mark else ''}{rest}{unit}"


def date_order(cells: Iterable[str], usual: str | None) -> str | None:
    """The order that the file's own dates force, or else the lab's."""
    for cell in dict.fromkeys(cell.partition(" ")[0] for cell in cells):
        parts = re.match(r"(\d{1,2})[-/.](\d{1,2})[-/.]\d{4}", fold(cell))
        if parts and (int(parts[1]) > 12 or int(parts[2]) > 12):
            return "dmy" if int(parts[1]) > 12 else "mdy"
    return usual


def filled_down(cells: list[str]) -> list[str]:
    filled = cells[:1]
    for cell in cells[1:]:
        filled.append(cell or filled[-1])
    return filled
