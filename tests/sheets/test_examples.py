"""Worked examples. Each case in tests/examples names the source of its answer."""

import pytest

from tests.samples import EXAMPLES, example_result, problems

pytestmark = pytest.mark.xdist_group("examples")  # so that each is solved once


def cases(having):
    return [pytest.param(case, id=case["name"]) for case in EXAMPLES if having in case]


def value_at(result, path):
    for step in path.split("."):
        result = result[int(step) if isinstance(result, list) else step]
    return result


@pytest.mark.parametrize("case", cases("expect"))
def test_gives_the_known_answer(case):
    result = example_result(case["name"])
    for path, wanted in case["expect"].items():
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


@pytest.mark.parametrize("case", cases("refused"))
def test_is_refused_at_the_field(case):
    found = problems(case["sheet"])
    assert any(path.startswith(case["refused"]) and message for path, message in found.items())
