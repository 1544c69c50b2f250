"""This module simulates a falling-head permeameter, and sound tests in it."""

import math
from dataclasses import dataclass

import numpy as np

from . import bench
from .bench import DAY, HOUR, MINUTE, Scale, log_uniform, pick, rows, scatter, thermometer, typed
from .scenarios import Case, sound
from .slips import steady

# Each is a length and a diameter: compaction moulds, core cutters and tube samples.
SPECIMENS = ((0.116, 0.101), (0.12, 0.1), (0.13, 0.1), (0.116, 0.152), (0.1, 0.075), (0.06, 0.063))
FINE_SCALES = (Scale(1e-3, "cm"), Scale(1e-3, "cm"), Scale(1e-3, "mm"), Scale(1e-3, "m"))
COARSE_SCALES = (Scale(5e-3, "cm"), Scale(1e-2, "cm"))


@dataclass
class Run:
    """A run is drawn by how far the head falls in its time, and k follows from that."""

    length: float
    diameter: float
    standpipe: float
    celsius: float
    scale: Scale
    schedule: bench.Schedule
    start: float
    remaining: float  # the share of the head that is left at the end

    @property
    def decay(self):
        return -math.log(self.remaining) / self.schedule.duration

    @property
    def k20(self):
        areas = (self.standpipe / self.diameter) ** 2
        return areas * self.length * self.decay / bench.fluidity(self.celsius)

    def heads(self, rng, pace=steady):
        """Return the true heads of one filling, while the room drifts by a degree or two."""
        progress = self.schedule.kept(rng) / self.schedule.duration
        drift = 0.024 * rng.uniform(-2, 2) * (progress**2 - progress) / 2
        return self.start * self.remaining ** ((pace(progress) + drift) * scatter(rng, 0.025))

    def read(self, rng, heads):
        seen = self.scale.read(rng, heads)
        # Nobody writes down a rise of one division in a level that they can see is falling.
        seen = seen if self.schedule.logged else np.minimum.accumulate(seen)
        return np.maximum(seen, self.scale.division)

    def head_record(self, rng, seen):
        readings = rows(time=self.schedule.write(rng), head=self.scale.write(seen))
        return {"temperature": thermometer(rng, self.celsius), "readings": readings}

    def drop_record(self, rng, initial, drops):
        readings = rows(time=self.schedule.write(rng), drop=self.scale.write(drops))
        return {
            "temperature": thermometer(rng, self.celsius),
            "initial_head": self.scale.write(initial)[0],
            "readings": readings[pick(rng, 0, 1) :],
        }

    def record(self, rng, pace=steady, datum=0):
        return self.head_record(rng, self.read(rng, self.heads(rng, pace) + datum))

    def trial(self, rng, speed=1, datum=0):
        """Time the fall between two marks, or read the head after a set time."""
        decay = self.decay * speed * scatter(rng, 0.025)
        time = pick(rng, self.schedule.duration, -math.log(self.remaining) / decay)
        heads = self.start * np.exp([0, -decay * time])
        start, end = self.scale.write(self.read(rng, heads + datum))
        return {
            "head_start": start,
            "head_end": end,
            "time": f"{time + rng.normal(0, 0.7):.0f} s",
            "temperature": thermometer(rng, self.celsius),
        }

    def case(self, rng, **readings):
        unit = pick(rng, "cm", "mm")
        sheet = {
            "kind": "falling_head",
            "length": typed(self.length, unit),
            "diameter": typed(self.diameter, unit),
            "standpipe_diameter": typed(self.standpipe, "mm"),
            **readings,
        }
        if rng.random() < 0.3:
            sheet["classification"] = bench.soil_symbol(rng, self.k20)
        return Case(sheet, self.k20, "k20")


def draw_run(rng, schedule=None, remaining=None):
    remaining = remaining or rng.uniform(0.15, 0.9)
    start = round(rng.uniform(0.6, 2), pick(rng, 1, 3))
    schedule = schedule or bench.schedule(rng)
    falls_far = start * (1 - remaining) > 0.4 and start * remaining > 0.2
    scales = FINE_SCALES + COARSE_SCALES if falls_far and not schedule.logged else FINE_SCALES
    return Run(
        *pick(rng, *SPECIMENS),
        standpipe=pick(rng, 3, 4.5, 5, 6, 8, 10, 15, 20) / 1000,
        celsius=rng.uniform(14, 30),
        scale=pick(rng, *scales),
        schedule=schedule,
        start=start,
        remaining=remaining,
    )


def draw_clay(rng, skipping=False):
    """Return a run that is read each morning, and the times of reading from the first midnight."""
    days = np.arange(rng.integers(4, 12))
    if skipping and len(days) > 6:
        days = np.delete(days, rng.integers(1, len(days) - 1))  # a day off
    moments = days * DAY + 8 * HOUR + MINUTE * rng.integers(0, 60, len(days))
    run = draw_run(rng, bench.Schedule((moments - moments[0]).astype(float)))
    run.standpipe = pick(rng, 3, 4.5, 5, 6) / 1000
    return run, moments


def repeats(rng):
    return range(pick(rng, 1, 1, 2, 3, 3))


def write_times(record, times):
    for reading, time in zip(record["readings"], times, strict=True):
        reading["time"] = time


@sound
def trials(rng):
    run = draw_run(rng)
    return run.case(rng, trials=[run.trial(rng) for _ in range(rng.integers(3, 6))])


@sound
def head_record(rng):
    run = draw_run(rng)
    return run.case(rng, series=[run.record(rng) for _ in repeats(rng)])


@sound
def drop_record(rng):
    run = draw_run(rng, bench.schedule(rng, *bench.BY_HAND))
    fillings = [run.read(rng, run.heads(rng)) for _ in repeats(rng)]
    return run.case(rng, series=[run.drop_record(rng, h[0], h[0] - h) for h in fillings])


@sound
def run_almost_to_rest(rng):
    run = draw_run(rng, bench.schedule(rng, *bench.BY_HAND), log_uniform(rng, 0.005, 0.1))
    return run.case(rng, series=[run.record(rng) for _ in repeats(rng)])


@sound
def clock_times(rng):
    run = draw_run(rng, bench.working_day(rng))
    record, start = run.record(rng), 7 * HOUR + MINUTE * rng.integers(120)
    write_times(record, map(bench.clock, start + run.schedule.times))
    return run.case(rng, series=[record])


@sound
def dated_record(rng):
    run, moments = draw_clay(rng, skipping=True)
    record = run.record(rng)
    write_times(record, bench.dated(rng, moments))
    return run.case(rng, series=[record])


@sound
def dated_record_with_temperatures(rng):
    run, moments = draw_clay(rng, skipping=True)
    celsius = run.celsius + np.cumsum(rng.normal(0, 1, len(moments)))
    speeds = bench.fluidity((celsius[1:] + celsius[:-1]) / 2) / bench.fluidity(run.celsius)
    heads = run.start * np.exp(-run.decay * np.append(0, np.cumsum(speeds * np.diff(moments))))
    readings = rows(
        time=bench.dated(rng, moments),
        head=run.scale.write(run.read(rng, heads)),
        temperature=[thermometer(rng, degrees) for degrees in celsius],
    )
    return run.case(rng, series=[{"readings": readings}])
