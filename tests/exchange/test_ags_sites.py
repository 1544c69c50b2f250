"""Holes and samples in AGS files, and our own exports. Values are those written in each file."""

import pytest
from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from permeability_app.exchange.ags.importing import read_ags
from permeability_app.language.letters import fold
from permeability_app.models import Borehole, ReportedResult, Sample, Stratum
from tests.exchange.ags_files import (
    FILES,
    ags,
    another_project,
    checker_errors,
    exported,
    imported,
    news,
    sample_keys,
)
from tests.samples import example_of_test, pdf_pages

KEYS = "LOCA_ID|SAMP_TOP|SAMP_REF|SAMP_TYPE|SAMP_ID"
LOCA = ["LOCA_ID", "", "A"]


def listed(*ids):
    return ags(LOCA=LOCA, SAMP=[KEYS, "|m|||", *(f"A|2.00|4|B|{name}" for name in ids)])


def with_a_test(keys="2.0|4|B|"):
    return ags(PTST=[f"{KEYS}|PTST_K", "|m||||m/s", f"A|{keys}|1E-8"])


@pytest.mark.parametrize(
    "files",
    [
        [listed("X") + b"\r\n" + with_a_test()],
        [with_a_test("2|4|B|X") + b"\r\n" + listed("")],
        [listed("X"), with_a_test()],
        [with_a_test(), listed("X")],
        [listed("X"), with_a_test("|||X")],
        [listed("", "X"), with_a_test()],
    ],
    ids=range(6),
)
def test_a_sample_is_one_whether_or_not_its_id_is_given(files, site):
    project = another_project(site)
    for data in files:
        imported(data, project)
    sample = Sample.objects.get(borehole__project=project)
    assert (sample.client_reference, sample.reported.get().k) == ("X", 1e-8)
    assert sample_keys(exported(project))[0][2:] == ("4", "B", "X")
    assert [news(imported(data, project)) for data in files] == [[]] * len(files)


def test_samples_with_different_ids_stay_two_and_neither_gets_a_doubtful_result(site):
    plan = imported(listed("X", "Y") + b"\r\n" + with_a_test(), site.project)
    assert ReportedResult.objects.get().sample.client_reference == ""
    assert Sample.objects.filter(borehole__name="A").count() == 3
    assert any("Several samples" in note for note in plan.notes)


def test_twins_that_the_release_stored_get_no_third(site):
    hole = Borehole.objects.create(project=site.project, name="A", ags_id="A")
    for name, sample_id in (("4", "X"), ("B4", "")):
        keys = {"SAMP_TOP": "2.00", "SAMP_REF": "4", "SAMP_TYPE": "B", "SAMP_ID": sample_id}
        twin = Sample.objects.create(borehole=hole, name=name, depth=2, ags_keys=keys)
    place = {"family": "laboratory", "top": 2, "bottom": 2}
    ReportedResult.objects.create(borehole=hole, sample=twin, **place, k=1e-8)
    for data in (listed("X") + b"\r\n" + with_a_test(), exported(site.project)):
        assert news(imported(data, site.project)) == []


def test_an_undeclared_hole_is_added_unless_only_its_case_differs(site):
    rows = ["bh-1|1|1E-6", "BH-12|1|2E-6", "BH-1-2|1|3E-6"]
    plan = imported(ags(IPRG=["LOCA_ID|IPRG_TOP|IPRG_IPRM", "|m|m/s", *rows]), site.project)
    found = dict(ReportedResult.objects.values_list("borehole__name", "k"))
    assert found == {"BH-1": 1e-6, "BH-12": 2e-6, "BH-1-2": 3e-6} and len(plan.notes) == 3


@pytest.mark.parametrize(
    ("sections", "direction", "note"),
    [
        (["0|30|0|0"], (90, None), "inclination of 0"),
        (["0|30|120|-60"], (60, 120), "point down"),
        (["0|2|10|89", "2|30|20|75"], (75, 20), "longest"),
        (["0|20||0", "20|30|20|75"], (75, 20), "longest"),
    ],
)
def test_a_holes_direction(sections, direction, note, site):
    horn = ["LOCA_ID|HORN_TOP|HORN_BASE|HORN_ORNT|HORN_INCL", "|m|m|deg|deg"]
    data = ags(LOCA=LOCA, HORN=[*horn, *(f"A|{section}" for section in sections)])
    assert note in " ".join(imported(data, site.project).notes)
    assert Borehole.objects.values_list("inclination", "azimuth").get(name="A") == direction
    assert news(imported(data, site.project)) == []


def test_level_and_upward_holes_go_out_under_their_own_heading_and_come_back(site, tmp_path):
    for name, inclination in (("down", 30), ("level", 0), ("up", -30)):
        Borehole.objects.create(project=site.project, name=name, inclination=inclination)
    out = exported(site.project)
    assert checker_errors(out, tmp_path) == {}
    written = [(row["HORN_INCL"], row["HORN_RISE"]) for row in read_ags(out)["HORN"].rows]
    assert written == [("30", ""), ("", "0"), ("", "30")]
    imported(out, copy := another_project(site))
    assert [hole.inclination for hole in copy.boreholes.all()] == [90, 30, 0, -30]


@pytest.mark.parametrize("unit", ["mPD", "mOD", "m AOD", "m (OD)", "mAHD", "masl"])
def test_a_datum_suits_a_level_but_not_a_depth(unit, site):
    data = ags(LOCA=["LOCA_ID|LOCA_GL|LOCA_FDEP", f"|{unit}|{unit}", "A|-2.5|30"])
    assert imported(data, site.project).skipped[0].startswith("LOCA_FDEP")
    assert Borehole.objects.values_list("ground_level", "depth").get(name="A") == (-2.5, None)


def test_local_coordinates_are_kept_as_local_and_never_replace_national_ones(site):
    local = ags(LOCA=["LOCA_ID|LOCA_LOCX|LOCA_LOCY|LOCA_LOCZ", "|m|m|m", "A|10|20|100"])
    imported(local, site.project)
    row = read_ags(exported(site.project))["LOCA"].rows[0]
    assert (row["LOCA_NATE"], row["LOCA_LOCX"], row["LOCA_LOCZ"]) == ("", "10.00", "100.00")
    imported(ags(LOCA=["LOCA_ID|LOCA_NATE|LOCA_NATN", "|m|m", "A|5000|6000"]), site.project)
    assert news(imported(local, site.project)) == []
    hole = Borehole.objects.get(name="A")
    assert (hole.easting, hole.has_local_grid, hole.has_local_datum) == (5000, False, True)


def test_a_printed_log_says_that_its_coordinates_are_local(site, browser_of):
    imported(ags(LOCA=["LOCA_ID|LOCA_LOCX|LOCA_LOCY", "|m|m", "A|10|20"]), site.project)
    pdf = browser_of("technician").get(f"/boreholes/{Borehole.objects.get(name='A').pk}/log.pdf")
    text = " ".join(pdf_pages(pdf.content)[0].split())
    assert "on a local grid" in text and "local datum" not in text


def test_a_hole_may_be_described_in_two_blocks(site):
    blocks = [ags(LOCA=[f"LOCA_ID|LOCA_{name}", "|m", "A|12"]) for name in ("GL", "FDEP")]
    assert imported(b"\r\n".join(blocks), site.project).skipped == []
    assert Borehole.objects.values_list("ground_level", "depth").get(name="A") == (12, 12)


@pytest.mark.usefixtures("quick_pdf")
def test_our_export_explains_its_codes_and_keeps_observation_wells_apart(make_run, site):
    for kind in ("constant_head", "falling_head", "lefranc", "lugeon", "pumping"):
        make_run("signed", example_of_test(kind)["sheet"])
    imported((FILES / "repeat-tests.ags").read_bytes(), site.project)
    groups = read_ags(out := exported(site.project))
    assert [row["PTST_CELL"] for row in groups["PTST"].rows] == ["CHP", "FHP"]
    for row in groups["ABBR"].rows:
        assert fold(row["ABBR_DESC"]) != fold(row["ABBR_CODE"])
        assert "no further explanation" not in row["ABBR_DESC"], row["ABBR_CODE"]
    assert "PUMT" not in groups and b'"DATA","GROUP","PUMO"' in out
    assert news(imported(out, site.project)) == []
    imported(out, another_project(site))
    readings = ReportedResult.objects.get(family="pumping").readings
    wells = example_of_test("pumping")["sheet"]["wells"]
    typed = [float(row["drawdown"][:-2]) for well in wells for row in well["readings"]]
    assert [row["drawdown"] for row in readings] == typed


def test_a_file_that_the_release_exported_goes_in_whole(site):
    data = (FILES / "pumping-exported-by-0.1.0.ags").read_bytes()
    assert imported(data, site.project).skipped == []
    pumping = ReportedResult.objects.get(family="pumping")
    assert len(pumping.readings) == len(read_ags(data)["PUMT"].rows) > 5
    assert (pumping.readings[0]["distance"], pumping.readings[0]["drawdown"]) == (20, 0.3958)
    assert (pumping.borehole.inclination, ReportedResult.objects.count()) == (0, 7)
    assert ReportedResult.objects.get(family="laboratory").status == ""


def test_a_quotation_mark_before_a_comma_survives(site):
    site.sample.description = 'Cobbles to 6",'
    site.sample.save()
    assert read_ags(exported(site.project))["SAMP"].rows[0]["SAMP_DESC"] == 'Cobbles to 6",'
    Borehole.objects.update(remarks='Cased at 6",')
    assert read_ags(exported(site.project))["LOCA"].rows[0]["LOCA_REM"] == 'Cased at 6",'


TEXTS = st.text('aB1 -"\n,+سدüЖ', max_size=6)
NAMES = TEXTS.map(str.strip).filter(fold)
METRES = st.floats(0, 100).map(lambda metres: round(metres, 11))


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    hole=st.fixed_dictionaries(
        {"name": NAMES, "remarks": TEXTS, "inclination": st.floats(-90, 90), "easting": METRES}
    ),
    sample=st.fixed_dictionaries(
        {"name": NAMES, "description": TEXTS, "client_reference": TEXTS, "depth": METRES}
    ),
    result=st.fixed_dictionaries(
        {"reference": TEXTS, "remarks": TEXTS, "method": TEXTS, "k": st.floats(1e-14, 1)}
    ),
)
def test_importing_an_export_into_its_own_project_changes_nothing(site, hole, sample, result):
    with transaction.atomic():
        hole = Borehole.objects.create(project=site.project, **hole)
        sample = Sample.objects.create(borehole=hole, **sample)
        Stratum.objects.create(borehole=hole, top=0, base=sample.depth, description=hole.remarks)
        result = {**result, "borehole": hole, "top": sample.depth, "bottom": sample.depth}
        ReportedResult.objects.create(family="laboratory", sample=sample, **result)
        readings = [{"elapsed": sample.depth, "value": hole.easting}] * 2
        ReportedResult.objects.create(family="field", readings=readings, **result)
        assert news(imported(exported(site.project), site.project)) == []
        transaction.set_rollback(True)
