import pytest

from permeability_app.models import Borehole, Instrument, Sample, TestRun
from permeability_app.workflow import compilations, drafts, review, signing
from permeability_app.workflow.refusals import Invalid
from tests.samples import example, pdf_pages


def compile_by_page(browser, site, kind, runs):
    form = {"version": 1, "reports": [run.report.pk for run in runs], "remarks": "For grouting"}
    return browser.post(f"/boreholes/{site.borehole.pk}/compile/?kind={kind}", form)


def test_appendix_4_cites_signed_reports_and_is_signed_in_its_turn(
    make_run, site, people, browser_of
):
    runs = [make_run("signed", example(name)) for name in ("table-8-B", "table-8-D")]
    compile_by_page(browser_of("technician"), site, "lugeon_summary", runs)
    summary = TestRun.objects.get(kind="lugeon_summary", status="submitted")
    assert set(summary.cites.all()) == {run.report for run in runs}
    report = signing.issue(people.supervisor, summary, summary.version)
    (text,) = pdf_pages(bytes(report.file.pdf))
    assert text.index("15.16–21.29 m") < text.index("24.08–30.26 m")
    for wanted in (
        "10 Lu",
        "(group D)",
        "5 Lu",
        "(group B)",
        runs[0].report.number,
        "For grouting",
    ):
        assert wanted in text


@pytest.mark.usefixtures("quick_pdf")
def test_what_cannot_be_compiled(make_run, site, people, browser_of):
    browser = browser_of("technician")
    runs = [
        make_run("signed", example(name))
        for name in ("point-constant", "point-falling", "open-hole")
    ]
    assert "one section only" in compile_by_page(browser, site, "lefranc_summary", runs).text
    assert compile_by_page(browser, site, "lugeon_summary", runs).context["form"].errors["reports"]
    elsewhere = Borehole.objects.create(project=site.project, name="BH-9")
    run = TestRun(kind="borehole_log", project=site.project, borehole=elsewhere)
    with pytest.raises(Invalid):
        compilations.compile_reports(people.technician, run, 1, [runs[0].report], "")
    assert TestRun.objects.count() == 3


@pytest.mark.usefixtures("quick_pdf")
def test_a_returned_compilation_is_compiled_again_and_never_typed(
    make_run, site, people, browser_of
):
    browser = browser_of("technician")
    runs = [make_run("signed", example(name)) for name in ("point-constant", "point-falling")]
    compile_by_page(browser, site, "lefranc_summary", runs[:1])
    run = review.send_back(people.supervisor, TestRun.objects.first(), 2, "Add the other")
    with pytest.raises(Invalid):
        drafts.save_draft(people.technician, run, run.version, drafts.Draft(run.sheet))
    assert "Add the other" in browser.get(run.get_absolute_url(), follow=True).text
    form = {"version": run.version, "reports": [each.report.pk for each in runs]}
    browser.post(f"/tests/{run.pk}/compile/", form)
    run.refresh_from_db()
    assert (run.status, len(run.result["cited"])) == ("submitted", 2)


def test_the_log_gives_clients_and_the_pdf_signed_results_only(make_run, site, browser_of):
    url = f"/boreholes/{site.borehole.pk}/log"
    make_run("submitted", example("table-8-B"))
    assert browser_of("client").get(f"{url}/").status_code == 404
    make_run("signed", example("table-8-D"))
    assert "24.08" in browser_of("technician").get(f"{url}/").text
    page = browser_of("client").get(f"{url}/").text
    printed = " ".join(pdf_pages(browser_of("technician").get(f"{url}.pdf").content))
    for text in (page, printed):
        assert "15.16" in text and "24.08" not in text
    assert "not itself signed" in printed and "DRAFT" not in printed


def test_a_new_lugeon_test_has_the_cycle_and_what_the_borehole_knows(site, browser_of):
    for water_table, wanted in ((0, "0 m"), (None, None)):
        Borehole.objects.update(water_table=water_table, inclination=60)
        form = {"project": site.project.pk, "kind": "lugeon"}
        browser_of("technician").post(f"/tests/new/?borehole={site.borehole.pk}", form)
        sheet = TestRun.objects.first().sheet
        assert (sheet.get("water_table"), sheet["inclination"]) == (wanted, "60 deg")
    assert [stage["pressure"] for stage in sheet["stages"]][2:5] == ["7.5 bar", "10 bar", "7.5 bar"]


def test_a_rigs_calibration_is_checked(browser_of):
    values = '{"friction_loss": [{"flow": "40 L/min", "pressure": "1,250 bar"}]}'
    page = browser_of("technician").post(
        "/instruments/new/?type=rig", {"name": "R", "values": values}
    )
    assert "Point 1, Pressure lost" in page.text and "1,250 bar" in page.text
    assert not Instrument.objects.exists()


def test_appendix_1_has_both_tests_of_one_sample_on_one_page(make_run, site, people, browser_of):
    browser = browser_of("technician")
    address = f"/samples/{site.sample.pk}/compile/"
    assert address not in browser.get(site.sample.get_absolute_url()).text
    runs = [make_run("signed", example(name)) for name in ("table-3-falling", "table-3-constant")]
    assert address in browser.get(site.sample.get_absolute_url()).text
    browser.post(address, {"version": 1, "reports": [run.report.pk for run in runs]})
    summary = TestRun.objects.get(kind="laboratory_summary", sample=site.sample, k=None)
    report = signing.issue(people.supervisor, summary, summary.version)
    (text,) = pdf_pages(bytes(report.file.pdf))
    # Publication 188, Table 3.
    assert text.index("85.72 × 590 × 60") < text.index("85.72 × 1800")
    assert all(wanted in text for wanted in ("S-1", "1.42 × 10", "4.07 × 10", "10.54 cm²"))


@pytest.mark.usefixtures("quick_pdf")
def test_appendix_1_cites_no_other_sample(make_run, site, api_of):
    report = make_run("signed").report
    other = Sample.objects.create(borehole=site.borehole, name="S-2", depth=5)
    body = {"kind": "laboratory_summary", "reports": [report.pk]}
    api = api_of("technician")
    for subject, status in (
        ({}, 400),
        ({"sample": other.pk}, 400),
        ({"sample": site.sample.pk}, 201),
    ):
        assert api.send("runs/compile/", body | subject).status_code == status
