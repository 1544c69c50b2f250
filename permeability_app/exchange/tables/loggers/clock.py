"""When each row of a record was logged, whichever columns say so."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from ....language.script import isolated
from ....sheets.timeline import BEFORE_THE_START, READING_TIME
from ....sheets.typed import Unreadable
from ....sheets.typed.quantities import DAY, ClockTime, Moment, read_measure
from ....sheets.typed.units import TIME
from .. import times
from ..grid import is_empty
from ..headers import CLOCK, DATE, MILLISECONDS
from ..times import Stamps
from ..typing_in import is_bare
from ..values import Values
from .headings import utc_offset

HALF_A_DAY = DAY / 2


@dataclass
class Clock:
    times: np.ndarray  # in seconds; NaN where a row has none
    stamps: Stamps | None = None  # if they are the seconds of a `Moment`
    is_time_of_day: bool = False
    zero: float | None = None  # when a column of the time elapsed began, beside a clock
    offset: float | None = None  # from UTC
    unit: str = ""  # of its column
    written: list[str] | None = None  # each row's date and time, unless the rows have theirs

    @property
    def first(self) -> float:
        return float(self.times[np.isfinite(self.times)][0])

    def read(self, text: str) -> float:
        """A time that someone gives: with its date, as a time of day, or as the time elapsed."""
        text = text.strip()[:100]
        if times.is_moment(text):
            return self._moment(text)
        is_on_a_clock = self.stamps or self.is_time_of_day
        if is_on_a_clock and (of_day := times.time_of_day(text)) is not None:
            return self._nearest_day(of_day)
        if is_bare(text) and self.unit:
            text = f"{text} {self.unit}"
        origin = self.zero if self.zero is not None else self.first if is_on_a_clock else 0.0
        return origin + READING_TIME.within_range(read_measure(text, TIME).si)

    def _moment(self, text: str) -> float:
        if self.stamps:
            own = Stamps([text], self.stamps.order, self.days)
            own.offset = self.offset
            return own.on_the_clock(text)
        if self.is_time_of_day:
            return self._nearest_day(Stamps([text], "dmy").on_the_clock(text) % DAY)
        message = _("This record has no dates. Give the time elapsed instead of “%(text)s”.")
        raise Unreadable(message % {"text": isolated(text)})

    def _nearest_day(self, of_day: float) -> float:
        """On the first row's day, unless only the day after or before suits the record."""
        first, last = float(np.nanmin(self.times)), float(np.nanmax(self.times))
        same_day = first - first % DAY + of_day
        if same_day < first - BEFORE_THE_START and same_day + DAY <= last:
            return same_day + DAY
        if same_day > last and same_day - DAY >= first - BEFORE_THE_START:
            return same_day - DAY
        return same_day

    @property
    def days(self) -> tuple[date, date]:
        first, last = np.nanmin(self.times), np.nanmax(self.times)
        return Moment(first - DAY).when.date(), Moment(last + DAY).when.date()


def read_clock(values: Values, near: tuple[date, date] | None = None) -> Clock | None:
    """None if no row has a time. `near` is when the record should be from."""
    if "time" not in values.columns:
        return None
    column = values.columns["time"]
    written = _with_days(values, "time") if column.unit in ("", "h") else values.texts["time"]
    if not column.unit and (counted := times.from_serial_numbers(column.heading, written)):
        written = counted
        message = _("%(column)s holds dates as serial numbers, which were converted.")
        values.table.notes.append(message % {"column": column.in_words})
    if _has_dates(written):
        clock = _dated(values, written, near)
    else:
        clock = _undated(values.read("time"), column.unit)
        if CLOCK in values.columns and not clock.is_time_of_day:
            _set_by_the_clock_beside(clock, values, near)
    if MILLISECONDS in values.columns and clock.zero is None:
        clock.times = clock.times + values.milliseconds()
    return clock if np.isfinite(clock.times).any() else None


def _with_days(values: Values, name: str) -> list[str]:
    cells = values.texts[name]
    is_of_day = DATE in values.texts and ":" in cells[0] and not times.is_moment(cells[0])
    return times.with_dates(values.texts[DATE], cells) if is_of_day else cells


def _has_dates(written: list[str]) -> bool:
    return any(map(times.is_moment, written[:2]))


def _dated(values: Values, written: list[str], near: tuple[date, date] | None) -> Clock:
    stamps, column = Stamps(written, values.date_order, near), values.columns["time"]
    rows = values.table.rows
    days = values.texts.get(DATE) if written is not values.texts["time"] else None
    seconds, latest = [np.nan] * len(written), None
    for place, cell in enumerate(written):
        if is_empty(cell):
            continue
        rows[place]["time"] = cell
        try:
            moment, has_own_day = stamps.on_the_clock(cell), not days or bool(days[place])
        except Unreadable as error:
            if (of_day := times.time_of_day(cell)) is None or not latest:
                if not values.excluded[place]:
                    values.fault(column, place, error)
                continue
            moment, has_own_day = of_day, False
        if latest and not has_own_day:
            moment = _after(latest, moment % DAY)  # its date was given once, further up
        seconds[place] = latest = moment
    return Clock(np.array(seconds), stamps, offset=_offset(stamps, column.heading), written=written)


def _offset(stamps: Stamps, heading: str) -> float | None:
    return utc_offset(heading) if stamps.offset is None else stamps.offset


def _after(latest: float, of_day: float) -> float:
    """An earlier time is on the next day. 12:50 and then 1:00 is a twelve-hour clock, though."""
    moment = latest - latest % DAY + of_day
    is_past_midnight = latest % DAY >= 13 * 3600 and moment < latest - 2 * 3600
    return moment + DAY if is_past_midnight else moment


def _undated(read: list[Any], unit: str) -> Clock:
    given = [time for time in read if isinstance(time, float)]
    if any(isinstance(time, Moment) for time in given):
        return Clock(np.full(len(read), np.nan))  # the sheet will say which rows lack their dates
    seconds = np.array([time if isinstance(time, float) else np.nan for time in read])
    if not given or not isinstance(given[0], ClockTime) or given[0] < 3600:
        return Clock(seconds, unit=unit)
    places = np.flatnonzero(np.isfinite(seconds))
    seconds[places[1:]] += DAY * np.cumsum(np.diff(seconds[places]) < -HALF_A_DAY)
    return Clock(seconds, is_time_of_day=True)


def _set_by_the_clock_beside(clock: Clock, values: Values, near: tuple[date, date] | None) -> None:
    written = _with_days(values, CLOCK)
    if not np.isfinite(clock.times[0]):
        return
    if _has_dates(written):
        stamps = Stamps(written[:: len(written) // 500 + 1], values.date_order, near)
        with suppress(Unreadable):
            clock.zero, clock.stamps = stamps.on_the_clock(written[0]) - clock.times[0], stamps
            clock.offset = _offset(stamps, values.columns[CLOCK].heading)
    elif (of_day := times.time_of_day(written[0])) is not None:
        clock.zero, clock.is_time_of_day = of_day - clock.times[0], True
    clock.times = clock.times + (clock.zero or 0)
