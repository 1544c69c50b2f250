"""The demo's flexible-wall tests. Their readings are made up."""

from .building import Builder, rows

_FLOW = "time:h inflow:cm3 outflow:cm3 temperature:degC"
_BACK_PRESSURE = {"inlet_pressure": "320 kPa", "outlet_pressure": "300 kPa"}

COMPACTED_CLAY = {
    "kind": "flexible_wall",
    "standard": "astm_d5084",
    "method": "constant_head",
    "length": "101.6 mm",
    "diameter": "100.2 mm",
    "preparation": "compacted",
    "water_used": "De-aired tap water",
    "flow_direction": "upward",
    "moist_mass": "1590 g",
    "water_content": 18.4,
    "specific_gravity": 2.71,
    "final_water_content": 20.6,
    "classification": "CL",
    "saturation": rows("cell_increment:kPa pore_increment:kPa", (50, 33), (50, 44.5), (50, 48.5)),
    "stages": [
        {
            "cell_pressure": "410 kPa",
            **_BACK_PRESSURE,
            "volume_change": "9.6 cm3",
            "readings": rows(
                _FLOW,
                *((0, "0.00", "0.00", 21.0), (4, "3.10", "1.85", 21.5), (8, "5.55", "4.10", 22.0)),
                *((24, "14.65", "12.90", 20.5), (32, "19.20", "17.35", 21.5)),
                *((48, "28.10", "26.15", 20.5), (56, "32.65", "30.60", 21.5)),
            ),
        },
        {
            "cell_pressure": "510 kPa",
            **_BACK_PRESSURE,
            "volume_change": "21.3 cm3",
            "readings": rows(
                _FLOW,
                *((0, "0.00", "0.00", 21.0), (8, "2.55", "3.20", 21.5), (24, "8.05", "8.90", 20.5)),
                *((32, "10.85", "11.75", 21.5), (48, "16.30", "17.25", 20.5)),
                (56, "19.10", "20.05", 21.5),
            ),
        },
    ],
}
# Still on the bench: the clay takes in more water than it lets out.
SWELLING_CLAY = {
    "kind": "flexible_wall",
    "standard": "astm_d5084",
    "method": "rising_tail",
    "length": "76 mm",
    "diameter": "71 mm",
    "inlet_area": "0.907 cm2",
    "outlet_area": "0.907 cm2",
    "b_value": 0.96,
    "stages": [
        {
            "cell_pressure": "380 kPa",
            "inlet_pressure": "310 kPa",
            "outlet_pressure": "300 kPa",
            "temperature": "21 degC",
            "readings": rows(
                "time:h inlet_level:cm outlet_level:cm",
                *((0, "28.0", "2.0"), (8, "25.6", "3.1"), (24, "22.0", "5.4"), (32, "20.5", "6.5")),
            ),
        }
    ],
}


def add_triaxial_tests(demo: Builder) -> None:
    pit = demo.borehole(demo.dam, "TP-4", (3, "Stiff brown lean CLAY"), is_dry=True)
    bulk = demo.sample(pit, "B1", 1, "Brown lean clay for the core", type="bulk")
    block = demo.sample(pit, "U2", 2.2, "Stiff brown lean clay", type="undisturbed")
    panel = {
        "inlet_area": "0.907 cm2",
        "outlet_area": "0.907 cm2",
        "pressure_uncertainty": "0.5 kPa",
        "volume_uncertainty": "0.05 mL",
        "head_uncertainty": "1 mm",
        "standpipe_diameter_uncertainty": "0.05 mm",
    }
    bench = (
        demo.instrument("panel", "PP-1", panel),
        demo.instrument("timer", "W-2", {"time_uncertainty": "60 s"}),
        demo.instrument("thermometer", "T-3", {"temperature_uncertainty": "0.4 degC"}),
    )
    sizes = {"length_uncertainty": "0.3 mm", "diameter_uncertainty": "0.3 mm"}
    demo.run(bulk, COMPACTED_CLAY | sizes, "signed", instruments=bench)
    demo.run(block, SWELLING_CLAY, "draft")
