"""Slug tests: the formulas, the choice of readings, and the doubts with their mends."""

import json
import math
from random import Random

import numpy as np
import pytest

from permeability_app.compute import slug
from permeability_app.exchange.schedule import kind_named
from permeability_app.exchange.tables.files import read_grids
from permeability_app.exchange.workbooks import read_workbook, workbook_bytes
from permeability_app.plots import charts_of
from permeability_app.sheets.reduction import plottable, reduce_sheet
from permeability_app.sheets.registry import KINDS
from tests.samples import ROOT, check_answer, codes, problems
from tests.sheets.doubting import doubt_of, doubted, pressed, trusted
from tests.sheets.test_any_sheet import check_damaged
from tests.simulator import FLAWED, SOUND
from tests.simulator.slug import cooper
from tests.simulator.tally import cases

PUBLISHED = ROOT.parent / "shared" / "public-files" / "cases" / "slug.json"
TIMES = np.arange(0.0, 601, 10)
LAG = 100  # s
# Hvorslev's case 8: k = rc²·ln(m + √(1 + m²))/(2·L·T0), with m = L/D = 20.
K = 0.025**2 * math.log(20 + math.sqrt(401)) / (2 * 3 * LAG)


def sheet_of(heads=None, times=TIMES, column="displacement", **changes):
    heads = np.exp(-np.asarray(times) / LAG) if heads is None else heads
    readings = [
        {"time": f"{time:g} s", column: f"{head:.4f} m"}
        for time, head in zip(times, heads, strict=True)
    ]
    sizes = {"casing_diameter": "50 mm", "section_diameter": "150 mm", "water_table": "2 m"}
    well = {"kind": "slug", "method": "hvorslev", "top": "9 m", "bottom": "12 m", **sizes}
    return well | {"readings": readings} | changes


def test_coopers_curve_agrees_with_their_table():
    # Cooper, Bredehoeft and Papadopulos (1967), at α = 0.1.
    table = slug.cooper_ratio(0.1, np.array([0.01, 0.1, 1]))
    assert table == pytest.approx([0.9238, 0.7460, 0.3117], abs=6e-5)


@pytest.mark.parametrize("alpha", [1e-9, 1e-6, 1e-3, 0.1, 5])
@pytest.mark.parametrize("count", [12, 600], ids=["by hand", "logged"])
def test_the_fit_recovers_the_curve_of_their_integral(alpha, count):
    times = np.geomspace(1, 3000, count)
    rate = 0.01 / max(alpha, 0.5)
    fit = slug.fit_cooper(times, cooper(alpha, rate * times))
    assert fit.rate == pytest.approx(rate, rel=0.003)
    assert fit.alpha == pytest.approx(alpha, rel=0.05)


def test_coopers_method_gives_t_s_and_k():
    transmissivity, storativity = 1e-5, 1e-4
    heads = [1, *cooper(9 * storativity, transmissivity * TIMES[1:] / 0.025**2)]
    result = reduce_sheet(sheet_of(heads, method="cooper", water_table=None))
    assert result["transmissivity"] == pytest.approx(transmissivity, rel=0.002)
    assert result["storativity"] == pytest.approx(storativity, rel=0.02)
    assert result["k"] == pytest.approx(transmissivity / 3, rel=0.002)
    assert (result["readings_used"], result["warnings"]) == (60, [])
    assert [chart.name for chart in charts_of("slug", result)] == ["record", "residuals"]


@pytest.mark.parametrize(("sign", "direction"), [(1, "rising_head"), (-1, "falling_head")])
def test_levels_and_signed_displacements_give_hvorslevs_k(sign, direction):
    heads = sign * np.exp(-TIMES / LAG)
    levels = sheet_of(2.4 + heads, column="level", static_level="2.4 m")
    assert trusted(sheet_of(heads)) == pytest.approx(K, rel=0.002)
    assert trusted(levels) == pytest.approx(K, rel=0.002)
    assert reduce_sheet(levels)["direction"] == direction


@pytest.mark.parametrize(
    ("thickness", "shape"),
    [
        # From the formula, at L/r = 40 and Lw/r = 133.3: A = 2.7628, B = 0.43893, C = 2.2998.
        ("10 m", 1 / (0.22482 + 2.2998 / 40)),
        ("13 m", 1 / (0.22482 + (2.7628 + 0.43893 * 3.6889) / 40)),
        ("100 m", 1 / (0.22482 + (2.7628 + 0.43893 * 6) / 40)),
    ],
)
def test_bouwer_and_rices_shape_factor(thickness, shape):
    result = reduce_sheet(sheet_of(method="bouwer_rice", saturated_thickness=thickness))
    assert result["shape_factor"] == pytest.approx(shape, rel=1e-4)
    assert result["k"] == pytest.approx(0.025**2 * shape / (6 * LAG), rel=0.002)


def test_a_screen_across_the_water_table_is_shorter_and_holds_more():
    sheet = sheet_of(water_table="10 m", anisotropy=0.25)
    assert doubted(sheet) == ["screen_across_water_table"]
    sheet["pack_porosity"] = 0.25
    # L = 2 m, r = 37.5 mm, and rc² = 0.025² + 0.25·(0.075² − 0.025²) = 0.001875 m².
    assert trusted(sheet) == pytest.approx(0.001875 * math.asinh(2 / 0.075) / 400, rel=0.002)
    assert doubted(sheet | {"direction": "falling_head"}) == ["screen_across_water_table"]


@pytest.mark.parametrize(
    ("ratios", "used", "is_widened"),
    [
        ([1, 0.5, 0.3, 0.25, 0.2, 0.19, 0.21], [2, 3, 4], False),
        ([1, 0.6, 0.35, 0.22, 0.13, 0.08], [2, 3, 4], True),
        ([1, 0.8, 0.6, 0.5], [0, 1, 2, 3], True),
        ([0, 1, 0.29, 0.25, 0.21, 0.1], [2, 3, 4], False),
    ],
)
def test_the_readings_of_the_line(ratios, used, is_widened):
    found, widened = slug.in_head_range(np.array(ratios), 0.2, 0.3)
    assert (found.tolist(), widened) == (used, is_widened)


@pytest.mark.parametrize("typed", [[0.1, 0.5], "0.1 to 0.5", "0,5-0,1", "۰٫۱ تا ۰٫۵", "0.1,0.5"])
def test_the_range_is_read_and_survives_a_workbook(typed):
    sheet = sheet_of(head_range=typed)
    for each in (sheet, read_workbook(read_grids(workbook_bytes(sheet)))):
        assert reduce_sheet(each)["head_range"] == [0.1, 0.5]


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"head_range": "20 to 30"}, "head_range"),
        ({"head_range": [0.2]}, "head_range"),
        ({"water_table": None}, "water_table"),
        ({"water_table": "dry"}, "water_table"),
        ({"method": "bouwer_rice"}, "saturated_thickness"),
        ({"method": "bouwer_rice", "saturated_thickness": "9 m"}, "saturated_thickness"),
        ({"column": "level"}, "static_level"),
        ({"heads": np.zeros(len(TIMES))}, "readings.0.displacement"),
        ({"heads": 1 + TIMES / 1000}, "readings"),
        ({"heads": 1 + TIMES / 1000, "method": "cooper"}, "readings"),
        ({"fit_to": "15 s"}, "fit_to"),
    ],
)
def test_what_is_refused_is_named(changes, path):
    assert list(problems(sheet_of(**changes))) == [path]


@pytest.mark.parametrize("method", ["hvorslev", "cooper"])
def test_a_record_that_does_not_recover_is_still_plotted(method):
    partial, is_whole = plottable(sheet_of(1 + TIMES / 1000, method=method))
    assert not is_whole
    assert charts_of("slug", partial)[0].name == "record"


def test_the_warnings_of_the_method():
    assert codes(sheet_of(times=TIMES[:9])) == {"recovery_incomplete", "head_range_widened"}
    assert "oscillating" in doubted(sheet_of(np.exp(-TIMES / LAG) * np.cos(TIMES / 50)))
    stubby = sheet_of(method="bouwer_rice", saturated_thickness="20 m", top="11.8 m")
    assert codes(stubby) == {"outside_chart"}
    short = sheet_of(method="cooper", saturated_thickness="20 m", head_range=[0.2, 0.3])
    assert {"partial_penetration", "not_used_by_method"} < codes(short)


def test_a_wrong_static_level_is_mended():
    sheet = sheet_of(2.4 + np.exp(-TIMES / LAG), column="level", static_level="2.3 m")
    (mend,) = doubt_of(sheet, "level_rests_elsewhere")["mends"]
    assert trusted(pressed(sheet, "level_rests_elsewhere", mend["label"])) == pytest.approx(K, 0.05)


def test_a_slip_in_the_range_is_mended_and_one_outside_it_is_harmless():
    sheet = sheet_of()
    sheet["readings"][40]["displacement"] = "0.1830 m"
    assert trusted(sheet) == pytest.approx(K, rel=0.002)
    sheet = sheet_of()
    sheet["readings"][18]["displacement"] = "0.2353 m"
    assert trusted(pressed(sheet, "stray_reading", "Exclude this reading")) == pytest.approx(
        K, 0.01
    )


def test_coopers_times_count_from_the_start_that_a_mend_gives():
    heads = [0.2, 0.6, 1, *cooper(1e-3, 0.02 * TIMES[1:-2])]
    sheet = pressed(sheet_of(heads, method="cooper"), "start_unclear", "Start at reading 3")
    assert trusted(sheet, "transmissivity") == pytest.approx(0.02 * 0.025**2, rel=0.002)


def test_no_check_fails_on_a_damaged_record():
    random = Random(0)
    scenarios = {name: each for name, each in (SOUND | FLAWED).items() if name.startswith("slug.")}
    for _name, case in cases(scenarios, 4, 0):
        check_damaged(case.sheet, KINDS["slug"], random)


@pytest.mark.parametrize("words", ["Slug test", "Rising head slug test", "آزمایش اسلاگ"])
def test_a_schedule_can_ask_for_it(words):
    assert kind_named(words) is KINDS["slug"]


@pytest.mark.skipif(not PUBLISHED.exists(), reason="The published records are not in the project")
def test_published_records():
    for case in json.loads(PUBLISHED.read_text("utf-8")):
        check_answer(case, reduce_sheet(case["sheet"]))
        assert doubted(case["sheet"]) == case.get("warns", []), case["name"]
