"""Figures 7, 9e and 10 of Publication 188, and its notes on the rig. Values are by hand."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from permeability_app.compute.lugeon import water_column
from permeability_app.exchange.tables.typing_in import as_typed
from permeability_app.plots import charts_of
from permeability_app.sheets.parts import fields_of
from permeability_app.sheets.reduction import plottable, reduce_sheet
from permeability_app.sheets.registry import KINDS
from tests.samples import check_declared, codes, problems
from tests.sheets.doubting import doubted, pressed, trusted
from tests.sheets.test_lugeon import with_values

LUGEON = KINDS["lugeon"]
SEVEN = (2, 4, 6, 8, 6, 4, 2)


def fractured(**changes):
    return with_values(2, 2.2, 2.4, 9, 8, 7, 6, bars=SEVEN, rod_inner_diameter="50 mm", **changes)


def test_the_doubt_offers_a_fracture_and_the_suggestion_stays():
    mended = pressed(fractured(), "rock_opened", "The rock fractured above 6 bar")
    result = reduce_sheet(mended)
    check_declared(result)
    assert (result["pattern"], result["critical_pressure"]) == ("hydraulic_fracture", 6e5)
    assert trusted(mended, "lugeon") == approx(2.2)
    assert (result["suggested_pattern"], result["suggested_lugeon"]) == ("dilation", approx(4))
    assert LUGEON.ags(result).headings["FGHG_FTYP"] == "Hydraulic fracture"


def test_a_stage_whose_pressure_fell_short_is_not_taken_for_unbroken_rock():
    sheet = with_values(2, 2.2, 2.4, 9, 8, 7, 6, bars=(2, 4, 6, 5.5, 5, 4, 2))
    mended = pressed(sheet, "rock_opened", "The rock fractured above 6 bar")
    assert reduce_sheet(mended)["lugeon"] == approx(2.2)


def test_a_critical_pressure_belongs_to_a_fracture_and_lies_among_the_stages():
    chosen = fractured(chosen_pattern="hydraulic_fracture", override_reason="A crack was heard")
    for pressure in (None, "1 bar", "60 bar"):
        assert list(problems(chosen | {"critical_pressure": pressure})) == ["critical_pressure"]
    assert list(problems(fractured(critical_pressure="6 bar"))) == ["critical_pressure"]
    assert trusted(chosen | {"critical_pressure": "5 bar"}, "lugeon") == approx(2.1)
    assert "rock_opened" in doubted(chosen | {"critical_pressure": "8 bar"})


@pytest.mark.parametrize(
    ("bar", "value"),  # the rising stages take 20, 60 and 180 L in ten minutes
    [(1, 2), (4, 3), (5, 4.8), (6, 6), (6.1, None)],
)
def test_the_value_at_a_grouting_pressure_follows_the_rising_curve(bar, value):
    sheet = with_values(2, 3, 6, 5, 4, grouting_pressure=f"{bar} bar")
    result = reduce_sheet(sheet)
    assert result["lugeon_at_grouting_pressure"] == (value and approx(value))
    assert ("grouting_pressure_not_reached" in codes(sheet)) == (value is None)
    assert (result["lugeon_seepage"], result["lugeon_groutability"]) == (approx(2), approx(6))


@pytest.mark.parametrize(
    "reading",
    [{"meter_start": "500 L", "meter_end": "488 L"}, {"volume": "12 L"}],
    ids=["meter", "volume"],
)
def test_backflow_is_recorded_and_left_out_of_the_value(reading):
    sheet = with_values(5, 5, 5, 5, 5)
    sheet["stages"][4] |= {"backflow": True, "readings": [{"duration": "10 min", **reading}]}
    result = reduce_sheet(sheet)
    check_declared(result)
    assert (trusted(sheet, "lugeon"), len(result["stages"])) == (approx(5), 4)
    (stage,) = result["backflow"]
    assert (stage["flow"], stage["lugeon"]) == (approx(-0.012 / 600), None)
    assert "backflow" in codes(sheet)
    assert list(LUGEON.ags_readings(LUGEON.model(**sheet), result))[-1]["value"] == approx(-12)


def test_a_meter_runs_back_only_where_backflow_is_ticked_after_the_peak():
    backwards = [{"duration": "10 min", "meter_start": "500 L", "meter_end": "488 L"}]
    sheet = with_values(5, 5, 5, 5, 5)
    assert list(problems(sheet | {"saturation": backwards})) == ["saturation.0.meter_end"]
    sheet["stages"][1]["readings"] = backwards
    assert "Water flowed back" in problems(sheet)["stages.1.readings.0.meter_end"]
    sheet["stages"][1]["backflow"] = True
    assert list(problems(sheet)) == ["stages.1.backflow"]


@pytest.mark.parametrize(
    ("water_table", "column"),  # the middle of the section is 6.25 m above the collar
    [("dry", -6.25), ("3 m", -6.25), ("-4 m", -6.25), ("-9 m", -9)],
)
def test_an_upward_hole_loses_its_rise_or_the_head_above_it(water_table, column):
    sheet = with_values(5, 5, 5, 5, 5, pressure_correction="full", inclination="-30 deg")
    result = reduce_sheet(sheet | {"water_table": water_table})
    assert result["stages"][0]["effective_pressure"] == approx(2e5 + 9810 * column)
    assert "upward_hole" in codes(sheet | {"water_table": water_table})
    assert list(problems(sheet | {"water_table": "40 m"})) == ["water_table"]


@given(st.floats(1, 200), st.floats(-90, 90), st.floats(0.01, 100), st.floats(0, 5))
def test_the_column_is_the_rods_pressure_less_the_grounds(middle, angle, artesian, gauge):
    section = -middle * math.sin(math.radians(angle))  # its height above the collar
    expected = (gauge - section) - max(artesian - section, 0)
    assert water_column(middle, -artesian, angle, gauge) == approx(expected, abs=1e-9)


def test_a_packer_away_from_the_section_changes_its_length():
    sheet = with_values(5, 5, 5, 5, 5)
    assert codes(sheet | {"packer_depth": "10 m"}) == codes(sheet)
    assert doubted(sheet | {"packer_depth": "9.7 m"}) == []
    assert "packer_elsewhere" in codes(sheet | {"packer_depth": "9.7 m"})
    mended = pressed(
        sheet | {"packer_depth": "5 m"}, "packer_elsewhere", "The section begins at 5 m"
    )
    assert trusted(mended, "lugeon") == approx(2.5)
    assert list(problems(sheet | {"packer_depth": "15 m"})) == ["packer_depth"]


@pytest.mark.parametrize(
    ("changes", "found"),
    [
        ({"pump_type": "piston"}, {"pump_undamped"}),
        ({"flushed": False}, {"not_flushed"}),
        ({"pump_type": "piston_damped", "flushed": True}, set()),
    ],
)
def test_departures_from_the_standards_rig(changes, found):
    assert codes(with_values(5, 5, 5, 5, 5, **changes)) == found


@pytest.mark.parametrize(("share", "severity"), [(0.95, None), (0.86, "note"), (0.6, "doubt")])
def test_final_pressures_are_compared_with_the_stages(share, severity):
    sheet = with_values(5, 5, 5, 5, 5)
    for stage, bar in zip(sheet["stages"], (2, 4, 6, 4, 2), strict=True):
        stage["readings"][0] |= {"pressure_start": "0 bar", "pressure_end": f"{bar * share} bar"}
    result = reduce_sheet(sheet)
    assert [warning["severity"] for warning in result["warnings"]] == (
        [severity] if severity else []
    )
    assert result["lugeon"] == approx(5)


def test_the_friction_curve_is_drawn_before_any_stage_is_read():
    points = [{"flow": "40 L/min", "pressure": "0.2 bar"}, {"flow": "80 L/min"}]
    partial, _is_whole = plottable({"kind": "lugeon", "friction_loss": points})
    assert [chart.name for chart in charts_of("lugeon", partial)] == ["friction"]


def test_a_released_workbooks_persian_pattern_is_still_read():
    field = fields_of(LUGEON.model)["chosen_pattern"]
    assert as_typed(field, "آب‌شستگی") == as_typed(field, "فرسایش و شستشو") == "washout"


@pytest.mark.parametrize("values", [(2, 4, 8, 4), (9, 7, 5, 7), (2, 3, 5, 8), (8, 7, 5, 3)])
def test_backflow_in_the_last_stage_keeps_the_pattern_of_the_rest(values):
    whole = with_values(*values, 2 * values[3] - values[2] if values[1] != values[3] else values[0])
    cut = with_values(*values, 1)
    cut["stages"][4]["backflow"] = True
    assert reduce_sheet(cut)["pattern"] == reduce_sheet(whole)["pattern"]
    if values[1] == values[3]:
        assert reduce_sheet(cut)["lugeon"] == approx(reduce_sheet(whole)["lugeon"])


def test_backflow_cannot_be_ticked_on_a_meter_that_ran_forwards():
    sheet = with_values(5, 5, 5, 5, 5)
    forwards = [{"duration": "10 min", "meter_start": "500 L", "meter_end": "650 L"}]
    sheet["stages"][4] |= {"backflow": True, "readings": forwards}
    assert list(problems(sheet)) == ["stages.4.backflow"]


@pytest.mark.parametrize(
    ("second", "is_noted"), [("23:58", True), ("0:05", False), ("late", False)]
)
def test_a_stage_that_starts_before_the_last_one_ended_is_noted(second, is_noted):
    sheet = with_values(5, 5, 5, 5, 5)
    sheet["stages"][0]["started_at"], sheet["stages"][1]["started_at"] = "23:55", second
    assert ("stage_times_overlap" in codes(sheet)) == is_noted


def test_grouting_above_the_critical_pressure_is_noted():
    sheet = pressed(fractured(), "rock_opened", "The rock fractured above 6 bar")
    assert "grouting_above_critical" in codes(sheet | {"grouting_pressure": "7 bar"})
    assert "grouting_above_critical" not in codes(sheet | {"grouting_pressure": "6 bar"})
