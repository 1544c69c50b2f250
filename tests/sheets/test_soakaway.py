"""The soakaway's rate, its refusals and its doubts. Expected values are worked in the comments."""

import copy
import json
import math

import numpy as np
import pytest

from permeability_app.exchange.schedule import kind_named
from permeability_app.sheets.cautions import doubts_in
from permeability_app.sheets.reduction import reduce_sheet
from tests.samples import PUBLIC_FILES, check_answer, codes, example, example_of_test, problems
from tests.simulator import FLAWED, SOUND, soakaway, soakaway_mishaps  # noqa: F401
from tests.simulator.bench import Scale
from tests.simulator.mending import mended
from tests.simulator.tally import tally

STEADY = {0: 1.0, 10: 1.13, 20: 1.25, 40: 1.42, 60: 1.55, 80: 1.66, 100: 1.75, 120: 1.82}
STEADY_RATE = 0.6 / (3.8 * 80 * 60)  # m³ over m² and s
SLOW = {0: 1.0, 60: 1.15, 120: 1.26, 180: 1.36, 240: 1.44}
SLOW_RATE = 1.2 * 0.18 / ((1.2 + 5.2 * 0.65) * 120 * 60)


def fill(levels, **more):
    readings = [{"time": f"{at} min", "level": f"{level:.2f} m"} for at, level in levels.items()]
    return {"readings": readings, **more}


def pit(*fills, **changes):
    return example("soakaway-example") | {"fills": list(fills)} | changes


def rates(sheet):
    result = reduce_sheet(sheet)
    return result["infiltration_rate"], result["indicative_rate"]


def doubted(sheet):
    return [doubt["code"] for doubt in doubts_in(reduce_sheet(sheet))]


def after_its_mend(sheet):
    (doubt,) = doubts_in(reduce_sheet(sheet))
    return mended(sheet, doubt["mends"][0])


def test_the_lowest_of_three_fills_is_the_result_and_is_no_k():
    result = reduce_sheet(example("soakaway-example"))
    assert result["infiltration_rate"] == pytest.approx(STEADY_RATE)
    assert (result["fills"][2]["t75"], result["fills"][2]["t25"]) == (1200, 6000)
    assert (result["top"], result["bottom"], result["warnings"]) == (1, 2, [])
    assert "k" not in result


@pytest.mark.parametrize("left", [0.1, 0.5], ids=["drained", "stopped early"])
def test_a_known_rate_is_recovered_from_a_simulated_pit(left):
    """Taking the wetted area at the mean depth makes the rate up to 9 % low, and never high."""
    rng = np.random.default_rng(365)
    for _ in range(20):
        dug = soakaway.draw_pit(rng, rng.choice([0.3, 1.0]))
        rate = soakaway.draw_rate(rng, dug)
        drained = soakaway.draw_fill(rng, dug, rate, left, logged=True)
        found = rates(soakaway.written(rng, dug, [drained], Scale(1e-4, "m")).sheet)
        assert 0.91 < found[left > 0.25] / rate < 1.002


def test_gravel_a_round_pit_and_a_tube_above_the_ground():
    assert rates(pit(fill(STEADY), fill_porosity=0.3))[0] == pytest.approx(0.3 * STEADY_RATE)
    shaft = pit(fill(STEADY), length=None, width=None, diameter="1 m")
    assert rates(shaft)[0] == pytest.approx(math.pi / 8 / (0.75 * math.pi * 4800))
    dipped = fill({at: level + 0.5 for at, level in STEADY.items()})
    assert rates(pit(dipped, casing_height="50 cm"))[0] == pytest.approx(STEADY_RATE)


def test_a_fill_may_have_its_own_depth():
    deeper = fill({at: level + 0.3 for at, level in STEADY.items()}, depth="2.3 m")
    assert rates(pit(deeper))[0] == pytest.approx(STEADY_RATE)


def test_one_fill_that_did_not_drain_leaves_only_an_indicative_rate():
    sheet = pit(fill(STEADY), fill(SLOW))
    assert rates(sheet) == (None, pytest.approx(SLOW_RATE))
    assert codes(sheet) >= {"did_not_drain", "fewer_than_three_fills"}
    assert doubted(pit(fill(SLOW))) == []
    sheet["fills"][1] |= {"exclude": True, "reason": "Rain"}
    assert rates(sheet) == (pytest.approx(STEADY_RATE), None)


def test_an_indicative_rate_is_never_above_that_of_another_fill():
    quick = fill({0: 1.0, 10: 1.2, 20: 1.38, 30: 1.54})
    assert rates(pit(fill(STEADY), quick)) == (None, pytest.approx(STEADY_RATE))
    still = fill({0: 1.0, 30: 1.1, 60: 1.1, 120: 1.1})
    assert rates(pit(fill(SLOW), still)) == (None, None)


@pytest.mark.parametrize(
    ("sheet", "path"),
    [
        (pit(), "fills"),
        (pit(fill(STEADY), width=None), "width"),
        (pit(fill(STEADY), diameter="1 m"), "diameter"),
        (pit(fill(STEADY), fill_porosity=30), "fill_porosity"),
        (pit(fill(STEADY | {120: 2.1})), "fills.0.readings.7.level"),
        (pit(fill({0: 2.0, 10: 1.5})), "fills.0.readings.0.level"),
        (pit(fill(STEADY), casing_height="1.2 m"), "fills.0.readings.0.level"),
        (pit(fill(STEADY), fill({0: 1.0})), "fills.1.readings"),
    ],
)
def test_a_refusal_names_its_field(sheet, path):
    assert list(problems(sheet)) == [path]


def test_a_collapse_is_a_loss_of_over_a_tenth_of_the_water():
    assert doubted(pit(fill(STEADY, depth_after="1.90 m"))) == []
    assert doubted(pit(fill(STEADY, depth_after="1.89 m"))) == ["pit_collapsed"]


@pytest.mark.parametrize(
    "levels",
    [
        STEADY | {40: 1.92},
        {at: 2 - level for at, level in STEADY.items()},
        {0: 1.9, 1: 1.5, **{at + 2: level for at, level in STEADY.items()}},
        dict(zip(STEADY, np.diff([0, *STEADY.values()]), strict=True)),
    ],
    ids=["a slipped digit", "heights for depths", "read while filling", "drops per interval"],
)
def test_a_mend_restores_the_rate(levels):
    sheet = after_its_mend(pit(fill(levels)))
    assert (rates(sheet)[0], doubted(sheet)) == (pytest.approx(STEADY_RATE), [])


def test_a_pit_found_empty_in_the_morning_is_doubted():
    assert doubted(pit(fill(SLOW | {1200: 2.0}))) == ["readings_too_far_apart"]
    with_a_slip = {0: 1.0, 5: 1.01, 10: 1.2, 15: 1.04} | SLOW | {1200: 2.0}
    assert doubted(pit(fill(with_a_slip))) == ["readings_too_far_apart"]


def test_simulated_tests_are_seldom_doubted_or_silently_wrong():
    for scenarios, faults, most in (
        (SOUND, ("doubted", "refused", "wrong"), 0.01),
        (FLAWED, ("wrong",), 0.02),
    ):
        ours = {name: each for name, each in scenarios.items() if name.startswith("soakaway.")}
        counts = tally(ours, 20, 365).values()
        assert sum(row[fault] for row in counts for fault in faults) <= most * 20 * len(ours) > 0


@pytest.mark.parametrize(
    "words", ["Soakaway test", "BRE 365 infiltration test", "آزمایش چاهک جذبی"]
)
def test_a_schedule_can_ask_for_it(words):
    assert kind_named(words).name == "soakaway"


def test_real_records_give_their_worked_rates():
    if not (file := PUBLIC_FILES / "cases" / "soakaway.json").exists():
        pytest.skip("The public files are absent.")
    for case in json.loads(file.read_text("utf-8")):
        check_answer(case, reduce_sheet(case["sheet"]))


def test_a_brimming_pit_and_a_shallow_fill_are_noted_and_a_dry_one_is_explained():
    sheet = copy.deepcopy(example_of_test("soakaway")["sheet"])
    first, _second, third = (fill["readings"] for fill in sheet["fills"])
    first[0]["level"] = "0 m"
    del third[:4]
    assert {"starts_at_the_brim", "fill_shallow"} <= set(codes(sheet))
    third[-1]["level"] = "Dry"
    assert "enter the depth to its floor" in str(problems(sheet))
