"""Permeability in a triaxial cell. Lengths are in m, times in s, pressures in Pa and k in m/s."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from .water import UNIT_WEIGHT

MERCURY_HEAD = 12.57  # metres of water for each metre of mercury that stands under water
TREND = 0.15


class Limits(NamedTuple):
    """The limits that a test is checked against. Shares are fractions."""

    b_value: float
    astm_determinations: int
    mercury_determinations: int
    flow_ratios: tuple[float, float]  # outflow over inflow
    steady_within: float
    steady_with_mercury: float
    steady_when_very_tight: float
    head_kept: float  # in one determination
    gradients: tuple[tuple[float, int], ...]  # the least k, and the highest gradient from there up
    system_loss: float
    temperature_range: float  # °C


# None of these could be confirmed against the text of a standard.
UNCONFIRMED = Limits(
    b_value=0.95,
    astm_determinations=4,
    mercury_determinations=2,
    flow_ratios=(0.75, 1.25),
    steady_within=0.25,
    steady_with_mercury=0.15,
    steady_when_very_tight=0.5,
    head_kept=0.75,
    gradients=((1e-6, 2), (1e-7, 5), (1e-8, 10), (1e-9, 20), (0.0, 30)),
    system_loss=0.1,
    temperature_range=6.0,
)
OTHER_DETERMINATIONS = 3
VERY_TIGHT = 1e-10
HIGHEST_K, HIGHEST_K_WITH_LOSS, HIGHEST_K_WITH_MERCURY = 1e-6, 1e-5, 1e-7


class Size(NamedTuple):
    length: float
    area: float


class Stresses(NamedTuple):
    mean: float
    least: float  # at the inlet
    greatest: float  # at the outlet


def consolidated(initial: Size, strain: float, length: float | None = None) -> Size:
    """Return the size after a volumetric strain, shrunk alike every way unless it was measured."""
    length = length or initial.length * (1 - strain) ** (1 / 3)
    return Size(length, initial.length * initial.area * (1 - strain) / length)


def void_ratio_after(void_ratio: float, strain: float) -> float:
    """Return the void ratio once this share of the whole volume has been squeezed out."""
    return (1 + void_ratio) * (1 - strain) - 1


def equivalent_area(inlet: float, outlet: float) -> float:
    """Return the area of the one standpipe in which the head would fall as it does between two."""
    return inlet * outlet / (inlet + outlet)


def logarithmic_mean(start: float, end: float) -> float:
    """Return the mean over time of a head that decays from `start` to `end`."""
    return start if math.isclose(start, end) else (start - end) / math.log(start / end)


def effective_stresses(cell: float, back: float, mean_head: float, highest_head: float) -> Stresses:
    """Return the effective stresses, for a head that is lost evenly along the specimen."""
    outlet = cell - back
    return Stresses(
        outlet - UNIT_WEIGHT * mean_head / 2, outlet - UNIT_WEIGHT * highest_head, outlet
    )


def least_determinations(is_astm: bool, has_mercury: bool) -> int:
    """Return how many determinations must agree before a stage may end."""
    if has_mercury:
        return UNCONFIRMED.mercury_determinations
    return UNCONFIRMED.astm_determinations if is_astm else OTHER_DETERMINATIONS


def steady_within(k: float, has_mercury: bool) -> float:
    """Return the share by which a steady determination may differ from the mean, `k`."""
    if k < VERY_TIGHT:
        return UNCONFIRMED.steady_when_very_tight
    return UNCONFIRMED.steady_with_mercury if has_mercury else UNCONFIRMED.steady_within


def trend(ks: Sequence[float]) -> float:
    """Return the share by which four or more values have moved if all go one way, or else zero."""
    steps = [after - before for before, after in pairwise(ks)]
    if len(ks) < 4 or ks[0] <= 0 or min(steps) <= 0 <= max(steps):
        return 0.0
    return ks[-1] / ks[0] - 1


def highest_gradient(k: float) -> int:
    """Return the gradient that should not be exceeded in a soil of this k."""
    return next(gradient for least, gradient in UNCONFIRMED.gradients if k >= least)


def highest_k(has_mercury: bool, has_system_loss: bool) -> float:
    """Return the k above which the apparatus, and not the specimen, may limit the flow."""
    if has_mercury:
        return HIGHEST_K_WITH_MERCURY
    return HIGHEST_K_WITH_LOSS if has_system_loss else HIGHEST_K
