"""Dates in words: Gregorian in English, Jalali in Persian."""

from datetime import date, datetime

import jdatetime
from django.utils import dateformat, timezone

from .script import is_persian, local_digits


def jalali(day: date) -> jdatetime.date:
    return jdatetime.date.fromgregorian(date=day)


def date_in_words(day: date) -> str:
    if not is_persian():
        return dateformat.format(day, "j F Y")
    solar = jalali(day)
    month = jdatetime.date.j_months_fa[solar.month - 1]
    return local_digits(f"{solar.day} {month} {solar.year}")


def moment_in_words(moment: datetime) -> str:
    local = timezone.localtime(moment)
    comma = "،" if is_persian() else ","
    return f"{date_in_words(local.date())}{comma} {local_digits(f'{local:%H:%M}')}"


def reading_moment_in_words(moment: datetime, seconds: bool = False) -> str:
    """A reading's date and time, short enough for a table. They have no time zone."""
    clock = local_digits(f"{moment:%H:%M:%S}" if seconds else f"{moment:%H:%M}")
    if is_persian():
        return f"{date_in_words(moment.date())}، {clock}"
    return f"{dateformat.format(moment, 'j M Y')}, {clock}"


def date_as_typed(day: date) -> str:
    """The unambiguous form in which this reader would type the date."""
    return local_digits(jalali(day).strftime("%Y/%m/%d")) if is_persian() else day.isoformat()


def clock_text(moment: datetime) -> str:
    """The time of day, with its seconds only if it has any."""
    return local_digits(f"{moment:%H:%M:%S}" if moment.second else f"{moment:%H:%M}")


def moment_as_typed(moment: datetime) -> str:
    """A reading's date and time, as this reader would type them. They have no time zone."""
    return f"{date_as_typed(moment.date())} {clock_text(moment)}"
