"""This module simulates a constant-head permeameter, and sound tests in it."""

from dataclasses import dataclass

import numpy as np

from . import bench
from .bench import Scale, log_uniform, pick, rows, scatter, thermometer, typed
from .scenarios import Case, sound
from .slips import steady

# Each is the distance between the manometer outlets, and a diameter.
CELLS = ((0.076, 0.076), (0.1, 0.1), (0.114, 0.114), (0.152, 0.152), (0.2, 0.1), (0.2, 0.229))
GRAIN_DENSITY = 2650


@dataclass
class Cell:
    length: float
    diameter: float
    celsius: float
    k20: float
    head: float  # the lowest that is applied
    manometer: Scale
    has_two_levels: bool

    def flow(self, head):
        k = self.k20 * bench.fluidity(self.celsius)
        return k * bench.circle(self.diameter) * head / self.length

    def rising_heads(self, rng, fewest=3):
        return self.head * np.linspace(1, rng.uniform(2, 5), rng.integers(fewest, 7))

    def trial(self, rng, head, speed=1, cylinder=None, time=None):
        """Collect a few hundred millilitres or more, for at least half a minute."""
        flow = self.flow(head) * speed * scatter(rng, 0.02)
        time = time or 30 * np.ceil(rng.uniform(1e-4, 8e-4) / flow / 30)
        volume = flow * (time + rng.normal(0, 0.5))
        cylinder = cylinder or cylinder_for(rng, volume)
        if self.has_two_levels:
            upper, lower = self.manometer.write(self.manometer.read(rng, [0.3 + head, 0.3]))
            levels = {"manometer_upper": upper, "manometer_lower": lower}
        else:
            levels = {"head": self.manometer.note(rng, head)}
        return {
            **levels,
            "volume": cylinder.note(rng, volume),
            "time": typed(time, "s"),
            "temperature": thermometer(rng, self.celsius),
        }

    def draw_schedule(self, rng, *styles):
        """Return a schedule that collects between 0.1 and 20 litres, or the nearest to it."""
        for _ in range(20):
            schedule = bench.schedule(rng, *styles)
            if 1e-4 < self.flow(self.head) * schedule.duration < 2e-2:
                break
        return schedule

    def volumes(self, rng, schedule, pace=steady):
        progress = schedule.kept(rng) / schedule.duration
        drift = 0.024 * rng.uniform(-2, 2) * (progress**2 - progress) / 2
        total = self.flow(self.head) * schedule.duration * scatter(rng, 0.02)
        return total * (pace(progress) + drift)

    def record(self, rng, schedule, volumes, cylinder=None, retyped=None):
        cylinder = cylinder or cylinder_for(rng, volumes[-1])
        seen = np.maximum.accumulate(np.append(0, cylinder.read(rng, volumes[1:])))
        column = cylinder.write(retyped(seen) if retyped else seen)
        return {
            "phase": "after_saturation",
            "head": self.manometer.note(rng, self.head),
            "temperature": thermometer(rng, self.celsius),
            "readings": rows(time=schedule.write(rng), volume=column),
        }

    def case(self, rng, **readings):
        unit = pick(rng, "cm", "mm")
        sheet = {
            "kind": "constant_head",
            "length": typed(self.length, unit),
            "diameter": typed(self.diameter, unit),
            **readings,
        }
        if rng.random() < 0.3:
            sheet["classification"] = bench.soil_symbol(rng, self.k20)
        return Case(sheet, self.k20, "k20")

    def weighing(self, height, void_ratio):
        mass = GRAIN_DENSITY / (1 + void_ratio) * bench.circle(self.diameter) * height
        return {"dry_mass": f"{1000 * mass:.0f} g", "specific_gravity": GRAIN_DENSITY / 1000}


def cylinder_for(rng, volume):
    """Return a measuring cylinder, or a balance, that suits this much water."""
    suitable = [size for size in (1e-6, 2e-6, 5e-6, 1e-5, 1e-4) if volume > 50 * size]
    return Scale(pick(rng, *suitable or [1e-7]), pick(rng, "cm3", "mL", "L"))


def draw_cell(rng, k20=None):
    length, diameter = pick(rng, *CELLS)
    k20 = k20 or log_uniform(rng, 5e-6, 3e-3)
    gradient = rng.uniform(0.2, 0.5) if k20 > 1e-4 else rng.uniform(0.5, 4)
    return Cell(
        length,
        diameter,
        celsius=rng.uniform(14, 30),
        k20=k20,
        head=max(0.03, gradient * length),
        manometer=Scale(1e-3, pick(rng, "cm", "mm")),
        has_two_levels=rng.random() < 0.4,
    )


@sound
def trials_at_one_head(rng):
    cell = draw_cell(rng)
    return cell.case(rng, trials=[cell.trial(rng, cell.head) for _ in range(rng.integers(1, 6))])


@sound
def trials_at_rising_heads(rng):
    cell = draw_cell(rng)
    return cell.case(rng, trials=[cell.trial(rng, head) for head in cell.rising_heads(rng)])


@sound
def weighed_specimen(rng):
    cell = draw_cell(rng)
    height = round(cell.length * rng.uniform(1.3, 2), 3)
    return cell.case(
        rng,
        trials=[cell.trial(rng, head) for head in cell.rising_heads(rng)],
        specimen_height=typed(height, "cm"),
        **cell.weighing(height, rng.uniform(0.35, 0.95)),
    )


@sound
def running_record(rng):
    cell = draw_cell(rng)
    schedule = cell.draw_schedule(rng)
    return cell.case(rng, series=[cell.record(rng, schedule, cell.volumes(rng, schedule))])


@sound
def records_before_and_after_saturation(rng):
    cell = draw_cell(rng)
    schedule = cell.draw_schedule(rng, *bench.BY_HAND)
    wetting = cell.volumes(rng, schedule, lambda progress: 0.3 * (progress + progress**2))
    before = cell.record(rng, schedule, wetting) | {"phase": "before_saturation"}
    return cell.case(rng, series=[before, cell.record(rng, schedule, cell.volumes(rng, schedule))])
