"""This module simulates a triaxial cell by stepping its water along, and sound tests in it."""

import math
from dataclasses import dataclass

import numpy as np

from . import bench
from .bench import HOUR, MINUTE, Scale, circle, log_uniform, pick, rows, thermometer, typed
from .scenarios import Case, sound

WATER = 9810  # N/m³
MERCURY_OVER_WATER = 13.57 - 1
STEPS = 40  # between two readings
METHODS = (
    *("constant_head", "falling_head", "rising_tail"),
    *("constant_flow", "mercury_constant_head", "mercury_falling_head"),
)
FALLING = ("falling_head", "rising_tail", "mercury_falling_head")
SPECIMENS = ((0.1, 0.1), (0.076, 0.071), (0.116, 0.102), (0.05, 0.1), (0.14, 0.07), (0.076, 0.038))


def unchanging(_progress):
    return 1.0


@dataclass
class Cell:
    method: str
    length: float
    diameter: float
    k20: float
    celsius: float
    head: float  # of water, at the start
    inlet_area: float
    outlet_area: float
    times: np.ndarray
    resistance: float = 0.0  # the head that the apparatus loses for each unit of flow

    @property
    def has_mercury(self):
        return "mercury" in self.method

    @property
    def conductance(self):
        """The flow for each metre of head, through the specimen alone."""
        return self.k20 * bench.fluidity(self.celsius) * circle(self.diameter) / self.length

    @property
    def head_lost_per_volume(self):
        per_volume = 1 / self.inlet_area + (self.method != "falling_head") / self.outlet_area
        scale = MERCURY_OVER_WATER if self.has_mercury else 1
        return per_volume * scale if self.method in FALLING else 0.0

    def flow(self, soil=unchanging):
        """Return the volume that has passed and the head, at each reading.

        `soil` gives k as a multiple of the true one, as the test goes from 0 to 1.
        """
        volume, volumes, heads = 0.0, [], []
        pump = self.head / (1 / self.conductance + self.resistance)

        def resistance(time):
            return 1 / (self.conductance * soil(time / self.times[-1])) + self.resistance

        def rate(time, passed):
            if self.method == "constant_flow":
                return pump
            return (self.head - passed * self.head_lost_per_volume) / resistance(time)

        count = STEPS if len(self.times) < 50 else 1
        for start, end in zip([0, *self.times], self.times, strict=False):
            step = (end - start) / count
            for time in start + step * np.arange(count):
                volume += step * rate(time + step / 2, volume + step / 2 * rate(time, volume))
            volumes.append(volume)
            heads.append(rate(end, volume) * resistance(end))
        return np.array(volumes), np.array(heads)

    @property
    def driven_by(self):
        """The part of the head that the pressures give, in Pa. The levels give the rest."""
        levels = 0.25 if self.method in ("falling_head", "rising_tail") else 0
        return (self.head - levels) * WATER

    def columns(self, inflow, outflow, heads):
        """Return what the method's scales show, exactly and in SI."""
        if self.method == "mercury_falling_head":
            return {"mercury_difference": heads / MERCURY_OVER_WATER}
        if self.method == "mercury_constant_head":
            return {"inflow": inflow, "mercury_difference": heads / MERCURY_OVER_WATER}
        if self.method == "constant_flow":
            return {"inflow": inflow, "outflow": outflow, "pressure_difference": heads * WATER}
        if self.method == "constant_head":
            return {"inflow": inflow, "outflow": outflow}
        rise = outflow / self.outlet_area * (self.method == "rising_tail")
        return {"inlet_level": 0.3 - inflow / self.inlet_area, "outlet_level": 0.05 + rise}

    def scale(self, name):
        if name in ("inflow", "outflow"):
            return Scale(1e-9 if self.has_mercury else 5e-8, "cm3")
        return Scale(10, "kPa") if name == "pressure_difference" else Scale(5e-4, "cm")

    def readings(self, rng, soil=unchanging, inlet=1, outlet=1):
        """`inlet` and `outlet` are what each end passes, as multiples of the true flow."""
        wander = bench.scatter(rng, 0.02, 9)

        def real_soil(progress):
            return soil(progress) * np.interp(progress, np.linspace(0, 1, 9), wander)

        volumes, heads = self.flow(real_soil)
        read = {
            name: self.scale(name).write(self.scale(name).read(rng, values))
            for name, values in self.columns(volumes * inlet, volumes * outlet, heads).items()
        }
        if self.method == "falling_head":
            read["outlet_level"] = ["5.00 cm"] * len(self.times)
        return rows(
            time=[typed(time, "min") for time in self.times],
            temperature=[thermometer(rng, self.celsius) for _ in self.times],
            **read,
        )

    def stage(self, stress=1e5, back=3e5, **flow):
        pressures = {"cell_pressure": back + self.head * WATER + stress, "outlet_pressure": back}
        if not self.has_mercury and self.method != "constant_flow":
            pressures["inlet_pressure"] = back + self.driven_by
        return {**{name: typed(value, "kPa") for name, value in pressures.items()}, **flow}

    def sheet(self, *stages, standard="astm_d5084"):
        sheet = {
            "kind": "flexible_wall",
            "standard": standard,
            "method": self.method,
            "length": typed(self.length, "mm"),
            "diameter": typed(self.diameter, "mm"),
            "b_value": 0.97,
            "stages": list(stages),
        }
        if self.method in FALLING:
            sheet["inlet_area"] = typed(self.inlet_area, "cm2")
            sheet["outlet_area"] = typed(self.outlet_area, "cm2")
        return sheet

    def case(self, rng, **flow):
        flow = flow or {"readings": self.readings(rng)}
        stage = self.stage(pick(rng, 3.5e4, 1e5, 2e5, 4e5), pick(rng, 2e5, 3e5, 5e5), **flow)
        standard = pick(rng, "astm_d5084", "astm_d5084", "iso_17892_11", "bs_1377_6", "din_18130")
        return Case(self.sheet(stage, standard=standard), self.k20, "k20")


def draw_cell(rng, *methods, k20=None):
    """Readings are spaced, as a technician would, so that the scales move well between them."""
    method = pick(rng, *(methods or METHODS))
    has_mercury, (length, diameter) = "mercury" in method, pick(rng, *SPECIMENS)
    k20 = k20 or log_uniform(rng, 2e-11, 3e-9 if has_mercury else 3e-7)
    areas = (3.14e-6, 7.67e-5) if has_mercury else pick(rng, (9.07e-5, 9.07e-5), (1e-4, 5e-5))
    head = round(length * rng.uniform(5, 30) * WATER, -3) / WATER + 0.25
    cell = Cell(method, length, diameter, k20, rng.uniform(17, 27), head, *areas, np.zeros(1))
    count = rng.integers(6, 10)
    if method in FALLING:
        whole = min(0.2, 0.15 * head) * (MERCURY_OVER_WATER / 2 if has_mercury else 1)
        volume = min(whole, 0.6 * head) / cell.head_lost_per_volume / count
    else:
        volume = rng.uniform(1.5, 4) * (2e-8 if has_mercury else 1e-6)
    gaps = volume / (cell.conductance * head) * rng.uniform(0.9, 1.3, count - 1)
    cell.times = np.append(0, np.cumsum(np.clip(np.round(gaps / 6) * 6, 6, 200 * HOUR)))
    if gaps.max() > 200 * HOUR or gaps.min() < MINUTE / 2:
        return draw_cell(rng, method)  # nobody would test this soil in this apparatus
    return cell


def logged(rng):
    cell = draw_cell(rng, "constant_head", "constant_flow")
    cell.times = np.linspace(0, cell.times[-1], rng.integers(100, 300))
    return cell


@sound
def steady_readings(rng):
    return draw_cell(rng).case(rng)


@sound
def settles_in_time(rng):
    """The specimen takes up water at first, but that is over before the last four intervals."""
    cell = draw_cell(rng, "constant_head")
    cell.times = np.append(cell.times, cell.times[-1] + cell.times[1:4])
    taken = 1 + rng.uniform(0.5, 2) * cell.times[1] / np.maximum(cell.times, cell.times[1])
    return cell.case(rng, readings=cell.readings(rng, inlet=taken))


@sound
def separate_trials(rng):
    cell = draw_cell(rng, "constant_head")
    volumes, scale = np.diff(cell.flow()[0]), cell.scale("inflow")
    trials = rows(
        time=[typed(time, "min") for time in np.diff(cell.times)],
        outflow=scale.write(scale.read(rng, volumes * bench.scatter(rng, 0.025, len(volumes)))),
        temperature=[thermometer(rng, cell.celsius) for _ in volumes],
    )
    return cell.case(rng, trials=trials)


@sound
def dated_readings(rng):
    cell = draw_cell(rng, "constant_head", "rising_tail", k20=log_uniform(rng, 1e-10, 1e-9))
    cell.times = MINUTE * np.cumsum(np.append(0, np.ceil(np.diff(cell.times) / MINUTE)))
    readings = cell.readings(rng)
    for reading, time in zip(readings, bench.dated(rng, cell.times + 8 * HOUR), strict=True):
        reading["time"] = time
    return cell.case(rng, readings=readings)


@sound
def refilled_burette(rng):
    cell = draw_cell(rng, "falling_head", "rising_tail")
    cell.times = cell.times[:4]
    first, second = cell.readings(rng), cell.readings(rng)
    for reading, time in zip(second, cell.times[-1] + cell.times, strict=True):
        reading["time"] = typed(time, "min")
    second[0]["refilled"] = True
    return cell.case(rng, readings=first + second)


@sound
def grouped_logger(rng):
    cell = logged(rng)
    interval = typed(math.floor(cell.times[-1] / 6), "s")
    return cell.case(rng, readings=cell.readings(rng), interval=interval)


@sound
def open_soil_with_system_loss(rng):
    cell = draw_cell(rng, "constant_head")
    cell.k20 = log_uniform(rng, 5e-7, 8e-6)
    cell.resistance = rng.uniform(0.05, 0.5) / cell.conductance
    cell.times = MINUTE * np.arange(7.0)
    case, flow = cell.case(rng), 2 * cell.head * cell.conductance
    lost = typed(flow * cell.resistance * WATER, "kPa")
    case.sheet["system_loss"] = [{"flow": typed(flow, "L/min"), "pressure": lost}]
    return case
