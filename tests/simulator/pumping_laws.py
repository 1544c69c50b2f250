"""Drawdown in leaky and water-table aquifers, and under changing rates.

A law takes a distance and times, and gives drawdowns. None uses the product's well functions.
"""

import math

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import k0


def _stehfest_weight(term, half):
    factorial = math.factorial
    return (-1) ** (term + half) * sum(
        j**half
        * factorial(2 * j)
        / math.prod(map(factorial, (half - j, j, j - 1, term - j, 2 * j - term)))
        for j in range((term + 1) // 2, min(term, half) + 1)
    )


STEHFEST_TERMS = np.arange(1, 13)
STEHFEST_WEIGHTS = np.array([_stehfest_weight(term, 6) for term in range(1, 13)])


def law_with_supply(aquifer, supply):
    """Return the drawdown law of an aquifer whose storage term is supply(p) in Laplace space."""

    def law(distance, times):
        p = math.log(2) * STEHFEST_TERMS / np.maximum(times, 1e-3)[:, None]
        bessel = k0(distance * np.sqrt(supply(p) / aquifer.transmissivity))
        slope = aquifer.rate / (2 * math.pi * aquifer.transmissivity)
        return slope * (bessel / STEHFEST_TERMS) @ STEHFEST_WEIGHTS

    return law


def leaky_law(aquifer, onset):
    """Leakage takes over from storage at about `onset`, which is S times the resistance."""
    return law_with_supply(aquifer, lambda p: aquifer.storativity * (p + 1 / onset))


def water_table_law(aquifer, elastic, anisotropy, layers=12):
    """Return the mean drawdown of a stack of layers, under a water table that drains at once.

    The aquifer's own storativity is its specific yield. The layers are thinnest at the top.
    """
    shares = np.diff(np.linspace(0, 1, layers + 1) ** 2)
    kv, heights = aquifer.k * anisotropy, shares * aquifer.thickness
    links = 2 * kv / (heights[:-1] + heights[1:])
    flow = (
        np.diag(np.append(links, 0) + np.append(0, links)) - np.diag(links, 1) - np.diag(links, -1)
    )
    nodes = np.geomspace(1, 4 * aquifer.duration, 28)
    p = math.log(2) * STEHFEST_TERMS / nodes[:, None]
    system = flow + p[..., None, None] * np.diag(elastic * shares)
    system[..., 0, 0] += 1 / (1 / (aquifer.storativity * p) + heights[0] / (2 * kv))
    roots = np.sqrt(shares)
    values, modes = np.linalg.eigh(system / np.outer(roots, roots) / aquifer.transmissivity)
    weights = (roots @ modes) ** 2

    def law(distance, times):
        bessel = np.sum(weights * k0(distance * np.sqrt(values)), axis=-1)
        slope = aquifer.rate / (2 * math.pi * aquifer.transmissivity)
        curve = CubicSpline(np.log(nodes), slope * (bessel / STEHFEST_TERMS) @ STEHFEST_WEIGHTS)
        return curve(np.log(np.maximum(times, 1))) * (times > 0)

    return law


def stepped(law, steps):
    """Return the law under `steps`, each a time and the share of the first rate from then on."""
    changes = np.diff([1, *(share for _time, share in steps)])

    def changed(distance, times):
        later = (
            change * law(distance, times - time) * (times > time)
            for (time, _share), change in zip(steps, changes, strict=True)
        )
        return law(distance, times) + sum(later)

    return changed
