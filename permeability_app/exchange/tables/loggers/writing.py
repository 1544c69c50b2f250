"""Putting a record's times and converted levels into its rows, as they would be typed."""

import math

import numpy as np
from django.utils.translation import gettext as _

from ....language.script import figure
from ....sheets.fields import Field, Quantity
from ....sheets.problems import Problem
from ....sheets.typed import Unreadable
from ....sheets.typed.quantities import Moment
from ..table import MOST_PROBLEMS, Table
from ..times import as_written_or_iso, iso
from ..values import Values
from .clock import Clock
from .outline import seconds_text

FINE = 0.9e-3  # m; a record with smaller steps than this is kept to a tenth of a millimetre


def write_times(table: Table, clock: Clock, places: np.ndarray, zero: float | None) -> None:
    """As seconds from `zero`, or with their dates if there is none."""
    for place, seconds in zip(places.tolist(), clock.times[places].tolist(), strict=True):
        if math.isnan(seconds):
            continue
        if zero is not None:
            text = seconds_text(round(seconds - zero, 3))
        else:
            when = Moment(round(seconds, 3)).when
            text = as_written_or_iso(clock.written[place], when) if clock.written else iso(when)
        table.rows[place]["time"] = text


def check_levels(values: Values, declared: Field, name: str, places: np.ndarray) -> None:
    """Levels that stay as they were logged must suit the sheet's own field."""
    column, sound = values.columns[name], {None}
    for place in places.tolist():
        typed = values.table.rows[place].get(name)
        if typed in sound or values.excluded[place] or values.faults[column.letter] > MOST_PROBLEMS:
            continue
        try:
            values.table.fields[name].read(typed, {})
        except Unreadable:
            continue  # it has been reported
        try:
            declared.read(typed, {})
            sound.add(typed)
        except Unreadable as error:
            values.fault(column, place, error)


def write_levels(
    values: Values,
    declared: Field,
    name: str,
    places: np.ndarray,
    levels: np.ndarray,
    into: str = "",
) -> None:
    """`levels` has one for each row of the table, in metres. They can go `into` another field."""
    for place in places[np.isnan(levels[places])][: MOST_PROBLEMS + 1]:
        if name in values.table.rows[place] and not values.excluded[place] and not values.faults:
            values.fault(values.columns[name], place, _("This level has no time beside it."))
    places = places[np.isfinite(levels[places])]
    steps = np.diff(np.unique(np.round(levels[places], 6)))
    decimals = 4 if len(steps) and steps.min() < FINE else 3
    rounded = np.round(levels[places], decimals) + 0.0  # adding zero clears the sign of −0
    for place, level in zip(places.tolist(), rounded.tolist(), strict=True):
        row = values.table.rows[place]
        if into not in ("", name):
            row.pop(name, None)
        row[into or name] = f"{level:.{decimals}f} m"
    counted = rounded[~np.array(values.excluded)[places]]
    assert isinstance(declared, Quantity)
    if len(outside := counted[(counted < declared.low) | (counted > declared.high)]):
        worst = outside.min() if outside.min() < declared.low else outside.max()
        message = _(
            "With these answers one reading comes out as %(level)s, which is impossible. Check "
            "what the levels are, and what they are measured from."
        )
        words = {"level": figure(f"{worst:.{decimals}f} m".replace("-", "−"))}
        values.table.problems.append(Problem("level_is", message % words))
