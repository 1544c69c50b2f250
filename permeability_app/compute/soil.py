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
    return moist_mass / (1 + water_content_percent / 100)


def void_ratio(dry_density: float, specific_gravity: float) -> float:
    return specific_gravity * NOMINAL_DENSITY / dry_density - 1


def dry_density(void_ratio: float, specific_gravity: float) -> float:
    return specific_gravity * NOMINAL_DENSITY / (1 + void_ratio)


def porosity(void_ratio: float) -> float:
    return void_ratio / (1 + void_ratio)


def relative_density(dry_density: float, loosest: float, densest: float) -> float:
    """As a fraction: 0 at the loosest state and 1 at the densest."""
    return densest * (dry_density - loosest) / (dry_density * (densest - loosest))


def seepage_velocity(velocity: float, void_ratio: float) -> float:
    return velocity / porosity(void_ratio)


def percent_passing(sizes: Sequence[float], passing: Sequence[float], size: float) -> float | None:
    """Read a grading curve (sizes rising) on a log scale; None outside the sieves used."""
    if not sizes or not sizes[0] * 0.999 <= size <= sizes[-1] * 1.001:
        return None
    return float(np.interp(math.log(size), np.log(sizes), passing))


def typical_soil(k: float) -> str:
    return next(name for name, upper in SOIL_CLASSES if k < upper)


def classes_apart(soil: str, other: str) -> int:
    names = [name for name, _ in SOIL_CLASSES]
    return abs(names.index(soil) - names.index(other))
