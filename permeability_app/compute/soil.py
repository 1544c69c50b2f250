"""Phase relations, grading curves and the usual range of k. Densities are in kg/m³."""

import math
from collections.abc import Sequence

import numpy as np

from .water import NOMINAL_DENSITY

# From the tightest soil up, each with the k in m/s at which the next one starts.
SOIL_CLASSES = (("clay", 1e-8), ("silt", 1e-5), ("sand", 1e-2), ("gravel", math.inf))
PLAUSIBLE_K = (1e-13, 1.0)
# What a specimen can give whose Unified symbol is that of one soil: GW, SP, ML or CL, but not SM.
# Each is wider than the soil's class, to allow for fines, fabric and compaction.
CLASSIFIED_K = {"clay": (0, 2e-7), "silt": (0, 1e-4), "sand": (1e-6, 2e-2), "gravel": (1e-5, 1)}


def dry_mass(moist_mass: float, water_content_percent: float) -> float:
    """Return the dry mass in kg, from the moist mass in kg and the water content in percent."""
    return moist_mass / (1 + water_content_percent / 100)


def void_ratio(dry_density: float, specific_gravity: float) -> float:
    """Return the void ratio e = Gs·ρw/ρd − 1, from the dry density ρd in kg/m³."""
    return specific_gravity * NOMINAL_DENSITY / dry_density - 1


def dry_density(void_ratio: float, specific_gravity: float) -> float:
    """Return the dry density ρd = Gs·ρw/(1 + e), in kg/m³."""
    return specific_gravity * NOMINAL_DENSITY / (1 + void_ratio)


def porosity(void_ratio: float) -> float:
    """Return the porosity e/(1 + e), as a fraction."""
    return void_ratio / (1 + void_ratio)


def saturation(water_content_percent: float, specific_gravity: float, void_ratio: float) -> float:
    """Return the degree of saturation w·Gs/e, as a fraction."""
    return water_content_percent / 100 * specific_gravity / void_ratio


def relative_density(dry_density: float, loosest: float, densest: float) -> float:
    """Return the relative density, from three dry densities in kg/m³.

    It is a fraction: 0 at the loosest state and 1 at the densest.
    """
    return densest * (dry_density - loosest) / (dry_density * (densest - loosest))


def seepage_velocity(velocity: float, void_ratio: float) -> float:
    """Return the mean velocity in the pores, v·(1 + e)/e, from the Darcy velocity v, in m/s."""
    return velocity / porosity(void_ratio)


def percent_passing(sizes: Sequence[float], passing: Sequence[float], size: float) -> float | None:
    """Return the percentage of the soil that is finer than `size`, or None outside the sieves.

    Sizes are in m and must rise. The grading curve is interpolated in log size.
    """
    if not sizes or not sizes[0] * 0.999 <= size <= sizes[-1] * 1.001:
        return None
    return float(np.interp(math.log(size), np.log(sizes), passing))


def typical_soil(k: float) -> str:
    """Return "clay", "silt", "sand" or "gravel", whichever typically has this k in m/s."""
    return next(name for name, upper in SOIL_CLASSES if k < upper)


def classes_apart(soil: str, other: str) -> int:
    """Return how many steps apart two soils are in the order clay, silt, sand, gravel."""
    names = [name for name, _ in SOIL_CLASSES]
    return abs(names.index(soil) - names.index(other))
