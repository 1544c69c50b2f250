"""The demo's slug tests."""

import math

import numpy as np

from ...compute.slug import cooper_ratio
from ...sheets.problems import Json
from .building import Builder, rows

_SECONDS = (0, 5, 10, 15, 20, 30, 45, 60, 75, 90, 120, 150, 180, 210, 240, 300, 360, 480, 600)
_WELL = {
    "kind": "slug",
    "casing_diameter": "50 mm",
    "section_diameter": "150 mm",
    "casing_height": "0.4 m",
    "water_table": "3.2 m",
}


def _bailed(time: float) -> str:
    """The developed ground round the screen gives the first fifth of the recovery quickly."""
    return f"{3.6 + 1.2 * math.exp(-time / 140) + 0.3 * math.exp(-time / 12):.2f}"


BY_TAPE: Json = _WELL | {
    "method": "bouwer_rice",
    "top": "7 m",
    "bottom": "10 m",
    "saturated_thickness": "8.8 m",
    "static_level": "3.60 m",
    "readings": rows("time:s level:m", *((time, _bailed(time)) for time in _SECONDS)),
}


def by_logger() -> Json:
    """Cooper's curve for T = 1.5e-5 m²/s and S = 2e-4, read with 2 mm of noise."""
    times = np.geomspace(0.5, 600, 47).round(1)
    exact = 0.8 * cooper_ratio(2e-4 * 9, 1.5e-5 * times / 0.025**2)
    read = (f"{each:.3f}" for each in exact + np.random.default_rng(1).normal(0, 0.002, len(exact)))
    readings = rows("time:s displacement:m", (0, "0.800"), *zip(times, read, strict=True))
    section = {"top": "16 m", "bottom": "19 m", "direction": "falling_head"}
    return _WELL | section | {"method": "cooper", "readings": readings}


def add_slug_tests(demo: Builder) -> None:
    strata = (12, "Silty fine SAND"), (16, "Stiff CLAY"), (19, "Fine SAND"), (22, "Stiff CLAY")
    piezometer = demo.borehole(demo.dam, "PZ-1", *strata, water_table=3.2)
    demo.run(piezometer, BY_TAPE, "signed")
    demo.run(piezometer, by_logger(), "draft")
