"""Slips of the pen that leave a record straight, and mends that must not be offered."""

import pytest
from pytest import approx

from permeability_app.management.demo.building import rows
from tests.samples import example
from tests.sheets.doubting import doubt_of, doubted, pressed, trusted

HOLE = {"hole_diameter": "76 mm", "water_table": "8 m", "gauge_height": "1 m"}
CASING = {"casing_diameter": "100 mm", "casing_height": "0.5 m", "water_table": "6 m"}


def packer(pressure="bar", per_bar=1, water="L", **changes):
    """Laminar at 5 Lu: 2.5 L/min in 5 m for each bar, with 0.883 bar from the 9 m of water."""
    stages = [
        {
            "pressure": f"{bar * per_bar:.0f} {pressure}",
            "readings": rows(
                f"duration:min volume:{water}", *[(5, f"{12.5 * (bar + 0.883):.1f}")] * 2
            ),
        }
        for bar in (2, 4, 6, 4, 2)
    ]
    return {"kind": "lugeon", "top": "20 m", "bottom": "25 m", **HOLE, "stages": stages} | changes


def lefranc(method, readings, **changes):
    section = {"geometry": "section", "top": "9 m", "bottom": "10 m", **CASING}
    return {"kind": "lefranc", "method": method, **section, "readings": readings} | changes


def falling(scale=1, **changes):
    levels = [
        (each, f"{6.5 * scale * (1 - 0.95**each):.4f}") for each in (0, 1, 2, 3, 5, 10, 20, 30)
    ]
    return lefranc("falling_head", rows("time:min level:m", *levels), **changes)


def permeameter(*trials):
    given = rows("head:cm volume:mL time:s", *trials)
    return {"kind": "constant_head", "length": "15 cm", "diameter": "15.2 cm", "trials": given}


@pytest.mark.parametrize("sheet", [packer, falling])
@pytest.mark.parametrize(
    ("slip", "marks"),
    [({"bottom": "52 m"}, ["top", "bottom"]), ({"water_table": "1250 m"}, ["water_table"])],
)
def test_an_impossible_depth_is_doubted(sheet, slip, marks):
    assert doubted(sheet()) == []
    assert doubt_of(sheet(**slip), "unusual_size")["marks"] == marks


@pytest.mark.parametrize(
    ("slip", "unit"),
    [({"per_bar": 14.504}, "psi"), ({"water": "mL"}, "L")],
)
def test_every_unit_that_would_be_ordinary_is_offered(slip, unit):
    mended = pressed(packer(**slip), "unusual_size", f"Did you mean {unit}?")
    assert trusted(mended, "lugeon") == approx(5, rel=0.01)


def test_drawdowns_in_centimetres_under_metres_are_doubted():
    sheet = example("theis")
    right = trusted(sheet)
    for well in sheet["wells"]:
        for reading in well["readings"]:
            reading["drawdown"] = f"{float(reading['drawdown'].split()[0]) * 100:.1f} m"
    assert "unusual_size" in doubted(sheet)
    while "unusual_size" in doubted(sheet):
        sheet = pressed(sheet, "unusual_size", "Did you mean cm?")
    assert trusted(sheet) == approx(right, rel=0.01)


def test_a_meter_column_of_volumes_per_interval_is_added_up():
    def held(*litres):
        meters = rows("time:min meter:L", *zip(range(0, 30, 5), litres, strict=True))
        return lefranc("constant_head", meters)

    mended = pressed(
        held(0, 52, 53, 54, 55, 56), "not_cumulative", "These are volumes per interval"
    )
    assert trusted(mended) == trusted(held(0, 52, 105, 159, 214, 270))


def test_no_start_is_offered_of_a_level_that_hardly_moved():
    assert "mends" not in doubt_of(falling(scale=0.01), "level_rests_elsewhere")


def test_flow_that_falls_as_the_head_rises_is_not_mended_as_turbulence():
    swapped = permeameter((30, 84, 750), (50, 55, 750), (60, 48, 750))
    assert "mends" not in doubt_of(swapped, "non_darcy_flow")


def test_a_small_head_is_doubted_unless_the_other_trials_bear_it_out():
    others = [("1.0", 790, 60), ("1.5", 1160, 60)]
    assert doubted(permeameter(("0.5", 410, 60), *others)) == []
    assert "change_too_small" in doubted(permeameter(("0.5", 470, 60), *others))
    assert "change_too_small" in doubted(permeameter(("0.5", 410, 60)))
