"""Sound slug tests. The mishaps start from the same wells."""

import math
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy import special

from .bench import Scale, Schedule, log_uniform, pick, rows, typed
from .scenarios import Case, sound

TAPE, FINE_TAPE, LOGGER = Scale(0.01, "m"), Scale(0.005, "m"), Scale(0.001, "m")
# The seconds at which the paper form asks for readings.
FORM = (0, 5, 10, 15, 20, 30, 45, 60, 75, 90, 120, 150, 180, 240, 300, 360, 480, 600, 720, 900)
FORM += (1200, 1500, 1800, 2400, 3000, 3600)
# Rough values of Bouwer and Rice's A, B and C, at L/r of 10 to 200.
CHART = ((10, 20, 50, 100, 200), (1.8, 2.15, 3.05, 4.3, 6.0), (0.28, 0.34, 0.49, 0.73, 1.15))
CHART_C = (1.2, 1.6, 2.65, 4.3, 6.8)
STEP = 0.01  # of ln u


@cache
def _bessels():
    u = np.exp(np.arange(-22, 9, STEP))
    return u, special.j0(u), special.j1(u), special.y0(u), special.y1(u)


def cooper(alpha, betas):
    """H/H0 by the real integral in Cooper and others' paper. The product inverts its transform."""
    u, j0, j1, y0, y1 = _bessels()
    weights = 1 / ((u * j0 - 2 * alpha * j1) ** 2 + (u * y0 - 2 * alpha * y1) ** 2)
    weights *= 8 * alpha / math.pi**2 * STEP
    kept = weights > 1e-9
    return np.exp(-np.outer(betas, u[kept] ** 2 / alpha)) @ weights[kept]


@dataclass(frozen=True)
class Well:
    method: str
    top: float
    length: float
    casing: float  # radius
    radius: float
    water_table: float
    thickness: float
    lag: float  # s, in which about 63 percent is recovered
    initial: float
    alpha: float
    scale: Scale
    is_logged: bool

    @property
    def intake(self):
        """The flow under unit head, over k."""
        slenderness = self.length / self.radius
        if self.method == "hvorslev":
            shape = math.log(slenderness / 2 + math.hypot(1, slenderness / 2))
        else:
            submerged = self.top + self.length - self.water_table
            a, b, c = (np.interp(slenderness, CHART[0], each) for each in (*CHART[1:], CHART_C))
            below = self.thickness - submerged
            bracket = a + b * min(math.log(below / self.radius), 6) if below > 0.01 else c
            shape = 1 / (1.1 / math.log(submerged / self.radius) + bracket / slenderness)
        return 2 * math.pi * self.length / shape

    @property
    def rate(self):
        """Cooper's β for each second."""
        return max(-math.log(self.alpha) / 4 + 0.2, 0.6) / self.lag

    @property
    def k(self):
        if self.method == "cooper":
            return self.rate * self.casing**2 / self.length
        return math.pi * self.casing**2 / (self.intake * self.lag)

    def ratios(self, times):
        times = np.maximum(times, 0)
        if self.method == "cooper":
            return np.where(times > 0, cooper(self.alpha, self.rate * times), 1)
        return np.exp(-times / self.lag)


def well(rng, *methods, is_logged=None):
    method = pick(rng, *(methods or ("hvorslev", "bouwer_rice", "cooper")))
    if is_logged is None:
        is_logged = bool(rng.integers(2))
    casing, radius = pick(rng, (0.025, 0.075), (0.025, 0.05), (0.05, 0.1), (0.038, 0.075))
    length, water_table = pick(rng, 1.5, 2, 3, 6), round(rng.uniform(3.5, 12), 2)
    top = round(water_table + rng.uniform(4, 20), 1)
    thickness = round(top + length - water_table + pick(rng, 0, 3, 20), 2)
    alpha = (radius / casing) ** 2 * length * log_uniform(rng, 2e-6, 1e-3)
    if is_logged:
        lag, initial, scale = log_uniform(rng, 8, 3000), rng.uniform(0.3, 1.5), LOGGER
    else:
        lag, initial = log_uniform(rng, 90, 900), rng.uniform(1.2, 3)
        scale = pick(rng, TAPE, FINE_TAPE)
    sizes = top, length, casing, radius, water_table, thickness
    return Well(method, *sizes, lag, initial, alpha, scale, is_logged)


def schedule_for(rng, well, lags=None):
    """Long enough for a recovery of at least 90 percent, unless `lags` says otherwise."""
    duration = well.lag * (lags or rng.uniform(3.2, 7))
    if not well.is_logged:
        times = np.array(FORM, dtype=float)
        return Schedule(times[: np.searchsorted(times, duration) + 1])
    if rng.integers(2):
        return Schedule(np.append(0, np.geomspace(0.25, duration, 70)).round(2), logged=True)
    step = max(round(duration / rng.uniform(50, 150), 1), 0.1)
    return Schedule(np.arange(0, duration, step), logged=True)


def written(rng, well, schedule, ratios=None, column=None):
    """`ratios` gives H/H0 from the times, if the well does not behave as it should."""
    heads = well.initial * (ratios or well.ratios)(schedule.kept(rng))
    sheet = {
        "kind": "slug",
        "method": well.method,
        "top": typed(well.top, "m"),
        "bottom": typed(well.top + well.length, "m"),
        "casing_diameter": typed(2 * well.casing, "mm"),
        "section_diameter": typed(2 * well.radius, "mm"),
        "water_table": typed(well.water_table, "m"),
    }
    if well.method == "bouwer_rice":
        sheet["saturated_thickness"] = typed(well.thickness, "m")
    column = column or pick(rng, "level", "displacement")
    if column == "level":
        static = well.water_table + 0.5
        sheet |= {"casing_height": "0.5 m", "static_level": well.scale.write(static)[0]}
        heads = static + pick(rng, 1, -1) * heads
    values = well.scale.write(well.scale.read(rng, heads))
    sheet["readings"] = rows(time=schedule.write(rng), **{column: values})
    return Case(sheet, well.k, "k")


def ordinary(rng, *methods, **chosen):
    drawn = well(rng, *methods, **chosen)
    return written(rng, drawn, schedule_for(rng, drawn))


@sound
def line_by_tape(rng):
    return ordinary(rng, "hvorslev", "bouwer_rice", is_logged=False)


@sound
def line_by_logger(rng):
    return ordinary(rng, "hvorslev", "bouwer_rice", is_logged=True)


@sound
def curve_by_tape(rng):
    return ordinary(rng, "cooper", is_logged=False)


@sound
def curve_by_logger(rng):
    return ordinary(rng, "cooper", is_logged=True)


@sound
def fast_start_outside_the_range(rng):
    """A developed zone round the screen takes the first part of the slug quickly."""
    drawn, share = well(rng, "hvorslev", "bouwer_rice"), rng.uniform(0.1, 0.4)

    def ratios(times):
        return (1 - share) * drawn.ratios(times) + share * drawn.ratios(15 * times)

    return written(rng, drawn, schedule_for(rng, drawn), ratios)


@sound
def splash_on_a_logger(rng):
    drawn = well(rng, "hvorslev", "bouwer_rice", is_logged=True)
    drawn = replace(drawn, lag=max(drawn.lag, 20))

    def ratios(times):
        return drawn.ratios(times) + 0.15 * np.exp(-times) * np.sin(7 * times)

    return written(rng, drawn, schedule_for(rng, drawn), ratios)


@sound
def initial_displacement_from_the_slug(rng):
    drawn = well(rng)
    case = written(rng, drawn, schedule_for(rng, drawn))
    del case.sheet["readings"][0]
    case.sheet["initial_displacement"] = f"{drawn.initial:.3f} m"
    return case
