"""Which warnings are notes, which are doubts, and which are departures from the standard."""

import pytest

from permeability_app.sheets.cautions import is_deviation, severity_of
from permeability_app.sheets.reduction import reduce_sheet
from tests.samples import constant_head, example, falling_head, trial

LONG_SECTION = example("table-8-A") | {"top": "1 m"}
SHEETS = {
    "temperature_missing": constant_head(trials=[trial(temperature=None)]),
    "report_incomplete": constant_head(),
    "fewer_than_three_trials": falling_head(),
    "section_too_long": LONG_SECTION,
    "method_unsuitable": constant_head(trials=[trial(time="1 h")]),
    "readings_at_equilibrium": example("rising-to-equilibrium"),
    "non_darcy_flow": example("turbulence-sets-in"),
    "packer_leak": example("table-8-A") | {"packer_leak": True},
}


@pytest.mark.parametrize(
    ("code", "severity", "departs"),
    [
        ("temperature_missing", "note", False),
        ("report_incomplete", "note", True),
        ("fewer_than_three_trials", "note", True),
        ("section_too_long", "note", True),
        ("method_unsuitable", "note", True),
        ("readings_at_equilibrium", "note", False),
        ("non_darcy_flow", "doubt", True),
        ("packer_leak", "doubt", False),
    ],
)
def test_a_warning_is_classed_alike_when_new_and_when_stored_without_a_severity(
    code, severity, departs
):
    warning = next(each for each in reduce_sheet(SHEETS[code])["warnings"] if each["code"] == code)
    assert (warning["severity"], warning.get("is_deviation", False)) == (severity, departs)
    kept = ("code", "message", "details", "variant")
    stored = {name: value for name, value in warning.items() if name in kept}
    assert (severity_of(stored), is_deviation(stored)) == (severity, departs)


def test_a_stored_warning_that_is_no_longer_known_is_a_note():
    assert severity_of({"code": "retired", "message": "Once given.", "details": {}}) == "note"
