"""Doubts about Lefranc tests. Levels are made from a known k, by the standard's eq. 3-3.

The sheets that are taken from tests/examples/doubts.json name their own sources.
"""

import math

import numpy as np
import pytest
from pytest import approx

from tests.samples import example
from tests.sheets.doubting import doubt_of, doubted, pressed, rows, trusted

MINUTES = np.array([0, 1, 2, 3, 4, 5, 10, 15, 20, 25, 30, 40])
HOLE = {
    "kind": "lefranc",
    "geometry": "section",
    "top": "12 m",
    "bottom": "13 m",
    "casing_diameter": "100 mm",
    "water_table": "4 m",
}


def levels(k):
    decline = k / (2.64 * 0.05**2 * math.log10(1 / 0.05))
    return 4 * (1 - 10 ** (-decline * 60 * MINUTES))


def falling(depths, **changes):
    readings = [
        {"time": f"{time} min", "level": f"{depth:.2f} m"}
        for time, depth in zip(MINUTES, depths, strict=True)
    ]
    return {**HOLE, "method": "falling_head", "readings": readings, **changes}


def held(takes, **changes):
    totals = np.cumsum([0, *takes])
    readings = [
        {"time": f"{5 * step} min", "meter": f"{total:.1f} L"} for step, total in enumerate(totals)
    ]
    return {**HOLE, "method": "constant_head", "readings": readings, **changes}


def test_a_level_that_turns_back_is_marked():
    depths = levels(2e-6)
    depths[8:] = depths[5], depths[6], depths[7], 2.39  # refilled after 15 minutes
    sheet = falling(depths)
    assert doubt_of(sheet, "level_turns_back")["marks"] == rows("readings", 8, 9)
    mended = pressed(sheet, "level_turns_back", "Use the first 15 min")
    assert trusted(mended) == approx(2e-6, rel=0.02)


@pytest.mark.parametrize("name", ["lefranc-water-table-5cm-deep", "lefranc-wrongly-dry"])
def test_a_level_that_rests_away_from_the_water_table_gives_the_true_one(name):
    sheet = example(name)
    assert doubt_of(sheet, "level_rests_elsewhere")["marks"] == [
        *rows("readings", 7, 13),
        "water_table",
    ]
    mended = pressed(sheet, "level_rests_elsewhere", "The level rests at 4.30 m")
    assert (mended["water_table"], trusted(mended)) == ("4.00 m", approx(1e-5, rel=0.03))


def test_readings_near_rest_are_doubted_only_if_they_move_k():
    depths = levels(1.2e-5)
    assert trusted(falling(depths)) == approx(1.2e-5, rel=0.1)
    depths = np.minimum(levels(2.5e-5), 3.99)
    doubt = doubt_of(falling(depths), "readings_near_rest")
    assert doubt["marks"] == rows("readings", 6, 11)
    mended = pressed(falling(depths), "readings_near_rest", "Use the first 5 min")
    assert trusted(mended) == approx(2.5e-5, rel=0.02)


def test_a_slipped_decimal_point_is_named():
    sheet = example("lefranc-one-decimal-slip")
    assert doubt_of(sheet, "stray_reading")["marks"] == ["readings.13"]
    assert trusted(pressed(sheet, "stray_reading", "Did you mean 5.13 m?")) == approx(
        1e-6, rel=0.02
    )


def test_drops_per_interval_are_added_up():
    sheet = falling(np.diff(np.round(levels(1e-6), 2), prepend=0))
    mended = pressed(sheet, "not_cumulative", "These are drops per interval")
    assert trusted(mended) == approx(1e-6, rel=0.02)


@pytest.mark.parametrize(
    ("name", "field"),
    [
        ("lefranc-rising-water-table-in-section", "water_table"),
        ("lefranc-dry-level-inside-section", "level"),
    ],
)
def test_a_section_that_is_partly_dry_is_doubted(name, field):
    assert doubt_of(example(name), "section_partly_dry")["marks"] == [field]


def test_a_level_just_inside_the_section_matters_only_under_a_low_head():
    assert doubted(held([50] * 4, level="12.07 m")) == []
    assert doubted(held([50] * 4, level="12.07 m", water_table="dry")) == ["section_partly_dry"]


def test_an_open_hole_is_mended_by_its_early_readings():
    hole = {"geometry": "open_hole", "method": "rising_head", "top": "4 m", "bottom": "6 m"}
    sheet = falling(4 + 1.5 * np.exp(-MINUTES / 20), **hole, shape_coefficient=1)
    assert doubt_of(sheet, "window_too_long")["marks"] == rows("readings", 6, 11)
    # NAVFAC's r·v/(16·D·S), at the starting speed of 1.5 m in 20 minutes.
    wanted = 0.05 * (1.5 / 1200) / (16 * 2)
    mended = pressed(sheet, "window_too_long", "Use the first 5 min")
    assert trusted(mended) == approx(wanted, rel=0.15)


@pytest.mark.parametrize(
    ("takes", "found"),
    [
        ((80, 58, 52, 50, 50, 50, 50, 50), []),  # the ground wets, and then the flow is steady
        ((25, 50, 50, 50, 50, 50, 50, 50), ["flow_not_stable"]),  # a leak opens
        ((80, 75, 70, 66, 62, 58, 54, 50), ["flow_not_stable"]),  # it is still clogging
    ],
)
def test_a_flow_may_settle_but_not_rise_or_go_on_falling(takes, found):
    assert doubted(held(takes)) == found
