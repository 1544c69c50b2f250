"""Which days a column's dates mean, when the order of their parts is not written down."""

import re
from contextlib import suppress
from datetime import date
from itertools import pairwise

from ...sheets.typed import Unreadable
from ...sheets.typed.dates import read_date

ORDERS = ("dmy", "mdy", "ymd")
_JALALI = "jalali"
_SHORT_YEAR = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d\d)")
_NAMED = re.compile(r"(\d\d?|\d{4})[-/. ]+([^\W\d_]+)[-/., ]+(\d\d)")
MOST_WEIGHED = 1000  # different days
LONGEST_PAUSE = 14  # days: nobody reads on holidays, but in the wrong order each step is a month


def read_day(text: str, order: str | None) -> date:
    """As `read_date`, but loggers also write a year with two digits."""
    if parts := _SHORT_YEAR.fullmatch(text):
        if order == _JALALI:
            text = f"{int(parts[1]) + (1400 if int(parts[1]) < 50 else 1300)}/{parts[2]}/{parts[3]}"
        elif order == "ymd":
            text = f"{_full(parts[1])}-{parts[2]}-{parts[3]}"
        elif order:
            text = f"{parts[1]}/{parts[2]}/{_full(parts[3])}"
    elif parts := _NAMED.fullmatch(text):
        day, year = (parts[3], parts[1]) if len(parts[1]) == 4 else (parts[1], _full(parts[3]))
        text = f"{day} {parts[2]} {year}"
    return read_date(text, order if order in ("dmy", "mdy") else None)


def _full(year: str) -> str:
    return str(int(year) + (2000 if int(year) < 70 else 1900))


def likeliest_orders(
    days: list[str], usual: str | None, near: tuple[date, date] | None = None
) -> list[str]:
    """The orders that suit these days best, the usual one first. Several mean different days.

    `near` is a period in which they ought to lie.
    """
    days = days[:MOST_WEIGHED]
    has_short_years = any(_SHORT_YEAR.fullmatch(day) for day in days)
    orders = [*ORDERS, _JALALI] if has_short_years else ["dmy", "mdy"]
    ranked: dict[tuple[date, ...], tuple[tuple[float, ...], str]] = {}
    for order in sorted(orders, key=lambda order: order != usual):
        dates = _readable(days, order)
        steps = [(after - before).days for before, after in pairwise(dates)]
        are_close = _are_close(dates)
        rank = (
            -len(dates),
            -sum(near[0] <= day <= near[1] for day in dates) if near else 0,
            has_short_years and any(day.year > date.today().year + 1 for day in dates),
            not are_close,
            not all(step > 0 for step in steps),
            sum(map(abs, steps)) if are_close else 0,
        )
        ranked.setdefault(tuple(dates), (rank, order))
    best = min(rank for rank, _order in ranked.values())
    return [order for rank, order in ranked.values() if rank == best]


def _readable(days: list[str], order: str) -> list[date]:
    dates = []
    for day in days:
        with suppress(Unreadable):
            dates.append(read_day(day, order))
    return dates


def is_close(days: list[str], order: str) -> bool:
    return _are_close(_readable(days[:MOST_WEIGHED], order))


def _are_close(dates: list[date]) -> bool:
    return all(0 < abs((after - before).days) <= LONGEST_PAUSE for before, after in pairwise(dates))
