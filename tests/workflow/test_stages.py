"""A flexible-wall test of several stages, once it is signed."""

import pytest

from permeability_app.exchange.ags.importing import read_ags
from permeability_app.models import TestRun
from permeability_app.reports.notices import notices_of
from permeability_app.workflow import proposals
from tests.exchange.ags_files import checker_errors, exported, imported, news
from tests.samples import EXAMPLES

pytestmark = pytest.mark.usefixtures("quick_pdf")

CASE = next(case for case in EXAMPLES if case["name"] == "bs1377-two-stresses")
KS = [CASE["expect"][f"stages.{index}.k20"] for index in range(2)]


def test_each_stage_is_offered_to_the_fit_and_passes_as_the_reports(make_run, site, people):
    make_run("signed", CASE["sheet"])
    fit = TestRun(kind="void_ratio_fit", project=site.project)
    points = [each.values for each in proposals.offers(people.technician, fit, site.borehole, None)]
    assert [point["void_ratio"] for point in points] == ["0.674", "0.6351"]
    assert [float(point["k"].split()[0]) / 100 for point in points] == pytest.approx(
        KS, rel=1e-3, abs=0
    )
    sheet = {"kind": "void_ratio_fit", "points": [*points, {"void_ratio": 0.7, "k": "3e-8 m/s"}]}
    assert notices_of(make_run("draft", sheet)) == []
    points[0]["k"] = points[1]["k"]
    assert "not that of the reports" in str(notices_of(make_run("draft", sheet)))


def test_ags_has_a_row_for_each_stage_which_is_not_read_back_as_anothers(make_run, site, tmp_path):
    number = make_run("signed", CASE["sheet"]).report.number
    data = exported(site.project)
    assert checker_errors(data, tmp_path) == {}
    rows = read_ags(data)["PTST"].rows
    assert [row["PTST_TESN"] for row in rows] == [f"{number}/1", f"{number}/2"]
    assert [float(row["PTST_K"]) for row in rows] == pytest.approx(KS, rel=1e-3, abs=0)
    assert [float(row["PTST_TSTR"]) for row in rows] == [90, 200]
    assert "Void ratio at this stress: 0.635." in rows[1]["PTST_REM"]
    assert news(imported(data, site.project)) == []
