"""A pumping test of a leaky aquifer, with a change of rate and its recovery."""

import numpy as np

from ...compute.pumping_rates import Schedule
from ...compute.well_models import Model, Shape
from ...sheets.problems import Json
from .building import Builder, rows

_RATES = ((0, 9), (120, 12), (480, 0))  # min, L/s
_MINUTES = (
    *(1, 2, 3, 5, 10, 20, 30, 60, 120),
    *(125, 130, 150, 180, 240, 360, 480),
    *(482, 485, 490, 500, 520, 560, 640, 780),
)


def leaky_pumping() -> Json:
    """Hantush and Jacob's curves for T = 3e-3 m²/s, S = 4e-4 and B = 350 m, read to 3 mm."""
    schedule = Schedule.of([(minute * 60, rate / 1000) for minute, rate in _RATES])
    scale, shape = schedule.last_rate / (4 * np.pi * 3e-3), Shape(4e-4 / (4 * 3e-3), 350**-2)
    model, noise = Model("hantush_jacob", schedule, scale, shape), np.random.default_rng(2)
    wells = []
    for name, distance in (("OW-3", 20), ("OW-4", 55)):
        exact = model.drawdown(np.array(_MINUTES) * 60.0, distance)
        read = (f"{each:.3f}" for each in exact + noise.normal(0, 0.003, len(exact)))
        readings = rows("time:min drawdown:m", *zip(_MINUTES, read, strict=True))
        wells.append({"name": name, "distance": f"{distance} m", "readings": readings})
    return {
        "kind": "pumping",
        "method": "hantush_jacob",
        "aquifer": "confined",
        "saturated_thickness": "12 m",
        "well_radius": "0.15 m",
        "rates": rows("time:min rate:L/s", *_RATES),
        "wells": wells,
    }


def add_aquifer_tests(demo: Builder) -> None:
    well = demo.borehole(demo.dam, "PW-2", (5, "Sandy SILT"), (17, "Coarse SAND"), water_table=1.6)
    demo.run(well, leaky_pumping(), "submitted")
