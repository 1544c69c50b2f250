"""Worked examples. Each case in tests/examples names the source of its answer."""

import pytest

from permeability_app.sheets.cautions import doubts_in
from tests.samples import EXAMPLES, example_result, problems

pytestmark = pytest.mark.xdist_group("examples")  # so that each is solved once


def cases(having):
    return [pytest.param(case, id=case["name"]) for case in EXAMPLES if having(case)]


def is_published(case):
    return case["source"].startswith(("Publication 188", "DIN", "worked example", "Shooshpasha"))


def value_at(result, path):
    for step in path.split("."):
        result = result[int(step) if isinstance(result, list) else step]
    return result


def check_answer(case, result):
    for path, wanted in case.get("expect", {}).items():
        found = value_at(result, path)
        if isinstance(wanted, list):
            assert wanted[0] <= found <= wanted[1], path
        elif isinstance(wanted, int | float):
            assert found == pytest.approx(wanted, rel=case.get("tolerance", 0.001), abs=0), path
        else:
            assert found == wanted, path
    codes = {warning["code"] for warning in result["warnings"]}
    assert codes >= set(case.get("warns", []))
    assert not codes & set(case.get("silent", []))


@pytest.mark.parametrize("case", cases(lambda case: "expect" in case and not case.get("flawed")))
def test_gives_the_known_answer(case):
    check_answer(case, example_result(case["name"]))


@pytest.mark.parametrize("case", cases(lambda case: case.get("flawed")))
def test_a_flawed_test_is_doubted(case):
    assert doubts_in(example_result(case["name"]))


@pytest.mark.parametrize(
    "case", cases(lambda case: case.get("sound") or ("expect" in case and is_published(case)))
)
def test_a_sound_or_published_test_is_not_doubted(case):
    result = example_result(case["name"])
    assert doubts_in(result) == []
    check_answer(case, result)


@pytest.mark.parametrize("case", cases(lambda case: "refused" in case))
def test_is_refused_at_the_field(case):
    found = problems(case["sheet"])
    assert any(path.startswith(case["refused"]) and message for path, message in found.items())
