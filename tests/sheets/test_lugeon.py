"""Beyond the worked examples. Expected values follow by hand from docs/methods/field.md."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from permeability_app.compute import lugeon
from permeability_app.sheets.reduction import plottable, reduce_sheet
from permeability_app.sheets.registry import KINDS
from tests.samples import codes, example, problems


def with_values(*values, bars=(2, 4, 6, 4, 2), **changes):
    """A 5 m section by gauge pressure alone, in which ten minutes take 5 × Lu × bar litres."""
    stages = [
        {
            "pressure": f"{bar} bar",
            "readings": [{"duration": "10 min", "volume": f"{5 * lu * bar!r} L"}],
        }
        for lu, bar in zip(values, bars, strict=True)
    ]
    section = {"top": "10 m", "bottom": "15 m", "hole_diameter": "76 mm"}
    return {"kind": "lugeon", **section, "pressure_correction": "none", "stages": stages, **changes}


@pytest.mark.parametrize(
    ("values", "pattern", "taken", "words"),
    [
        ((9, 10, 11, 10, 10), "laminar", 10, "only 2.0 Lu"),
        ((9, 7, 5, 7, 9), "turbulent", 5, "4.0 Lu below"),
        ((2, 3, 9, 3, 4), "dilation", 3, "6.0 Lu above"),
        ((2, 3, 5, 8, 7), "washout", 8, "5.0 Lu above"),
        ((8, 7, 5, 3, 2), "void_filling", 2, "5.0 Lu below"),
    ],
)
def test_houlsbys_patterns_and_the_reason_in_words(values, pattern, taken, words):
    result = reduce_sheet(with_values(*values))
    assert (result["pattern"], result["lugeon"]) == (pattern, approx(taken))
    assert words in result["pattern_reason"]["message"]


def test_an_override_needs_a_reason_and_keeps_the_suggestion():
    sheet = with_values(2, 3, 9, 3, 4, chosen_pattern="washout")
    assert list(problems(sheet)) == ["override_reason"]
    result = reduce_sheet(sheet | {"override_reason": "Muddy return"})
    assert (result["pattern"], result["lugeon"]) == ("washout", approx(9))
    assert (result["suggested_pattern"], result["suggested_lugeon"]) == ("dilation", approx(3))
    zero = reduce_sheet(sheet | {"override_reason": "Leak", "chosen_lugeon": 0})
    assert (zero["lugeon"], zero["k"]) == (0, 0)


@pytest.mark.parametrize(
    ("value", "reported", "tolerance"),  # Publication 188, section 2-7 and Table 7
    [
        (0.2, "1", 1),
        (2.5, "3", 1),
        (5.4, "5", 1),
        (10, "10", 2),
        (14, "14", 5),
        (50, "50", 10),
        (100, "100", 30),
        (100.2, ">100", None),
    ],
)
def test_reported_values(value, reported, tolerance):
    result = reduce_sheet(with_values(*[value] * 5))
    assert (result["lugeon_reported"], result["lugeon_tolerance"]) == (reported, tolerance)


def test_the_two_shape_factors_meet_at_ten_radii():
    assert lugeon.shape_factor(9.9999, 1) == approx(lugeon.shape_factor(10, 1), rel=0.005)
    assert lugeon.shape_factor(2, 1) == approx(0.881374, rel=1e-6)  # asinh 1


def test_friction_runs_from_the_origin_and_then_as_the_square():
    assert [lugeon.friction_loss(q, [2, 4], [10, 30]) for q in (1, 3, 8)] == [5, 20, 120]
    sheet = example("inclined-with-friction")
    assert not {"friction_extrapolated", "friction_not_calibrated"} & codes(sheet)
    assert "friction_extrapolated" in codes(sheet | {"friction_loss": sheet["friction_loss"][:1]})
    assert "friction_not_calibrated" in codes(sheet | {"friction_loss": []})


def test_stability_allows_exactly_ten_percent():
    sheet = with_values(*[1] * 5)
    for litres, warned in ((9, False), (8.9, True)):
        sheet["stages"][0]["readings"][1:] = [{"duration": "10 min", "volume": f"{litres} L"}]
        assert ("stage_not_stable" in codes(sheet)) == warned


@pytest.mark.parametrize(
    ("sheet", "code"),
    [
        (with_values(1, 1, 1, bars=(2, 4, 4)), "incomplete_cycle"),
        (with_values(1, 1, 1, 1, 1, bottom="15.1 m"), "section_too_long"),
        (with_values(1, 1, 1, 1, 1, packer_leak=True), "packer_leak"),
    ],
)
def test_warnings(sheet, code):
    assert codes(sheet) == {code}


def test_a_stage_that_more_than_doubles_may_have_fractured_the_rock():
    assert codes(with_values(2, 2, 6, 2, 2)) == {"possible_hydrofracture", "odd_stage"}


def test_a_meter_that_jumps_within_a_stage_is_noticed():
    sheet = with_values(*[1] * 5)
    pairs = ((100, 110), (111, 121))
    sheet["stages"][0]["readings"] = [
        {"duration": "10 min", "meter_start": f"{a} L", "meter_end": f"{b} L"} for a, b in pairs
    ]
    assert codes(sheet) == {"meter_discontinuous"}
    sheet["stages"][0]["readings"].pop()
    for start, warned in ((115, set()), (1, {"meter_discontinuous"})):
        meters = {"meter_start": f"{start} L", "meter_end": f"{start + 20} L"}
        sheet["stages"][1]["readings"] = [{"duration": "10 min", **meters}]
        assert codes(sheet) == warned


def test_an_artesian_head_above_the_gauge_is_refused():
    assert list(problems(example("artesian") | {"water_table": "-30 m"})) == [
        "stages.0.pressure",
        "stages.4.pressure",
    ]


def test_stages_still_to_run_hold_back_the_result_but_not_the_plot():
    sheet = example("dry-hole") | {"water_table": "خشک"}
    sheet["stages"][2:] = KINDS["lugeon"].starts_with["stages"][:2]
    assert list(problems(sheet)) == ["stages.2.readings", "stages.3.readings"]
    partial, is_whole = plottable(sheet)
    assert not is_whole
    assert partial["stages"][0]["effective_pressure"] == approx(2e5 + 9810 * 11.5)


def test_an_excluded_stage_leaves_the_cycle():
    sheet = with_values(5, 5, 50, 5, 5, 5, bars=(2, 4, 9, 6, 4, 2))
    sheet["stages"][2] |= {"exclude": True, "reason": "Packer slipped"}
    assert reduce_sheet(sheet)["pattern"] == "laminar"


@given(st.lists(st.floats(0.01, 500), min_size=5, max_size=5))
def test_the_value_lies_among_the_stages_and_reversal_swaps_washout_for_filling(values):
    forward, backward = (reduce_sheet(with_values(*each)) for each in (values, values[::-1]))
    assert min(values) * 0.999 <= forward["lugeon"] <= max(values) * 1.001
    mirror = {"washout": "void_filling", "void_filling": "washout"}
    assert backward["pattern"] == mirror.get(forward["pattern"], forward["pattern"])
