"""Changing rates, recovery, leakage and delayed yield, recovered from the simulator's own laws."""

import json
from datetime import datetime, timedelta

import numpy as np
import pytest
from pytest import approx

from permeability_app.exchange.ags.importing import read_ags
from permeability_app.exchange.tables.files import read_grids
from permeability_app.exchange.workbooks import read_workbook, workbook_bytes
from permeability_app.plots import charts_of
from permeability_app.sheets.reduction import reduce_sheet
from permeability_app.workflow import drafts, review, signing
from tests.exchange.ags_files import checker_errors, exported
from tests.samples import PUBLIC_FILES, check_answer, check_declared, codes, problems
from tests.sheets.doubting import doubt_of, doubted, pressed, trusted
from tests.simulator.pumping import Aquifer
from tests.simulator.pumping_laws import leaky_law, stepped, water_table_law

PUMPED = np.array([1, 2, 3, 5, 7, 10, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 480.0])
RECOVERED = np.append(PUMPED, 480 + PUMPED)
CONFINED = Aquifer(True, 2e-4, 10, 2e-4, None, RECOVERED * 60, None, rate=0.01)
UNCONFINED = Aquifer(False, 1e-3, 20, 0.1, None, RECOVERED * 60, None, rate=0.01)
STOP, STEPS = [(480, 0)], [(60, 1.5), (180, 0.8), (480, 0)]  # min, and shares of 10 L/s
LEAKY = leaky_law(CONFINED, 6000)  # c = 6000 s ÷ S
DELAYED = water_table_law(UNCONFINED, 1e-3, 0.1, layers=30)
K = approx(2e-4, rel=0.005)


def pumped(method, law=CONFINED.theis, steps=(), minutes=None, distances=(20,), **changes):
    minutes = (RECOVERED if steps else PUMPED) if minutes is None else minutes
    law = stepped(law, [(minute * 60, share) for minute, share in steps])
    wells = [
        {
            "distance": f"{distance} m",
            "readings": [
                {"time": f"{minute:.4f} min", "drawdown": f"{drawdown:.4f} m"}
                for minute, drawdown in zip(minutes, law(distance, minutes * 60), strict=True)
            ],
        }
        for distance in distances
    ]
    rates = [{"time": f"{t} min", "rate": f"{10 * share} L/s"} for t, share in [(0, 1), *steps]]
    aquifer = {"aquifer": "confined", "saturated_thickness": "10 m", "rates": rates}
    return {"kind": "pumping", "method": method, **aquifer, "wells": wells, **changes}


def unconfined(method, law=DELAYED, **more):
    return pumped(method, law, aquifer="unconfined", saturated_thickness="20 m", **more)


def test_the_published_tests_give_their_answers():
    if not (path := PUBLIC_FILES / "cases" / "pumping.json").exists():
        pytest.skip("The public files are absent.")
    for case in json.loads(path.read_text("utf-8")):
        check_answer(case, reduce_sheet(case["sheet"]))


@pytest.mark.parametrize("method", ["theis", "cooper_jacob", "theis_recovery"])
def test_steps_and_a_stop_give_the_aquifer_and_no_doubt(method):
    result = reduce_sheet(pumped(method, steps=STEPS, distances=(5,)))
    check_declared(result)
    assert (result["k"], result["warnings"]) == (K, [])
    assert result.get("storativity", 2e-4) == approx(2e-4, rel=0.02)
    assert (result["rate"], len(result["rates"])) == (approx(0.008), 4)


@pytest.mark.parametrize("steps", [(), STEPS])
def test_a_leaky_aquifer_is_recovered(steps):
    result = reduce_sheet(pumped("hantush_jacob", LEAKY, steps, distances=(20, 70)))
    found = [result[name] for name in ("k", "storativity", "aquitard_resistance", "leakage_factor")]
    assert found == approx([2e-4, 2e-4, 3e7, (2e-3 * 3e7) ** 0.5], rel=0.003)
    assert result["warnings"] == []


@pytest.mark.parametrize("steps", [(), STOP])
def test_delayed_yield_is_recovered(steps):
    result = reduce_sheet(unconfined("neuman", steps=steps, distances=(20, 90)))
    found = [result[name] for name in ("k", "storativity", "specific_yield", "anisotropy")]
    assert found == approx([1e-3, 1e-3, 0.1, 0.1], rel=0.03)
    assert result["warnings"] == []


def test_the_limits_hold_the_true_k_in_about_19_tests_of_20():
    rng = np.random.default_rng(3)

    def noisy(distance, times):
        return LEAKY(distance, times) + rng.normal(0, 0.004, len(times))

    limits = [reduce_sheet(pumped("hantush_jacob", noisy))["k_limits"] for _ in range(60)]
    assert 52 <= sum(low < 2e-4 < high for low, high in limits if low) < 60


def test_a_loggers_record_is_pooled_for_the_fit_and_thinned_for_the_plots():
    result = reduce_sheet(pumped("hantush_jacob", LEAKY, STEPS, np.arange(1, 4000) / 4))
    assert (result["k"], result["readings_used"]) == (K, 3999)
    (well,) = result["wells"]
    assert len(well["residuals"]) == len(well["points"]["time"]) <= 300


def test_the_derivative_is_level_in_radial_flow_at_every_rate():
    result = reduce_sheet(pumped("theis", steps=STEPS, distances=(2,)))
    periods = result["wells"][0]["derivatives"]
    assert {0, 480 * 60} <= {period["since"] for period in periods}
    plateau = 0.008 / (4 * np.pi * 2e-3)
    for period in periods:
        assert period["measured"] + period["fitted"] == approx(
            [plateau] * 2 * len(period["time"]), 0.01
        )


def test_a_result_from_before_the_derivative_is_still_drawn():
    result = reduce_sheet(pumped("theis"))
    del result["wells"][0]["derivatives"]
    assert [chart.name for chart in charts_of("pumping", result)] == ["drawdown", "residuals"]


def test_a_doubted_fit_offers_the_method_that_fits():
    label = "Use Hantush and Jacob's method, which fits"
    assert trusted(pressed(pumped("theis", LEAKY), "model_does_not_fit", label)) == K
    label = "Use Neuman's method, which fits"
    mended = pressed(unconfined("theis"), "model_does_not_fit", label)
    assert trusted(mended) == approx(1e-3, rel=0.03)


def test_a_barrier_does_not_pass_for_delayed_yield():
    def bounded(distance, times):
        return UNCONFINED.theis(distance, times) + UNCONFINED.theis(25, times)

    sheet = unconfined("theis", bounded, distances=(5,))
    assert "mends" not in doubt_of(sheet, "model_does_not_fit")
    assert "storativity_implausible" in doubted(sheet | {"method": "neuman"})


def test_what_the_readings_do_not_fix_is_said():
    rng = np.random.default_rng(0)
    tight = pumped(
        "hantush_jacob", lambda r, t: CONFINED.theis(r, t) + rng.normal(0, 0.003, len(t))
    )
    assert (trusted(tight), "leakage_not_seen" in codes(tight)) == (K, True)
    assert "storativity_uncertain" in codes(pumped("theis", steps=STOP, minutes=480 + PUMPED))
    late = reduce_sheet(unconfined("neuman", distances=(5,), fit_from="5 min"))
    assert (late["storativity_is_open"], late["storativity_limits"]) == (True, None)
    far = unconfined("neuman")
    far["wells"][0]["distance"] = "5 m"
    assert "specific_yield_implausible" in doubted(far)


def test_a_recovery_that_misses_the_static_level_is_doubted():
    sheet = pumped("theis_recovery", steps=STOP, distances=(0.15,), well_radius="0.15 m")
    assert reduce_sheet(sheet)["warnings"] == []  # it may be read in the pumped well
    for row in sheet["wells"][0]["readings"]:
        row["drawdown"] = f"{float(row['drawdown'].split()[0]) + 0.4:.4f} m"
    assert doubted(sheet) == ["recovery_offset"]


def test_a_stop_that_is_typed_too_late_is_doubted():
    sheet = pumped("theis", steps=STOP)
    sheet["rates"][1]["time"] = "540 min"
    assert doubt_of(sheet, "recovery_in_fit")["variant"] == "rates"


@pytest.mark.parametrize("form", ["%H:%M h", "%Y-%m-%d %H:%M"])
@pytest.mark.parametrize("in_its_box", [False, True])
def test_rates_can_be_timed_by_the_clock_across_midnight(form, in_its_box):
    sheet, start = pumped("theis", steps=STEPS), datetime(2025, 3, 1, 22)
    for row in sheet["rates"] + sheet["wells"][0]["readings"]:
        row["time"] = format(start + timedelta(minutes=float(row["time"].split()[0])), form)
    if in_its_box:
        sheet["rate"] = sheet["rates"].pop(0)["rate"]
    assert trusted(sheet | {"pump_started": format(start, form)}) == K


def rates(*rows):
    return {"rates": [{"time": time, "rate": f"{rate} L/s"} for time, rate in rows]}


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"rates": []}, "rate"),
        ({"rate": "10 L/s"}, "rate"),
        (rates(("8 h", 0)), "rate"),
        (rates(("0 h", 0), ("1 h", 5)), "rates.0.rate"),
        (rates(("0 h", 5), ("2 h", 7), ("1 h", 0)), "rates.2.time"),
        (rates(("2025-03-01 10:00", 5)), "pump_started"),
        (rates(*((f"{hour} h", 1 + hour) for hour in range(51))), "rates"),
        ({"method": "neuman"}, "aquifer"),
        ({"method": "theis_recovery", **rates(("0 h", 5))}, "rates"),
        ({"method": "theis_recovery", **rates(("0 h", 5), ("20 h", 0))}, "wells"),
        ({"method": "cooper_jacob", "fit_from": "481 min"}, "method"),
        ({"method": "hantush_jacob", "fit_to": "5 min"}, "fit_to"),
    ],
)
def test_a_mistake_is_refused_by_name(changes, path):
    assert list(problems(pumped("theis", steps=STOP) | changes)) == [path]


def test_the_rates_reach_the_workbook_and_the_ags_file(site, people, tmp_path):
    sheet = pumped("hantush_jacob", LEAKY, STEPS, tested_on="2025-03-01")
    assert trusted(read_workbook(read_grids(workbook_bytes(sheet)))) == K
    run = drafts.create_run(people.technician, site.project, drafts.Draft(sheet, site.borehole))
    run = review.submit(people.technician, run, run.version)
    signing.issue(people.supervisor, run, run.version)
    data = exported(site.project)
    assert checker_errors(data, tmp_path) == {}
    groups = read_ags(data)
    assert [float(row["PUMT_QUAT"]) for row in groups["PUMT"].rows] == [10, 15, 8, 0]
    observed = [float(row["PUMO_QUAT"]) for row in groups["PUMO"].rows]
    assert observed == [10] * 11 + [15] * 3 + [8] * 3 + [0] * 17
    assert "Leakage factor 245 m, aquitard resistance 347 d." in groups["PUMG"].rows[0]["PUMG_REM"]
