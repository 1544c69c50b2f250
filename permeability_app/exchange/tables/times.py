"""A column of times, as Excel and loggers leave them."""

import re
from contextlib import suppress
from datetime import datetime, timedelta
from itertools import pairwise

from django.utils.translation import gettext as _

from ...language.letters import fold
from ...language.script import isolated
from ...sheets.typed import Unreadable
from ...sheets.typed.dates import read_date, read_moment
from .cells import date_order, filled_down

_MOMENT = re.compile(
    r"(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4})"
    r"(?:[ t,]+(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(am|pm|z)?)?"
)
LONG_TEST = timedelta(hours=12)
MOST_DATED = 2000  # rows; a longer record is a logger's, and seconds are far quicker to read


def is_moment(cell: str) -> bool:
    match = _MOMENT.fullmatch(fold(cell))
    return bool(match and match[2])


def with_dates(days: list[str], clocks: list[str]) -> list[str]:
    """A date need stand only where it changes."""
    filled = filled_down([day.strip() for day in days])
    return [
        clock.strip() and f"{day} {clock.strip()}"
        for day, clock in zip(filled, clocks, strict=True)
    ]


def as_minutes(cells: list[str]) -> list[str]:
    """Excel leaves a typed 23:30 alone, but turns 25:30 into 25:30:00."""
    if not any(cell.count(":") == 1 for cell in cells):
        return cells
    return [re.sub(r"^\s*((?:2[4-9]|[3-9]\d|\d{3,}):\d\d):00\s*$", r"\1", cell) for cell in cells]


class Stamps:
    """A logger's dates and times, as seconds from the first one that it is asked about."""

    def __init__(self, cells: list[str], usual_order: str | None) -> None:
        self.days: dict[str, datetime] = {}
        self.order = (
            date_order(cells, None)
            or self._order_with_shortest_span(cells, usual_order)
            or usual_order
        )
        self.start: datetime | None = None

    @staticmethod
    def _order_with_shortest_span(cells: list[str], usual: str | None) -> str | None:
        """A record that goes from 03/04 to 04/04 has run overnight, not for a month."""
        days = list(
            dict.fromkeys(match[1] for cell in cells if (match := _MOMENT.match(fold(cell))))
        )
        for order in ("mdy", "dmy") if usual == "mdy" else ("dmy", "mdy"):
            try:
                dates = [read_date(day, order) for day in days]
            except Unreadable:
                continue
            # Nobody reads at weekends or on holidays; in the other order each step is a month.
            if all(0 < (after - before).days <= 14 for before, after in pairwise(dates)):
                return order
        return None

    def is_long_test(self, cells: list[str]) -> bool:
        """Whether these are the few readings of a test that ran for days."""
        given = [cell for cell in cells if cell.strip()]
        with suppress(Unreadable):
            span = self.moment(given[-1]) - self.moment(given[0])
            return len(given) <= MOST_DATED and span >= LONG_TEST
        return False

    def as_typed(self, cell: str) -> str:
        """The date and time for a sheet: as written, unless only the file settles what they are."""
        if not _MOMENT.fullmatch(fold(cell)):
            return cell.strip()
        moment = self.moment(cell)
        with suppress(Unreadable):
            if re.match(r"\d{4}", fold(cell)) and read_moment(cell) == moment:
                return cell.strip()
        return moment.isoformat(" ", "auto" if moment.second or moment.microsecond else "minutes")

    def seconds(self, cell: str) -> float:
        moment = self.moment(cell)
        self.start = self.start or moment
        return (moment - self.start).total_seconds()

    def moment(self, cell: str) -> datetime:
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
        return self.days[day] + timedelta(
            hours=hours, minutes=int(minute or 0), seconds=float(second.replace(",", ".") or 0)
        )
