"""Against exact solutions, whose formulas and sources are in benchmarks/exact.py."""

import math
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from benchmarks import exact
from benchmarks.exact import K, sheet_of
from permeability_app.compute.seepage import loads
from permeability_app.compute.seepage.free_surface import wet_boundary
from permeability_app.compute.seepage.net import stream_function
from permeability_app.compute.seepage.solving import confined, solve
from permeability_app.compute.seepage.strata import Ground, Layer
from permeability_app.compute.seepage.structures import sheet_pile, weir
from permeability_app.sheets.reduction import reduce_sheet

SITES = [(0.1, 1), (10, 1), (100, 1), (0.1, 100), (10, 9), (100, 0.25)]  # thickness, kh / kv


def ground(thickness, ratio=1):
    return Ground((Layer(thickness, ratio**0.5, ratio**-0.5),))


@pytest.mark.parametrize(("thickness", "ratio"), SITES)
def test_piles_from_5_to_95_percent_of_the_layer(thickness, ratio):
    for share in np.linspace(0.05, 0.95, 7):
        flow = confined(sheet_pile(ground(thickness, ratio), 1, 0, share * thickness), 0)
        assert flow.inflow == approx(exact.pile_flow(share), rel=5e-4)
        steepest = loads.exit_gradients(flow)[1].max()
        assert steepest * thickness == approx(exact.pile_exit_gradient(share), rel=5e-4)


@pytest.mark.parametrize(("thickness", "ratio"), SITES)
def test_flat_weirs_of_any_width(thickness, ratio):
    for width in (0.1, 0.5, 2, 4):
        flow = confined(weir(ground(thickness, ratio), 1, 0, width * thickness), 0)
        transformed = width / ratio**0.5
        assert flow.inflow == approx(exact.weir_flow(transformed), rel=5e-4)
        near_the_toe = exact.weir_flow(transformed) - exact.weir_flow(transformed, transformed / 10)
        length = width * thickness / 10
        mean = loads.mean_exit_gradient(flow, length)
        assert mean * length / ratio**0.5 == approx(near_the_toe, rel=0.002)


def test_refining_converges_and_the_estimate_covers_the_error():
    errors = []
    for mesh in ("coarse", "normal", "fine"):
        sheet = sheet_of("sheet_pile", 10, pile_depth=3, upstream_level=1) | {"mesh": mesh}
        result = reduce_sheet(sheet)
        errors.append(result["discharge"] / K / exact.pile_flow(0.3) - 1)
        assert 0 < errors[-1] < result["discretisation_error"] < 0.01
    assert all(finer < 0.6 * coarser for coarser, finer in pairwise(errors))
    assert errors[-1] < 3e-5


def test_flow_lines_in_deep_ground_are_ellipses_about_the_pile():
    flow = confined(sheet_pile(ground(1000), 1, 0, 1), 0)
    points = np.array([(0.5, 0), (-2, 0), (0, -1.5), (1, -1), (-0.3, -0.4)])
    found = flow.model.triangles.values(stream_function(flow), points)
    # The complex potential is arccosh(z / D) / π, with z's real part downwards.
    known = np.arccosh(-points[:, 1] + 1j * points[:, 0]).real / math.pi
    assert np.abs(found) == approx(known, rel=0.002)


def test_the_net_is_of_squares():
    result = reduce_sheet(sheet_of("sheet_pile", 10, pile_depth=5, upstream_level=4))
    net = result["net"]
    assert (result["flow_channels"], result["potential_drops"]) == (approx(5, abs=0.01), 10)
    assert len(net["flow_lines"]) == 4
    # The first channel's width along the ground, times the gradient there, is one drop of head.
    first = min(max(line[0][0], line[-1][0]) for line in net["flow_lines"])
    x, gradients = np.array(result["exit_profile"]).T
    assert np.interp(np.linspace(0, first), x, gradients).mean() * first == approx(0.4, rel=0.005)


def test_a_wide_cofferdam_is_two_piles():
    pit = sheet_of("excavation", 10, pile_depth=4, pit_depth=0, pit_width=200, upstream_level=1)
    result = reduce_sheet(pit | {"probes": [{"x": f"{x} m", "depth": "2 m"} for x in (1, 199)]})
    assert result["discharge"] == approx(2 * K * exact.pile_flow(0.4), rel=5e-4)
    assert result["exit_gradient"] == approx(exact.pile_exit_gradient(0.4) / 10, rel=5e-4)
    assert result["probes"][0]["head"] == approx(result["probes"][1]["head"])


def test_a_narrow_pit_takes_all_the_head_as_a_permeameter_would():
    pit = sheet_of("excavation", 40, pile_depth=24, pit_depth=4, pit_width=0.02, upstream_level=-1)
    result = reduce_sheet(pit | {"downstream_level": "1 m"})
    assert result["exit_gradient"] == approx(2 / 20, rel=0.005)
    assert result["prism"]["width"] == 0.01


def test_a_drained_wall():
    result = reduce_sheet(sheet_of("retaining_wall", 6, height=6, upstream_level=0))
    assert result["discharge"] == approx(K * 6 * exact.WALL_FLOW, rel=1e-3)
    assert result["wedge_force"] == approx(9810 * 36 * exact.wall_wedge_force(60), rel=1e-3)


def test_a_pipe():
    pipe = sheet_of("drain_pipe", 500, pipe_depth=2, pipe_diameter=0.2, upstream_level=1)
    assert reduce_sheet(pipe)["discharge"] == approx(K * 2.9 * exact.pipe_flow(2, 0.2), rel=1e-3)


def test_a_tight_cover_leaks_over_kilometres_and_can_lift():
    sheet = sheet_of("weir", 1, base_width=20, upstream_level=6)
    sheet["layers"] = [
        {"thickness": "2 m", "k": "1e-9 m/s"},
        {"thickness": "10 m", "k": "1e-3 m/s"},
    ]
    result = reduce_sheet(sheet | {"saturated_unit_weight": "19.62 kN/m3"})
    # A leaky aquifer adds its leakage length, √(k·T·t / k′), to the base at each end.
    leakage = math.sqrt(1e-3 * 10 * 2 / 1e-9)
    assert result["discharge"] == approx(1e-3 * 10 * 6 / (20 + 2 * leakage), rel=0.002)
    assert result["fs_cover"] == approx(2 / (6 * leakage / (20 + 2 * leakage)), rel=0.002)
    assert result["warnings"][0]["variant"] == "fails"


def test_a_leaky_blanket_counts_for_its_effective_length():
    sheet = sheet_of("weir", 2, base_width=50, upstream_level=6, blanket_length=300)
    result = reduce_sheet(sheet | {"blanket_thickness": "0.5 m", "blanket_k": "1e-9 m/s"})
    # Bennett's λ·tanh(L / λ), and (2 ln 2 / π) T for the flow's rise beyond the toe.
    leakage = math.sqrt(K * 2 * 0.5 / 1e-9)
    length = leakage * math.tanh(300 / leakage) + 50 + 4 * math.log(2) / math.pi
    assert result["discharge"] == approx(K * 2 * 6 / length, rel=0.002)


@pytest.mark.parametrize("core_ratio", [1, 1000])
def test_charnys_discharge(core_ratio):
    result = reduce_sheet(exact.upright_dam(core_ratio))
    assert result["discharge"] == approx(exact.upright_dam_discharge(core_ratio), rel=1e-4)


@pytest.mark.parametrize("focus", [1, 4])
def test_kozenys_drain(focus):
    flow = solve(exact.kozeny_dam(10, focus)).flow
    assert flow.inflow == approx(focus, rel=0.002)
    lines = wet_boundary(flow)
    x, z = np.array(max(getattr(lines, "geoms", [lines]), key=lambda each: each.length).coords).T
    is_free = (z > 0.5) & (z < 9.5)
    normal_gap = (z**2 + 2 * focus * x - focus**2) / (2 * np.hypot(z, focus))
    assert is_free.sum() > 50 and np.abs(normal_gap[is_free]).max() < 0.15
    # The fringe tells most in the last fall to the drain, where the pressure is small throughout.
    assert np.abs(normal_gap[is_free & (z > 2)]).max() < 0.1
