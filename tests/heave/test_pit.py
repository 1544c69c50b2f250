"""Heave between two rows of piles."""

import math

import numpy as np
import pytest
from pytest import approx

from permeability_app.compute.heave.bracket import EFFORTS
from permeability_app.compute.heave.lower import lower_bound
from permeability_app.compute.heave.pile import Pile, Sand
from permeability_app.compute.heave.upper import upper_bound
from permeability_app.sheets.reduction import reduce_sheet, reused
from tests.samples import example, example_result, problems

NAME = "heave-in-a-narrow-cofferdam"
COARSE, LOOSE = EFFORTS["coarse"], Sand(20, 20, 0)

pytestmark = pytest.mark.xdist_group("examples")  # so that the example is solved once


def test_the_seepage_is_that_of_an_excavation():
    dug = reduce_sheet(
        {
            "kind": "seepage",
            "structure": "excavation",
            "layers": [{"thickness": "200 m", "k": "1e-4 m/s"}],
            "upstream_level": "4.999 m",
            "pit_depth": "1 mm",
            "pit_width": "3 m",
            "pile_depth": "4.001 m",
            "saturated_unit_weight": "19 kN/m3",
        }
    )
    for factor in ("fs_boiling", "fs_heave"):
        assert example_result(NAME)[factor] == approx(dug[factor], rel=2e-3)


def test_a_very_wide_pit_is_a_single_wall():
    wide, single = Pile(pit_width=1000), Pile()
    assert wide.boiling_head == approx(math.pi, rel=1e-3)  # exact for one wall in deep sand
    assert wide.bounds(LOOSE, COARSE)[:2] == approx(single.bounds(LOOSE, COARSE)[:2], rel=1e-3)


def test_the_middle_of_the_pit_takes_no_shear_and_no_sand_crosses_it():
    pile = Pile(pit_width=0.75)
    body = pile.body(LOOSE, pile.first_mesh(COARSE.rays))
    lower, upper, mesh = lower_bound(body), upper_bound(body), body.mesh
    assert body.lengths[body.mirrored].sum() == approx(5)
    across, upwards = upper.velocities[:, mesh.nvertices + body.mirrored]
    assert not across.any() and upwards.max() > 0.5 * upper.velocities[1].max()
    triangles = mesh.f2t[0, body.mirrored]
    on_the_middle = np.isclose(mesh.p[0, mesh.t[:, triangles]], pile.middle)
    assert lower.stresses[2][:, triangles][on_the_middle] == approx(0, abs=1e-5)
    assert lower.multiplier <= upper.multiplier < 1.04 * lower.multiplier


def test_dense_sand_that_jams_in_the_narrowest_pit_boils():
    # Nearly all the head is lost in the pit, so it boils at little over H/D = γ′/γw.
    lower, upper, _found = Pile(pit_width=0.05).bounds(Sand(55, 55, 55), COARSE)
    assert 1 < lower <= upper < 1.06


def test_the_depth_needed_allows_for_the_pit():
    sheet = example(NAME) | {"head_loss": "8 m", "required_safety": 1.2}
    depth = reduce_sheet(sheet)["required_depth_lower"]
    deeper = reduce_sheet(example(NAME) | {"pile_depth": f"{depth} m", "head_loss": "99 m"})
    assert 1.2 <= deeper["critical_head_lower"] / 8 * (1 + 1e-9) < 1.22


def test_a_width_in_the_wrong_unit_is_refused():
    assert "0.2 m" in problems(example(NAME) | {"pit_width": "3 cm"})["pit_width"]


@pytest.mark.parametrize(
    ("name", "fingerprint"),
    [("wedge", "6db32b606d0cc64891aeb59d"), ("pile-5", "9952a5d1b9524a4e392f8966")],
)
def test_a_solution_stored_before_heave_took_a_pit_still_holds(name, fingerprint):
    """The fingerprints were taken with the code that had no `pit_width` in a heave sheet."""
    assert reused(example(name), None, example_result(name) | {"fingerprint": fingerprint})


def test_a_solution_holds_only_for_its_own_pit():
    stored = example_result(NAME)
    assert reused(example(NAME), None, stored)
    for width in ("4 m", None):
        assert reused(example(NAME) | {"pit_width": width}, None, stored) is None
