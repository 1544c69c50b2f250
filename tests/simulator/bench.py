"""Every kind of test shares these draws, scales and schedules. Values are in SI."""

import math
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

MINUTE, HOUR, DAY = 60, 3600, 86400
UNITS = {
    "mm": 1e-3, "cm": 1e-2, "m": 1,
    "cm2": 1e-4,
    "mL": 1e-6, "cm3": 1e-6, "L": 1e-3, "m3": 1,
    "s": 1, "min": MINUTE, "h": HOUR,
    "L/s": 1e-3, "L/min": 1e-3 / MINUTE, "m3/h": 1 / HOUR, "m3/day": 1 / DAY,
    "kPa": 1e3, "bar": 1e5, "MPa": 1e6,
    "cm/s": 1e-2, "m/s": 1,
}  # fmt: skip
STANDARD_MINUTES = (0, 1, 2, 3, 4, 5, 10, 15, 20, 25, 30, 40, 50, 60)
BY_HAND = ("even", "doubling", "standard", "irregular")


def pick(rng, *options):
    return options[rng.integers(len(options))]


def log_uniform(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def scatter(rng, spread, size=None):
    """Return a factor near 1, whose standard deviation is about `spread`."""
    return np.exp(rng.normal(0, spread, size))


def either_way(rng, factor):
    return pick(rng, factor, 1 / factor)


def typed(value, unit):
    return f"{value / UNITS[unit]:.6g} {unit}"


def rows(**columns):
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def circle(diameter):
    return math.pi * diameter**2 / 4


def fluidity(celsius):
    """Return how much faster water flows than at 20 °C, by Vogel's equation."""
    return 10 ** (247.8 / 153.15 - 247.8 / (celsius + 133.15))


def thermometer(rng, celsius):
    return f"{round(2 * (celsius + rng.normal(0, 0.2))) / 2:.1f} degC"


class Scale(NamedTuple):
    """A scale has a division in SI, and a unit in which its readings are written."""

    division: float
    unit: str

    def read(self, rng, values):
        """Round to a division, after an error that is typically half of one and at most one."""
        error = rng.triangular(-1, 0, 1, np.shape(values))
        return np.round(np.asarray(values) / self.division + error) * self.division

    def count(self, values):
        """Round down, as a meter's counter does."""
        return np.floor(np.asarray(values) / self.division) * self.division

    def write(self, values):
        size = UNITS[self.unit]
        decimals = max(0, math.ceil(-math.log10(self.division / size) - 1e-9))
        numbers = np.round(np.atleast_1d(values) / size, decimals) + 0.0  # never "-0.0"
        return [f"{number:.{decimals}f} {self.unit}" for number in numbers.tolist()]

    def note(self, rng, value):
        """Read one value and write it down."""
        return self.write(self.read(rng, value))[0]


class Schedule(NamedTuple):
    """A schedule holds the times at which readings are due, starting from zero."""

    times: np.ndarray
    logged: bool = False

    @property
    def duration(self):
        return self.times[-1]

    def kept(self, rng):
        """Return when the readings were really taken: a person is about a second out."""
        if self.logged:
            return self.times
        return self.times + rng.normal(0, 0.7, len(self.times)) * (self.times > 0)

    def write(self, rng):
        whole_minutes = not np.any(self.times % MINUTE)
        unit = pick(rng, "min", "min", "s") if whole_minutes else "s"
        return [typed(time, unit) for time in self.times.tolist()]


def schedule(rng, *styles):
    style = pick(rng, *(styles or (*BY_HAND, "logger")))
    if style == "even":
        times = pick(rng, 30, 60, 120, 300, 600, 900) * np.arange(rng.integers(7, 24))
    elif style == "doubling":
        times = np.append(0, pick(rng, 15, 30, 60) * 2 ** np.arange(rng.integers(6, 10)))
    elif style == "standard":
        times = MINUTE * np.array(STANDARD_MINUTES[: rng.integers(11, 15)])
    elif style == "irregular":
        gaps = rng.integers(1, pick(rng, 5, 12, 40), rng.integers(6, 16))
        times = MINUTE * np.append(0, np.cumsum(gaps))
    else:
        times = pick(rng, 2, 5, 10, 30, 60) * np.arange(rng.integers(60, 240))
    return Schedule(times.astype(float), logged=style == "logger")


def working_day(rng):
    """Return a schedule of a few hours, which is long enough to be read off the wall clock."""
    return Schedule(pick(rng, 20, 30, 45) * MINUTE * np.arange(rng.integers(7, 14), dtype=float))


def clock(seconds):
    minutes = round(seconds / MINUTE)
    return f"{minutes // 60 % 24:02}:{minutes % 60:02} h"


def dated(rng, times):
    """Write seconds from midnight as dates and times, from a day in 2025."""
    midnight = datetime(2025, 1, 1) + timedelta(days=int(rng.integers(340)))
    return [f"{midnight + timedelta(seconds=float(time)):%Y-%m-%d %H:%M}" for time in times]


def soil_symbol(rng, k):
    """Return a Unified symbol of a soil that commonly has this k."""
    if k > 2e-3:
        return pick(rng, "GP", "GW")
    if k > 1e-5:
        return pick(rng, "SP", "SW")
    if k > 1e-7:
        return pick(rng, "SM", "ML")
    return pick(rng, "ML", "CL") if k > 2e-9 else pick(rng, "CL", "CH")
