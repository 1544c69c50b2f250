"""Dates: clock times that could be on different days, and a test that lies in the future."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...compute import straightness
from ...compute.straightness import Trace
from ...language.dates import moment_as_typed
from ..cautions import Caution, Doubt
from ..results import Mend, Result, ResultWarning
from ..typed.quantities import DAY
from .mends import setting
from .records import RECORD_NOUN, Record, window_edge

MOST_DAYS = 60
ON_A_SCHEDULE = 6  # equal steps; nobody comes in exactly so much later every morning
LATEST_ARRIVAL = 45 * 60  # s later than the day before

_ADVICE = _("Say which it was, or enter the date with each time.")
DAYS_UNCLEAR = Doubt(
    "days_unclear",
    _("The clock times have no dates, and the readings would also fit one reading a day."),
    terms=RECORD_NOUN,
    causes=_("They were taken as one day's readings. If they were not, k is far too high."),
    advice=_ADVICE,
)
ONE_DAY_ASSUMED = Caution(
    "days_unclear",
    _("The clock times have no dates, and were taken as one day's readings."),
    "likely",
    terms=RECORD_NOUN,
    advice=_ADVICE,
)
IN_THE_FUTURE = Doubt(
    "date_in_future",
    _("The test is dated in the future."),
    causes=_("The year or the month may have been entered wrongly."),
    advice=_("Correct the date. The test cannot be submitted until then."),
)
OUTSIDE_THE_READINGS = Caution(
    "date_outside_readings", _("The date of test is not within the dates of the readings.")
)


def days_question(record: Record, line: Trace) -> ResultWarning | None:
    """Asked where clock times would fit their line as well if each were a day after the last."""
    timeline = record.timeline
    is_bare = timeline.starts_on_the_clock and not timeline.is_dated
    is_whole = len(line) == len(timeline.rows) <= MOST_DAYS and record.places[0] >= 0
    if not is_bare or not is_whole or timeline.crosses_midnight:
        return None
    steps = np.diff(timeline.times)
    daily = replace(line, times=line.times + DAY * np.arange(len(line)))
    if steps.min() < 60 or daily.misfit > max(straightness.WITHIN_NOISE, line.misfit / 2):
        return None
    is_scheduled = len(steps) >= ON_A_SCHEDULE and np.ptp(steps) == 0
    is_slow = len(steps) > 1 and steps.min() > LATEST_ARRIVAL
    is_likely = (is_scheduled or is_slow) and not straightness.find_bend(line)
    mends = [
        _dated(record, gettext("They were all read on one day"), 0),
        _dated(record, gettext("They were read on successive days"), 1),
    ]
    caution = ONE_DAY_ASSUMED if is_likely else DAYS_UNCLEAR
    return caution(where=record.where, marks=record.paths(), mends=mends)


def _dated(record: Record, label: str, days_apart: int) -> Mend | None:
    """The readings start on the date of test, or end on it if they would run into the future."""
    timeline, day = record.timeline, record.sheet.tested_on
    seconds = [time + index * days_apart * DAY for index, time in enumerate(timeline.times)]
    if day:
        days = timedelta(seconds[-1] // DAY)
        first = day - days if day + days > _latest_today() - timedelta(1) else day
        midnight = datetime.combine(first, datetime.min.time())
        times = [moment_as_typed(midnight + timedelta(seconds=time)) for time in seconds]
    else:
        times = [window_edge(time - seconds[0]) for time in seconds]
    paths = (f"{record.rows}.{place}.time" for place in timeline.places)
    return setting(label, dict(zip(paths, times, strict=True)))


def _latest_today() -> date:
    """A sheet has no time zone, so a date is in the future only once it is so everywhere."""
    return (datetime.now(UTC) + timedelta(hours=14)).date()


def last_day(result: Result) -> date | None:
    """The latest date that a result's test or readings bear."""
    days = [moment[:10] for moment in (result.get("tested_on"), result.get("ended_at")) if moment]
    return date.fromisoformat(max(days)) if days else None


def date_warnings(result: Result) -> Iterator[ResultWarning]:
    day, tested_on = last_day(result), result["tested_on"]
    span = [result["started_at"][:10], result["ended_at"][:10]] if "started_at" in result else []
    if day and day > _latest_today():
        yield IN_THE_FUTURE(marks=["tested_on"] if tested_on == day.isoformat() else [])
    elif tested_on and span and not span[0] <= tested_on <= span[1]:
        yield OUTSIDE_THE_READINGS()
