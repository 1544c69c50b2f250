"""Beyond the worked examples. Expected values follow by hand from docs/methods/field.md."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from permeability_app.compute.lefranc import Intake
from permeability_app.sheets.reduction import plottable, reduce_sheet
from tests.samples import codes, example, problems
from tests.sheets.doubting import pressed, trusted


def readings(name, unit, *pairs):
    return [{"time": f"{time} min", name: f"{value} {unit}"} for time, value in pairs]


def table_10(**changes):
    return example("table-10-S4") | changes


@given(
    st.sampled_from(["point", "section", "soil_plug"]),
    st.floats(0.02, 0.2),
    st.floats(0.02, 0.2),
    st.floats(0.05, 5),
)
def test_constant_and_variable_head_describe_the_same_intake(geometry, casing, radius, length):
    """A falling head passes Q = π·rc²·H·s·ln 10. The standard's constants are rounded to 1.5 %."""
    intake, decline, head = Intake(geometry, casing, radius, length), 1e-3, 2.0
    flow = math.pi * casing**2 * head * decline * math.log(10)
    assert intake.constant_head_k(flow, head) == approx(intake.variable_head_k(decline), rel=0.015)


def test_the_window_picks_the_readings():
    levels = readings("level", "m", (0, 0), (1, 3.3), (2, 4.3), (3, 4.8), (9, 4.9))
    sheet = example("point-falling") | {"readings": levels, "fit_from": "60 s", "fit_to": "0.05 h"}
    result = reduce_sheet(sheet)
    assert result["k"] == approx(1.31 * 0.0565 * math.log10(2) / 60)  # H halves each minute
    assert result["unused_points"]["time"] == [0, 540]
    assert list(problems(sheet | {"fit_from": "2.5 min"})) == ["fit_from"]


def test_pumping_out_and_added_pressure_change_only_the_head():
    k = reduce_sheet(table_10())["k"]
    counting_down = readings("meter", "L", (0, 900), (10, 810), (20, 720))
    assert reduce_sheet(table_10(level="3.3 m", readings=counting_down))["k"] == approx(k / 2)
    assert reduce_sheet(table_10(added_pressure="1.1 mH2O"))["k"] == approx(k / 2)


def test_pressure_on_an_artesian_hole_works_against_the_ground_water():
    assert reduce_sheet(table_10(water_table="-2.3 m", added_pressure="3 mH2O"))["head"] == approx(
        1
    )


def test_an_unsteady_flow_is_warned_of():
    assert codes(table_10()) == set()
    for pairs in (((0, 0), (5, 50), (10, 94)), ((0, 0), (5, 50))):
        assert codes(table_10(readings=readings("meter", "L", *pairs))) == {"flow_not_stable"}


@pytest.mark.parametrize(
    ("sheet", "path"),
    [
        (table_10(water_table=None), "water_table"),
        (table_10(level="1.1 m"), "level"),
        (table_10(bottom="12 m"), "bottom"),
        (table_10(plug_length="1 m"), "plug_length"),
        (table_10(geometry="soil_plug"), "plug_length"),
        (table_10(readings=readings("meter", "L", (0, 5), (1, 4), (2, 9))), "readings.1.meter"),
        (table_10(method="falling_head"), "readings.0.meter"),
        (example("point-falling") | {"method": "rising_head"}, "readings"),
        (example("rising-to-equilibrium") | {"water_table": "dry"}, "water_table"),
        (example("open-hole") | {"water_table": "1 m"}, "bottom"),
        (
            example("point-falling") | {"readings": readings("level", "m", (0, 0), (1, 42))},
            "readings.1.level",
        ),
    ],
)
def test_faults_are_refused_where_they_stand(sheet, path):
    assert next(iter(problems(sheet))) == path


def test_the_sketch_has_its_dimensions_before_there_are_readings():
    outline, is_whole = plottable(
        {"kind": "lefranc", "top": "12 m", "bottom": "x", "water_table": "dry"}
    )
    assert (outline["top"], outline["bottom"], outline["dry"], is_whole) == (12, None, True, False)


def test_an_uncased_hole_rests_at_the_water_table_even_below_its_middle():
    sheet = example("open-hole") | {"top": "0 m", "method": "falling_head"}
    sheet["readings"] = readings("level", "m", (0, 4.0), (1, 4.06), (2, 4.12))
    assert reduce_sheet(sheet)["k"] == approx(0.05 * 0.001 / (16 * 1 * 1.2))


@pytest.mark.parametrize(
    ("changes", "found"),  # Table 10 rests 1.1 m below the top of the casing
    [
        ({"seal": "bentonite", "flushed": True, "level_before_saturation": "1.2 m"}, set()),
        ({"seal": "none"}, {"casing_not_sealed"}),
        ({"flushed": False}, {"not_flushed"}),
        ({"drilling_mud": True}, {"drilled_with_mud"}),
        ({"level_before_saturation": "2 m"}, {"level_before_differs"}),
        ({"level_before_saturation": "dry"}, {"level_before_differs"}),
    ],
)
def test_the_preparation_of_the_hole_is_judged_and_leaves_k_alone(changes, found):
    assert codes(table_10(**changes)) == found
    assert reduce_sheet(table_10(**changes))["k"] == reduce_sheet(table_10())["k"]


def test_a_point_test_with_an_open_length_is_doubted():
    sheet = table_10(geometry="point")
    opened = pressed(sheet, "point_has_length", "It was an open section")
    assert trusted(opened) == approx(6.54e-5, rel=1e-3)  # Publication 188, Table 10
    assert trusted(pressed(sheet, "point_has_length", "It was cased to the bottom"), "top") == 13


@pytest.mark.parametrize(
    ("hours", "is_doubted"),
    [("10.00 10.05 10.10", True), ("0.00 0.05 0.10", False), ("10.000 10.050 10.100", False)],
)
def test_times_of_day_typed_with_a_dot_are_doubted(hours, is_doubted):
    rows = [{"time": f"{hour} h", "meter": f"{45 * i} L"} for i, hour in enumerate(hours.split())]
    assert ("times_dotted" in codes(table_10(readings=rows))) == is_doubted
    if is_doubted:
        mended = pressed(table_10(readings=rows), "times_dotted", "These are times of day")
        assert trusted(mended) == approx(6.54e-5, rel=1e-3)
