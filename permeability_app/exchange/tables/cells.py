"""What a file's other cells settle about one: its decimal mark, and the order of its dates."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from itertools import pairwise

from django.utils.translation import gettext as _

from ...language.letters import fold, latin_digits
from ...language.script import isolated
from ...sheets.typed import Unreadable
from ...sheets.typed.dates import read_date
from .files import Exact

_THOUSAND_OR_ONE = re.compile(r"([-−]?[1-9]\d{0,2})([.,])(\d{3})(?![\d.,])(.*)")
_DECIMAL = re.compile(
    r"[-−]?(?:0([.,])\d+|\d+([.,])(?:\d{1,2}|\d{4,})"
    r"|\d{1,3}(?:[ .,]\d{3})+([.,])\d{1,2}|\d{4,}([.,])\d+)(?![\d.,/:-])"
)
_MOMENT = re.compile(
    r"(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4})"
    r"(?:[ t,]+(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(am|pm|z)?)?"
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


def settled(cell: str, mark: str) -> str:
    """1,250 or 1.250, spelt so that it can be read only as the file means it."""
    if (
        not mark
        or isinstance(cell, Exact)
        or not (match := _THOUSAND_OR_ONE.fullmatch(latin_digits(cell)))
    ):
        return cell
    whole, found, rest, unit = match.groups()
    return f"{whole}{'.' if found == mark else ''}{rest}{unit}"


def is_moment(cell: str) -> bool:
    match = _MOMENT.fullmatch(fold(cell))
    return bool(match and match[2])


def date_order(cells: Iterable[str], usual: str | None) -> str | None:
    """The order that the file's own dates force, or else the lab's."""
    for cell in dict.fromkeys(cell.partition(" ")[0] for cell in cells):
        parts = re.match(r"(\d{1,2})[-/.](\d{1,2})[-/.]\d{4}", fold(cell))
        if parts and (int(parts[1]) > 12 or int(parts[2]) > 12):
            return "dmy" if int(parts[1]) > 12 else "mdy"
    return usual


class Stamps:
    """A logger's dates and times, as seconds from the first."""

    def __init__(self, cells: list[str], usual_order: str | None) -> None:
        self.days: dict[str, datetime] = {}
        self.order = date_order(cells, None) or self._order_with_shortest_span(cells) or usual_order
        self.start: datetime | None = None

    @staticmethod
    def _order_with_shortest_span(cells: list[str]) -> str | None:
        """A record that goes from 03/04 to 04/04 has run overnight, not for a month."""
        days = list(
            dict.fromkeys(match[1] for cell in cells if (match := _MOMENT.match(fold(cell))))
        )
        for order in ("dmy", "mdy"):
            try:
                dates = [read_date(day, order) for day in days]
            except Unreadable:
                continue
            if all(after - before == timedelta(1) for before, after in pairwise(dates)):
                return order
        return None

    def seconds(self, cell: str) -> float:
        match = _MOMENT.fullmatch(fold(cell))
        day, hour, minute, second, half = match.groups("") if match else [""] * 5
        if (
            not match
            or int(hour or 0) > (12 if half in ("am", "pm") else 24)
            or int(minute or 0) > 59
        ):
            raise Unreadable(_("“%(text)s” is not a time.") % {"text": isolated(cell[:40])})
        if day not in self.days:
            self.days[day] = datetime.combine(read_date(day, self.order), datetime.min.time())
        hours = int(hour) % 12 + 12 * (half == "pm") if half in ("am", "pm") else int(hour or 0)
        moment = self.days[day] + timedelta(
            hours=hours, minutes=int(minute or 0), seconds=float(second.replace(",", ".") or 0)
        )
        self.start = self.start or moment
        return (moment - self.start).total_seconds()
