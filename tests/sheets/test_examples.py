"""Worked examples. Each case in tests/examples names the source of its answer."""

import pytest

from permeability_app.sheets.cautions import doubts_in
from tests.samples import EXAMPLES, check_answer, example_result, problems

pytestmark = pytest.mark.xdist_group("examples")  # so that each is solved once


def cases(having):
    return [pytest.param(case, id=case["name"]) for case in EXAMPLES if having(case)]


def is_published(case):
    return case["source"].startswith(("Publication 188", "DIN", "worked example", "Shooshpasha"))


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
