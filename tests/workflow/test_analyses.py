"""Analyses fed by signed tests, and a project's specifications."""

import math

import pytest

from permeability_app.models import Specification, TestRun
from permeability_app.reports.conformity import conformity_of
from permeability_app.reports.notices import notices_of, outdated_citations
from permeability_app.reports.of_run import heading_of
from permeability_app.reports.rendering import render_html
from permeability_app.sheets.problems import SheetRefused
from permeability_app.sheets.reduction import reduce_sheet
from permeability_app.sheets.registry import ANALYSES
from permeability_app.workflow import drafts, proposals, review, revisions, signing
from permeability_app.workflow.refusals import Invalid, Refused
from tests.exchange.ags_files import exported
from tests.samples import (
    EXAMPLES,
    PASSWORD,
    TABLE_3_K,
    constant_head,
    example,
    example_result,
    trial,
)

quick = pytest.mark.usefixtures("quick_pdf")


def offered(kind, site, people, sample=None):
    run = TestRun(kind=kind, project=site.project)
    return [each.values for each in proposals.offers(people.technician, run, site.borehole, sample)]


@quick
def test_layers_get_the_geometric_mean_and_one_with_no_test_is_asked_for(make_run, site, people):
    for top, base in ((0, 4), (5, 9)):
        site.borehole.strata.create(top=top, base=base)
    site.borehole.inclination = 30
    runs = [
        make_run("signed", constant_head(trials=[trial(volume=f"{v} cm3")])) for v in (500, 2000)
    ]
    make_run("submitted")
    tested, gap, untested = layers = offered("layers", site, people)
    assert (tested["k"], tested["k_lowest"], tested["thickness"]) == (
        "2.834e-3 cm/s",
        "1.417e-3 cm/s",
        "2 m",
    )
    run = make_run("draft", {"kind": "layers", "layers": layers})
    with pytest.raises(SheetRefused) as refused:
        review.submit(people.technician, run, run.version)
    assert [each.path for each in refused.value.problems] == ["layers.1.k", "layers.2.k"]
    gap["k"] = untested["k"] = "1e-6 m/s"
    run = make_run("signed", {"kind": "layers", "layers": layers})
    assert set(run.cites.all()) == {each.report for each in runs} and notices_of(run) == []
    assert run.report.number.encode() not in exported(site.project) + exported(site.project, "csv")


@quick
def test_an_analysis_is_flagged_and_cannot_be_signed_once_its_source_is_withdrawn(
    make_run, site, people, browser_of
):
    source = make_run("signed")
    sheet = {"kind": "darcy", "gradient": 1, **offered("darcy", site, people)[0]}
    signed, waiting = make_run("signed", sheet), make_run("submitted", sheet)
    assert signed.result["velocity"] == pytest.approx(TABLE_3_K, rel=1e-3)
    revisions.withdraw(people.supervisor, source, "Leak", PASSWORD)
    assert outdated_citations(signed) == [source.report.number]
    assert "no longer stand" in browser_of("client").get(signed.get_absolute_url()).text
    with pytest.raises(Refused, match="no longer stand"):
        signing.issue(people.supervisor, waiting, waiting.version)


@quick
def test_a_value_cannot_pass_for_a_reports(make_run, site, people):
    number = make_run("signed").report.number
    sheet = {"kind": "darcy", "gradient": 1, "k": "1.5e-5 m/s", "reports": number}
    assert "not that of the reports" in notices_of(make_run("draft", sheet))[0]
    with pytest.raises(Invalid, match="R-1-1"):
        make_run("submitted", sheet | {"reports": "R-1-1"})
    layer = {"thickness": "1 m", "kh": "1 cm/s", "kv": "1.417e-3 cm/s", "reports": number}
    assert notices_of(make_run("draft", {"kind": "layers", "layers": [layer]})) == []
    estimate = make_run("draft", example("grain-size"))
    assert number in notices_of(estimate)[0]
    draft = drafts.Draft(
        estimate.sheet | offered("grain_size", site, people, site.sample)[0], sample=site.sample
    )
    estimate = drafts.save_draft(people.technician, estimate, estimate.version, draft)
    assert notices_of(estimate) == [] and estimate.cites.get().number == number


@pytest.mark.parametrize("kind", ANALYSES)
def test_each_analysis_has_a_report_with_a_plot_in_both_languages(kind, make_run, site, lab):
    case = next(case for case in EXAMPLES if case["sheet"].get("kind") == kind)
    run = make_run("draft", case["sheet"])
    for language, words in (("en", "not a test"), ("fa", "نه آزمایش")):
        run.project.language = language
        html = render_html(run.sheet, example_result(case["name"]), heading_of(run, lab))
        assert words in html and "data:image/svg+xml" in html


UNCERTAIN = {"volume_uncertainty": "25 cm3"}  # 5 % of Table 3's 1.417e-3 cm/s
UNCERTAIN |= {f"{name}_uncertainty": "0.1 mm" for name in ("length", "diameter", "head")}
UNCERTAIN |= {"time_uncertainty": "0.1 s", "temperature_uncertainty": "0.1 degC"}


@pytest.mark.parametrize(
    ("limit", "more", "verdicts"),
    [
        ({"limit": "1.42e-3 cm/s"}, {}, ["conforms"]),
        ({"limit": "1.41e-5 m/s"}, {}, ["fails"]),
        ({"limit": "1.41e-5 m/s", "relation": "at_least"}, {}, ["conforms"]),
        ({"limit": "1.42e-3 cm/s", "rule": "guarded"}, UNCERTAIN, ["undecided"]),
        ({"limit": "1.55e-3 cm/s", "rule": "guarded"}, UNCERTAIN, ["conforms"]),
        ({"limit": "1 cm/s", "rule": "guarded"}, {}, ["undecided"]),
        ({"limit": "1 cm/s", "words": "SAND bh-1", "top": 3}, {}, ["conforms"]),
        ({"limit": "1 cm/s", "words": "clay"}, {}, []),
        ({"limit": "1 cm/s", "base": 2.9}, {}, []),
        ({"limit": "1 cm/s", "tests": "falling_head"}, {}, []),
        ({"limit": "3 Lu"}, {}, []),
        ({"limit": "1 cm/s", "words": "san"}, {}, []),
        ({"limit": "1 cm/s", "words": "core"}, {}, ["conforms"]),
        ({"limit": "1 cm/s"}, {"trials": [trial(temperature=None)]}, ["undecided"]),
    ],
)
def test_a_limit_judges_the_tests_that_it_names(limit, more, verdicts, make_run, site):
    Specification.objects.create(project=site.project, name="Limit", **limit)
    site.borehole.strata.create(top=0, base=5, description="Core")
    assert [
        each["verdict"] for each in conformity_of(make_run("draft", constant_head(**more)))
    ] == verdicts


@quick
def test_a_verdict_is_frozen_with_its_report(make_run, site, browser_of):
    sheet, browser = example("table-8-B"), browser_of("technician")
    form = {"client": site.client.pk, "code": "P-1", "name": "Dam", "language": "en", "seen": 1}
    form |= {
        "specifications-TOTAL_FORMS": 1,
        "specifications-INITIAL_FORMS": 0,
        "specifications-0-name": "Grouted rock",
    }
    url = f"/projects/{site.project.pk}/"
    assert (
        browser.post(url + "edit/", form | {"specifications-0-limit": "3"})
        .context["form"]
        .rows.errors[0]["limit"]
    )
    browser.post(
        url + "edit/",
        form | {"specifications-0-limit": f"{math.floor(reduce_sheet(sheet)['lugeon'])} Lu"},
    )
    run = make_run("signed", sheet)
    Specification.objects.update(limit="100 Lu")
    for page in (run.get_absolute_url(), url + "results/"):
        assert "Does not conform" in browser_of("client").get(page).text
    assert b"Grouted rock: Does not conform" in exported(site.project, "csv")
