"""A pumped well with no observation wells."""

import io
import math

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from permeability_app.exchange.ags.importing import read_ags
from permeability_app.models import Specification, TestRun
from permeability_app.reports.of_run import heading_of
from permeability_app.reports.rendering import render_html
from permeability_app.sheets.cautions import doubts_in
from permeability_app.sheets.reduction import reduce_sheet
from permeability_app.sheets.registry import COMPILATIONS
from permeability_app.workflow import compilations, proposals
from tests.exchange.ags_files import checker_errors, exported
from tests.samples import check_declared, codes, example, problems

WELL = example("single-well-with-radii")


@settings(max_examples=30)
@given(st.sampled_from(["confined", "unconfined"]), st.floats(1, 90), st.floats(20, 3000))
def test_thiem_finds_the_same_answers_from_wells_on_its_cone(aquifer, drawdown, reach):
    changes = {"well_drawdown": f"{drawdown!r} m", "radius_of_influence": f"{reach!r} m"}
    single = reduce_sheet(WELL | changes | {"aquifer": aquifer})
    wells = [{"distance": f"{r!r} m", "drawdown": f"{s!r} m"} for r, s in single["curve"][5:20:7]]
    thiem = {"aquifer": aquifer, "method": "thiem", "wells": wells}
    observed = reduce_sheet(WELL | dict.fromkeys(changes) | thiem)
    for name in ("k", "transmissivity", "rate_for_wanted_drawdown", *changes):
        assert single[name] == approx(observed[name], rel=1e-6), name


def test_a_confined_well_by_hand():
    result = reduce_sheet(WELL | {"aquifer": "confined"})
    assert result["k"] == approx(0.25 / 60 * math.log(2000) / (2 * math.pi * 100 * 12))
    assert result["rate_for_wanted_drawdown"] == approx(0.25 / 60 * 18 / 12)


def test_the_result_says_that_k_is_rough():
    (note,) = reduce_sheet(WELL)["warnings"]
    assert "rough" in note["message"] and "9.1 percent" in note["message"]  # ln 2 / ln 2000


@pytest.mark.parametrize("radius", ["well_radius", "radius_of_influence"])
def test_one_radius_gives_no_k(radius):
    result = reduce_sheet(WELL | {radius: None})
    check_declared(result)
    assert result["k"] is result["transmissivity"] is None
    assert codes(WELL | {radius: None}) == {"no_k_without_radii"}


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"well_drawdown": None}, "well_drawdown"),
        ({"well_drawdown": "101 m"}, "well_drawdown"),
        ({"wanted_drawdown": "101 m"}, "wanted_drawdown"),
        ({"radius_of_influence": "15 cm"}, "radius_of_influence"),
        ({"radius_of_influence": None, "wanted_drawdown": None}, "radius_of_influence"),
        ({"wells": [{"distance": "10 m"}]}, "wells"),
        ({"fit_from": "5 min"}, "fit_from"),
        ({"aquifer": "confined", "static_head": "120 m"}, "static_head"),
    ],
)
def test_is_refused_at_the_field(changes, path):
    assert list(problems(WELL | changes)) == [path]


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"well_radius": "15 m"}, "unusual_size"),
        ({"rate": "250 m3/min"}, "unusual_size"),
        ({"radius_of_influence": "1.2 m"}, "influence_too_near"),
        ({"well_drawdown": "12 cm"}, "extrapolation"),
    ],
)
def test_a_slip_is_doubted(changes, code):
    assert code in {doubt["code"] for doubt in doubts_in(reduce_sheet(WELL | changes))}


def test_a_signed_test_without_k_goes_everywhere(
    quick_pdf, make_run, site, people, lab, browser_of, tmp_path
):
    for tests in ("pumping", ""):  # a rough k is judged only by a limit that names its kind
        Specification.objects.create(
            project=site.project, name="Core", limit="1e-7 cm/s", tests=tests
        )
    run = make_run("signed", example("single-well"))
    assert run.k is None
    assert [judged["verdict"] for judged in run.report.heading["conformity"]] == ["undecided"]

    browser, project = browser_of("supervisor"), f"/projects/{site.project.pk}/"
    log = f"/boreholes/{site.borehole.pk}/log/"
    for address in (run.get_absolute_url(), "/tests/", project, f"{project}results/", log):
        page = browser.get(address, follow=True)
        assert run.report.number in page.text and ">None<" not in page.text, address

    for name in ("borehole_log", "project_summary"):
        new = compilations.new_compilation(name, getattr(site, COMPILATIONS[name].subject))
        compiled = compilations.compile_reports(people.technician, new, 1, [run.report], "")
        page = render_html(compiled.sheet, compiled.result, heading_of(compiled, lab))
        assert run.report.number in page and "Single well" in page

    analysis = TestRun(kind="darcy", project=site.project)
    assert proposals.offers(people.technician, analysis, None, None) == []

    headings, row = openpyxl.load_workbook(io.BytesIO(exported(site.project, "xlsx"))).active.values
    assert row[headings.index("k (m/s)")] is None
    ags = exported(site.project)
    assert checker_errors(ags, tmp_path) == {}
    groups = read_ags(ags)
    (general,), (reading,) = groups["PUMG"].rows, groups["PUMT"].rows
    assert general["PUMG_IPRM"] == general["PUMG_TRAN"] == ""
    assert "12 m. No k was determined." in general["PUMG_REM"]
    assert float(reading["PUMT_QUAT"]) == approx(250 / 60, abs=0.05)
