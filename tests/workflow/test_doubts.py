"""A doubt on its way from the bench to the client."""

import csv
import io
import zipfile
from datetime import timedelta

import pytest
from django.utils import timezone

from permeability_app.exchange.package import Export
from permeability_app.exchange.selection import Selection
from permeability_app.language.script import writing_in
from permeability_app.models import AuditEntry, Lab, Report, Sample, Specification, TestRun
from permeability_app.plots import charts_of
from permeability_app.reports.conformity import conformity_of
from permeability_app.reports.heading import Heading
from permeability_app.reports.of_run import heading_of
from permeability_app.reports.rendering import render_html
from permeability_app.sheets.cautions import doubts_in, in_words
from permeability_app.sheets.reduction import reduce_sheet
from permeability_app.workflow import (
    compilations,
    drafts,
    proposals,
    rechecks,
    review,
    revisions,
    signing,
)
from permeability_app.workflow.records import save_record
from permeability_app.workflow.refusals import Invalid, Stale
from tests.exchange.ags_files import exported
from tests.samples import PASSWORD, bent_record, constant_head, example, falling_head, trial

pytestmark = pytest.mark.usefixtures("quick_pdf")

REASON = "The early part agrees with a second specimen."


def doubted(run):
    return [each["code"] for each in doubts_in(TestRun.objects.get(pk=run.pk).result)]


def printed(report):
    return render_html(report.sheet, report.result, Heading(**report.heading))


def limit(site, text):
    Specification.objects.create(project=site.project, name="Core", limit=text)


@pytest.fixture
def bent(make_run):
    return make_run("submitted", bent_record())


@pytest.fixture
def accept(people):
    def sign(run):
        reasons = dict.fromkeys(doubted(run), REASON)
        return signing.issue(people.supervisor, run, run.version, accepted=reasons)

    return sign


def test_the_released_signing_call_signs_a_doubted_test_as_undecided(bent, site, api_of):
    limit(site, "1e-3 cm/s")
    api = api_of("supervisor")
    signed = api.send(f"runs/{bent.pk}/sign/", {"version": bent.version, "password": PASSWORD})
    run = signed.json()
    assert (signed.status_code, run["doubt"], run["accepted"]) == (200, "open", {})
    assert [each["verdict"] for each in run["conformity"]] == ["undecided"]
    html = printed(Report.objects.get())
    assert "In doubt" in html and "Cannot be decided" in html and "Conforms" not in html


def test_an_accepted_doubt_prints_its_reason_and_lets_conformity_be_decided(bent, site, api_of):
    limit(site, "1e-3 cm/s")
    accepted = dict.fromkeys(doubted(bent), f" {REASON} ")
    body = {"version": bent.version, "password": PASSWORD, "accepted": accepted}
    run = api_of("supervisor").send(f"runs/{bent.pk}/sign/", body).json()
    assert (run["doubt"], set(run["accepted"].values())) == ("accepted", {REASON})
    assert [each["verdict"] for each in run["conformity"]] == ["conforms"]
    html = printed(Report.objects.get())
    assert REASON in html and "Doubt accepted" in html and "In doubt" not in html
    assert REASON in str(AuditEntry.objects.get(action="signed").changes)


def test_one_doubt_left_open_keeps_conformity_undecided(make_run, site, people):
    limit(site, "1 cm/s")
    run = make_run("submitted", bent_record(length="120 cm"))
    first, *others = doubted(run)
    report = signing.issue(people.supervisor, run, run.version, accepted={first: REASON})
    assert others and report.run.doubt == "open"
    assert report.heading["conformity"][0]["verdict"] == "undecided"


def test_a_doubted_value_beyond_its_limit_says_so(bent, site):
    limit(site, "1e-9 cm/s")
    html = render_html(bent.sheet, bent.result, heading_of(bent, Lab.current()))
    assert conformity_of(bent)[0]["verdict"] == "undecided"
    assert "as it stands it does not meet the limit" in html


@pytest.mark.parametrize("wrong", ["unknown", "blank", "no word", "no object"])
def test_a_faulty_acceptance_names_its_field_and_signs_nothing(wrong, bent, api_of):
    code = doubted(bent)[0]
    accepted, path = {
        "unknown": ({"outlier": REASON}, "accepted.outlier"),
        "blank": ({code: "  "}, f"accepted.{code}"),
        "no word": ({code: "x."}, f"accepted.{code}"),
        "no object": ([code], "accepted"),
    }[wrong]
    body = {"version": bent.version, "password": PASSWORD, "accepted": accepted}
    answer = api_of("supervisor").send(f"runs/{bent.pk}/sign/", body)
    assert (answer.status_code, answer.json()["errors"][0]["path"]) == (400, path)
    assert not Report.objects.exists()


def test_a_wrong_password_keeps_the_reason_that_was_typed(bent, browser_of):
    form = {"version": bent.version, f"accepted.{doubted(bent)[0]}": REASON}
    browser, url = browser_of("supervisor"), f"/tests/{bent.pk}/sign/"
    assert REASON in browser.post(url, form | {"password": "wrong"}).text
    browser.post(url, form | {"password": PASSWORD})
    assert list(Report.objects.get().heading["accepted"].values()) == [REASON]


def test_an_amendment_does_not_inherit_the_acceptance(bent, accept, people):
    draft = revisions.amend(people.technician, accept(bent).run, "A name was wrong.")
    run = review.submit(people.technician, draft, draft.version)
    report = signing.issue(people.supervisor, run, run.version)
    assert ["Doubts", "Doubt accepted", "In doubt"] in report.heading["changes"]


@pytest.mark.parametrize("mark", ["In doubt", "Doubt accepted"])
def test_the_mark_follows_the_value_everywhere(mark, bent, accept, site, people, browser_of):
    assert "In doubt" in browser_of("supervisor").get("/").text
    if mark == "In doubt":
        report = signing.issue(people.supervisor, bent, bent.version)
    else:
        report = accept(bent)
    project, hole = f"/projects/{site.project.pk}/", f"/boreholes/{site.borehole.pk}/"
    pages = ["/", project, f"{project}results/", f"{hole}log/", f"/tests/{bent.pk}/"]
    for page in pages:
        assert f">{mark}</span>" in browser_of("client").get(page).text, page
    for page in (hole, f"/samples/{site.sample.pk}/", "/tests/"):
        assert f">{mark}</span>" in browser_of("technician").get(page).text, page

    (row,) = csv.DictReader(io.StringIO(exported(site.project, "csv").decode("utf-8-sig")))
    assert row["Doubts"].startswith(f"{mark}: ") and (REASON in row["Doubts"]) == ("acc" in mark)
    assert f'"{mark}: '.encode() in exported(site.project)
    Export(Selection(None, site.project), "zip").write(file := io.BytesIO())
    assert mark.encode() in zipfile.ZipFile(file).read("index.csv")

    for kind, subject in (("project_summary", site.project), ("borehole_log", site.borehole)):
        run = compilations.new_compilation(kind, subject)
        run = compilations.compile_reports(people.technician, run, 1, [report], "")
        html = render_html(run.sheet, run.result, heading_of(run, Lab.current()))
        assert f">{mark}</span>" in html, kind
    analysis = TestRun(kind="darcy", project=site.project)
    (offer,) = proposals.offers(people.technician, analysis, None, None)
    assert mark in offer.words


@pytest.mark.parametrize(
    ("name", "slip", "summary"),
    [
        ("point-falling", {"casing_diameter": "100 cm"}, "lefranc_summary"),
        ("table-8-B", {"hole_diameter": "46 cm"}, "lugeon_summary"),
    ],
)
def test_a_field_summary_repeats_the_doubt_and_its_reason(
    name, slip, summary, make_run, accept, people, monkeypatch
):
    monkeypatch.setattr("permeability_app.reports.rendering.charts_of", charts_of)
    report = accept(make_run("submitted", example(name) | slip))
    assert REASON in printed(report) and b'"Doubt accepted: ' in exported(report.run.project)
    run = compilations.new_compilation(summary, report.run.borehole)
    run = compilations.compile_reports(people.technician, run, 1, [report], "")
    assert REASON in render_html(run.sheet, run.result, heading_of(run, Lab.current()))


def test_a_departure_from_the_standard_is_listed_as_a_deviation(make_run):
    one = make_run("signed", falling_head()).report
    assert "Deviations from the method" in printed(one) and "No deviation" not in printed(one)
    assert b"fewer than the three times" in exported(one.run.project)
    three = printed(make_run("signed", falling_head(trials=one.sheet["trials"] * 3)).report)
    assert "No deviation" in three and "Deviations from the method" not in three


def test_a_report_gives_no_instructions_to_the_technician(bent):
    html = render_html(bent.sheet, bent.result, Heading("en"))
    (doubt,) = doubts_in(bent.result)
    assert doubt["advice"] and doubt["advice"] not in html


def test_the_signer_sees_the_doubted_rows(bent, browser_of):
    # The record bends at its fifth reading of eleven.
    page = browser_of("supervisor").get(bent.get_absolute_url()).text
    assert page.count('<tr class="doubted">') == 6


def test_a_date_in_the_future_stops_submission_and_names_the_field(make_run, people):
    tomorrow = timezone.localdate() + timedelta(days=1)
    run = make_run("draft", constant_head(tested_on=str(tomorrow)))
    with pytest.raises(Invalid, match="in the future") as refused:
        review.submit(people.technician, run, run.version)
    assert refused.value.path == "sheet.tested_on"
    assert make_run("submitted", constant_head(tested_on=str(timezone.localdate())))


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"received_on": "2025-08-04"}, "date_before_sampling"),
        ({"sampled_on": "2025-08-04"}, "date_before_sampling"),
        ({"description": "Stiff fat CLAY"}, "k_implausible"),
        ({"description": "رس چاق"}, "k_implausible"),
    ],
)
def test_the_samples_record_can_raise_a_doubt_and_take_it_back(change, code, make_run, site):
    # Table 3's k is 1.4e-5 m/s, a sand's.
    sheet = constant_head(tested_on="2025-08-03")
    runs = [make_run("draft", sheet), make_run("submitted", sheet)]
    for values, expected in ((change, [code]), ({"received_on": "2025-08-03"}, [])):
        sample = Sample.objects.get()
        sample.description, sample.sampled_on, sample.received_on = "Sand", None, None
        for name, value in values.items():
            setattr(sample, name, value)
        save_record(None, sample)
        assert [doubted(run) for run in runs] == [expected] * 2
    assert TestRun.objects.get(pk=runs[0].pk).version == runs[0].version  # its page still saves


def test_a_section_below_its_hole_is_doubted_until_the_hole_is_deepened(make_run, site):
    site.borehole.depth = 40
    save_record(None, site.borehole)
    run = make_run("submitted", example("table-6-BH15"))  # from 47 to 52 m
    assert doubted(run) == ["below_the_hole"]
    site.borehole.depth = 52
    save_record(None, site.borehole)
    assert doubted(run) == []


def test_a_doubt_names_its_dates_in_the_readers_calendar(make_run):
    run = make_run("submitted", constant_head(tested_on="2025-08-03"))
    Sample.objects.update(received_on="2025-09-01")
    (doubt,) = doubts_in(rechecks.check_again(TestRun.objects.get(pk=run.pk)).result)
    assert "3 August 2025" in doubt["message"] and "1 September 2025" in doubt["message"]
    with writing_in("fa"):
        assert "۱۲ مرداد ۱۴۰۴" in in_words(doubt)


def test_a_doubt_that_the_signer_has_not_seen_stops_the_signature(make_run, people):
    run = make_run("submitted", constant_head(tested_on="2025-08-03"))
    Sample.objects.update(received_on="2025-09-01")
    with pytest.raises(Stale):
        signing.issue(people.supervisor, run, run.version)
    assert doubted(run) == ["date_before_sampling"]


def test_an_analysis_inherits_the_doubt_of_its_source(make_run, accept, site, people):
    def darcy_from(report):
        (k,) = (
            each.values
            for each in proposals.offers(
                people.technician, TestRun(kind="darcy", project=site.project), None, None
            )
            if each.values["reports"] == report.number
        )
        sheet = {"kind": "darcy", "head_loss": "1 m", "length": "10 m", "area": "1 m2"}
        return make_run("draft", sheet | k)

    assert doubted(darcy_from(make_run("signed", bent_record()).report)) == ["source_in_doubt"]
    (note,) = darcy_from(accept(make_run("submitted", bent_record()))).result["warnings"]
    assert (note["code"], note["severity"]) == ("source_in_doubt", "note")


def test_one_soil_is_ticked_at_first_and_mixing_soils_is_doubted(make_run, site, people):
    for soil, void_ratio in (("sand", 0.5), ("sand", 0.6), ("sand", 0.7), ("sandy SILT", 0.8)):
        site.sample = Sample.objects.create(
            borehole=site.borehole, name=f"{void_ratio}", depth=1, description=soil
        )
        trials = [trial(volume=f"{2000 * void_ratio**3:.0f} cm3")]
        make_run("signed", constant_head(void_ratio=void_ratio, trials=trials))
    fit = TestRun(kind="void_ratio_fit", project=site.project)
    offers = proposals.offers(people.technician, fit, None, None)
    assert [each.is_ticked for each in offers] == [True, True, True, False]
    for taken, expected in ((offers[:3], []), (offers, ["mixed_soils"])):
        sheet = {"kind": "void_ratio_fit", "points": [each.values for each in taken]}
        run = drafts.create_run(people.technician, site.project, drafts.Draft(sheet))
        assert doubted(run) == expected


def test_no_design_is_called_safe_enough_while_its_ground_is_in_doubt():
    sheet = {
        **{"kind": "seepage", "structure": "sheet_pile", "upstream_level": "1 m", "mesh": "coarse"},
        **{"pile_depth": "6 m", "layers": [{"thickness": "12 m", "k": "1e-5 m/s"}]},
        **{"saturated_unit_weight": "27 kN/m3", "required_safety": 2},
    }
    result = reduce_sheet(sheet)
    html = render_html(sheet, result, Heading("en"))
    assert "Enough" not in html and "backward erosion" in html
    assert "Enough" in render_html(sheet, result, Heading("en", accepted={"unusual_state": REASON}))
