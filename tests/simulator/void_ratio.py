"""This module simulates tests of k against void ratio, both sound and flawed."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from . import slips
from .bench import UNITS, either_way, log_uniform, pick, rows, scatter
from .scenarios import Case, flawed, sound, traceless


class Soil(NamedTuple):
    densest: float
    loosest: float
    k: Callable

    def void_ratios(self, rng, count=None):
        count = count or rng.integers(4, 10)
        step = (self.loosest - self.densest) / (count - 1)
        return np.linspace(self.densest, self.loosest, count) + rng.uniform(-1, 1, count) * step / 4

    def narrowed(self, width):
        return self._replace(loosest=self.densest + width)


def _draw_clay(rng):
    """A clay follows Taylor's law, with a change index of about half its first void ratio."""
    loosest, k = rng.uniform(0.7, 1.8), log_uniform(rng, 1e-10, 1e-8)
    index = loosest * rng.uniform(0.3, 0.6)
    densest = loosest * rng.uniform(0.55, 0.75)
    return Soil(densest, loosest, lambda e: k * 10 ** ((e - loosest) / index))


def _draw_sand(rng):
    """A sand follows Kozeny and Carman's law."""
    densest, c = rng.uniform(0.4, 0.6), log_uniform(rng, 5e-5, 5e-3)
    return Soil(densest, densest + rng.uniform(0.2, 0.4), lambda e: c * e**3 / (1 + e))


def _draw_soil(rng):
    return pick(rng, _draw_clay, _draw_sand)(rng)


def _case(rng, soil, void_ratios, factors=1, predict_at=None):
    ks = soil.k(void_ratios) * factors * scatter(rng, rng.uniform(0.02, 0.07), len(void_ratios))
    unit = pick(rng, "cm/s", "m/s")
    points = rows(
        void_ratio=np.round(void_ratios, 3).tolist(),
        k=[f"{k / UNITS[unit]:.2e} {unit}" for k in ks],
    )
    wanted = round(predict_at or rng.uniform(void_ratios.min(), void_ratios.max()), 3)
    sheet = {"kind": "void_ratio_fit", "points": points, "predict_at": float(wanted)}
    return Case(sheet, float(soil.k(wanted)), "prediction")


@sound
def clay(rng):
    soil = _draw_clay(rng)
    return _case(rng, soil, soil.void_ratios(rng))


@sound
def sand(rng):
    soil = _draw_sand(rng)
    return _case(rng, soil, soil.void_ratios(rng))


@flawed
def mixed_soils(rng):
    """Tests of a second soil, over much the same void ratios, are among the points."""
    soil = _draw_soil(rng)
    own = soil.void_ratios(rng, rng.integers(3, 6))
    other = soil.void_ratios(rng, rng.integers(2, 5)) + rng.uniform(-0.1, 0.1)
    factors = np.repeat([1, either_way(rng, log_uniform(rng, 3, 100))], [len(own), len(other)])
    return _case(rng, soil, np.append(own, other), factors, rng.uniform(own.min(), own.max()))


@traceless
def mixed_soils_at_two_points(rng):
    """Any two points lie on a line, and a mild contrast between soils leaves its slope ordinary."""
    soil = _draw_soil(rng)
    return _case(rng, soil, soil.void_ratios(rng, 2), np.array([1, rng.uniform(1.5, 3)]))


@flawed
def no_slope(rng):
    """The specimens differ far more in their fabric than in their void ratio."""
    soil = _draw_soil(rng).narrowed(rng.uniform(0.04, 0.12))
    void_ratios = soil.void_ratios(rng)
    return _case(rng, soil, void_ratios, scatter(rng, rng.uniform(0.5, 1.2), len(void_ratios)))


@flawed
def absurd_exponent(rng):
    """The looser specimens are also the coarser, so k climbs far faster than one soil's can."""
    soil = _draw_soil(rng).narrowed(rng.uniform(0.04, 0.12))
    void_ratios = soil.void_ratios(rng)
    factors = np.geomspace(1, log_uniform(rng, 10, 1000), len(void_ratios))
    return _case(rng, soil, void_ratios, factors)


@flawed
def slipped_exponent(rng):
    """One k has the wrong power of ten, or is in cm/s among m/s."""
    case = pick(rng, clay, sand)(rng)
    point = pick(rng, *case.sheet["points"])
    point["k"] = slips.scaled(point["k"], either_way(rng, pick(rng, 10, 10, 100)))
    return case


@flawed
def far_extrapolation(rng):
    soil = _draw_soil(rng)
    tested = soil.narrowed((soil.loosest - soil.densest) * rng.uniform(0.25, 0.5))
    return _case(rng, soil, tested.void_ratios(rng), predict_at=soil.loosest * rng.uniform(1, 1.3))
