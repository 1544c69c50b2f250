"""Slips in slug and pumping tests that leave the readings looking sound."""

import math

import pytest

from tests.samples import example_of_test, problems
from tests.sheets.doubting import doubted, pressed, trusted

WELL = {"top": "8 m", "bottom": "11 m", "casing_diameter": "50 mm", "section_diameter": "150 mm"}


def slug(share_left=lambda time: math.exp(-time / 40), **changes):
    times = [*range(0, 60, 2), *range(60, 300, 20)]
    readings = [{"time": f"{t} s", "level": f"{3 + share_left(t):.3f} m"} for t in times]
    usual = {"kind": "slug", "method": "hvorslev", "water_table": "3 m", "static_level": "3 m"}
    return {**usual, **WELL, "readings": readings, **changes}


def test_swapped_diameters_are_swapped_back():
    sheet = slug(casing_diameter="150 mm", section_diameter="50 mm")
    assert trusted(pressed(sheet, "diameters_swapped", "Swap the two diameters")) == trusted(slug())


def test_an_anisotropy_that_is_upside_down_is_turned_over():
    mended = pressed(slug(anisotropy=10), "directions_swapped", "Turn the ratio over")
    assert trusted(mended) == trusted(slug(anisotropy=0.1))


def test_a_water_table_far_from_the_static_level_is_doubted_where_it_is_used():
    assert "water_table_differs" in doubted(slug(water_table="10 m", pack_porosity=0.3))
    assert doubted(slug(water_table="6 m")) == []


@pytest.mark.parametrize(("slow_share", "is_doubted"), [(0.1, True), (0, False)])
def test_a_line_on_the_filter_packs_drainage_is_doubted(slow_share, is_doubted):
    def share_left(time):
        return (1 - slow_share) * math.exp(-time / 10) + slow_share * math.exp(-time / 240)

    sheet = slug(share_left, top="2.5 m", bottom="5.5 m", pack_porosity=0.3)
    assert ("screen_across_water_table" in doubted(sheet)) == is_doubted


def test_a_stop_at_a_time_of_day_that_comes_twice_needs_its_date():
    sheet = example_of_test("pumping")["sheet"]
    times = ("01 09:00", "01 20:00", "02 13:00", "02 15:00")
    readings = [{"time": f"2026-03-{time}", "drawdown": "1 m"} for time in times]
    sheet = sheet | {
        "pump_started": "2026-03-01 08:00",
        "rates": [{"time": "14:00:00", "rate": "0 L/s"}],
        "wells": [{"distance": "30 m", "readings": readings}],
    }
    assert "Enter its date too" in problems(sheet)["rates.0.time"]
