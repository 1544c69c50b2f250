"""The fields of a rate that changes."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute.pumping_rates import INSTANT
from ....language.script import figure
from ...fields import Quantity
from ...parts import Row
from ...problems import Problem
from ...timeline import READING_TIME
from ...typed.quantities import DAY, ClockTime, Moment
from ...typed.units import FLOW

MOST_RATES = 50  # every reading is computed once for each


class Rate(Row):
    time: Annotated[float, replace(READING_TIME, counts_from="pump_started")]
    rate: Annotated[
        float,
        Quantity(
            _("Pumping rate"),
            FLOW,
            "L/s",
            symbol="Q",
            high=50,
            also_called="discharge|flow|flow rate|pump rate|دبی|آبدهی",
        ),
    ]


def elapsed(times: list[float], start: float | None, on_the_clock: bool) -> list[float]:
    """Seconds from the pump's start. A time of day is the first such time after the row before."""
    found: list[float] = []
    for time in times:
        before = found[-1] if found else 0.0
        if start is None:
            found.append(float(time))
        elif isinstance(time, Moment):
            found.append(time - start)
        elif isinstance(time, ClockTime) and on_the_clock:
            found.append(before + (time - start - before + INSTANT / 2) % DAY - INSTANT / 2)
        else:
            # A logger's own count, or decimal hours, begins with the pump's starting time.
            is_its_count = not isinstance(start, Moment) and abs(times[0] - start) < INSTANT
            found.append(time - start if is_its_count else float(time))
    return found


def check_rates(
    rows: list[tuple[int, Rate]], times: list[float], rate: float | None, start: float | None
) -> Iterator[Problem]:
    """`rate` is the sheet's own, which holds from the start until the first row."""
    if len(rows) > MOST_RATES:
        message = gettext("Enter at most %(limit)s rates. Give the mean of each steady period.")
        yield Problem("rates", message % {"limit": figure(MOST_RATES)})
        return
    if not isinstance(start, Moment) and any(isinstance(row.time, Moment) for _place, row in rows):
        message = gettext("These rates have dates, so enter the date and time of the pump's start.")
        yield Problem("pump_started", message)
        return
    (place, first), for_days = rows[0], ""
    if start is not None and isinstance(first.time, ClockTime):
        for_days = " " + gettext("If the test ran for days, enter the date with each time.")
    if times[0] < -INSTANT:
        yield Problem(f"rates.{place}.time", gettext("This is before the pump started."))
    elif times[0] > INSTANT and rate is None:
        message = gettext(
            "Enter the rate at which the pump started, here or in a row at time zero."
        )
        yield Problem("rate", message, missing=True)
    elif times[0] <= INSTANT and rate is not None:
        message = gettext("The first change of rate is at the pump's start too. Keep only one.")
        yield Problem("rate", message + for_days)
    elif rate is None and first.rate < 1e-9:
        yield Problem(f"rates.{place}.rate", gettext("This must be more than zero."))
    for (place, _row), before, time in zip(rows[1:], times, times[1:], strict=False):
        if time - before <= INSTANT:
            message = gettext("This must be later than the row above.")
            yield Problem(f"rates.{place}.time", message + for_days)
