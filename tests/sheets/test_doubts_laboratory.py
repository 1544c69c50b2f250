"""Doubts about permeameter tests. Records are made from a known k, by the standard's 1-1 and 1-8.

The sheets that are taken from tests/examples/doubts.json name their own sources.
"""

import math

import numpy as np
import pytest
from pytest import approx

from permeability_app.sheets.cautions import marks_of
from tests.samples import codes, constant_head, example, falling_head, trial
from tests.sheets.doubting import doubt_of, doubted, pressed, rows, trusted

READINGS = "series.0.readings"
MINUTES = np.arange(0, 61, 5)
DOUBLING = np.array([0, 1, 2, 4, 8, 16, 32, 64])
K = 2e-7  # m/s: in this apparatus, ln h falls by 0.01 a minute


def standpipe(minutes, heads, **changes):
    readings = [
        {"time": f"{time} min", "head": f"{head:.1f} cm"}
        for time, head in zip(minutes, heads, strict=True)
    ]
    sizes = {"length": "12 cm", "diameter": "10 cm", "standpipe_diameter": "10 mm"}
    series = [{"temperature": "20 degC", "readings": readings}]
    return {"kind": "falling_head", **sizes, "series": series, **changes}


def fall(minutes):
    return 150 * np.exp(-0.01 * minutes)


def outflow(minutes, millilitres):
    """At 47.1 mL a minute, this gives k = 1e-4 m/s."""
    readings = [
        {"time": f"{time} min", "volume": f"{volume:.0f} mL"}
        for time, volume in zip(minutes, millilitres, strict=True)
    ]
    record = {"phase": "after_saturation", "head": "10 cm", "temperature": "20 degC"}
    sizes = {"length": "10 cm", "diameter": "10 cm"}
    return {"kind": "constant_head", **sizes, "series": [{**record, "readings": readings}]}


def at_gradients(heads, k_of):
    """`k_of` gives k in m/s for a head in cm."""
    trials = [
        trial(head=f"{head} cm", volume=f"{k_of(head) * math.pi * 2.5e2 * head * 60:.1f} mL")
        for head in heads
    ]
    return {"kind": "constant_head", "length": "10 cm", "diameter": "10 cm", "trials": trials}


def test_straight_records_are_trusted():
    assert trusted(standpipe(MINUTES, fall(MINUTES))) == approx(K, rel=0.01)
    assert trusted(outflow(DOUBLING, 47.1 * DOUBLING)) == approx(1e-4, rel=0.01)


def test_a_record_that_clogs_is_marked_from_the_bend_and_mended_by_its_start():
    sheet = outflow(MINUTES, 47.1 * np.minimum(MINUTES, 15 + MINUTES / 2))
    assert doubt_of(sheet, "record_not_straight")["marks"] == rows(READINGS, 7, 12)
    mended = pressed(sheet, "record_not_straight", "Use the first 30 min")
    assert trusted(mended) == approx(1e-4, rel=0.01)


def test_a_leak_that_opens_after_the_first_interval_is_no_harmless_stray():
    minutes = np.array([0, 8, 10, 12, 20, 28, 32])
    sheet = standpipe(minutes, fall(np.maximum(minutes, 1.5 * minutes - 4)))
    assert doubted(sheet) == ["record_not_straight"]


def test_a_jump_in_time_is_named():
    sheet = standpipe(MINUTES, fall(MINUTES + 15 * (MINUTES > 30)))
    doubt = doubt_of(sheet, "record_not_straight")
    assert "jumps at reading 8" in doubt["message"]
    assert doubt["marks"] == rows(READINGS, 7, 12)
    mended = pressed(sheet, "record_not_straight", "Use the first 30 min")
    assert trusted(mended) == approx(K, rel=0.01)


def test_a_wrong_datum_is_found_from_the_bend():
    sheet = standpipe(4 * MINUTES, fall(4 * MINUTES) + 30)
    assert doubt_of(sheet, "level_rests_elsewhere")["marks"] == rows(READINGS, 6, 12)
    mended = pressed(sheet, "level_rests_elsewhere", "The outlet is at 30.0 cm")
    assert trusted(mended) == approx(K, rel=0.01)


def test_a_slipped_decimal_point_is_named():
    heads = fall(MINUTES)
    sheet = standpipe(MINUTES, heads)
    sheet["series"][0]["readings"][-1]["head"] = "8.23 cm"
    assert doubt_of(sheet, "stray_reading")["marks"] == [f"{READINGS}.12"]
    for label in ("Did you mean 82.3 cm?", "Exclude this reading"):
        assert trusted(pressed(sheet, "stray_reading", label)) == approx(K, rel=0.01)


def test_drops_per_interval_are_added_up():
    sheet = example("falling-head-drop-per-interval")
    assert doubt_of(sheet, "not_cumulative")["marks"] == rows(READINGS, 0, 21)
    for _record in sheet["series"]:
        sheet = pressed(sheet, "not_cumulative", "These are drops per interval")
    assert trusted(sheet) == approx(5e-8, rel=0.1)


def test_volumes_per_interval_are_seen_even_where_the_intervals_double():
    sheet = outflow(DOUBLING, 47.1 * np.diff(DOUBLING, prepend=0))
    mended = pressed(sheet, "not_cumulative", "These are volumes per interval")
    assert trusted(mended) == approx(1e-4, rel=0.01)


def test_a_coarse_cylinder_is_not_taken_for_volumes_per_interval():
    assert doubted(outflow(DOUBLING, [0, 100, 100, 200, 400, 700, 1400, 2900])) == []


def test_a_change_within_five_divisions_is_doubted():
    doubt = doubt_of(example("falling-head-1mm-in-a-day"), "change_too_small")
    assert marks_of(doubt) == rows("trials", 0, 2)
    assert doubted(standpipe([0, 5, 10], [150, 149.8, 149.5])) == ["change_too_small"]
    assert doubted(standpipe([0, 5, 10], [150, 149.1, 148.2])) == []


def test_k_that_falls_with_the_gradient_is_mended_only_if_the_lowest_was_laminar():
    sheet = at_gradients([2, 6, 12], lambda head: 1e-2 / (1 + 0.03 * head))
    assert doubt_of(sheet, "non_darcy_flow")["marks"] == ["trials.1", "trials.2"]
    assert trusted(pressed(sheet, "non_darcy_flow", "Exclude these")) == approx(1e-2, rel=0.1)
    # Its lowest gradient already gives a fifth less than the k that it was made from.
    assert "mends" not in doubt_of(example("non-darcy-three-gradients"), "non_darcy_flow")


def test_sizes_under_the_wrong_unit_name_the_right_one():
    sheet = example("specimen-a-metre-wide")
    assert doubt_of(sheet, "unusual_size")["marks"] == ["length"]
    for _size in ("length", "diameter"):
        sheet = pressed(sheet, "unusual_size", "Did you mean mm?")
    assert trusted(sheet) == approx(trusted(example("ordinary-falling-head")))
    sheet = pressed(example("standpipe-half-a-millimetre"), "unusual_size", "Did you mean cm?")
    assert trusted(sheet) == approx(trusted(example("ordinary-falling-head")))


@pytest.mark.parametrize(
    ("length", "diameter", "found"),
    [("20 mm", "75 mm", []), ("20 mm", "100 mm", ["unusual_size"])],
)
def test_a_constant_head_specimen_may_be_as_thin_as_an_oedometer_ring(length, diameter, found):
    sheet = at_gradients([4], lambda _head: 1e-4) | {"length": length, "diameter": diameter}
    assert doubted(sheet) == found


@pytest.mark.parametrize(("start", "found"), [(40, []), (150, ["unusual_size"])])
def test_only_a_short_cylinder_can_be_its_own_standpipe(start, found):
    sheet = standpipe(MINUTES, fall(MINUTES) * start / 150, standpipe_diameter="10 cm")
    assert doubted(sheet) == found


def test_litres_for_millilitres_are_named():
    sheet = constant_head(trials=[trial(volume="500 L")])
    assert trusted(pressed(sheet, "unusual_size", "Did you mean mL?")) == approx(1.4e-5, rel=0.02)


def test_a_void_ratio_from_the_outlets_distance_is_doubted_until_the_height_is_given():
    sheet = example("density-from-tapping-length")
    assert doubt_of(sheet, "unusual_state")["marks"] == ["dry_mass"]
    assert trusted(sheet | {"specimen_height": "15 cm"}, "void_ratio") == approx(0.656, abs=0.001)
    dense = sheet | {"dry_mass": "1706 g"}  # e = 0.22
    assert doubt_of(dense, "unusual_state")["marks"] == ["specimen_height"]
    assert doubted(dense | {"specimen_height": "10 cm"}) == []


@pytest.mark.parametrize(
    ("symbol", "k", "is_doubted"),
    [("SP", 5e-7, True), ("SP", 5e-6, False), ("SP", 5e-2, True), ("SP-SM", 5e-7, False)],
)
def test_k_is_compared_with_the_unified_symbol(symbol, k, is_doubted):
    sheet = at_gradients([40], lambda _head: k) | {"classification": symbol}
    assert ("k_implausible" in doubted(sheet)) == is_doubted


def test_a_date_in_the_future_is_doubted():
    sheet = falling_head(tested_on="2099-01-01")
    assert doubt_of(sheet, "date_in_future")["marks"] == ["tested_on"]
    assert "date_in_future" not in codes(falling_head(tested_on="2024-01-01"))
