"""The standard that a rigid-wall test names."""

import pytest

from permeability_app.sheets.reduction import reduce_sheet
from permeability_app.sheets.registry import TESTS
from tests.samples import example_of_test

KINDS = ("constant_head", "falling_head")


def result_of(kind, **changes):
    return reduce_sheet(example_of_test(kind)["sheet"] | {"vacuum": "10 cmHg"} | changes)


def codes(result):
    return {warning["code"] for warning in result["warnings"]} - {"standard_unchecked"}


@pytest.mark.parametrize("kind", KINDS)
def test_another_standard_keeps_k_and_drops_the_warnings_of_publication_188(kind):
    usual, other = result_of(kind), result_of(kind, standard="iso_17892_11")
    assert "vacuum_insufficient" in codes(usual) and len(codes(usual)) > 1
    assert (other["k20"], codes(other)) == (usual["k20"], set())
    assert "against the conditions of ISO 17892-11" in other["warnings"][-1]["message"]
    assert TESTS[kind].method_of(other) == "ISO 17892-11"
    assert TESTS[kind].method_of(usual).startswith("Publication 188, section")


@pytest.mark.parametrize("kind", KINDS)
def test_din_reports_at_ten_degrees_unless_another_is_asked_for(kind):
    result = result_of(kind, standard="din_18130")
    # IAPWS gives 1.0016 and 1.3059 mPa·s at 20 and 10 °C.
    assert result["k_reference"] == pytest.approx(result["k20"] * 1.0016 / 1.3059, rel=1e-3, abs=0)
    asked = result_of(kind, standard="din_18130", reference_temperature="27 degC")
    assert asked["reference_temperature"] == 27


def test_d5856_stops_at_a_hundred_thousandth_of_a_metre_a_second():
    assert codes(result_of("constant_head", standard="astm_d5856")) == {"method_unsuitable"}
    assert codes(result_of("falling_head", standard="astm_d5856")) == set()


def test_d2434_is_no_standard_for_a_falling_head():
    assert codes(result_of("falling_head", standard="astm_d2434")) == {"standard_unsuitable"}
