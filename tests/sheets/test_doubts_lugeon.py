"""Doubts about Lugeon tests. Stages are made from known values, by the standard's eq. 2-1.

The sheets that are taken from tests/examples/doubts.json name their own sources.
"""

import pytest
from pytest import approx

from permeability_app.sheets.reduction import reduce_sheet
from tests.samples import codes, example
from tests.sheets.doubting import doubt_of, doubted, pressed, trusted


def cycle(*values, bars=(2, 4, 6, 4, 2), shares=(1, 1), **changes):
    """A 5 m section, in which ten minutes take 5 × Lu × bar litres, times each reading's share."""
    stages = [
        {
            "pressure": f"{bar} bar",
            "readings": [
                {"duration": "10 min", "volume": f"{5 * value * bar * share:.1f} L"}
                for share in shares
            ],
        }
        for value, bar in zip(values, bars, strict=True)
    ]
    section = {"top": "10 m", "bottom": "15 m", "hole_diameter": "76 mm", "water_table": "0 m"}
    return {"kind": "lugeon", **section, "stages": stages, **changes}


@pytest.mark.parametrize(
    ("sheet", "code", "stage", "label", "value"),
    [
        (example("lugeon-one-odd-return-stage"), "odd_stage", 5, "Take 4.0 Lu", 4),
        (cycle(3.9, 4, 4.1, 4, 6.5), "odd_stage", 4, "Take 4.0 Lu", 4),
        (cycle(4, 4, 2.5, 4, 4), "odd_stage", 2, "Take 4.0 Lu", 4),
        (example("lugeon-pressure-drops-at-fracture"), "rock_opened", 3, "Take 1.0 Lu", 1),
        (cycle(2, 2, 9, 8, 8), "rock_opened", 2, "Take 2.0 Lu", 2),
        (cycle(2, 2, 9, 8, 8, bars=(2, 4, 3.6, 3, 2)), "rock_opened", 2, "Take 2.0 Lu", 2),
        (cycle(3, 5, 8, 7, 5), "pattern_unsupported", 4, "Take 3.0 Lu", 3),
    ],
)
def test_a_stage_that_decides_the_value_is_marked_and_can_be_passed_over(
    sheet, code, stage, label, value
):
    assert doubt_of(sheet, code)["marks"] == [f"stages.{stage}"]
    assert trusted(pressed(sheet, code, label), "lugeon") == value


def test_an_odd_stage_that_does_not_decide_the_value_is_a_note():
    sheet = cycle(2, 2, 6, 2, 2)
    assert trusted(sheet, "lugeon") == approx(2)
    assert "odd_stage" in codes(sheet)


def test_washout_must_be_highest_at_its_last_stage():
    assert doubt_of(cycle(3, 4, 5, 7, 6), "pattern_unsupported")["marks"] == ["stages.3"]
    assert trusted(cycle(3, 4, 5, 6, 7), "lugeon") == approx(7)


def test_running_totals_are_taken_apart():
    sheet = cycle(4, 4, 4, 4, 4, shares=(1, 2, 3))
    assert doubt_of(sheet, "volumes_cumulative")["marks"][0] == "stages.0.readings.1.volume"
    mended = pressed(sheet, "volumes_cumulative", "These are running totals")
    assert trusted(mended, "lugeon") == approx(4)


def test_a_flowing_hole_needs_an_artesian_head():
    sheet = example("lugeon-artesian-flow-water-table-0")
    assert doubt_of(sheet, "artesian_head_missing")["marks"] == ["water_table", "artesian_flow"]
    assert trusted(sheet | {"water_table": "-20 m"}, "lugeon") == approx(4, rel=0.02)


def test_friction_that_is_ignored_is_allowed_for():
    sheet = example("lugeon-friction-ignored-silently")
    assert doubt_of(sheet, "friction_matters")["marks"] == ["pressure_correction"]
    mended = pressed(sheet, "friction_matters", "Allow for friction")
    assert trusted(mended, "lugeon") == approx(30, rel=0.05)
    # The correction needs a water table, so without one the mend would spoil the sheet.
    assert "mends" not in doubt_of(sheet | {"water_table": None}, "friction_matters")


def test_friction_that_is_uncalibrated_or_rests_on_one_point_is_doubted():
    sheet = example("lugeon-one-point-calibration")
    assert doubt_of(sheet, "friction_matters")["marks"] == ["friction_loss"]
    uncalibrated = sheet | {"friction_loss": [], "rod_inner_diameter": "20 mm"}
    assert doubted(uncalibrated) == ["friction_matters"]
    assert doubted(uncalibrated | {"rod_inner_diameter": "60 mm"}) == []


def test_pressures_are_judged_against_the_depth():
    sheet = cycle(*[0.4] * 5, bars=(20, 40, 60, 40, 20))
    assert doubted(sheet | {"top": "300 m", "bottom": "305 m"}) == []
    for stage in sheet["stages"]:
        stage["pressure"] = stage["pressure"].replace("0 bar", " MPa")
    mended = pressed(sheet, "unusual_size", "Did you mean bar?")
    assert trusted(mended, "lugeon") == approx(4)


def test_one_count_of_the_meter_is_neither_unsteady_nor_too_small_under_one_lugeon():
    result = reduce_sheet(example("tight-rock-one-count-of-the-meter"))
    assert (result["lugeon_reported"], result["warnings"]) == ("1", [])
