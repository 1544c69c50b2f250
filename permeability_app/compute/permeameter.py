"""The laboratory tests of Publication 188, part 1. Lengths are in m, times in s, k in m/s."""

import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean, median

from .fitting import straight_line

SCATTER_LIMIT = 0.25
WIDEST_SPREAD = 1.5  # highest over lowest: the mean is then a quarter above the lowest
NON_DARCY_DROP = 0.15
CONSTANT_HEAD_LOWEST_K = 1e-6
FALLING_HEAD_HIGHEST_K = 1e-4
LARGEST_PARTICLE = 0.019
MOST_FINES_PERCENT = 10.0
FINES_SIEVE = 75e-6


def circle_area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


def circle_diameter(area: float) -> float:
    return math.sqrt(4 * area / math.pi)


def constant_head_k(flow: float, length: float, area: float, head: float) -> float:
    """k = V·L/(A·h·t), with `flow` = V/t in m³/s (eq. 1-1)."""
    return flow * length / (area * head)


def falling_head_k(standpipe_area: float, length: float, area: float, decay: float) -> float:
    """k = a·L/(A·t)·ln(h0/h1), with `decay` = ln(h0/h1)/t in 1/s (eq. 1-8)."""
    return standpipe_area * length / area * decay


def scattered(values: Sequence[float]) -> list[int]:
    """Indices of the values that lie too far from the mean."""
    mean = fmean(values)
    return [index for index, value in enumerate(values) if abs(value / mean - 1) > SCATTER_LIMIT]


def odd_one_out(values: Sequence[float]) -> int | None:
    """The index of the one value without which two or more others agree within a fifth."""
    middle = median(values)
    odd = max(range(len(values)), key=lambda index: abs(math.log(values[index] / middle)))
    others = [*values[:odd], *values[odd + 1 :]]
    return odd if len(others) > 1 and max(others) < 1.2 * min(others) else None


def by_gradient(gradients: Sequence[float]) -> list[list[int]]:
    """The indices of the determinations at each gradient, from the lowest up."""
    repeats: dict[float, list[int]] = defaultdict(list)
    for index, gradient in enumerate(gradients):
        repeats[float(f"{gradient:.9g}")].append(index)
    return [repeats[gradient] for gradient in sorted(repeats)]


def beyond_laminar(gradients: Sequence[float], ks: Sequence[float]) -> list[int]:
    """Indices of the determinations where k has fallen off at high gradient.

    Repeats at one gradient count as one. Empty unless k is low at the highest of four or more.
    """
    steps = by_gradient(gradients)
    means = [fmean(ks[index] for index in step) for step in steps]
    limit = (1 - NON_DARCY_DROP) * median(means[:3])
    beyond: list[int] = []
    while len(steps) > 3 and means.pop() < limit:
        beyond += steps.pop()
    return sorted(beyond)


def forchheimer_k(velocities: Sequence[float], ks: Sequence[float]) -> float:
    """The k that slow flow would give, from Forchheimer's 1/k = 1/k0 + β·v. It may be infinite."""
    if min(velocities) == max(velocities):
        return math.inf
    resistance = straight_line(velocities, [1 / k for k in ks]).intercept
    return 1 / resistance if resistance > 0 else math.inf


def governing_sieve(max_particle_size: float) -> float | None:
    """The sieve whose residue picks the column of the standard's Table 1."""
    if max_particle_size < 0.002:
        return None
    return 0.002 if round(max_particle_size, 9) <= 0.0095 else 0.0095


def least_cylinder_diameter(sieve: float, retained_percent: float) -> float:
    """The standard's Table 1, by the governing sieve and the share of soil that stays on it."""
    usual, coarse = {0.002: (0.076, 0.114), 0.0095: (0.152, 0.229)}[sieve]
    return coarse if retained_percent > 35 else usual
