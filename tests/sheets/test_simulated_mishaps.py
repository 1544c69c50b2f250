"""The rates of docs/methods/doubts.md, on a sample small enough for every run of the tests."""

from collections import Counter
from random import Random

import pytest

from permeability_app.sheets.cautions import marks_of
from permeability_app.sheets.problems import SheetRefused
from permeability_app.sheets.reduction import reduce_sheet
from permeability_app.sheets.registry import KINDS
from permeability_app.sheets.results import any_rate
from tests.sheets.test_any_sheet import check_damaged
from tests.simulator import FLAWED, SOUND
from tests.simulator.mending import mended, node_at, tally_mends
from tests.simulator.tally import cases, tally

SEED = 188


def total(counts):
    return sum(counts.values(), Counter())


def test_at_most_two_percent_of_sound_tests_are_doubted():
    found = total(tally(SOUND, 10, SEED))
    assert found["wrong"] == 0
    assert found["doubted"] + found["refused"] <= 0.02 * found.total()


def test_at_most_one_percent_of_flawed_tests_are_silently_wrong():
    found = total(tally(FLAWED, 12, SEED))
    assert found["wrong"] <= 0.01 * found.total()


def test_the_mend_that_names_the_cause_gives_the_right_value_or_leaves_a_doubt():
    found = total(tally_mends(FLAWED, 5, SEED))
    assert found["refused"] == 0
    assert found["wrong"] <= 0.01 * found.total()
    assert found["right"] >= 0.85 * found.total() > 100


def test_every_mark_is_on_the_sheet_and_no_mend_spoils_it():
    pressed = 0
    for name, case in cases(FLAWED, 2, SEED):
        try:
            warnings = reduce_sheet(case.sheet)["warnings"]
        except SheetRefused:
            continue
        for warning in warnings:
            for mark in marks_of(warning):
                assert node_at(case.sheet, mark.rpartition(".")[0]), (name, mark)
            for mend in warning.get("mends", []):
                result = reduce_sheet(mended(case.sheet, mend))
                assert result[case.key] or any_rate(result), (name, mend["label"])
                pressed += 1
    assert pressed > 50


@pytest.mark.parametrize("scenarios", [SOUND, FLAWED], ids=["sound", "flawed"])
def test_no_check_fails_on_a_damaged_record(scenarios):
    random = Random(SEED)
    for _name, case in cases(scenarios, 3, SEED):
        check_damaged(case.sheet, KINDS[case.sheet["kind"]], random)
