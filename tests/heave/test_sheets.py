import math

import pytest
from pytest import approx

from permeability_app.compute.heave.design import safe_limit
from permeability_app.plots import charts_of
from permeability_app.sheets.reduction import reduce_sheet
from tests.samples import example, problems

WEDGE = example("wedge") | {"mesh": "coarse"}
PAST_BOILING = {"head_loss": "16 m"}  # which spares the search for a factor on strength


def test_terzaghi_and_boiling_stand_beside_the_bounds():
    loose = reduce_sheet(example("loose-smooth") | PAST_BOILING | {"mesh": "coarse"})
    # In deep sand with γ′ = γw, H / D is 2.825 for the prism and π for boiling.
    assert loose["critical_head_terzaghi"] == approx(5 * 2.825, rel=5e-4)
    assert loose["critical_head_boiling"] == approx(5 * math.pi, rel=5e-4)
    assert (loose["governs"], loose["mechanism"]) == ("limit_analysis", "toe_flow")
    assert "terzaghi_unsafe" in {each["code"] for each in loose["warnings"]}
    dense = reduce_sheet(example("boiling") | {"mesh": "coarse"})
    assert (dense["governs"], dense["fs"]) == ("terzaghi", dense["fs_heave"])
    assert loose["fs_strength"] is dense["fs_strength"] is None


def test_the_head_scales_with_buoyant_weight_and_depth():
    lighter = {"saturated_unit_weight": "14.715 kN/m3", "pile_depth": "3 m"}
    usual, scaled = (reduce_sheet(WEDGE | PAST_BOILING | each) for each in ({}, lighter))
    for name in ("critical_head_lower", "critical_head_upper"):
        assert scaled[name] == approx(usual[name] * 0.5 * 0.6)


def test_sand_weakened_by_the_factor_on_strength_just_fails():
    factor = reduce_sheet(WEDGE)["fs_strength"]
    phi, delta = (
        math.degrees(math.atan(math.tan(math.radians(each)) / factor)) for each in (30, 20)
    )
    angles = {"friction_angle": phi, "dilation_angle": phi, "wall_friction_angle": delta}
    weak = reduce_sheet(
        WEDGE | PAST_BOILING | {name: f"{each} deg" for name, each in angles.items()}
    )
    assert factor > 2 and 10 <= weak["critical_head_lower"] * 1.001 < 10.4


@pytest.mark.parametrize("thickness", [None, "12 m"])
def test_the_depth_needed_gives_the_required_factor(thickness):
    sheet = WEDGE | {"head_loss": "19 m", "layer_thickness": thickness}
    depth = reduce_sheet(sheet | {"required_safety": 1.3})["required_depth_lower"]
    head = reduce_sheet(sheet | {"pile_depth": f"{depth} m", "head_loss": "99 m"})[
        "critical_head_lower"
    ]
    assert 1.3 <= head / 19 * (1 + 1e-9) < 1.32


def test_a_thin_layer_has_no_depth_that_is_enough():
    result = reduce_sheet(
        WEDGE | {"layer_thickness": "6 m", "head_loss": "40 m", "required_safety": 2}
    )
    assert result["required_depth"] is None
    assert "no_depth_is_enough" in {each["code"] for each in result["warnings"]}


def test_a_sweep_gives_a_design_chart():
    sweep = {
        "sweep": "friction_angle",
        "sweep_from": "15 deg",
        "sweep_to": "30 deg",
        "sweep_steps": 3,
    }
    result = reduce_sheet(WEDGE | PAST_BOILING | sweep | {"required_safety": 1.5})
    assert [each["value"] for each in result["sweep"]] == [15, 22.5, 30]
    first, middle, last = (each["required_depth_lower"] for each in result["sweep"])
    assert first > middle > last == approx(result["required_depth_lower"])
    # Terzaghi's H / D is 2.825, so his prism asks for more here, and for less in the weakest sand.
    assert result["required_depth"] == approx(1.5 * 16 / 2.825, rel=1e-3)
    assert result["sweep"][0]["required_depth"] == first
    assert [each.name for each in charts_of("heave", result)] == ["mechanism", "design", "depth"]


def test_a_search_ends_on_the_safe_side():
    assert 2 <= safe_limit(lambda x: x - 2, 9, 0.1, 10, step=0.1) < 2.02
    assert 1.98 < safe_limit(lambda x: 2 - x, 1, 10, 0.1, step=0.1) <= 2
    assert safe_limit(lambda x: x - 20, 1, 0.1, 10, step=0.1) is None


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"wall_friction_angle": "31 deg"}, "wall_friction_angle"),
        ({"layer_thickness": "5.2 m"}, "pile_depth"),
        ({"head_loss": "0 m"}, "head_loss"),
        ({"sweep_from": "10 deg"}, "sweep_from"),
        ({"sweep": "dilation_angle", "sweep_from": "0 deg", "sweep_to": "35 deg"}, "sweep_to"),
        ({"sweep": "friction_angle", "sweep_from": "0 deg", "sweep_to": "35 deg"}, "sweep_from"),
        ({"sweep": "saturated_unit_weight", "sweep_lightest": "18 kN/m3"}, "sweep_heaviest"),
    ],
)
def test_is_refused_at_the_field(changes, path):
    assert list(problems(WEDGE | changes)) == [path]
