"""The demo's field tests, and the reports compiled from them."""

import math

import numpy as np

from ...compute.pumping import Aquifer
from ...models import Instrument
from ...sheets.problems import Json
from .building import Builder, rows, stored

RIG = {
    "rod_inner_diameter": "38 mm",
    "rod_outer_diameter": "50 mm",
    "packer_type": "pneumatic",
    "pump_type": "centrifugal",
    "friction_loss": rows("flow:L/min pressure:bar", (20, 0.05), (40, 0.2), (80, 0.75), (120, 1.7)),
}
# Litres in each five-minute reading, for one section of each of Houlsby's patterns.
_TAKES = {
    "washout": ((92, 96), (176, 184), (318, 330), (262, 268), (205, 210)),
    "turbulent": ((128, 124), (158, 155), (178, 176), (156, 158), (126, 127)),
    "dilation": ((38, 37), (66, 68), (182, 188), (72, 70), (39, 38)),
    "void_filling": ((74, 70), (88, 84), (96, 92), (46, 44), (19, 18)),
    "laminar": ((13, 14), (24, 23), (34, 35), (24, 24), (14, 13)),
}


def lugeon(
    top: float, pressures: tuple[float, ...], takes: tuple[tuple[int, ...], ...], meter: int
) -> Json:
    stages = []
    for index, (pressure, litres) in enumerate(zip(pressures, takes, strict=True)):
        ends = [meter + sum(litres[:count]) for count in range(len(litres) + 1)]
        readings = zip([5] * len(litres), ends, ends[1:], strict=False)
        meter = ends[-1]
        stages.append(
            {
                **dict.fromkeys(("pressure", "required_pressure"), f"{pressure} bar"),
                "started_at": "{}:{:02}".format(*divmod(540 + 10 * index, 60)),
                "readings": rows("duration:min meter_start:L meter_end:L", *readings),
            }
        )
    section = {"top": f"{top} m", "bottom": f"{top + 5} m", "hole_diameter": "76 mm"}
    return {"kind": "lugeon", **section, "gauge_height": "30 cm", "stages": stages}


def _with_gauge_readings(sheet: Json) -> Json:
    """As in Table 6, each reading starts at the pressure at which the one before it ended."""
    before = "0 bar"
    for stage in sheet["stages"]:
        for reading in stage["readings"]:
            reading |= {"pressure_start": before, "pressure_end": stage["pressure"]}
            before = stage["pressure"]
    return sheet


# Publication 188, Table 6. The hole's diameter and the clock times are assumed.
TABLE_6 = _with_gauge_readings(
    lugeon(
        47,
        (2.5, 5, 7.5, 10, 7.5, 5, 2.5),
        ((13, 12), (30, 33), (55, 58), (83, 80), (68, 70), (55, 58), (37, 18, 23)),
        16833,
    )
) | {
    "water_table": "25 m",
    "rod_inner_diameter": "38 mm",
    "saturation": rows("duration:min meter_start:L meter_end:L", (10, 16790, 16833)),
    "remarks": "قرائت‌ها از جدول ۶ نشریهٔ ۱۸۸ است.",
}
_SECTION = {
    "kind": "lefranc",
    "geometry": "section",
    "casing_diameter": "113 mm",
    "section_diameter": "101 mm",
    "casing_height": "30 cm",
}
# Publication 188, Table 10. Its water table is illegible: 0.8 m is what its answer implies.
TABLE_10 = {
    **_SECTION,
    "method": "constant_head",
    "top": "12 m",
    "bottom": "13 m",
    "water_table": "0.8 m",
    "readings": rows(
        "time:min meter:L", (0, 4505), (5, 4550), (10, 4591), (15, 4635), (25, 4725), (35, 4815)
    ),
    "remarks": "قرائت‌ها از جدول ۱۰ نشریهٔ ۱۸۸ است.",
}
_MINUTES = (0, 1, 2, 3, 4, 5, 10, 15, 20)
_ALLUVIUM: Json = {**_SECTION, "top": "7 m", "bottom": "8 m", "water_table": "5.5 m"}
_ALLUVIUM |= {"level_before_saturation": "5.82 m", "seal": "bentonite", "flushed": True}
CONSTANT = _ALLUVIUM | {
    "method": "constant_head",
    "readings": rows(
        "time:min meter:L",
        *zip(_MINUTES, (820, 826, 831, 836, 841, 846, 870, 894, 917), strict=True),
    ),
}
FALLING = _ALLUVIUM | {
    "method": "falling_head",
    "readings": rows(
        "time:min level:m", *((t, f"{5.8 * (1 - math.exp(-t / 12.6)):.2f}") for t in _MINUTES)
    ),
}
RISING = _ALLUVIUM | {
    "method": "rising_head",
    "readings": rows(
        "time:min level:m", *((t, f"{5.8 + 1.4 * math.exp(-t / 13.9):.2f}") for t in _MINUTES)
    ),
}


def pumping() -> Json:
    """Theis's curves for T = 2.4e-3 m²/s and S = 3e-4, read with a centimetre's error."""
    minutes, noise = (
        np.array([1, 2, 3, 5, 10, 20, 30, 60, 120, 240, 480, 720]),
        np.random.default_rng(1),
    )
    wells = []
    for name, distance in (("OW-1", 15), ("OW-2", 45)):
        exact = Aquifer(2.4e-3, 3e-4).drawdown("theis", 0.008, minutes * 60.0, distance)
        read = (f"{each:.2f}" for each in exact + noise.normal(0, 0.01, len(exact)))
        readings = rows("time:min drawdown:m", *zip(minutes, read, strict=True))
        wells.append({"name": name, "distance": f"{distance} m", "readings": readings})
    aquifer = {"aquifer": "confined", "saturated_thickness": "9 m", "well_radius": "0.15 m"}
    return {"kind": "pumping", "method": "theis", "rate": "8 L/s", **aquifer, "wells": wells}


SINGLE_WELL = {
    "kind": "pumping",
    "method": "single_well",
    "aquifer": "confined",
    "rate": "6 L/s",
    "saturated_thickness": "9 m",
    "well_radius": "0.15 m",
    "well_drawdown": "3.8 m",
    "radius_of_influence": "300 m",
    "wanted_drawdown": "3 m",
}


def add_field_tests(demo: Builder) -> None:
    rig = stored(Instrument(type="rig", name="Rig 1", description="Pneumatic packer", values=RIG))
    axis = demo.borehole(
        demo.dam,
        "BH-2",
        *((4, "Stiff sandy CLAY"), (10, "Dense silty SAND with gravel")),
        *((20, "Weathered LIMESTONE, clay-filled joints"), (30, "Jointed LIMESTONE")),
        (40, "Fresh, massive MARL"),
        ground_level=1398.4,
        easting=512340.5,
        northing=3921775.0,
        water_table=5.5,
    )
    for index, takes in enumerate(_TAKES.values()):
        sheet = lugeon(12 + 5.5 * index, (2, 4, 6, 4, 2), takes, 20_000 + 3000 * index)
        sheet |= {"water_table": "5.5 m", "required_duration": "10 min", "flushed": True}
        sheet |= {"packer_depth": sheet["top"], "grouting_pressure": "5 bar"}
        demo.run(axis, sheet, "signed", instruments=(rig,))
    for sheet in (CONSTANT, FALLING, RISING):
        demo.run(axis, sheet, "signed" if sheet is not RISING else "submitted")
    for kind in ("lugeon_summary", "lefranc_summary", "borehole_log"):
        demo.compile(axis, kind, signed=kind == "lugeon_summary")
    demo.compile(axis.project, "project_summary")

    well = demo.borehole(demo.dam, "PW-1", (6, "Soft CLAY"), (15, "Sandy GRAVEL"), water_table=2.1)
    demo.run(well, pumping(), "submitted")
    demo.run(
        demo.borehole(demo.canal, "BH 15", (60, "کنگلومرا"), water_table=25), TABLE_6, "submitted"
    )
    demo.run(demo.borehole(demo.canal, "S4", (15, "آبرفت"), water_table=0.8), TABLE_10, "draft")
    demo.run(well, SINGLE_WELL, "submitted")
