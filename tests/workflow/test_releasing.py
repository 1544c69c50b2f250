"""Holding a project's reports, and releasing them."""

import pytest

from permeability_app.models import AuditEntry, Release, Report
from permeability_app.workflow import compilations, releasing, review, revisions, signing
from permeability_app.workflow.access import visible
from permeability_app.workflow.records import save_record
from permeability_app.workflow.refusals import Invalid, NotAllowed, Stale
from tests.samples import PASSWORD, fresh

pytestmark = pytest.mark.usefixtures("quick_pdf")


def hold(site, holds=True):
    site.project.holds_reports = holds
    save_record(None, site.project)


def amended(people, run):
    draft = revisions.amend(people.technician, run, "A slip.")
    return signing.issue(people.supervisor, review.submit(people.technician, draft, 1), 2)


def test_reports_reach_the_client_at_once_unless_the_project_holds_them(
    make_run, site, people, mail_sent
):
    immediate = make_run("signed").report
    hold(site)
    with mail_sent() as sent:
        held = [make_run("signed").report for _run in range(3)]
        revisions.withdraw(people.supervisor, held.pop().run, "A leak.", PASSWORD)
    assert "client" not in sent and list(visible(people.client, Report)) == [immediate]
    hold(site, False)
    assert list(releasing.held_reports(site.project)) == held

    with mail_sent() as sent:
        release = releasing.release(people.supervisor, site.project, held)
    assert set(visible(people.client, Report)) == {immediate, *held}
    assert [(name, len(messages)) for name, messages in sent.items()] == [("client", 1)]
    assert (release.by, release.runs.count()) == (people.supervisor, 2)
    logged = AuditEntry.objects.get(action="released", record_type="project")
    assert logged.changes[0]["after"] == f"{held[0].number}, {held[1].number}"
    with pytest.raises(Stale):
        releasing.release(people.supervisor, site.project, held)


def test_a_held_report_is_still_being_checked_as_far_as_the_client_can_tell(
    ask, make_run, site, api_of, people
):
    hold(site)
    ask(assignee=people.colleague, instructions="Use the small cell.")
    make_run("signed")
    client, project = api_of("client"), site.project.pk
    (seen,) = client.read(f"requests/?project={project}&state=submitted")["results"]
    assert [seen[name] for name in ("run", "reported_at", "assignee", "instructions")] == [
        None,
        None,
        None,
        "",
    ]
    assert client.read(f"requests/?assignee={people.admin.pk}")["count"] == 1  # no way to probe it
    assert client.read(f"projects/{project}/progress/")["reported"] == 0
    assert api_of("technician").send(f"projects/{project}/releases/").status_code == 403
    moment = "released_since=" + Report.objects.get().signed_at.strftime("%Y-%m-%dT%H:%M:%S.%f")
    made = api_of("admin").send(f"projects/{project}/releases/").json()
    assert made["reports"] == [
        report["id"] for report in client.read(f"reports/?{moment}")["results"]
    ]
    assert client.read(f"projects/{project}/progress/")["reported"] == 1


def test_a_correction_of_a_released_report_is_not_held(make_run, site, people):
    released = make_run("signed")
    hold(site)
    held = make_run("signed")
    correction, still_held = amended(people, released), amended(people, held)
    assert set(visible(people.client, Report)) == {released.report, correction}
    releasing.release(people.supervisor, site.project, [still_held])
    assert held.report not in visible(people.client, Report)  # they never relied on it


def test_a_summary_cannot_give_away_a_held_value(make_run, site, people):
    hold(site)
    test = make_run("signed").report
    hold(site, False)
    summary = compilations.new_compilation("project_summary", site.project)
    summary = compilations.compile_reports(people.technician, summary, 1, [test], "")
    summary = signing.issue(people.supervisor, summary, summary.version)
    assert fresh(summary.run).is_held
    with pytest.raises(Invalid, match=test.number):
        releasing.release(people.supervisor, site.project, [summary])
    with pytest.raises(NotAllowed):
        releasing.release(people.technician, site.project, [summary, test])
    assert not Release.objects.exists()


def test_the_page_releases_only_the_ticked_reports(make_run, site, people, browser_of):
    hold(site)
    ticked, unticked = (make_run("signed").report for _run in range(2))
    browser, url = browser_of("supervisor"), f"/projects/{site.project.pk}/release/"
    assert browser.get(url).text.count(" checked") == 2
    assert "Tick at least one report." in browser.post(url).text
    page = browser.post(url, {"reports": [ticked.pk]}, follow=True).text
    assert "Signed reports that the client cannot see yet: 1." in page
    details = browser.get(f"/projects/{site.project.pk}/details/").text
    assert ticked.number in details and unticked.number not in details
    assert "Released to the client" in browser.get(f"/tests/{ticked.run_id}/history/").text


def test_a_report_that_is_known_to_be_wrong_is_not_ticked(make_run, site, people, browser_of):
    hold(site)
    misnamed = make_run("signed").report
    site.sample.name = "S-1A"
    save_record(people.technician, site.sample)
    being_amended, sound = (make_run("signed").report for _run in range(2))
    revisions.amend(people.technician, being_amended.run, "A slip.")
    page = browser_of("supervisor").get(f"/projects/{site.project.pk}/release/")
    assert page.context["form"]["reports"].value() == [sound.pk]
    assert f"not ticked: {misnamed.number}, {being_amended.number}." in page.text
