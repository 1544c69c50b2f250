"""A corrected name, and the reports that print the old one."""

import pytest

from permeability_app.models import Instrument, Lab, Report, TestRun
from permeability_app.workflow import (
    approvals,
    batch_signing,
    compilations,
    drafts,
    reissuing,
    review,
    revisions,
    signing,
)
from permeability_app.workflow.records import save_record
from permeability_app.workflow.refusals import NotAllowed
from permeability_app.workflow.renaming import outdated_reports
from tests.samples import PASSWORD, TABLE_3_K, constant_head, fresh

pytestmark = pytest.mark.usefixtures("quick_pdf")


def edited(person, record, **changes):
    record = fresh(record)
    for name, value in changes.items():
        setattr(record, name, value)
    save_record(person, record)
    return record


def summary_of(people, site, *tests):
    summary = compilations.new_compilation("project_summary", site.project)
    return compilations.compile_reports(
        people.technician, summary, 1, [t.report for t in tests], "Kept."
    )


def sign_what_waits(people, work):
    waiting = [(run, run.version) for run in approvals.waiting(people.supervisor)]
    job = batch_signing.start(people.supervisor, waiting, PASSWORD)
    work()
    return fresh(job)


@pytest.mark.parametrize(
    ("name", "printed", "unprinted"),
    [
        ("client", {"address": "2 Dam Road"}, {"phone": "123"}),
        ("project", {"code": "103"}, {"holds_reports": True}),
        ("borehole", {"name": "BH-1A"}, {"remarks": "Cased."}),
        ("sample", {"depth": 3.5}, {"grading": [{"size": "1 mm", "passing": "5"}]}),
        ("instrument", {"name": "Cell 2"}, {"is_retired": True}),
        ("technician", {"full_name": "The renamed"}, {"full_name_fa": "کاردان"}),
        ("lab", {"name": "Renamed Lab"}, {"name_fa": "آزمایشگاه دیگر"}),
    ],
)
def test_only_a_change_to_what_is_printed_outdates_a_report(
    name, printed, unprinted, site, people, work
):
    cell = Instrument.objects.create(type="permeameter", name="Cell")
    draft = drafts.Draft(constant_head(), site.borehole, site.sample, {}, frozenset([cell]))
    run = review.submit(
        people.technician, drafts.create_run(people.technician, site.project, draft), 1
    )
    report = signing.issue(people.supervisor, run, 2)
    record = {**vars(people), **vars(site), "instrument": cell, "lab": Lab.objects.get()}[name]
    assert outdated_reports(edited(people.admin, record, **unprinted)) == []
    assert outdated_reports(record := edited(people.admin, record, **printed)) == [report.pk]
    reissuing.start(people.admin, [report.pk], "It was misspelt.")
    work()
    sign_what_waits(people, work)
    assert outdated_reports(record) == []
    assert Report.objects.get(revision=2).heading["changes"]  # it says what changed


def test_tests_are_reissued_first_and_then_whatever_cites_them(
    make_run, site, people, work, api_of
):
    tests = [make_run("signed") for _run in range(2)]
    summary = signing.issue(people.supervisor, summary_of(people, site, *tests), 2)
    layer = {"thickness": "2 m", "k": f"{TABLE_3_K} m/s", "reports": tests[0].report.number.lower()}
    analysis = make_run(
        "signed", {"kind": "layers", "layers": [layer, {"thickness": "1 m", "k": "1e-6 m/s"}]}
    )
    unsigned = summary_of(people, site, tests[1])
    edited(people.technician, site.sample, name="S-1A")
    api, url = api_of("technician"), f"samples/{site.sample.pk}/reissue/"
    assert api.read(url) == {"showing": 2, "outdated": [test.report.pk for test in tests]}
    assert api.send(url, {"reason": "X.", "reports": [summary.pk]}).status_code == 400
    assert api.send(url, {"reason": "The label was misread."}).status_code == 202
    work()
    assert set(TestRun.objects.filter(status="submitted").values_list("kind", flat=True)) == {
        "constant_head"
    }

    assert "now need signing: 3." in sign_what_waits(people, work).message
    assert sign_what_waits(people, work).message == "Reports signed: 3."
    numbers = [f"{test.report.number}-R2" for test in tests]
    renewed = fresh(summary).replaced_by
    assert renewed.sheet == {"kind": "project_summary", "reports": numbers, "remarks": "Kept."}
    assert {test["sample"] for test in renewed.result["cited"]} == {"S-1A"}
    assert fresh(unsigned).report.sheet["reports"] == numbers[1:]
    relaid = fresh(analysis.report).replaced_by
    assert relaid.heading["cited"] == numbers[:1] and relaid.result["kv"] == analysis.result["kv"]
    reasons = {report.heading["amendment_reason"] for report in Report.objects.filter(revision=2)}
    assert reasons == {"The label was misread."}
    assert [fresh(test).report.replaced_by.run.k for test in tests] == [test.k for test in tests]


def test_a_summary_stops_waiting_for_an_amendment_that_is_dropped(make_run, site, people, work):
    test = make_run("signed")
    signing.issue(people.supervisor, summary_of(people, site, test), 2)
    reissuing.start(people.technician, [test.report.pk], "A slip.")
    work()
    amendment = review.recall(people.technician, test.report.amendments.get(), 2)
    drafts.discard(people.technician, amendment, amendment.version)
    work()
    assert TestRun.objects.get(status="submitted").sheet["reports"] == [test.report.number]


def test_the_second_person_is_still_needed(make_run, site, people, work):
    first, second = (make_run("signed").report for _run in range(2))
    edited(people.supervisor, site.project, name="Weir")
    reissuing.start(people.supervisor, [first.pk], "The wrong name.")
    reissuing.start(people.technician, [second.pk], "The wrong name.")
    work()
    # Nobody else has seen this name, and it is all that the amendment changes.
    edited(people.second_supervisor, site.client, name="Another owner")
    for signer, report in ((people.supervisor, first), (people.second_supervisor, second)):
        with pytest.raises(NotAllowed):
            signing.issue(signer, (run := report.amendments.get()), run.version)
    assert signing.issue(people.supervisor, run, run.version).heading["project"] == "Weir"


def test_editing_says_how_many_reports_show_the_name_and_offers_their_reissue(
    make_run, site, people, browser_of, work
):
    kept, busy, _unsigned = make_run("signed"), make_run("signed"), make_run("submitted")
    browser, url = browser_of("technician"), f"/clients/{site.client.pk}/"
    assert "Signed reports that show this record: 2." in browser.get(f"{url}edit/").text
    assert (
        browser.post(f"{url}edit/", {"seen": 1, "name": "Owner", "phone": "1"})["Location"] == url
    )
    offer = browser.post(f"{url}edit/", {"seen": 2, "name": "Owners"}, follow=True)
    assert "still print earlier details: 2." in offer.text and "The supervisor" in offer.text
    assert "still print earlier details: 2." in browser.get(url).text
    both = {"reports": [kept.report.pk, busy.report.pk], "reason": "A letter was missing."}
    job_page = browser.post(f"{url}reissue/", both)["Location"]
    revisions.amend(people.colleague, busy, "Something else.")
    work()
    page = browser.get(job_page).text
    assert "Amendments prepared: 1." in page and "already under way" in page
    assert "being amended already or the list is full: 2." in browser.get(f"{url}reissue/").text
