"""A slug test's readings as shares of the initial displacement."""

from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext

from ...problems import refusal
from .sheet import SlugSheet


class Recovery(NamedTuple):
    """The readings that count. `heads` are in m, and positive on the side of the slug."""

    times: np.ndarray
    heads: np.ndarray
    initial: float
    sign: int  # what a reading gains as its head grows
    in_window: np.ndarray
    zero: float  # the time on the sheet from which `times` count

    @property
    def ratios(self) -> np.ndarray:
        return self.heads / self.initial


def recovery_of(sheet: SlugSheet) -> Recovery:
    timeline = sheet.timeline
    values = np.array([getattr(row, sheet.column) for row in timeline.rows])
    if sheet.column == "level":
        values = np.round(values - (sheet.static_level or 0), 9)
    sign = _side_of_the_slug(values)
    heads = sign * values + 0.0
    initial = abs(sheet.initial_displacement or 0) or float(heads[0])
    if initial < 1e-6:
        raise refusal(
            f"readings.{timeline.places[0]}.{sheet.column}",
            gettext(
                "The first reading must be one with the slug in effect. Exclude the readings from "
                "before the slug, and check the static level."
            ),
        )
    times = np.array(timeline.elapsed)
    # Excluding the first rows makes a later one the initial displacement, and so time zero.
    zero = float(times[0]) if timeline.places[0] and not sheet.initial_displacement else 0.0
    times -= zero
    first, last = sheet.window
    return Recovery(times, heads, initial, sign, (times >= first) & (times <= last), zero)


def _side_of_the_slug(values: np.ndarray) -> int:
    """That of the first large displacement, so that neither a wait nor one slip decides it."""
    sizes = np.abs(values)
    large = np.sort(sizes)[-2] / 4
    return -1 if values[np.argmax(sizes > large)] < 0 else 1


def direction_of(sheet: SlugSheet, recovery: Recovery) -> str | None:
    """Levels are depths, so they show it. Displacements are often written without a sign."""
    if sheet.column == "level":
        return "rising_head" if recovery.sign > 0 else "falling_head"
    return sheet.direction or ("rising_head" if recovery.sign < 0 else None)
