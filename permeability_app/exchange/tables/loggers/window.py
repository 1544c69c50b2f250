"""The part of a record that is the test: its start and end, and signs that they are wrong."""

import math

import numpy as np
from django.utils.translation import gettext as _

from ....language.script import figure
from ....sheets.problems import Problem
from ....sheets.typed import Unreadable
from .. import times
from ..body import rows_in_words
from ..doubts import STARTED_IF_ABOVE, began_earlier
from ..table import Table
from .answers import Answers
from .clock import Clock
from .headings import DISPLACEMENT
from .outline import Outline

UNDER_WAY = 0.25  # of the greatest drawdown
SUDDEN = 3.0


def between_start_and_end(
    table: Table, outline: Outline, clock: Clock, answers: Answers, places: np.ndarray
) -> np.ndarray:
    """The places of the test's rows. Sets the outline's `first` and `last`."""
    start = table.start
    if not start and clock.stamps and not table.keeps_dates:
        said = answers.start_on_sheet.strip().removesuffix(" h")
        start = said if times.is_moment(said) or times.time_of_day(said) is not None else ""
    first = _time(table, clock, "start", _("Start of the test"), start)
    last = _time(table, clock, "end", _("End of the test"), answers.end)
    if first is None and last is None:
        return places
    seconds = clock.times[places]
    inside = np.flatnonzero(
        (seconds >= (-math.inf if first is None else first - 1e-4))
        & (seconds <= (math.inf if last is None else last + 1e-4))
    )
    if len(inside) < min(2, len(places)):
        message = _(
            "Too few readings lie between this start and end. The record runs from %(first)s "
            "to %(last)s."
        )
        path = "end" if first is None else "start"
        table.problems.append(Problem(path, message % outline.span_of(seconds)))
        return places
    outline.first, outline.last, numbers = first, last, table.numbers
    for left_out, message in (
        (places[: inside[0]], _("These rows are before the start, and were not read: %(rows)s.")),
        (places[inside[-1] + 1 :], _("These rows are after the end, and were not read: %(rows)s.")),
    ):
        if len(left_out):
            rows = rows_in_words(numbers[place] for place in left_out)
            table.notes.append(message % {"rows": rows})
    return places[inside[0] : inside[-1] + 1]


def _time(table: Table, clock: Clock, path: str, label: str, typed: str) -> float | None:
    try:
        return clock.read(typed) if typed.strip() else None
    except Unreadable as error:
        table.problems.append(Problem(path, f"{label}: {error}"))
        return None


def doubt_the_start(table: Table, outline: Outline, clock: Clock, kept: np.ndarray) -> None:
    """For a record that is counted from its first row."""
    used = outline.times <= (math.inf if outline.last is None else outline.last)
    if not used.any():
        return
    readings = outline.times[used], outline.values[used]
    if outline.name in ("level", "head", DISPLACEMENT):
        outline.likely_start = displaced_at(*readings)
        message = _(
            "The level is furthest from rest at %(time)s, after the first row. The test may have "
            "started then."
        )
        if outline.likely_start is not None:
            table.notes.append(message % {"time": figure(outline.text_of(outline.likely_start))})
    if outline.name != "drawdown" or not clock.stamps:
        return
    outline.likely_start = _pump_started_at(*readings)
    is_from_first_row = clock.zero is None or clock.zero >= outline.times[0]
    rows = [table.rows[place] for place in kept if not table.rows[place].get("exclude")]
    if is_from_first_row and began_earlier(table.fields["drawdown"], rows):
        message = _(
            "The first row has a drawdown already. Give the time at which the pump started."
        )
        table.problems.append(Problem("start", message, missing=True))
    elif outline.likely_start is not None:
        message = _("The water is at rest until %(time)s. Give the time at which the pump started.")
        words = {"time": figure(outline.text_of(outline.likely_start))}
        table.problems.append(Problem("start", message % words, missing=True))


def doubt_the_static_level(table: Table, outline: Outline) -> None:
    """Up to the pump's start there should be next to no drawdown."""
    before = outline.values[outline.times <= (outline.first or 0) + 1e-4]
    if len(before) and abs(before[-1]) > 0.02 + 0.1 * np.ptp(outline.values):
        message = _("The drawdown at the start is %(level)s. Check the static level and the units.")
        table.notes.append(message % {"level": figure(f"{before[-1]:.2f} m".replace("-", "−"))})


def _pump_started_at(seconds: np.ndarray, drawdowns: np.ndarray) -> float | None:
    """The last time of rest, if the water then falls too suddenly for a pump that ran all along.

    On a Theis curve that gets well under way, the time at least trebles between the two shares.
    """
    sizes = np.abs(drawdowns)
    under_way = int(np.argmax(sizes > UNDER_WAY * sizes.max()))
    resting = np.flatnonzero(sizes[:under_way] <= STARTED_IF_ABOVE * sizes.max())
    if not len(resting) or not resting[-1]:
        return None
    rest, fall = seconds[[resting[-1], under_way]] - seconds[0]
    return float(seconds[resting[-1]]) if fall < SUDDEN * rest else None


def displaced_at(seconds: np.ndarray, levels: np.ndarray) -> float | None:
    """When the level was furthest from where it ends, if that is not at the first row."""
    away = np.abs(levels - levels[-1])
    peak = int(np.argmax(away))
    return float(seconds[peak]) if away[peak] > 1.1 * away[0] + 0.01 else None
