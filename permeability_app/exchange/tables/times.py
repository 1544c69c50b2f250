"""A column of dates and times, as Excel and loggers leave them."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from django.utils.translation import gettext as _

from ...language.letters import fold
from ...language.script import isolated
from ...sheets.typed import Unreadable
from ...sheets.typed.dates import read_moment
from ...sheets.typed.quantities import Moment
from .cells import filled_down
from .days import is_close, likeliest_orders, read_day
from .minutes import as_minutes

__all__ = ["LONG_TEST", "MOST_DATED", "Stamps", "as_minutes", "is_moment", "with_dates"]

_DAY = (
    r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}"
    r"|\d{1,4}[-/. ]{1,2}[^\W\d_]{2,9}[-/., ]{1,2}\d{2,4}"
    r"|[a-z]{3,9}\.? \d\d?,? \d{4}"
)
_CLOCK = r"(\d{1,2}):(\d\d)(?::(\d\d(?:[.,٫]\d{1,9})?))? ?(am|pm)?"
_ZONE = r" ?(z|utc|gmt)?(?:([-+])([01]?\d)(?::?([0-5]\d))?)?"
_MOMENT = re.compile(rf"({_DAY})(?:[ t,،]{{1,3}}{_CLOCK}{_ZONE})?")
_CLOCK_FIRST = re.compile(rf"(?P<clock>{_CLOCK})[ ,،]{{1,2}}(?P<day>{_DAY})")
_TIME_OF_DAY = re.compile(_CLOCK)
_SERIAL_NUMBERS = (  # each with its first day, and the seconds that it counts in
    (re.compile(r"([345][0-9]{4}([.,][0-9]{1,20})?)?"), datetime(1899, 12, 30), 86400),
    (re.compile(r"([12][0-9]{9}([.,][0-9]{1,9})?)?"), datetime(1970, 1, 1), 1),
)
LONG_TEST = timedelta(hours=12)
MOST_DATED = 2000  # rows; a longer record is a logger's, and seconds are far quicker to read


def _parts(cell: str) -> tuple[str, ...] | None:
    if match := cell.isascii() and _MOMENT.fullmatch(cell):
        return match.groups("")
    text = fold(cell[:100]).replace("ق.ظ", "am").replace("ب.ظ", "pm")
    if swapped := _CLOCK_FIRST.fullmatch(text):
        text = f"{swapped['day']} {swapped['clock']}"
    match = _MOMENT.fullmatch(text)
    return match.groups("") if match else None


def is_moment(cell: str) -> bool:
    parts = _parts(cell)
    return bool(parts and parts[1])


def _seconds(hour: str, minute: str, second: str, half: str) -> float | None:
    hours, minutes = int(hour or 0), int(minute or 0)
    seconds = float(second.replace(",", ".").replace("٫", ".") or 0)
    if hours > (12 if half else 24) or minutes > 59 or seconds > 60:
        return None
    return 3600 * (hours % 12 + 12 * (half == "pm") if half else hours) + 60 * minutes + seconds


def time_of_day(cell: str) -> float | None:
    """Seconds from midnight, if this is a time with no date."""
    match = _TIME_OF_DAY.fullmatch(fold(cell[:100]))
    return _seconds(*match.groups("")) if match else None


def with_dates(days: list[str], clocks: list[str]) -> list[str]:
    """A date need stand only where it changes."""
    filled = filled_down([day.strip().removesuffix(" 00:00:00") for day in days])
    return [
        clock.strip() and f"{day} {clock.strip()}"
        for day, clock in zip(filled, clocks, strict=True)
    ]


def from_serial_numbers(heading: str, cells: list[str]) -> list[str]:
    """Dates and times, if these are a spreadsheet's days or Unix's seconds. Otherwise nothing."""
    if not re.search("date|stamp|epoch|unix|تاریخ", fold(heading)):
        return []
    for pattern, zero, seconds in _SERIAL_NUMBERS:
        if cells[0].strip() and all(pattern.fullmatch(cell.strip()) for cell in cells):
            counts = (cell.strip().replace(",", ".") for cell in cells)
            # A day that is written with six decimals is uncertain by a twentieth of a second.
            return [
                count and str(zero + timedelta(seconds=round(float(count) * seconds, 1)))
                for count in counts
            ]
    return []


class Stamps:
    """A logger's dates and times. Those with UTC offsets are put on the clock of the first."""

    def __init__(
        self, cells: list[str], usual_order: str | None, near: tuple[date, date] | None = None
    ) -> None:
        one_a_day = {cell[:11]: cell for cell in cells}.values()
        days = list(dict.fromkeys(parts[0] for parts in map(_parts, one_a_day) if parts))
        orders = likeliest_orders(days, usual_order, near)
        self.is_unsure = len(orders) > 1
        # If the time elapsed would depend on a guess, the reader is asked instead.
        is_settled = not self.is_unsure or usual_order or is_close(days, orders[0])
        self.order = orders[0] if is_settled else None
        self.midnights: dict[str, float] = {}
        self.offset: float | None = None
        self.start: datetime | None = None

    def is_long_test(self, cells: list[str]) -> bool:
        """Whether these are the few readings of a test that ran for days."""
        given = [cell for cell in cells if cell.strip()]
        with suppress(Unreadable):
            span = self.moment(given[-1]) - self.moment(given[0])
            return len(given) <= MOST_DATED and span >= LONG_TEST
        return False

    def as_typed(self, cell: str) -> str:
        """The date and time for a sheet: as written, unless only the file settles what they are."""
        return as_written_or_iso(cell, self.moment(cell)) if _parts(cell) else cell.strip()

    def seconds(self, cell: str) -> float:
        """From the first one that it is asked about."""
        moment = self.moment(cell)
        self.start = self.start or moment
        return (moment - self.start).total_seconds()

    def moment(self, cell: str) -> datetime:
        return Moment(self.on_the_clock(cell)).when

    def on_the_clock(self, cell: str) -> float:
        """The seconds of a `Moment`."""
        parts = _parts(cell)
        if not parts or (seconds := _seconds(*parts[1:5])) is None:
            raise Unreadable(_("“%(text)s” is not a time.") % {"text": isolated(cell[:40])})
        day, zone, sign = parts[0], parts[5], parts[6]
        if day not in self.midnights:
            self.midnights[day] = Moment.of(datetime.combine(read_day(day, self.order), time()))
        if zone or sign:
            offset = (3600 * int(parts[7] or 0) + 60 * int(parts[8] or 0)) * int(f"{sign}1")
            self.offset = offset if self.offset is None else self.offset
            seconds += self.offset - offset
        return self.midnights[day] + seconds


def as_written_or_iso(cell: str, moment: datetime) -> str:
    with suppress(Unreadable):
        if re.search(r"\d{4}[-/.]", fold(cell)) and read_moment(cell) == moment:
            return cell.strip()
    return iso(moment)


def iso(moment: datetime) -> str:
    if moment.microsecond:
        return moment.isoformat(" ").rstrip("0")
    return moment.isoformat(" ", "seconds" if moment.second else "minutes")
