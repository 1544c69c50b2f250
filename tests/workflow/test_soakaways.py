"""An infiltration rate is named wherever it is given out, and is never taken for k."""

import csv
import io

import pytest
from django.core.exceptions import ValidationError

from permeability_app.exchange.ags.importing import read_ags
from permeability_app.models import ReportedResult, Specification
from permeability_app.reports.conformity import conformity_of
from permeability_app.workflow import (
    approvals,
    compilations,
    proposals,
    signing,
)
from tests.exchange.ags_files import another_project, checker_errors, exported, imported, news
from tests.kinds.test_every_kind import numbers_in, words_of
from tests.samples import constant_head
from tests.sheets.test_soakaway import SLOW, SLOW_RATE, STEADY, STEADY_RATE, fill, pit
from tests.workflow.test_revisions import amendment

pytestmark = pytest.mark.usefixtures("quick_pdf")
INDICATIVE = "Indicative rate, not to BRE 365"


def test_an_indicative_rate_is_signed_and_marked_everywhere(
    make_run, site, people, browser_of, api_of
):
    signed, waiting = (make_run(status, pit(fill(SLOW))) for status in ("signed", "submitted"))
    approvals.approve(people.supervisor, waiting, waiting.version, {})
    browser, project = browser_of("supervisor"), site.project.pk
    for address in (
        signed.get_absolute_url(),
        "/tests/",
        "/signing/",
        f"/projects/{project}/",
        f"/projects/{project}/results/",
        f"/boreholes/{site.borehole.pk}/log/",
    ):
        words = words_of(browser.get(address))
        assert INDICATIVE in words, address
        assert pytest.approx(SLOW_RATE, rel=0.005) in numbers_in(words), address

    (line,) = api_of("client").read(f"projects/{project}/results/")["results"]
    assert (line["k"], line["infiltration_rate"]) == (None, None)
    assert line["indicative_rate"] == pytest.approx(SLOW_RATE)
    (row,) = csv.DictReader(io.StringIO(exported(site.project, "csv").decode("utf-8-sig")))
    assert (row["k (m/s)"], row["Infiltration rate (m/s)"], row["Drained"]) == ("", "", "No")
    assert float(row[f"{INDICATIVE} (m/s)"]) == pytest.approx(SLOW_RATE, rel=0.005)


def test_it_stays_out_of_ranges_and_offers(make_run, site, people):
    reports = [make_run("signed", sheet).report for sheet in (pit(fill(STEADY)), constant_head())]
    new = compilations.new_compilation("project_summary", site.project)
    summary = compilations.compile_reports(people.technician, new, 1, reports, "").result
    assert [each["kind"] for each in summary["ranges"]] == ["constant_head"]
    analysis = make_run(sheet={"kind": "darcy"})
    offered = str(proposals.offers(people.technician, analysis, None, None))
    assert reports[1].number in offered and reports[0].number not in offered


def test_only_a_specification_that_names_the_test_judges_it(make_run, site):
    limits = {"project": site.project, "relation": "at_least"}
    Specification.objects.create(name="Any k", limit="1e-5 m/s", **limits)
    for name, limit in (("Low", "1e-6 m/s"), ("High", "1e-4 m/s")):
        Specification.objects.create(name=name, limit=limit, tests="soakaway", **limits)

    def verdicts(sheet):
        return {each["name"]: each["verdict"] for each in conformity_of(make_run(sheet=sheet))}

    assert verdicts(pit(fill(STEADY))) == {"Low": "conforms", "High": "fails"}
    assert verdicts(pit(fill(SLOW))) == {"Low": "undecided", "High": "undecided"}
    assert verdicts(constant_head()) == {"Any k": "conforms"}
    with pytest.raises(ValidationError, match="no stated uncertainty"):
        Specification(limit="1e-6 m/s", tests="soakaway", rule="guarded").clean()


def test_an_amendment_gives_the_change_in_the_rate(make_run, people):
    run = amendment(people.technician, make_run("signed", pit(fill(STEADY))), fill_porosity=0.3)
    changes = signing.issue(people.supervisor, run, run.version).heading["changes"]
    assert "Infiltration rate" in str(changes) and "9.87e-6 m/s" in str(changes)


def test_ags_has_a_row_for_each_fill_and_no_indicative_rate_in_isag_si(make_run, site, tmp_path):
    spoilt = fill(SLOW, exclude=True, reason="Rain")
    number = make_run("signed", pit(fill(STEADY), spoilt, fill(SLOW))).report.number
    data = exported(site.project)
    assert checker_errors(data, tmp_path) == {}
    drained, slow = read_ags(data)["ISAG"].rows
    assert (drained["ISAG_TESN"], slow["ISAG_TESN"]) == (f"{number}/1", f"{number}/3")
    assert slow["ISAG_SI"] == "" and f"not to BRE 365: {SLOW_RATE:.2E} m/s" in slow["ISAG_REM"]
    assert "The test gives no rate" in drained["ISAG_REM"]

    assert news(imported(data, site.project)) == []
    imported(data, another_project(site))
    found = [
        (each.k, each.infiltration_rate, len(each.readings))
        for each in ReportedResult.objects.order_by("reference")
    ]
    assert found == [(None, pytest.approx(STEADY_RATE), len(STEADY)), (None, None, len(SLOW))]
