"""This module simulates a pumped aquifer, and sound tests of it."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import exp1

from . import bench
from .bench import HOUR, MINUTE, Scale, log_uniform, pick, rows, scatter
from .pumping_laws import leaky_law, stepped, water_table_law
from .scenarios import Case, sound

USUAL_MINUTES = (1, 2, 3, 5, 7, 10, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 480, 720, 960)
LATE_MINUTES = (1440, 1800, 2160, 2880, 3600, 4320)
STRAIGHT_U = 0.03
LARGEST_PUMP = 0.15
TAPES = (Scale(0.01, "m"), Scale(0.01, "cm"), Scale(0.005, "m"), Scale(1e-3, "m"))


@dataclass
class Aquifer:
    confined: bool
    k: float
    thickness: float
    storativity: float
    distances: np.ndarray
    times: np.ndarray
    tape: Scale
    rate: float = 1
    thins: bool = True  # Neuman's theory leaves that out

    @property
    def transmissivity(self):
        return self.k * self.thickness

    @property
    def diffusivity(self):
        return self.transmissivity / self.storativity

    @property
    def duration(self):
        return self.times[-1]

    def u(self, distance, times):
        return distance**2 / (4 * self.diffusivity * times)

    def theis(self, distance, times):
        """Return Theis's drawdown, which is zero until the pump starts."""
        u = self.u(distance, np.maximum(times, 1e-9))
        return self.rate / (4 * math.pi * self.transmissivity) * exp1(u)

    def thinned(self, drawdowns):
        """An unconfined aquifer thins as it drains, and so is drawn down further (Dupuit)."""
        if self.confined or not self.thins:
            return drawdowns
        return self.thickness * (1 - np.sqrt(np.maximum(1 - 2 * drawdowns / self.thickness, 0.01)))

    def wells(self, rng, law=None, datum=0):
        """Read each well, while the barometer moves them all by a millimetre or two."""
        law = law or self.theis
        weather = rng.uniform(0, 0.002) * np.sin(self.times / (2 * HOUR))
        times = bench.Schedule(self.times).write(rng)
        wells = []
        for distance in self.distances:
            drawdowns = self.thinned(law(distance, bench.Schedule(self.times).kept(rng))) + weather
            seen = self.tape.read(rng, drawdowns) * (self.times > 0) + datum
            readings = rows(time=times, drawdown=self.tape.write(seen))
            wells.append({"distance": f"{distance:g} m", "readings": readings})
        return wells

    def steady_wells(self, rng):
        reach = self.distances[-1] * rng.uniform(2, 10)
        slope = self.rate / (2 * math.pi * self.transmissivity)
        seen = self.tape.read(rng, self.thinned(slope * np.log(reach / self.distances)))
        distances = [f"{distance:g} m" for distance in self.distances]
        if not self.confined and rng.random() < 0.4:
            return rows(distance=distances, head=self.tape.write(self.thickness - seen))
        return rows(distance=distances, drawdown=self.tape.write(seen))

    def case(self, rng, method, wells, **more):
        unit = pick(rng, "L/s", "L/s", "L/min", "m3/h", "m3/day")
        sheet = {
            "kind": "pumping",
            "aquifer": "confined" if self.confined else "unconfined",
            "method": method,
            "rate": f"{self.rate * scatter(rng, 0.02) / bench.UNITS[unit]:.4g} {unit}",
            "saturated_thickness": f"{self.thickness:g} m",
            "well_radius": pick(rng, "0.1 m", "0.15 m", "0.2 m"),
            "wells": wells,
            **more,
        }
        return Case(sheet, self.k, "k")

    def straight_from(self):
        """Return when the farthest well's drawdown becomes straight against log time."""
        return self.u(self.distances[-1], 1) / STRAIGHT_U

    def fitted(self, rng, wells, method=None):
        """Fit by either transient method, with the window that Cooper and Jacob's needs."""
        if (method or pick(rng, "theis", "theis", "cooper_jacob")) == "theis":
            return self.case(rng, "theis", wells)
        start = f"{math.ceil(self.straight_from() / MINUTE)} min"
        return self.case(rng, "cooper_jacob", wells, fit_from=start)


def _draw_times(rng, duration):
    style = pick(rng, "usual", "usual", "logarithmic", "logger")
    if style == "usual":
        times = MINUTE * np.array(USUAL_MINUTES + LATE_MINUTES)
    elif style == "logarithmic":
        times = 30 * np.unique(np.round(np.geomspace(1, duration / 30, rng.integers(20, 45))))
    else:
        times = np.linspace(0, duration, pick(rng, 48, 72, 120) + 1)[1:]
    times = times[times <= duration].astype(float)
    return np.append(0, times) if rng.random() < 0.3 else times


def draw_aquifer(rng, confined=None, wells=None):
    """Return a test that is planned to run a log cycle into the straight line in every well."""
    confined = rng.random() < 0.6 if confined is None else confined
    wells = wells or pick(rng, 1, 1, 2, 3)
    closest, farthest = (8, 60) if confined else (4.5, 25)
    while True:
        k, thickness = log_uniform(rng, 1e-5, 3e-3), round(rng.uniform(8, 50))
        storativity = log_uniform(rng, 2e-5, 2e-3) if confined else rng.uniform(0.03, 0.3)
        duration, spacing = pick(rng, 6, 8, 12, 24, 24, 48, 72) * HOUR, rng.uniform(1.8, 3)
        reach = math.sqrt(4 * k * thickness / storativity * STRAIGHT_U * duration / 10)
        room = min(farthest, reach / spacing ** (wells - 1))
        if room < closest:
            continue
        distances = np.round(log_uniform(rng, closest, room) * spacing ** np.arange(wells), 1)
        times, tape = _draw_times(rng, duration), pick(rng, *TAPES)
        aquifer = Aquifer(confined, k, thickness, storativity, distances, times, tape)
        wanted = log_uniform(rng, 0.5, 5 if confined else 0.12 * thickness)
        aquifer.rate = wanted / aquifer.theis(distances[0], duration)
        if aquifer.rate < LARGEST_PUMP:
            return aquifer


def _transient(rng, method, confined):
    aquifer = draw_aquifer(rng, confined)
    return aquifer.fitted(rng, aquifer.wells(rng), method)


def draw_steady_aquifer(rng, confined=None, wells=None):
    """Return a test whose neighbouring wells differ by at least fifteen divisions of the tape."""
    wells = wells or pick(rng, 2, 2, 3)
    while True:
        aquifer = draw_aquifer(rng, confined, wells)
        drawdowns = aquifer.theis(aquifer.distances, aquifer.duration)
        if drawdowns[0] - drawdowns[1] > 15 * aquifer.tape.division:
            return aquifer


def _steady(rng, confined):
    aquifer = draw_steady_aquifer(rng, confined)
    return aquifer.case(rng, "thiem", aquifer.steady_wells(rng))


@sound
def theis_confined(rng):
    return _transient(rng, "theis", confined=True)


@sound
def theis_unconfined(rng):
    return _transient(rng, "theis", confined=False)


@sound
def cooper_jacob_confined(rng):
    return _transient(rng, "cooper_jacob", confined=True)


@sound
def cooper_jacob_unconfined(rng):
    return _transient(rng, "cooper_jacob", confined=False)


@sound
def thiem_confined(rng):
    return _steady(rng, confined=True)


@sound
def thiem_unconfined(rng):
    return _steady(rng, confined=False)


def draw_steps(rng, aquifer):
    """Return two or three changes, each a time and a share of the first rate."""
    count = pick(rng, 2, 3)
    times = np.round(aquifer.duration * np.arange(1, count + 1) / (count + 1) / MINUTE) * MINUTE
    shares = np.cumprod([bench.either_way(rng, rng.uniform(1.2, 1.6)) for _ in times])
    aquifer.rate /= max(shares.max(), 1)
    after = MINUTE * np.array([2, 5, 10, 20, 40])
    aquifer.times = np.unique(np.round([*aquifer.times, *(times[:, None] + after).ravel()]))
    return list(zip(times, shares, strict=True))


def with_recovery(aquifer):
    """Stop the pump, read the wells as often again, and return the time of the stop."""
    stop = aquifer.duration
    aquifer.times = np.append(aquifer.times, stop + aquifer.times[aquifer.times > 0])
    return stop


def with_rates(rng, case, steps):
    """Write the steps on the sheet, with the first rate either among them or in its own box."""
    number, unit = case.sheet["rate"].split()
    if rng.random() < 0.5:
        steps = [(0, 1), *steps]
        del case.sheet["rate"]
    case.sheet["rates"] = [
        {"time": f"{time / MINUTE:g} min", "rate": f"{float(number) * share:.3g} {unit}"}
        for time, share in steps
    ]
    return case


def draw_leaky(rng):
    """Return a test that is read for a log cycle before leakage sets in, and its law."""
    while True:
        aquifer = draw_aquifer(rng, confined=True)
        first = max(aquifer.times[aquifer.times > 0][0], aquifer.u(aquifer.distances[-1], 1))
        if 10 * first < aquifer.duration / 3:
            return aquifer, leaky_law(aquifer, log_uniform(rng, 10 * first, aquifer.duration / 3))


def draw_water_table(rng):
    """Return a test that runs well past the delay of its water table, and its law."""
    while True:
        aquifer, anisotropy = draw_aquifer(rng, confined=False), log_uniform(rng, 0.02, 0.5)
        delay = aquifer.storativity * aquifer.thickness / (aquifer.k * anisotropy)
        if delay < aquifer.duration / 3:
            aquifer.thins = False
            return aquifer, water_table_law(aquifer, log_uniform(rng, 2e-4, 3e-3), anisotropy)


@sound
def stepped_rates(rng):
    aquifer = draw_aquifer(rng)
    steps = draw_steps(rng, aquifer)
    wells = aquifer.wells(rng, stepped(aquifer.theis, steps))
    return with_rates(rng, aquifer.case(rng, "theis", wells), steps)


@sound
def pumping_and_recovery(rng):
    aquifer = draw_aquifer(rng)
    steps = [(with_recovery(aquifer), 0)]
    wells = aquifer.wells(rng, stepped(aquifer.theis, steps))
    return with_rates(rng, aquifer.case(rng, "theis", wells), steps)


@sound
def theis_recovery(rng):
    aquifer = draw_aquifer(rng)
    stop = with_recovery(aquifer)
    wells = aquifer.wells(rng, stepped(aquifer.theis, [(stop, 0)]))
    start = f"{math.ceil((stop + aquifer.straight_from()) / MINUTE)} min"
    return with_rates(rng, aquifer.case(rng, "theis_recovery", wells, fit_from=start), [(stop, 0)])


@sound
def hantush_jacob(rng):
    aquifer, law = draw_leaky(rng)
    steps = [(with_recovery(aquifer), 0)] if rng.random() < 0.3 else []
    wells = aquifer.wells(rng, stepped(law, steps))
    return with_rates(rng, aquifer.case(rng, "hantush_jacob", wells), steps)


@sound
def neuman(rng):
    aquifer, law = draw_water_table(rng)
    return aquifer.case(rng, "neuman", aquifer.wells(rng, law))
