"""The gradient between two piezometers, and the flow along layers."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from permeability_app.sheets.cautions import doubts_in
from permeability_app.sheets.reduction import reduce_sheet
from tests.samples import codes, example, problems

LAYERS = example("flow-along-layers")


def between(*tips, **changes):
    rows = [{"elevation": f"{z!r} m", "pressure_head": f"{head!r} m"} for z, head in tips]
    return example("two-piezometers") | {"piezometers": rows} | changes


@settings(max_examples=30)
@given(st.floats(-400, 4000))
def test_water_follows_the_total_head_whatever_the_datum(datum):
    # By hand: 12 + 3 m is below 9 + 7.5 m, so the water runs uphill, at 1.5 m in 30.
    result = reduce_sheet(between((datum + 12, 3), (datum + 9, 7.5)))
    heads = [piezometer["total_head"] - datum for piezometer in result["piezometers"]]
    assert (heads, result["gradient"]) == (approx([15, 16.5]), approx(0.05))
    assert (result["flows_from"], result["flows_to"]) == ("piezometers.1", "piezometers.0")


def test_water_at_rest_has_no_direction():
    result = reduce_sheet(between((0.1, 0.2), (0.0, 0.3)))
    assert (result["velocity"], result["flows_from"], result["flows_to"]) == (0, None, None)


def test_an_excluded_piezometer_does_not_count():
    sheet = between((0, 99), (12, 3), (9, 4.5))
    assert list(problems(sheet)) == ["piezometers"]
    sheet["piezometers"][0] |= {"exclude": True, "reason": "Blocked"}
    result = reduce_sheet(sheet)
    assert (result["gradient"], result["flows_from"]) == (approx(0.05), "piezometers.1")


@pytest.mark.parametrize(
    ("sheet", "path"),
    [
        (between((12, 3)), "piezometers"),
        (between((12, 3), (9, 4), length=None), "length"),
        (between((12, 3), (9, 4), length="30 cm"), "length"),
        (between((12, 3), (9, 4), head_loss="2 m"), "head_loss"),
        (between(), "head_loss"),
    ],
)
def test_is_refused_at_the_field(sheet, path):
    assert list(problems(sheet)) == [path]


@pytest.mark.parametrize(("head", "code"), [(-3, "negative_pressure"), (1395, "unusual_size")])
def test_a_depth_or_a_level_typed_as_a_pressure_head_is_doubted(head, code):
    (doubt,) = doubts_in(reduce_sheet(between((1392, head), (1389, 4.5))))
    assert (doubt["code"], doubt["marks"]) == (code, ["piezometers.0.pressure_head"])


def test_flow_along_layers_takes_the_horizontal_k():
    bedded = {"thickness": "1 m", "kh": "5e-5 m/s", "kv": "1e-6 m/s"}
    result = reduce_sheet(LAYERS | {"layers": [*LAYERS["layers"], bedded]})
    flows = [layer["flow_along"] for layer in result["layers"]]
    assert flows == approx([4e-6, 6e-8, 1e-6], rel=1e-9)  # by hand, k·i·H
    assert result["flow_along"] == approx(sum(flows), rel=1e-9)


def test_a_gradient_typed_as_a_percentage_is_doubted_and_mended():
    (doubt,) = doubts_in(reduce_sheet(LAYERS | {"gradient_along": 2}))
    mended = reduce_sheet(LAYERS | doubt["mends"][0]["set"])
    assert (mended["gradient_along"], mended["warnings"]) == (0.02, [])


def test_fast_flow_along_gravel_is_doubted():
    gravel = [{"thickness": "1 m", "k": "0.3 m/s"}]
    assert codes(LAYERS | {"layers": gravel, "gradient_along": 0.1}) == {"non_darcy_flow"}
