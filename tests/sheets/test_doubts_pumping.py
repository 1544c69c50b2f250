"""Doubts about pumping tests, and "Pump started at". Drawdowns are Theis's, for k = 1e-4 m/s.

The sheets that are taken from tests/examples/doubts.json name their own sources.
"""

from datetime import datetime, timedelta

import numpy as np
import pytest
from pytest import approx
from scipy.special import exp1

from permeability_app.sheets.reduction import reduce_sheet
from tests.samples import codes, example, problems
from tests.sheets.doubting import doubt_of, doubted, pressed, rows, trusted

MINUTES = np.array([0, 1, 2, 3, 5, 7, 10, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 480])
K = approx(1e-4, rel=0.01)


def theis(distance, minutes=MINUTES):
    u = distance**2 * 1e-4 / (4 * 1e-3 * 60 * np.maximum(minutes, 1e-9))
    return 0.01 / (4 * np.pi * 1e-3) * exp1(u)


def well(distance, drawdowns=None, written=lambda minute: f"{minute} min"):
    drawdowns = theis(distance) if drawdowns is None else drawdowns
    readings = [
        {"time": written(int(minute)), "drawdown": f"{drawdown:.3f} m"}
        for minute, drawdown in zip(MINUTES, drawdowns, strict=True)
    ]
    return {"distance": f"{distance} m", "readings": readings}


def pumped(*wells, **changes):
    aquifer = {"aquifer": "confined", "saturated_thickness": "10 m", "rate": "10 L/s"}
    return {"kind": "pumping", "method": "theis", **aquifer, "wells": list(wells), **changes}


@pytest.mark.parametrize("name", ["pumping-leaky", "pumping-unconfined-delayed-yield"])
def test_a_model_that_does_not_fit_prints_no_limits(name):
    result = reduce_sheet(example(name))
    assert "model_does_not_fit" in doubted(example(name))
    assert (result["k_limits"], result["storativity_limits"]) == (None, None)


def test_a_barrier_is_doubted():
    assert doubted(pumped(well(30, theis(30) + theis(150)))) == ["model_does_not_fit"]


def test_recovery_is_marked_and_left_out_of_the_fit():
    sheet = example("pumping-recovery-left-in")
    assert doubt_of(sheet, "recovery_in_fit")["marks"] == rows("wells.0.readings", 17, 23)
    mended = pressed(sheet, "recovery_in_fit", "Use the first 8 h")
    assert trusted(mended) == approx(2.5e-4, rel=0.02)


def test_a_window_does_not_hide_a_change_of_rate():
    window = {"method": "cooper_jacob", "fit_from": "90 min"}
    assert trusted(pumped(well(30), **window)) == K
    faster = pumped(well(30, theis(30) + 0.6 * theis(30, MINUTES - 10)), **window)
    assert doubted(faster) == ["rate_changed"]


def test_swapped_wells_are_swapped_back():
    sheet = pumped(well(60, theis(20)), well(20, theis(60)))
    marks = doubt_of(sheet, "wells_out_of_order")["marks"]
    assert marks == ["wells.1.distance", "wells.0.distance"]
    assert trusted(pressed(sheet, "wells_out_of_order", "Swap the two distances")) == K


def test_depths_to_water_become_drawdowns_in_every_well_at_once():
    one = pumped(well(30, theis(30) + 2))
    assert doubt_of(one, "drawdown_at_start")["marks"] == ["wells.0.readings.0"]
    assert trusted(pressed(one, "drawdown_at_start", "The static level is 2.00 m")) == K
    two = pumped(well(30, theis(30) + 2), well(60, theis(60) + 1))
    assert trusted(pressed(two, "drawdown_at_start", "Subtract each well's static level")) == K


def test_an_unconfined_aquifer_needs_a_specific_yield():
    sheet = pumped(well(30), aquifer="unconfined", saturated_thickness="100 m")
    assert doubt_of(sheet, "storativity_implausible")["marks"] == ["aquifer"]


def test_thiems_wells_with_no_slope_give_no_radius():
    sheet = example("thiem-absurd-radius")
    assert doubt_of(sheet, "change_too_small")["marks"] == ["wells.0", "wells.1"]
    assert reduce_sheet(sheet)["radius_of_influence"] is None


def on_the_clock(start, form):
    return lambda minute: format(datetime.fromisoformat(start) + timedelta(minutes=minute), form)


@pytest.mark.parametrize(
    ("started", "written"),
    [
        ("10:00:00", lambda minute: f"{minute} min"),
        ("10:00 h", lambda minute: f"{60 * minute} s"),
        ("00:30 h", lambda minute: f"{minute} min"),
        ("2 h", lambda minute: f"{minute} min"),
        ("10:00:00", on_the_clock("2025-03-01 00:00", "%H:%M:%S")),  # a stopwatch
        ("2025-03-01 10:00", lambda minute: f"{minute} min"),
    ],
)
def test_elapsed_times_are_not_counted_from_the_pumps_start_again(started, written):
    sheet = pumped(well(30, written=written), pump_started=started)
    assert trusted(sheet) == K
    assert "times_already_elapsed" in codes(sheet)


@pytest.mark.parametrize(
    ("started", "written"),
    [
        ("10:00 h", on_the_clock("2025-03-01 10:00", "%H:%M h")),
        ("22:30:00", on_the_clock("2025-03-01 22:30", "%H:%M:%S")),  # over midnight
        ("10 h", lambda minute: f"{10 + minute / 60:.5f} h"),
        ("2025-03-01 22:30", on_the_clock("2025-03-01 22:30", "%Y-%m-%d %H:%M")),
        ("22:30 h", on_the_clock("2025-03-01 22:30", "%Y-%m-%d %H:%M")),
        ("2025-03-01 10:00", on_the_clock("2025-03-01 10:00", "%H:%M h")),
    ],
)
def test_clock_times_and_dates_count_from_the_pumps_start(started, written):
    sheet = pumped(well(30, written=written), pump_started=started)
    assert trusted(sheet) == K
    assert "times_already_elapsed" not in codes(sheet)


def test_clock_times_with_no_start_are_doubted():
    sheet = pumped(well(30, written=on_the_clock("2025-03-01 01:00", "%H:%M h")))
    assert doubt_of(sheet, "start_time_unclear")["marks"] == ["pump_started"]


def test_a_start_after_the_last_reading_names_the_start():
    written = on_the_clock("2025-03-01 10:00", "%Y-%m-%d %H:%M")
    late = pumped(well(30, written=written), pump_started="2025-03-09 10:00")
    assert list(problems(late)) == ["pump_started"]
