"""What is solved, what is refused, and what is drawn meanwhile."""

import json
from random import Random

import pytest
from pytest import approx

from benchmarks import exact
from benchmarks.random_sections import random_sheet
from permeability_app.compute.seepage import free_surface
from permeability_app.plots import charts_of
from permeability_app.reports.analysis_tags import safety_checks
from permeability_app.sheets.analyses.safety import factor_text
from permeability_app.sheets.analyses.seepage.sheet import STRUCTURES
from permeability_app.sheets.problems import SheetRefused
from permeability_app.sheets.reduction import plottable, reduce_sheet, time_limit
from tests.samples import codes, example, problems

PILE, WEIR, DAM = map(example, ("pile-5", "flat-weir", "rectangular-dam"))
SLOPED = DAM | {"upstream_slope": 2, "downstream_slope": 2, "mesh": "coarse"}
CORE = {"core_k": "1e-9 m/s", "core_top_width": "3 m", "core_base_width": "9 m"}
PIT = PILE | {"structure": "excavation", "pit_width": "8 m", "pit_depth": "2 m"}
WALL = exact.sheet_of("retaining_wall", 6, height=6, upstream_level=0)
PIPE = exact.sheet_of("drain_pipe", 6, pipe_depth=2, pipe_diameter=0.2, upstream_level=0)
SAND_ON_CLAY = [{"thickness": "5 m", "k": "1e-4 m/s"}, {"thickness": "5 m", "k": "1e-9 m/s"}]


def at(*places):
    return [{"x": f"{x} m", "depth": f"{depth} m"} for x, depth in places]


@pytest.mark.parametrize("structure", STRUCTURES)
def test_random_sections_solve_and_balance(structure):
    for seed in range(3 if structure == "earth_dam" else 6):
        result = reduce_sheet(random_sheet(structure, Random(seed)))
        assert result["outflow"] == approx(result["discharge"], rel=1e-5), seed
        assert result["discretisation_error"] < (0.06 if structure == "earth_dam" else 0.01), seed
        assert result["net"]["equipotentials"] and result["net"]["flow_lines"]
        json.dumps(result, allow_nan=False)
    assert charts_of("seepage", result)[0].lookup


@pytest.mark.parametrize(
    ("sheet", "changes", "path"),
    [
        (PILE, {"pile_depth": "1000 cm"}, "pile_depth"),
        (PILE, {"layers": SAND_ON_CLAY}, "pile_depth"),
        (PILE, {"downstream_level": "4 m"}, "upstream_level"),
        (PILE, {"layers": []}, "layers"),
        (PILE, {"layers": [{"thickness": "9 m", "kh": "1 m/s", "kv": "1e-5 m/s"}]}, "layers.0.kh"),
        (PILE, {"base_width": "4 m"}, "base_width"),
        (PILE, {"probes": at((0, 2))}, "probes.0.x"),
        (PILE, {"probes": at((1, 10.1))}, "probes.0.depth"),
        (PILE, {"potential_drops": 7.5}, "potential_drops"),
        (PILE, {"saturated_unit_weight": "9 kN/m3"}, "saturated_unit_weight"),
        (PIT, {"pit_depth": "5 m"}, "pile_depth"),
        (PIT, {"upstream_level": "-2 m"}, "upstream_level"),
        (PIT, {"probes": at((7, 1))}, "probes.0.depth"),
        (WEIR, {"cutoffs": at((21, 2))}, "cutoffs.0.x"),
        (WEIR, {"cutoffs": at((4, 2), (4, 3))}, "cutoffs.1.x"),
        (WEIR, {"cutoffs": at((4, 2)), "embedment": "2 m"}, "cutoffs.0.depth"),
        (WEIR, {"embedment": "1 m"}, "probes.0.depth"),
        (WEIR, {"blanket_length": "9 m", "blanket_k": "1e-9 m/s"}, "blanket_thickness"),
        (SLOPED, {"upstream_level": "11.1 m"}, "upstream_level"),
        (SLOPED, {"k": None}, "k"),
        (SLOPED, CORE | {"core_top_width": "6 m"}, "core_top_width"),
        (SLOPED, CORE | {"core_base_width": "49 m"}, "core_base_width"),
        (SLOPED, CORE | {"core_depth": "1 m"}, "core_depth"),
        (SLOPED, CORE | {"drain_length": "21 m"}, "drain_length"),
        (SLOPED, {"drain_height": "2 m"}, "drain_length"),
        (WALL, {"upstream_level": "1 m"}, "upstream_level"),
        (WALL, {"height": "7 m"}, "height"),
        (WALL, {"height": "5 m"}, "base_width"),
        (PIPE, {"pipe_diameter": "4 m"}, "pipe_depth"),
        (PIPE, {"pipe_spacing": "0.2 m"}, "pipe_spacing"),
    ],
)
def test_what_cannot_be_built_is_refused_at_its_field(sheet, changes, path):
    assert list(problems(sheet | changes)) == [path]


def test_a_solution_that_stops_short_is_an_error(monkeypatch):
    with pytest.raises(SheetRefused, match="limit of 0 s"), time_limit(0):
        reduce_sheet(SLOPED)
    monkeypatch.setattr(free_surface, "MOST_STEPS", 2)
    assert "did not converge" in problems(SLOPED)[""]


def test_a_tight_core_holds_the_head_and_leaves_the_shell_dry():
    sheet = (
        SLOPED | CORE | {"downstream_level": "0 m", "probes": at((15, -3), (35, -3), (24, -10.5))}
    )
    upstream, downstream, freeboard = reduce_sheet(sheet)["probes"]
    assert upstream["head"] == approx(10, abs=0.02)
    assert (downstream["head"], downstream["pore_pressure"], freeboard["head"]) == (None, 0, None)


def test_a_toe_drain_keeps_the_face_dry():
    dry_toe = SLOPED | {"downstream_level": "0 m"}
    assert "seepage_face" in codes(dry_toe)
    assert reduce_sheet(dry_toe | {"drain_length": "14 m"})["exit_height"] is None


def test_a_cutoff_moves_the_uplift_and_a_toe_cutoff_tames_the_exit():
    heel, toe = (reduce_sheet(WEIR | {"cutoffs": at((x, 5))}) for x in (0, 20))
    # Mirrored, each head h becomes H − h, so the two uplifts add up to γw·H·B.
    assert heel["uplift_force"] + toe["uplift_force"] == approx(9810 * 6 * 20, rel=1e-4)
    assert heel["uplift_force"] < toe["uplift_force"]
    assert heel["exit_gradient"] is None and toe["exit_gradient"] > 0


def test_a_factor_just_short_never_reads_as_enough():
    assert [factor_text(each, 1.5) for each in (1.4999, 1.5, 0.99996)] == [
        "1.4999",
        "1.50",
        "0.99996",
    ]
    sheet = example("terzaghi")  # its factors are 1.571 and 1.413
    (warning,) = reduce_sheet(sheet | {"required_safety": 1.5})["warnings"]
    assert warning["details"] == {"failure": "fs_heave", "factor": "1.41", "required": "1.5"}


@pytest.mark.parametrize("structure", STRUCTURES)
def test_the_section_is_drawn_whichever_field_is_still_empty(structure):
    whole = random_sheet(structure, Random(1))
    drawn = []
    for name in whole.keys() - {"kind"}:
        result, is_whole = plottable(whole | {name: None, "mesh": "fine"})
        assert not is_whole
        drawn += [name] * bool(result)
    assert {"layers", "upstream_level"} <= set(drawn)
    assert charts_of("seepage", plottable(whole | {"mesh": "fine"})[0])[0].name == "section"


def test_a_pit_under_clay_needs_to_know_where_its_sand_is_fed():
    clay, sand = {"thickness": "3 m", "k": "1e-9 m/s"}, {"thickness": "5 m", "k": "1e-4 m/s"}
    pit = PIT | {"layers": [clay, sand], "pit_depth": "4 m", "upstream_level": "-1 m"}
    assert list(problems(pit)) == ["source_distance"]
    near, far = (reduce_sheet(pit | {"source_distance": f"{each} m"}) for each in (30, 50))
    # Another 20 m of the confined sand on each side adds L / (2·k·T) to the resistance.
    assert 3 / far["discharge"] - 3 / near["discharge"] == approx(20 / 1e-3, rel=0.01)
    assert "source_unknown" in codes(WEIR | {"layers": [clay, sand]})
    assert "source_unknown" not in codes(WEIR | {"layers": [sand, clay]})


def test_neither_a_skin_of_gravel_nor_a_bare_toe_passes_for_safe():
    weir = WEIR | {"base_width": "6 m", "probes": [], "upstream_level": "15 m"}
    weir |= {"saturated_unit_weight": "20 kN/m3", "required_safety": 1.5}
    skin = [{"thickness": "0.1 m", "k": "1e-2 m/s"}, *weir["layers"]]
    covered = reduce_sheet(weir | {"layers": skin, "embedment": "0.1 m"})
    assert covered["fs_boiling"] > 10 and covered["fs_cover"] < 1
    assert "safety_too_low" in codes(weir)
    (check,) = safety_checks(reduce_sheet(weir | {"upstream_level": "0.1 m"}))
    assert check[2] is None


def test_a_row_of_pipes_repeats():
    row = PIPE | {"pipe_spacing": "20 m"}
    first, next_along = reduce_sheet(row | {"probes": at((1, 2.5), (-39, 2.5))})["probes"]
    assert first["head"] == approx(next_along["head"])
    assert list(problems(row | {"probes": at((20, 2))})) == ["probes.0.depth"]


def test_a_low_reservoir_has_a_short_seepage_face():
    result = reduce_sheet(
        SLOPED | {"upstream_level": "3 m", "downstream_level": None, "mesh": None}
    )
    # Pavlovsky's a = q / k × (slope + ½), to 3 % of the water's depth.
    assert result["exit_height"] == approx(result["discharge"] / 1e-6 * 2.5, abs=0.09)


def test_tailwater_in_an_open_shell_stirs_up_no_flow_lines():
    result = reduce_sheet(SLOPED | CORE | {"k": "1e-2 m/s"})
    assert result["k_net"] == approx(1e-9)
    assert len(result["net"]["flow_lines"]) < result["flow_channels"]


def test_rounding_in_a_far_more_open_soil_spoils_neither_the_flow_nor_the_net():
    layers = [{"thickness": "5 m", "k": "1e-3 m/s"}, {"thickness": "1001 m", "k": "1e-12 m/s"}]
    result = reduce_sheet(PIT | {"layers": layers, "pile_depth": "1000 m", "mesh": "coarse"})
    assert result["mass_balance"] < 1e-6 and len(result["net"]["flow_lines"]) < 300
