"""Soakaway tests. The pit is drained slice by slice, through ground that may be layered."""

from typing import NamedTuple

import numpy as np

from . import bench
from .bench import HOUR, MINUTE, Scale, circle, log_uniform, pick, typed
from .scenarios import Case, sound

SLICES = 400
BY_HAND = (0, 1, 2, 3, 4, 5, 10, 15, 20, 25, 30, 40, 50, 60)  # min, and then at even steps


class Pit(NamedTuple):
    fields: dict
    base: float
    perimeter: float
    depth: float
    head: float  # of water, when it is full
    porosity: float

    def draining(self, rate, upper_gain=1.0):
        """Return the times at which the water is at each head, from full to empty.

        The floor and the lower half of the sides take `rate`, and the upper half that much more.
        """
        heads = np.linspace(self.head, 0, SLICES + 1)
        middles = (heads[1:] + heads[:-1]) / 2
        sides = middles + (upper_gain - 1) * np.maximum(middles - self.head / 2, 0)
        outflow = rate * (self.base + self.perimeter * sides)
        steps = self.porosity * self.base * self.head / SLICES / outflow
        return np.append(0, np.cumsum(steps)), heads


def draw_pit(rng, porosity=1.0):
    depth = round(rng.uniform(1, 3), 2)
    head = round(rng.uniform(0.5, min(depth, 1.8)), 2)
    if rng.random() < 0.2:
        diameter = round(rng.uniform(0.3, 1.2), 2)
        fields, base, perimeter = {"diameter": f"{diameter} m"}, circle(diameter), np.pi * diameter
    else:
        length, width = round(rng.uniform(1, 3), 2), round(rng.uniform(0.3, 1), 2)
        fields = {"length": f"{length} m", "width": f"{width} m"}
        base, perimeter = length * width, 2 * length + 2 * width
    fields |= {"depth": f"{depth} m"} | ({"fill_porosity": porosity} if porosity < 1 else {})
    return Pit(fields, base, perimeter, depth, head, porosity)


def reading_times(rng, end, logged=False):
    """Return times up to `end`. A person reads a quick pit more often."""
    if logged:
        return np.arange(0, end, max(round(end / rng.integers(80, 240)), 1), dtype=float)
    if end < 40 * MINUTE:
        step = max(15 * round(end / rng.integers(10, 20) / 15), 15)
        return np.arange(0, end + step, step, dtype=float)
    step = max(10 * round(end / MINUTE / rng.integers(8, 16) / 10), 10)
    minutes = np.append(BY_HAND, np.arange(60 + step, end / MINUTE + step, step))
    return MINUTE * minutes[: np.searchsorted(minutes, end / MINUTE) + 1].astype(float)


class Fill(NamedTuple):
    times: np.ndarray
    heads: np.ndarray
    truth: float


def draw_fill(rng, pit, rate, left=None, upper_gain=1.0, logged=False):
    """`left` is the share of the water at which the technician stops."""
    exact_times, exact_heads = pit.draining(rate, upper_gain)
    left = rng.uniform(0.08, 0.2) if left is None else left
    times = reading_times(rng, exact_times[round(SLICES * (1 - left))], logged)
    if upper_gain != 1:  # layered ground has no one rate, so take the mean over the middle half
        taken = exact_times[3 * SLICES // 4] - exact_times[SLICES // 4]
        wetted = pit.base + pit.perimeter * pit.head / 2
        rate = pit.porosity * pit.base * pit.head / 2 / wetted / taken
    return Fill(times, np.interp(times, exact_times, exact_heads), rate)


def draw_rate(rng, pit):
    """Return a rate at which the pit takes from a quarter of an hour to a long day."""
    return pit.draining(1.0)[0][-1] / log_uniform(rng, 15 * MINUTE, 12 * HOUR)


def draw_fills(rng, pit, count=3, **choices):
    """Each fill wets the ground, and is slower than the one before."""
    rates = draw_rate(rng, pit) * np.cumprod([1, *rng.uniform(0.55, 1, count - 1)])
    return [draw_fill(rng, pit, rate, **choices) for rate in rates]


def written(rng, pit, fills, scale=None, key="infiltration_rate"):
    scale = scale or pick(
        rng, Scale(0.01, "m"), Scale(0.01, "m"), Scale(0.005, "m"), Scale(0.01, "cm")
    )
    cards = []
    for fill in fills:
        levels = np.clip(scale.read(rng, pit.depth - fill.heads), 0, pit.depth)
        times = [typed(time, "min") for time in fill.times]
        cards.append({"readings": bench.rows(time=times, level=scale.write(levels))})
    sheet = {"kind": "soakaway", **pit.fields, "fills": cards}
    return Case(sheet, min(fill.truth for fill in fills), key)


@sound
def three_fills(rng):
    pit = draw_pit(rng)
    return written(rng, pit, draw_fills(rng, pit))


@sound
def one_fill(rng):
    pit = draw_pit(rng)
    return written(rng, pit, draw_fills(rng, pit, 1))


@sound
def filled_with_gravel(rng):
    pit = draw_pit(rng, round(rng.uniform(0.25, 0.45), 2))
    return written(rng, pit, draw_fills(rng, pit))


@sound
def layered_ground(rng):
    pit = draw_pit(rng)
    return written(rng, pit, draw_fills(rng, pit, upper_gain=log_uniform(rng, 0.2, 10)))


@sound
def read_until_empty(rng):
    pit = draw_pit(rng)
    return written(rng, pit, draw_fills(rng, pit, left=0))


@sound
def logged(rng):
    pit = draw_pit(rng)
    return written(rng, pit, draw_fills(rng, pit, 2, logged=True), Scale(0.001, "m"))


@sound
def noisy_logger_left_in_the_empty_pit(rng):
    pit = draw_pit(rng)
    fill = draw_fill(rng, pit, draw_rate(rng, pit), left=0, logged=True)
    times = fill.times[1] * np.arange(2 * len(fill.times))
    heads = np.append(fill.heads, 0 * fill.heads) + rng.normal(0, 0.003, len(times))
    levels = Scale(0.001, "m").write(np.maximum(pit.depth - heads, 0))
    readings = bench.rows(time=[typed(time, "s") for time in times], level=levels)
    sheet = {"kind": "soakaway", **pit.fields, "fills": [{"readings": readings}]}
    return Case(sheet, fill.truth, "infiltration_rate")


@sound
def stopped_before_it_drained(rng):
    pit = draw_pit(rng)
    rate = pit.draining(1.0)[0][-1] / log_uniform(rng, 6 * HOUR, 48 * HOUR)
    fill = draw_fill(rng, pit, rate, left=rng.uniform(0.4, 0.6))
    return written(rng, pit, [fill], key="indicative_rate")


@sound
def by_the_clock(rng):
    pit = draw_pit(rng)
    rate = pit.draining(1.0)[0][-1] / log_uniform(rng, 2 * HOUR, 8 * HOUR)
    fill = draw_fill(rng, pit, rate)
    case = written(rng, pit, [fill])
    moments = fill.times + rng.integers(8, 14) * HOUR
    times = pick(rng, bench.dated(rng, moments), [bench.clock(moment) for moment in moments])
    for reading, time in zip(case.sheet["fills"][0]["readings"], times, strict=True):
        reading["time"] = time
    return case
