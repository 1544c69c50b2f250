"""Jalali and Gregorian dates. The year tells them apart."""

import re
from datetime import date, datetime, time, timedelta

import jdatetime
from django.utils.translation import gettext as _

from ...language.letters import fold
from ...language.script import isolated
from . import Unreadable
from .numbers import trim

JALALI_YEARS = range(1300, 1500)
GREGORIAN_YEARS = range(1900, 2121)

_DATE = re.compile(r"([0-9]{1,4}) ?([-/.]) ?([0-9]{1,2}) ?\2 ?([0-9]{1,4})")
_DAY, _MONTH = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?", r"(?P<month>[^\W\d_]{3,9}|دی)"
_DAY_FIRST = re.compile(rf"{_DAY}[ ./-]+{_MONTH}[ .,،/-]+(?P<year>[0-9]{{4}})")
_MONTH_FIRST = re.compile(rf"{_MONTH}[ .]+{_DAY}[ ,]+(?P<year>[0-9]{{4}})")
_JALALI_MONTHS = [fold(name) for name in jdatetime.date.j_months_fa]
_GREGORIAN_MONTHS = [  # not the calendar module's, which follow the server's locale
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
_HOLDS_A_DATE = re.compile(r"\d([-/.])\d\d?\1\d")
_CLOCK = re.compile(
    r"(?<![0-9])([01]?[0-9]|2[0-4]):([0-5][0-9])(?::([0-5][0-9](?:[.,٫][0-9]{1,6})?))?"
    r"(?![0-9:])(?: ?(am|pm))?"
)


def read_date(typed: str, order: str | None = None) -> date:
    """`order` ("dmy" or "mdy") settles a Gregorian date like 03/04/2025."""
    shown = {"text": isolated(trim(typed))}
    match = _DATE.fullmatch(_without_month_name(fold(typed)))
    if not match or 4 not in (len(match[1]), len(match[4])):
        raise Unreadable(_("Write the date with its full year, like 1403/05/12 or 2024-08-02."))
    year, month, day = int(match[1]), int(match[3]), int(match[4])
    if len(match[1]) != 4:
        year, day = day, year
        if year in GREGORIAN_YEARS:
            if not order and day != month and max(day, month) <= 12:
                raise Unreadable(
                    _("In “%(text)s” the day and the month could be swapped. Put the year first.")
                    % shown
                )
            if order == "mdy" or (not order and month > 12):
                day, month = month, day
    try:
        if year in JALALI_YEARS:
            return jdatetime.date(year, month, day).togregorian()
        if year in GREGORIAN_YEARS:
            return date(year, month, day)
    except ValueError:
        pass
    raise Unreadable(_("There is no such date as “%(text)s”.") % shown)


def _without_month_name(text: str) -> str:
    """Write 3 Jan 2031 or 13 دی 1409 with its year first. Anything else is left as it is."""
    if not (match := _DAY_FIRST.fullmatch(text) or _MONTH_FIRST.fullmatch(text)):
        return text
    is_jalali = int(match["year"]) in JALALI_YEARS
    for number, name in enumerate(_JALALI_MONTHS if is_jalali else _GREGORIAN_MONTHS, 1):
        if name.startswith(match["month"]):
            return f"{match['year']}-{number}-{match['day']}"
    return text


def holds_a_date(typed: str) -> bool:
    return bool(_HOLDS_A_DATE.search(typed))


def read_moment(typed: str) -> datetime:
    """A date and a time of day, in either order.

    The laboratory's order of day and month is not used: a signed sheet must read the same after
    that setting changes.
    """
    text = fold(trim(typed))
    clock = _CLOCK.search(text)
    if not clock or (clock[4] and not 1 <= int(clock[1]) <= 12):
        raise Unreadable(
            _("Enter the date and the time of day, like 2025-12-21 08:30 or 1404/09/30 08:30.")
        )
    day = read_date((text[: clock.start()] + text[clock.end() :]).strip(" t,،"))
    hours = int(clock[1]) % 12 + 12 * (clock[4] == "pm") if clock[4] else int(clock[1])
    seconds = float(re.sub("[,٫]", ".", clock[3] or "0"))
    return datetime.combine(day, time()) + timedelta(0, hours * 3600 + int(clock[2]) * 60 + seconds)
