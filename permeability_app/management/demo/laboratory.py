"""The demo's laboratory tests."""

from dataclasses import replace

from ...models import TestRun
from ...workflow import drafts, review, revisions
from .building import Builder, rows

_TRIAL = "head:cm volume:mL time:s temperature:degC"
_FALL = "head_start:cm head_end:cm time:min temperature:degC"

# Publication 188, Table 3. Its record contradicts its worked line, so the record is only plotted.
_TABLE_3_SPECIMEN = {"length": "8.6 cm", "diameter": "10.45 cm", "area": "85.72 cm2"}
_TABLE_3_LITRES = (0, 5, 8, 12, 15, 18, 21, 25, 27, 30, 32, 35, 38, 41, 44, 47, 49, *[50] * 6)
TABLE_3_CONSTANT = {
    "kind": "constant_head",
    **_TABLE_3_SPECIMEN,
    "trials": rows(_TRIAL, (590, 500, 60, 20)),
    "series": [
        {
            "phase": "before_saturation",
            "readings": rows(
                "time:min volume:L",
                *((minute, f"{litres / 100:.2f}") for minute, litres in enumerate(_TABLE_3_LITRES)),
            ),
        }
    ],
    "remarks": "قرائت‌ها از جدول ۳ نشریهٔ ۱۸۸ است. دمای آب ۲۰ درجه فرض شده است.",
}
TABLE_3_FALLING = {
    "kind": "falling_head",
    **_TABLE_3_SPECIMEN,
    "standpipe_area": "10.54 cm2",
    "trials": rows(_FALL, (100, 50, 30, 20)),
    "remarks": TABLE_3_CONSTANT["remarks"],
}
FILTER_SAND = {
    "kind": "constant_head",
    "length": "12.0 cm",
    "diameter": "114 mm",
    "plate_depths": rows("empty:cm filled:cm", (20.1, 4.9), (20.0, 4.9), (20.1, 4.8), (20.0, 4.8)),
    "soil_before": "4000 g",
    "soil_left": "1470 g",
    "vacuum": "50 cmHg",
    "vacuum_time": "15 min",
    "final_water_content": 22.9,
    "specific_gravity": 2.66,
    "min_dry_density": "1.44 g/cm3",
    "max_dry_density": "1.78 g/cm3",
    "classification": "SP",
    "oversize_percent": 0,
    "water_used": "De-aired tap water",
    "compaction_method": "Sliding tamper",
    "segregation": False,
    "grading": rows(
        "size:mm passing",
        *((0.075, 2), (0.15, 7), (0.3, 24), (0.6, 55), (1.18, 79), (2, 91), (4.75, 100)),
    ),
    "trials": rows(
        _TRIAL,
        *((3.0, 128, 120, 18.5), (3.5, 151, 120, 18.5), (4.0, 170, 120, 18.6)),
        *((4.5, 194, 120, 18.8), (5.0, 212, 120, 18.8)),
    ),
}
GRAVEL = {
    "kind": "constant_head",
    "length": "15 cm",
    "diameter": "152 mm",
    "max_particle_size": "12.5 mm",
    "trials": rows(
        _TRIAL,
        *((3, 1210, 60, 22), (3.5, 1400, 60, 22), (4, 1605, 60, 22)),
        *((7, 2610, 60, 22), (12, 3820, 60, 22)),
    ),
}
CORE_CLAY = {
    "kind": "falling_head",
    "length": "11.6 cm",
    "diameter": "10.2 cm",
    "standpipe_diameter": "3 mm",
    "dry_mass": "1612 g",
    "specific_gravity": 2.71,
    "classification": "CL",
    "liquid_limit": 38,
    "plastic_limit": 19,
    "proctor_density": "1.74 g/cm3",
    "optimum_water_content": 17.5,
    "series": [
        {
            "temperature": f"{temperature} degC",
            "readings": rows("time:h head:cm", *zip((0, 1, 2, 4, 6, 8), heads, strict=True)),
        }
        for temperature, heads in (
            (21.0, (150.0, 145.9, 142.1, 134.5, 127.3, 120.6)),
            (22.5, (150.0, 145.8, 141.7, 133.9, 126.6, 119.5)),
            (20.5, (150.0, 146.1, 142.3, 135.1, 128.1, 121.5)),
        )
    ],
}
# The specimen clogs after eight minutes, which halves the k of the whole record.
CLOGGING_SILT = {
    "kind": "falling_head",
    "length": "14 cm",
    "diameter": "10 cm",
    "standpipe_diameter": "10 mm",
    "series": [
        {
            "temperature": "21 degC",
            "readings": rows(
                "time:min head:cm",
                *((0, 140.0), (2, 122.4), (4, 107.2), (6, 93.6), (8, 82.0)),
                *((12, 75.7), (16, 69.8), (20, 64.5), (25, 58.3), (30, 52.8)),
            ),
        }
    ],
}
SILT = {
    "kind": "falling_head",
    "length": "14 cm",
    "diameter": "10 cm",
    "standpipe_diameter": "5 mm",
    "trials": rows(_FALL, (135, 55, "3:02", 24), (135, 55, "3:05", 24), (135, 55, "2:58", 24.5)),
}


def add_laboratory_tests(demo: Builder) -> None:
    first = demo.borehole(demo.canal, "1", (6, "رس سیلت‌دار با کمی ماسهٔ ریز"), is_dry=True)
    table_3 = demo.sample(first, "3", 3, "رس سیلت‌دار با کمی ماسهٔ ریز")
    demo.run(table_3, TABLE_3_CONSTANT, "signed")
    demo.run(table_3, TABLE_3_FALLING, "signed")
    demo.compile(table_3, "laboratory_summary")

    borrow = demo.borehole(
        demo.dam,
        "BH-1",
        *((2.5, "Firm brown lean CLAY"), (5, "Soft sandy SILT")),
        *((9, "Medium dense clean SAND"), (14, "Dense sandy GRAVEL")),
        ground_level=1412.6,
        water_table=4.2,
    )
    clay = demo.sample(borrow, "U1", 1.5, "Firm brown lean clay", base=1.95, type="undisturbed")
    silt = demo.sample(borrow, "U2", 3.5, "Soft sandy silt", base=3.95, type="undisturbed")
    sand = demo.sample(
        borrow,
        "B3",
        6,
        "Clean medium sand",
        type="bulk",
        client_reference="F-12",
        client_supplied=True,
    )
    gravel = demo.sample(borrow, "B4", 10, "Sandy fine gravel", type="bulk")
    sizes = {"length": "12.0 cm", "diameter": "114 mm"}
    sizes |= {"length_uncertainty": "0.5 mm", "diameter_uncertainty": "0.3 mm"}
    bench = (
        demo.instrument("permeameter", "P-114", sizes),
        demo.instrument("gauge", "M-1", {"head_uncertainty": "1 mm"}),
        demo.instrument("meter", "V-250", {"volume_uncertainty": "2 mL"}),
        demo.instrument("timer", "W-1", {"time_uncertainty": "0.4 s"}),
        demo.instrument("thermometer", "T-1", {"temperature_uncertainty": "0.4 degC"}),
    )
    overdue = demo.instrument("thermometer", "T-2", {"temperature_uncertainty": "1 degC"}, -30)
    _amend(demo, demo.run(clay, CORE_CLAY | {"length": "11.9 cm"}, "signed"))
    demo.run(sand, FILTER_SAND, "signed", instruments=bench)
    demo.run(gravel, GRAVEL, "submitted", instruments=(overdue,))
    demo.run(silt, CLOGGING_SILT, "submitted")
    demo.run(silt, SILT, "returned", "Check the standpipe's diameter against its label.")
    demo.run(sand, {"kind": "constant_head", "length": "12.0 cm", "diameter": "114 mm"}, "draft")

    verge = demo.borehole(demo.road, "TP-1", (3, "Loose sandy SILT"), is_dry=True)
    demo.run(demo.sample(verge, "B1", 1, "Sandy silt", type="bulk"), SILT, "signed")


def _amend(demo: Builder, run: TestRun) -> None:
    technician = demo.users["technician"]
    run = revisions.amend(technician, run, "The length was copied wrongly from the paper sheet.")
    corrected = replace(drafts.Draft.of(run), sheet=run.sheet | {"length": CORE_CLAY["length"]})
    run = drafts.save_draft(technician, run, run.version, corrected)
    demo.sign(review.submit(technician, run, run.version))
