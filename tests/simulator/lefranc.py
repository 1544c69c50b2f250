"""This module simulates a borehole in soil, and sound Lefranc tests in it.

Levels are depths below the casing's top. The shape factors are Hvorslev's.
"""

import math
from dataclasses import dataclass

import numpy as np

from . import bench
from .bench import MINUTE, Scale, log_uniform, pick, rows, scatter, typed
from .scenarios import Case, sound
from .slips import steady

CASED = ("section", "short_section", "point", "soil_plug")
TAPES = (Scale(0.01, "m"), Scale(0.01, "m"), Scale(0.01, "cm"), Scale(0.005, "m"), Scale(1e-3, "m"))


@dataclass
class Hole:
    geometry: str
    top: float
    bottom: float
    radius: float
    casing_height: float
    water_table: float  # infinite in a dry hole
    plug: float
    tape: Scale

    @property
    def rest(self):
        return self.casing_height + min(self.water_table, (self.top + self.bottom) / 2)

    @property
    def area(self):
        return math.pi * self.radius**2

    @property
    def shape_factor(self):
        """Return F in Q = F·k·H."""
        if self.geometry == "section":
            return self.section_factor(self.bottom - self.top)
        return 1 / (1 / (5.5 * self.radius) + self.plug / self.area)

    def section_factor(self, length):
        return 2 * math.pi * length / math.asinh(length / (2 * self.radius))

    def case(self, k, method, readings, **more):
        is_dry = math.isinf(self.water_table)
        sheet = {
            "kind": "lefranc",
            "geometry": self.geometry,
            "method": method,
            "top": typed(self.top, "m"),
            "bottom": typed(self.bottom, "m"),
            "casing_diameter": typed(2 * self.radius, "mm"),
            "casing_height": typed(self.casing_height, "m"),
            "water_table": "dry" if is_dry else self.tape.write(self.water_table)[0],
            "readings": readings,
            **more,
        }
        if self.geometry == "soil_plug":
            sheet["plug_length"] = typed(self.plug, "m")
        return Case(sheet, k, "k")

    def level_rows(self, rng, schedule, levels):
        seen = np.maximum(self.tape.read(rng, levels), 0)
        return rows(time=schedule.write(rng), level=self.tape.write(seen))


def draw_hole(rng, geometry=None, dry=False):
    geometry = geometry or pick(rng, "section", *CASED)
    radius, top = pick(rng, 76, 89, 100, 114, 127, 150) / 2000, round(rng.uniform(5, 30), 1)
    length = {"section": pick(rng, 1, 1, 1.5, 2, 3), "short_section": pick(rng, 0.2, 0.3)}
    return Hole(
        geometry.removeprefix("short_"),
        top,
        top + length.get(geometry, 0),
        radius,
        casing_height=round(rng.uniform(0, 1), 1),
        water_table=math.inf if dry else rng.uniform(1, min(top - 2, 15)),
        plug=pick(rng, 0.2, 0.3, 0.5, 1) if geometry == "soil_plug" else 0,
        tape=pick(rng, *TAPES),
    )


@dataclass
class Recovery:
    """A recovery is drawn by how far the level gets in its time, and k follows from that."""

    hole: Hole
    schedule: bench.Schedule
    start: float
    remaining: float  # the share of the head that is left at the end

    @property
    def k(self):
        decay = -math.log(self.remaining) / self.schedule.duration
        return self.hole.area * decay / self.hole.shape_factor

    @property
    def head(self):
        return abs(self.start - self.hole.rest)

    def levels(self, rng, pace=steady):
        progress = pace(self.schedule.kept(rng) / self.schedule.duration)
        return self.hole.rest + (self.start - self.hole.rest) * self.remaining**progress

    def case(self, rng, levels=None):
        levels = self.levels(rng) if levels is None else levels
        method = "falling_head" if self.start < self.hole.rest else "rising_head"
        return self.hole.case(self.k, method, self.hole.level_rows(rng, self.schedule, levels))


def draw_recovery(rng, remaining=None, rising=None, hole=None, schedule=None):
    hole = hole or draw_hole(rng)
    if rising or (rising is None and rng.random() < 0.4):
        # The level stays inside the casing, and above any plug.
        start = hole.rest + rng.uniform(1, min(6, hole.top - hole.plug - hole.water_table))
    else:
        start = pick(rng, 0, 0, rng.uniform(0, hole.rest - 1))
    recovery = Recovery(hole, schedule or bench.schedule(rng), start, remaining)
    if remaining is None:
        least_moved = max(0.1, 30 * hole.tape.division / recovery.head)
        recovery.remaining = rng.uniform(0.05, 1 - least_moved)
    return recovery


def draw_recovery_to_rest(rng, rising=None):
    """Return a recovery that is read until the level is within a few divisions of rest."""
    recovery = draw_recovery(rng, rising=rising, schedule=bench.schedule(rng, *bench.BY_HAND))
    recovery.remaining = log_uniform(rng, 0.3, 5) * recovery.hole.tape.division / recovery.head
    return recovery


def metered(rng, flow, pace=steady, meter=None, step=None):
    """Return readings of a meter whose flow wanders by a per cent or two."""
    step, count = step or pick(rng, 1, 2, 5, 5, 10) * MINUTE, rng.integers(5, 13)
    schedule = bench.Schedule(step * np.arange(count, dtype=float))
    takes = flow * schedule.duration * np.diff(pace(schedule.kept(rng) / schedule.duration))
    totals = np.append(0, np.cumsum(takes * scatter(rng, 0.012, len(takes))))
    suitable = [size for size in (1e-5, 1e-4, 1e-3) if flow * step > 30 * size]
    meter = meter or Scale(pick(rng, *suitable[-2:] or [1e-6]), pick(rng, "L", "L", "m3"))
    start = pick(rng, 0, rng.uniform(0, 5))
    return rows(time=schedule.write(rng), meter=meter.write(meter.count(start + totals)))


def held_level(rng, hole, pace=steady, pumped_out=False):
    if pumped_out:
        level = hole.rest + rng.uniform(1, min(5, hole.top - hole.plug - hole.water_table))
    else:
        level = pick(rng, 0, 0, rng.uniform(0, hole.rest / 2))
    flow_per_k = hole.shape_factor * abs(hole.rest - level)
    k = min(log_uniform(rng, 0.3, 80) * bench.UNITS["L/min"] / flow_per_k, 2e-3)
    flow = k * flow_per_k
    held = {"level": hole.tape.write(level)[0]} if level else {}
    return hole.case(k, "constant_head", metered(rng, flow, pace), **held)


def open_hole_case(rng, recovered):
    """Bail an auger hole, which refills by Ernst's law dy/dt = −c·y·(2 − y/D)."""
    radius, water_table = pick(rng, 0.05, 0.075, 0.1), round(rng.uniform(0.5, 3), 2)
    depth = round(radius * rng.uniform(15, 45), 1)
    tape = Scale(1e-3, pick(rng, "m", "cm"))
    hole = Hole("open_hole", water_table, water_table + depth, radius, 0, water_table, 0, tape)
    schedule = bench.schedule(rng, "even", "irregular", "standard")
    first = depth * rng.uniform(0.4, 0.9)
    last = first * (1 - recovered)
    odds_first, odds_last = first / (2 * depth - first), last / (2 * depth - last)
    c = math.log(odds_first / odds_last) / (2 * schedule.duration)
    odds = odds_first * np.exp(-2 * c * schedule.kept(rng))
    levels = water_table + 2 * depth * odds / (1 + odds)
    k = 4.63 * c * radius**2 / (depth + 20 * radius)
    # The chart is read for the start of the test, or for its middle if that is early enough.
    charted = first * (1 - min(recovered, 0.25) / 2)
    shape = radius * c * charted * (2 - charted / depth) / (16 * depth * k)
    readings = hole.level_rows(rng, schedule, levels)
    return hole.case(k, "rising_head", readings, shape_coefficient=round(float(shape), 2))


@sound
def falling_head(rng):
    return draw_recovery(rng, rising=False).case(rng)


@sound
def rising_head(rng):
    return draw_recovery(rng, rising=True).case(rng)


@sound
def run_to_rest(rng):
    return draw_recovery_to_rest(rng).case(rng)


@sound
def falling_head_in_a_dry_hole(rng):
    hole = draw_hole(rng, dry=True)
    return Recovery(hole, bench.schedule(rng), 0, rng.uniform(0.35, 0.9)).case(rng)


@sound
def constant_head(rng):
    return held_level(rng, draw_hole(rng, dry=rng.random() < 0.3))


@sound
def constant_head_pumped_out(rng):
    return held_level(rng, draw_hole(rng), pumped_out=True)


@sound
def constant_head_after_wetting(rng):
    """The ground takes more at first, and the test goes on until the flow is steady."""
    extra, lasting = rng.uniform(0.2, 1), rng.uniform(0.05, 0.15)

    def pace(progress):
        return progress + extra * lasting * (1 - np.exp(-progress / lasting))

    return held_level(rng, draw_hole(rng, dry=rng.random() < 0.5), pace)


@sound
def open_hole(rng):
    return open_hole_case(rng, rng.uniform(0.1, 0.25))
