"""The specimen as sections 1-2-6 to 1-3-5 of Publication 188 measure it. Values are by hand."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from permeability_app.reports.heading import Heading
from permeability_app.reports.rendering import render_html
from permeability_app.sheets.reduction import reduce_sheet
from permeability_app.sheets.registry import KINDS
from tests.samples import check_declared, codes, falling_head, problems, trial
from tests.sheets.doubting import doubted, pressed, trusted


def depths(*filled):
    return [{"empty": "20 cm", "filled": f"{depth} cm"} for depth in filled]


def sand(**changes):
    """1885 g in a cylinder of 10 cm by 15 cm, which is 1600 kg/m³ and e = 0.656."""
    return {
        "kind": "constant_head",
        "length": "10 cm",
        "diameter": "10 cm",
        "specific_gravity": 2.65,
        "soil_before": "4000 g",
        "soil_left": "2115 g",
        "plate_depths": depths(5.1, 4.9, 5, 5),
        "trials": [trial(head="3 cm", volume="100 mL")],
    } | changes


def collections(*volumes):
    return [{"volume": f"{volume} mL", "drop": "50 cm"} for volume in volumes]


def test_soil_with_a_water_content_is_corrected_to_dry():
    result = reduce_sheet(sand(water_content=4, final_water_content=27))
    check_declared(result)
    assert (result["dry_mass"], result["specimen_height"]) == (approx(1.885 / 1.04), approx(0.15))
    voids = 2650 * 1.04 / 1600.04 - 1
    assert result["initial_saturation"] == approx(0.04 * 2.65 / voids, rel=1e-4)
    assert result["final_saturation"] == approx(0.27 * 2.65 / voids, rel=1e-4)
    headings = KINDS["constant_head"].ags(result).headings
    assert (headings["PTST_WCF"], headings["PTST_FSAT"]) == (27, 99)


@given(st.floats(10.5, 30), st.floats(1.3, 2), st.integers(0, 3000))
def test_by_difference_and_directly_give_one_state(height, density, left):
    mass = density * math.pi * 25 * height
    points = [{"empty": "40 cm", "filled": f"{40 - height!r} cm"}] * 4
    weighed = {"soil_before": f"{left + mass!r} g", "soil_left": f"{left!r} g"}
    result = reduce_sheet(sand(plate_depths=points, **weighed))
    assert result["dry_density"] == approx(density * 1000, rel=1e-6)
    # Both ways together are accepted when they agree.
    direct = {"specimen_height": f"{height!r} cm", "dry_mass": f"{mass!r} g"}
    both = reduce_sheet(sand(plate_depths=points, **weighed, **direct))
    assert both["void_ratio"] == approx(result["void_ratio"], rel=1e-6)


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"soil_left": None}, "soil_left"),
        ({"soil_before": None}, "soil_before"),
        ({"soil_before": "2115 g", "soil_left": "4000 g"}, "soil_left"),
        ({"soil_before": "40 kg"}, "soil_left"),
        ({"dry_mass": "1700 g"}, "dry_mass"),
        ({"specimen_height": "14 cm"}, "specimen_height"),
        ({"plate_depths": [{"empty": "5 cm", "filled": "20 cm"}]}, "plate_depths.0.filled"),
        ({"plate_depths": depths(15, 15, 15, 15)}, "plate_depths"),
        ({"liquid_limit": 20, "plastic_limit": 35}, "plastic_limit"),
        ({"non_plastic": True, "plastic_limit": 18}, "plastic_limit"),
        ({"vacuum": "500 cmHg"}, "vacuum"),
    ],
)
def test_a_contradiction_is_refused_at_its_field(changes, path):
    assert list(problems(sand(**changes))) == [path]


def test_np_for_a_limit_is_pointed_to_its_own_box():
    assert "Non-plastic" in problems(sand(plastic_limit="N.P."))["plastic_limit"]


def test_a_miscopied_depth_is_doubted_and_can_be_excluded():
    slipped = sand(plate_depths=depths(5, 0.5, 5, 5))
    mended = pressed(slipped, "unusual_state", "Exclude the odd measurement")
    assert trusted(mended, "dry_density") == approx(1600, rel=1e-3)
    assert "fewer_than_four_points" in codes(mended) - codes(sand())


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"vacuum": "50 cmHg", "vacuum_time": "15 min", "final_water_content": 24}, None),
        ({"vacuum": "20 inHg"}, None),  # the standard's other figure for it
        ({"vacuum": "40 kPa"}, "vacuum_insufficient"),
        ({"vacuum_time": "10 min"}, "vacuum_insufficient"),
        ({"final_water_content": 19}, "saturation_low"),
        ({"final_water_content": 28}, "saturation_over_full"),
    ],
)
def test_notes_on_saturation(changes, code):
    assert codes(sand(**changes)) - codes(sand()) == ({code} if code else set())
    assert doubted(sand(**changes)) == []


def test_a_clay_that_ends_unsaturated_is_doubted():
    clay = falling_head(standpipe_area="0.1 cm2", void_ratio=0.8, specific_gravity=2.7)
    assert doubted(clay | {"final_water_content": 22}) == ["saturation_low"]  # S = 0.74
    assert doubted(clay | {"final_water_content": 29}) == []


@pytest.mark.parametrize(
    ("head", "limits", "is_outside"),  # Dr is 0.23 with the first limits, and 0.80 with the second
    [
        (1.9, None, True),
        (2, None, False),
        (5, None, False),
        (5.1, None, True),
        (4, (1.55, 1.8), True),
        (2.5, (1.3, 1.7), True),
        (4, (1.3, 1.7), False),
    ],
)
def test_the_advised_gradients_follow_the_density(head, limits, is_outside):
    sheet = sand(trials=[trial(head=f"{head} cm", volume="100 mL")])
    if limits:
        sheet |= {"min_dry_density": f"{limits[0]} g/cm3", "max_dry_density": f"{limits[1]} g/cm3"}
    assert ("gradient_outside_advised" in codes(sheet)) == is_outside


def test_the_standpipes_area_is_the_mean_of_three_collections():
    sheet = falling_head(standpipe_area=None, standpipe_volumes=collections(520, 527, 534))
    assert trusted(sheet) == approx(reduce_sheet(falling_head())["k"])  # 527/50 is Table 3's 10.54
    assert list(problems(sheet | {"standpipe_area": "10.54 cm2"})) == ["standpipe_volumes"]
    slipped = sheet | {"standpipe_volumes": collections(520, 52.7, 534)}
    mended = pressed(slipped, "standpipe_scatter", "Exclude the odd measurement")
    assert trusted(mended, "standpipe_area") == approx(10.54e-4)


def test_the_report_prints_what_was_measured_and_what_follows():
    limits = {"liquid_limit": 38, "plastic_limit": 19.5, "optimum_water_content": 17}
    sheet = sand(**limits, proctor_density="1.68 g/cm3", final_water_content=24, vacuum="50 cmHg")
    html = render_html(sheet, reduce_sheet(sheet), Heading("en")).replace("\u00a0", " ")
    for wanted in ("18.5 %", "95.2 %", "96.9 %", "1885 g", "4000 g", "50 cmHg", ">14.9<", "17 %"):
        assert wanted in html


def test_a_falling_heads_length_is_the_measured_height():
    sheet = falling_head(plate_depths=depths(2.8, 2.8, 2.8, 2.8))
    mended = pressed(sheet, "length_not_height", "Take 17.2 cm")
    assert trusted(mended) == approx(2 * reduce_sheet(falling_head())["k"])


@pytest.mark.parametrize(("density", "optimum"), [(1.28, 17), (2.15, 21)])
def test_a_slipped_proctor_value_is_noted(density, optimum):
    sheet = sand(proctor_density=f"{density} g/cm3", optimum_water_content=optimum)
    assert "proctor_implausible" in codes(sheet) - codes(sheet | {"proctor_density": "1.7 g/cm3"})
