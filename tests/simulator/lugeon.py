"""This module simulates a packer test in rock, and sound tests of each of Houlsby's patterns."""

import math
from dataclasses import dataclass

import numpy as np

from . import bench
from .bench import MINUTE, Scale, log_uniform, pick, rows, scatter, typed
from .scenarios import Case, sound

LITRE_A_MINUTE = bench.UNITS["L/min"]
PUMP_LIMIT = 200 * LITRE_A_MINUTE
UNIT_WEIGHT = 9810
CYCLES = ((0.25, 0.5, 0.75, 1, 0.75, 0.5, 0.25), (0.4, 0.7, 1, 0.7, 0.4), (0.5, 0.75, 1, 0.75, 0.5))


@dataclass
class Section:
    top: float
    length: float
    water_table: float  # infinite in a dry hole, and negative in an artesian one
    gauge_height: float
    inclination: float
    rod_bore: float
    roughness: float  # Darcy's friction factor, with the couplings' losses in it
    pressures: np.ndarray

    @property
    def peak(self):
        return len(self.pressures) // 2

    @property
    def column(self):
        depth = min(self.water_table, self.top + self.length / 2)
        if depth > 0:
            depth *= math.sin(math.radians(self.inclination))
        return UNIT_WEIGHT * (self.gauge_height + depth)

    def friction(self, flow):
        """Return the pressure lost in the rods and ten metres of hose, by Darcy and Weisbach."""
        velocity = flow / bench.circle(self.rod_bore)
        return self.roughness * (self.top + 10) / self.rod_bore * 500 * velocity**2

    def flows(self, lugeons):
        """Solve Q = C·(P − friction) for each stage."""
        conductance = lugeons * self.length * LITRE_A_MINUTE / 1e6
        unhindered = conductance * (self.pressures + self.column)
        return 2 * unhindered / (1 + np.sqrt(1 + 4 * self.friction(1) * conductance * unhindered))

    def friction_share(self, lugeons):
        return np.max(self.friction(self.flows(lugeons)) / (self.pressures + self.column))

    def calibration(self, rng, flows):
        return rows(
            flow=[f"{flow / LITRE_A_MINUTE:.1f} L/min" for flow in flows],
            pressure=Scale(1e3, "bar").write(self.friction(flows) * scatter(rng, 0.02)),
        )

    def stages(self, rng, flows):
        gauge = Scale(1e4, pick(rng, "bar", "bar", "kPa", "MPa"))
        minutes, count = pick(rng, 2, 5, 5, 10), pick(rng, 2, 2, 3)
        # Tight rock is read on whatever meter is there. Otherwise it must turn well.
        least = flows.min() * minutes * MINUTE
        is_tight = flows.max() < self.length * 0.7 * LITRE_A_MINUTE
        meter = Scale(pick(rng, 1e-4, 1e-3) if least > 0.03 or is_tight else 1e-4, "L")
        takes = np.repeat(flows * scatter(rng, 0.015, len(flows)), count) * minutes * MINUTE
        takes *= scatter(rng, 0.012, len(takes))
        totals = meter.count(rng.uniform(0, 9) + np.append(0, np.cumsum(takes)))
        if rng.random() < 0.5:
            readings = rows(volume=meter.write(np.diff(totals)))
        else:
            readings = rows(meter_start=meter.write(totals[:-1]), meter_end=meter.write(totals[1:]))
        readings = [{"duration": f"{minutes} min", **reading} for reading in readings]
        return rows(
            pressure=gauge.write(pick(rng, self.pressures, gauge.read(rng, self.pressures))),
            readings=[readings[start : start + count] for start in range(0, len(takes), count)],
        )

    def case(self, rng, lugeons, truth):
        """Write the sheet, with a calibration wherever a careful crew would want one."""
        lugeons = np.broadcast_to(lugeons, self.pressures.shape)
        flows = self.flows(lugeons)
        sheet = {
            "kind": "lugeon",
            "top": typed(self.top, "m"),
            "bottom": typed(self.top + self.length, "m"),
            "hole_diameter": pick(rng, "60 mm", "76 mm", "76 mm", "96 mm", "101 mm"),
            "water_table": "dry" if math.isinf(self.water_table) else f"{self.water_table:.1f} m",
            "gauge_height": typed(self.gauge_height, "m"),
            "stages": self.stages(rng, flows),
        }
        if self.inclination != 90:
            sheet["inclination"] = f"{self.inclination} deg"
        if rng.random() < 0.5:
            sheet["rod_inner_diameter"] = typed(self.rod_bore, "mm")
        matters = self.friction_share(lugeons) > 0.03 or flows.max() > 28 * LITRE_A_MINUTE
        if matters or rng.random() < 0.3:
            highest = max(flows.max() * rng.uniform(1.1, 1.5), 50 * LITRE_A_MINUTE)
            points = np.linspace(0, highest, rng.integers(5, 9))[1:]
            sheet["friction_loss"] = self.calibration(rng, points)
        return Case(sheet, float(truth), "lugeon")


def draw_section(rng):
    top = round(rng.uniform(8, 90))
    highest = pick(rng, 10, 10, 8, 6) if top > 25 else pick(rng, 4, 6)
    return Section(
        top,
        length=pick(rng, 2, 3, 5, 5),
        water_table=pick(rng, math.inf, *rng.uniform(0, top, 3)),
        gauge_height=pick(rng, 0, 0.5, 0.8, 1, 1.2),
        inclination=pick(rng, 90, 90, 90, 75, 60),
        rod_bore=pick(rng, 19, 25, 32, 35, 46, 60) / 1000,
        roughness=rng.uniform(0.022, 0.04),
        pressures=np.round(highest * np.array(pick(rng, *CYCLES)), 1) * 1e5,
    )


def draw_rock(rng, low=1, high=40, headroom=1, friction=(0, 0.4)):
    """Return a section and its Lugeon value, within the pump's reach and a range of friction."""
    while True:
        section, lugeon = draw_section(rng), log_uniform(rng, low, high)
        share = section.friction_share(lugeon * headroom)
        is_pumpable = section.flows(lugeon * headroom).max() < PUMP_LIMIT
        if is_pumpable and friction[0] <= share <= friction[1]:
            return section, lugeon


def make_artesian(section, lugeon, share):
    """Raise the water to a share of the lowest pressure, and return the open hole's flow."""
    height = share * section.pressures.min() / UNIT_WEIGHT
    section.water_table = -round(height, 1)
    return f"{lugeon * section.length * UNIT_WEIGHT * height / 1e6:.2f} L/min"


@sound
def laminar(rng):
    section, lugeon = draw_rock(rng)
    return section.case(rng, lugeon, lugeon)


@sound
def turbulent(rng):
    section, lugeon = draw_rock(rng, low=3, headroom=1.3)
    driving = section.pressures + section.column
    lugeons = lugeon * (driving / driving.max()) ** -rng.uniform(0.2, 0.5)
    return section.case(rng, lugeons, lugeon)


@sound
def dilation(rng):
    section, lugeon = draw_rock(rng, high=25, headroom=1.8)
    load = (section.pressures - section.pressures.min()) / np.ptp(section.pressures)
    return section.case(rng, lugeon * (1 + rng.uniform(0.25, 0.8) * load**2), lugeon)


@sound
def washout(rng):
    section, lugeon = draw_rock(rng, low=2)
    lugeons = lugeon * np.linspace(1 / rng.uniform(1.3, 2.2), 1, len(section.pressures))
    return section.case(rng, lugeons, lugeon)


@sound
def void_filling(rng):
    section, lugeon = draw_rock(rng, high=20, headroom=2)
    lugeons = lugeon * np.linspace(rng.uniform(1.3, 2.2), 1, len(section.pressures))
    return section.case(rng, lugeons, lugeon)


@sound
def tight_rock(rng):
    section, lugeon = draw_rock(rng, 0.02, 1)
    return section.case(rng, lugeon, lugeon)


@sound
def calibrated_friction(rng):
    section, lugeon = draw_rock(rng, 10, 80, friction=(0.1, 0.5))
    return section.case(rng, lugeon, lugeon)


@sound
def artesian(rng):
    section, lugeon = draw_rock(rng, low=2, high=20)
    # A crew that knows of the head sets its lowest pressure well above it.
    flow = make_artesian(section, lugeon, rng.uniform(0.1, 0.5))
    case = section.case(rng, lugeon, lugeon)
    case.sheet["artesian_flow"] = flow
    return case


@sound
def gauge_pressure_alone(rng):
    """The water stands near the collar and little is lost in the rods, so the gauge will do."""
    section, lugeon = draw_rock(rng, high=10, friction=(0, 0.03))
    section.water_table, section.gauge_height = rng.uniform(0, 1), 0
    case = section.case(rng, lugeon, lugeon)
    case.sheet.pop("friction_loss", None)
    case.sheet["pressure_correction"] = "none"
    return case
