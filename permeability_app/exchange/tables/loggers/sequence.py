"""Putting a dated record's rows in order: newest first, summer time, and times that repeat."""

import numpy as np
from django.utils.translation import gettext as _

from ....language.script import figure
from ....sheets.problems import Problem
from ....sheets.typed.quantities import Moment
from ..body import rows_in_words
from ..table import MOST_PROBLEMS
from ..values import Values
from .clock import Clock

HOUR = 3600.0
MONTHS_OF_CHANGE = (3, 4, 9, 10, 11)  # in either hemisphere
MOST_REPEATED = 0.25  # of the rows; more means that the times were rounded


def in_order(
    values: Values, clock: Clock, places: np.ndarray, clock_changed: str
) -> tuple[np.ndarray, bool]:
    """The rows to keep, and whether the record asks about a change of the clocks."""
    table = values.table
    counted = _counted(values, clock, places)
    steps = np.diff(clock.times[counted])
    if len(steps) > 1 and (steps <= 0).all() and (steps < 0).mean() > 0.5:
        places, counted = places[::-1], counted[::-1]
        table.notes.append(_("The newest row came first, so the rows were put in order of time."))
    asks = _undo_changes(values, clock, counted, clock_changed)
    steps = np.diff(clock.times[counted])
    for place in counted[1:][steps < -1e-6][: MOST_PROBLEMS + 1]:
        values.fault(values.columns["time"], place, _("This is earlier than the row before it."))
    repeats = counted[1:][np.abs(steps) <= 1e-6]
    if len(repeats) > max(2, MOST_REPEATED * len(counted)):
        message = _(
            "Many rows share one time, so the file has lost its seconds or their fractions. "
            "Export it from the logger's software again."
        )
        table.ask_about(values.columns["time"], message)
    elif len(repeats):
        rows = rows_in_words(values.numbers[place] for place in repeats)
        message = _("These rows repeat the time before them, and were not read: %(rows)s.")
        table.notes.append(message % {"rows": rows})
    return places[~np.isin(places, repeats)], asks


def _counted(values: Values, clock: Clock, places: np.ndarray) -> np.ndarray:
    return places[np.isfinite(clock.times[places]) & ~np.array(values.excluded)[places]]


def _undo_changes(values: Values, clock: Clock, counted: np.ndarray, answer: str) -> bool:
    """A clock that goes back an hour at night was reset. One that skips it may have paused."""
    if clock.stamps and clock.stamps.offset is not None:
        return False  # each row has its own offset
    steps, asks = np.diff(clock.times[counted]), False
    around = np.r_[steps[1:2], steps, steps[-2:-1]] if len(steps) > 1 else np.zeros(0)
    before, after = around[:-2], around[2:]
    is_regular = (np.abs(before - after) <= 1) & (before > 0) & (before <= HOUR)
    jumps = steps[: len(before)] - before
    for index in np.flatnonzero(is_regular & (np.abs(np.abs(jumps) - HOUR) <= 1))[:20]:
        due = Moment(clock.times[counted[index]] + before[index]).when
        is_on_the_hour = due.minute * 60 + due.second <= before[index]
        if due.month not in MONTHS_OF_CHANGE or due.hour > 4 or not is_on_the_hour:
            continue
        row = {"row": figure(values.numbers[counted[index + 1]])}
        is_forward = jumps[index] > 0
        if is_forward and answer not in ("yes", "no"):
            message = _(
                "The time jumps forward an hour at row %(row)s. Say whether the clocks were "
                "changed that night."
            )
            values.table.problems.append(Problem("clock_changed", message % row, missing=True))
        elif not is_forward or answer == "yes":
            clock.times[counted[index + 1 :]] -= HOUR if is_forward else -HOUR
            clock.written = None
            message = _(
                "The clocks were changed at row %(row)s. Later times were corrected for it."
            )
            values.table.notes.append(message % row)
        asks = asks or bool(is_forward)
    return asks
