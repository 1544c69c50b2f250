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
LEAST_VACUUM = 66_000.0  # Pa; the 50 cm of mercury of section 1-2-7, to a gauge's accuracy
LEAST_VACUUM_TIME = 900.0


def circle_area(diameter: float) -> float:
    """Return the area in m² of a circle with this diameter in m."""
    return math.pi * diameter**2 / 4


def circle_diameter(area: float) -> float:
    """Return the diameter in m of a circle with this area in m²."""
    return math.sqrt(4 * area / math.pi)


def constant_head_k(flow: float, length: float, area: float, head: float) -> float:
    """Return k = V·L/(A·h·t) in m/s (Publication 188, eq. 1-1).

    `flow` is V/t in m³/s. The length and the head are in m, and the area is in m².
    """
    return flow * length / (area * head)


def falling_head_k(standpipe_area: float, length: float, area: float, decay: float) -> float:
    """Return k = a·L/(A·t)·ln(h0/h1) in m/s (Publication 188, eq. 1-8).

    `decay` is ln(h0/h1)/t in 1/s. The length is in m, and the areas are in m².
    """
    return standpipe_area * length / area * decay


def scattered(values: Sequence[float]) -> list[int]:
    """Return the indices of the values that are over 25 % from the mean."""
    mean = fmean(values)
    return [index for index, value in enumerate(values) if abs(value / mean - 1) > SCATTER_LIMIT]


def odd_one_out(values: Sequence[float], share: float = 0.2) -> int | None:
    """Return the index of the one value without which two or more others agree within `share`."""
    middle = median(values)
    odd = max(range(len(values)), key=lambda index: abs(math.log(values[index] / middle)))
    others = [*values[:odd], *values[odd + 1 :]]
    return odd if len(others) > 1 and max(others) < (1 + share) * min(others) else None


def advised_gradients(relative_density: float | None) -> tuple[float, float]:
    """Return the lowest and the highest gradient that keep the flow laminar (section 1-2-8).

    The standard advises 0.2 to 0.3 in loose soil and 0.3 to 0.5 in dense soil, and defines neither.
    A relative density under 0.35 is taken as loose, and one over 0.65 as dense.
    """
    if relative_density is None or 0.35 <= relative_density <= 0.65:
        return 0.2, 0.5
    return (0.2, 0.3) if relative_density < 0.35 else (0.3, 0.5)


def by_gradient(gradients: Sequence[float]) -> list[list[int]]:
    """Return the indices of the determinations, grouped by gradient from the lowest up."""
    repeats: dict[float, list[int]] = defaultdict(list)
    for index, gradient in enumerate(gradients):
        repeats[float(f"{gradient:.9g}")].append(index)
    return [repeats[gradient] for gradient in sorted(repeats)]


def beyond_laminar(gradients: Sequence[float], ks: Sequence[float]) -> list[int]:
    """Return the indices of the determinations whose k has fallen off at a high gradient.

    Repeats at one gradient count as one. The list is empty unless there are four or more gradients
    and k is low at the highest.
    """
    steps = by_gradient(gradients)
    means = [fmean(ks[index] for index in step) for step in steps]
    limit = (1 - NON_DARCY_DROP) * median(means[:3])
    beyond: list[int] = []
    while len(steps) > 3 and means.pop() < limit:
        beyond += steps.pop()
    return sorted(beyond)


def forchheimer_k(velocities: Sequence[float], ks: Sequence[float]) -> float:
    """Return k0, the k of very slow flow, by fitting Forchheimer's law 1/k = 1/k0 + β·v.

    The velocities, the ks and the result are in m/s. The result is infinite if the fit gives no
    positive k0.
    """
    if min(velocities) == max(velocities):
        return math.inf
    resistance = straight_line(velocities, [1 / k for k in ks]).intercept
    return 1 / resistance if resistance > 0 else math.inf


def governing_sieve(max_particle_size: float) -> float | None:
    """Return the sieve size in m that selects the column of Table 1 of Publication 188.

    The largest particle's size is in m. Below 2 mm the table does not apply, and the result is
    None.
    """
    if max_particle_size < 0.002:
        return None
    return 0.002 if round(max_particle_size, 9) <= 0.0095 else 0.0095


def least_cylinder_diameter(sieve: float, retained_percent: float) -> float:
    """Return the least diameter in m that a permeameter may have (Publication 188, Table 1).

    `sieve` is the governing sieve's size in m, and `retained_percent` is the soil that stays on it.
    """
    usual, coarse = {0.002: (0.076, 0.114), 0.0095: (0.152, 0.229)}[sieve]
    return coarse if retained_percent > 35 else usual
