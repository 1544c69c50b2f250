import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import curve_fit
from scipy.special import exp1
from scipy.stats import t as student

from permeability_app.sheets.reduction import reduce_sheet
from tests.samples import PUBLIC_FILES, codes, example, problems

MINUTES = np.geomspace(1, 1000, 15)


def theis(minutes, distance, transmissivity, storativity, rate=0.01):
    u = distance**2 * storativity / (4 * transmissivity * minutes * 60)
    return rate / (4 * math.pi * transmissivity) * exp1(u)


def well(distance, minutes, drawdowns):
    readings = [
        {"time": f"{t:.12g} min", "drawdown": f"{s:.12f} m"}
        for t, s in zip(minutes, drawdowns, strict=True)
    ]
    return {"distance": f"{distance} m", "readings": readings}


def pumped(*wells, **changes):
    return example("theis") | {"wells": list(wells), **changes}


@pytest.mark.skipif(not PUBLIC_FILES.exists(), reason="the public files are not beside the project")
def test_oude_korendijk():
    """Kruseman and de Ridder's test; AQTESOLV's published k is 66.086 m/day."""
    records = {r: np.loadtxt(PUBLIC_FILES / f"pumping/piezometer_h{r}.txt") for r in (30, 90)}
    wells = [well(r, record[:, 0], -record[:, 1]) for r, record in records.items()]
    result = reduce_sheet(pumped(*wells, rate="788 m3/day", saturated_thickness="7 m"))
    assert result["k"] * 86400 == approx(66.09, abs=0.005)
    assert (result["storativity"], result["rmse"]) == approx((1.779e-4, 0.0501), rel=1e-3)


@settings(max_examples=60)
@given(st.floats(-4.5, 0), st.floats(-6, -1), st.floats(2, 60))
def test_theis_needs_no_guess_for_any_aquifer(log_t, log_s, distance):
    transmissivity, storativity = 10**log_t, 10**log_s
    minutes = MINUTES * max(1, distance**2 * storativity / transmissivity / 3000)
    drawdowns = theis(minutes, distance, transmissivity, storativity)
    result = reduce_sheet(pumped(well(distance, minutes, drawdowns)))
    assert (result["transmissivity"], result["storativity"]) == approx(
        (transmissivity, storativity), rel=1e-4
    )


def test_confidence_limits_agree_with_scipys_own_fit():
    noisy = theis(MINUTES, 20, 4e-3, 2e-4) + np.random.default_rng(0).normal(0, 0.02, 15)
    best, covariance = curve_fit(
        lambda t, a, b: theis(t, 20, math.exp(a), math.exp(b)), MINUTES, noisy, (-5, -8)
    )
    reach = student.ppf(0.975, 13) * np.sqrt(np.diag(covariance))
    result = reduce_sheet(pumped(well(20, MINUTES, noisy)))
    for index, name in enumerate(("transmissivity_limits", "storativity_limits")):
        assert result[name] == approx(
            np.exp(best[index] + reach[index] * np.array([-1, 1])), rel=1e-4
        )


@pytest.mark.parametrize("method", ["theis", "cooper_jacob"])
def test_unconfined_drawdowns_are_corrected(method):
    real = 8 - np.sqrt(64 - 16 * theis(MINUTES, 5, 4e-3, 2e-4))  # solves s − s²/2b = Theis
    result = reduce_sheet(pumped(well(5, MINUTES, real), aquifer="unconfined", method=method))
    assert result["k"] == approx(5e-4, rel=2e-3)


def test_early_readings_are_warned_of_and_the_window_leaves_them_out():
    sheet = example("cooper-jacob-late")
    assert "early_time" in codes(sheet | {"fit_from": None})
    result = reduce_sheet(sheet)
    assert result["readings_used"] == 10
    assert len(result["wells"][0]["unused_points"]["time"]) == 5


def test_clock_times_count_from_when_the_pump_started():
    sheet = example("theis")
    for each in sheet["wells"]:
        for reading in each["readings"]:
            reading["time"] = "{}:{:02}:00".format(
                *divmod((1380 + int(reading["time"].split()[0])) % 1440, 60)
            )
    assert reduce_sheet(sheet | {"pump_started": "23:00 h"})["k"] == approx(5e-4, rel=1e-3)


def test_thiem_confined_with_its_reach_limits_and_wanted_rate():
    def drawdown(r):  # T = 4e-3 m²/s, and no drawdown at 300 m
        return 0.01 / (2 * math.pi * 4e-3) * math.log(300 / r)

    wells = [{"distance": f"{r} m", "drawdown": f"{drawdown(r)!r} m"} for r in (1.5, 30, 90)]
    sheet = pumped(
        *wells, method="thiem", well_radius="0.1 m", wanted_drawdown=f"{2 * drawdown(0.1)!r} m"
    )
    result = reduce_sheet(sheet)
    names = ("transmissivity", "radius_of_influence", "well_drawdown", "rate_for_wanted_drawdown")
    assert [result[name] for name in names] == approx([4e-3, 300, drawdown(0.1), 0.02])
    assert result["k_limits"] == approx([5e-4, 5e-4])
    assert codes(sheet) == {"well_too_close"}

    by_head = [{"distance": f"{r} m", "head": f"{50 - drawdown(r)!r} m"} for r in (30, 90)]
    result = reduce_sheet(pumped(*by_head, method="thiem"))
    assert (result["k"], result["radius_of_influence"]) == (approx(5e-4), None)


@pytest.mark.parametrize(
    ("sheet", "path"),
    [
        (pumped(well(20, MINUTES, -theis(MINUTES, 20, 4e-3, 2e-4))), "wells.0.readings"),
        (pumped(well(20, MINUTES, theis(MINUTES, 20, 4e-3, 2e-4)[::-1])), "wells"),
        (pumped(well(20, MINUTES, [1] * 15)), "wells"),
        (pumped(well(20, [1, 2], [1, 9]), aquifer="unconfined"), "wells.0.readings.1.drawdown"),
        (pumped({"distance": "5 m", "drawdown": "1 m"}), "wells.0.readings"),
        (example("theis") | {"fit_from": "2000 min"}, "fit_from"),
    ],
    ids=range(6),
)
def test_faults_are_refused_where_they_stand(sheet, path):
    assert list(problems(sheet)) == [path]
