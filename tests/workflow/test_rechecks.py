"""Today's checks on tests that an earlier release stored."""

import pytest
from django.core.management import call_command

from permeability_app.models import AuditEntry, Report, TestRun
from permeability_app.sheets.cautions import doubts_in
from permeability_app.workflow import drafts, rechecks, revisions, signing
from permeability_app.workflow.integrity import find_damage
from permeability_app.workflow.refusals import Stale
from tests.samples import PASSWORD, bent_record, constant_head

LIST = "/tests/to-review/"


@pytest.fixture
def stored_earlier(make_run, monkeypatch):
    """Makes a run as a release without doubts stored it, with any `result` values changed."""

    def make(status, sheet, **result):
        def without_doubts(*given):
            made = today(*given)
            notes = [each for each in made["warnings"] if each.pop("severity") == "note"]
            return made | {"warnings": notes} | result

        today = drafts.reduce_quickly
        with monkeypatch.context() as patch:
            patch.setattr(drafts, "reduce_quickly", without_doubts)
            run = make_run(status, sheet)
        TestRun.objects.filter(pk=run.pk).update(checks_edition=0)
        return TestRun.objects.get(pk=run.pk)

    return make


def listed(browser):
    return [run.pk for run in browser.get(LIST).context["page"]]


def test_a_signed_test_is_listed_and_its_report_is_untouched(stored_earlier, browser_of, api_of):
    run = stored_earlier("signed", bent_record())
    pdf = browser_of("client").get(f"/reports/{run.report.pk}.pdf").content
    assert listed(browser_of("supervisor")) == [run.pk]
    assert "Signed tests to review" in browser_of("supervisor").get("/").text
    now = TestRun.objects.get(pk=run.pk)
    assert (now.result, now.version, now.doubt) == (run.result, run.version, "")
    assert browser_of("client").get(f"/reports/{run.report.pk}.pdf").content == pdf
    assert list(find_damage()) == []

    # The laboratory reviews it first, so the client is shown nothing that the report lacks.
    assert "doubt" not in browser_of("client").get(run.get_absolute_url()).text.lower()
    assert api_of("client").read(f"runs/{run.pk}/")["doubts_to_review"] == []
    assert api_of("client").read("runs/?to_review=true")["results"] == []
    assert len(api_of("supervisor").read("runs/?to_review=true")["results"]) == 1


@pytest.mark.usefixtures("quick_pdf")
def test_sound_replaced_and_accepted_tests_are_not_listed(
    stored_earlier, make_run, people, browser_of
):
    stored_earlier("signed", constant_head())
    revisions.withdraw(people.supervisor, stored_earlier("signed", bent_record()), "No", PASSWORD)
    run = make_run("submitted", bent_record())
    accepted = {each["code"]: "Seen" for each in doubts_in(run.result)}
    signing.issue(people.supervisor, run, run.version, accepted=accepted)
    TestRun.objects.update(checks_edition=0)
    assert listed(browser_of("supervisor")) == []


@pytest.mark.usefixtures("quick_pdf")
def test_a_review_is_logged_and_outlasts_the_next_checks(stored_earlier, browser_of):
    run, supervisor = stored_earlier("signed", bent_record()), browser_of("supervisor")
    assert listed(supervisor) == [run.pk]
    url = f"/tests/{run.pk}/reviewed/"
    assert browser_of("technician").get(LIST).status_code == 403
    browser_of("technician").post(url, {"reviewed-reason": "Fine"})
    supervisor.post(url, {"reviewed-reason": " "})
    assert listed(supervisor) == [run.pk]
    supervisor.post(url, {"reviewed-reason": "The client was told."})
    assert AuditEntry.objects.filter(action="reviewed").count() == 1
    assert "The client was told." in supervisor.get(f"/tests/{run.pk}/history/").text
    TestRun.objects.update(checks_edition=0)
    assert listed(supervisor) == []


@pytest.mark.usefixtures("quick_pdf")
def test_a_value_that_today_comes_out_otherwise_is_listed(stored_earlier):
    # Table 3 gives 1.417e-5 m/s.
    run = rechecks.check_again(stored_earlier("signed", constant_head(), k20=2.834e-10))
    (doubt,) = run.doubts_to_review
    assert (doubt["code"], doubt["details"]) == ("value_corrected", {"ratio": "50000"})


@pytest.mark.usefixtures("quick_pdf")
def test_a_check_that_fails_on_one_sheet_lists_it_and_goes_on(stored_earlier, monkeypatch):
    runs = [stored_earlier("signed", constant_head()) for _each in range(2)]
    monkeypatch.setattr(rechecks, "stored_result", lambda *_given: 1 / 0)
    assert rechecks.catch_up(60) is False
    found = TestRun.objects.filter(pk__in=[run.pk for run in runs])
    assert [run.doubts_to_review[0]["code"] for run in found] == ["cannot_be_checked"] * 2


@pytest.mark.usefixtures("quick_pdf")
def test_the_queue_takes_the_new_doubts_and_only_then_a_new_version(stored_earlier, people):
    bent, sound = (stored_earlier("submitted", each) for each in (bent_record(), constant_head()))
    with pytest.raises(Stale):
        signing.issue(people.supervisor, bent, bent.version)
    assert TestRun.objects.get(pk=bent.pk).doubt == "open"
    assert signing.issue(people.supervisor, sound, sound.version).result == sound.result


@pytest.mark.usefixtures("quick_pdf")
def test_the_worker_checks_drafts_without_disturbing_an_open_page(stored_earlier):
    draft = stored_earlier("draft", bent_record())
    call_command("worker", "--until-idle")
    now = TestRun.objects.get()
    assert (now.doubt, now.version, now.changed_at) == ("open", draft.version, draft.changed_at)


@pytest.mark.usefixtures("quick_pdf")
def test_a_stored_warning_takes_its_severity_from_its_code(stored_earlier, api_of):
    old = [{"code": "k_implausible", "message": "Check the units.", "details": {}}]
    run = rechecks.check_again(stored_earlier("signed", constant_head(), warnings=old))
    answer = api_of("client").read(f"runs/{run.pk}/")
    assert (answer["doubt"], answer["result"]["warnings"][0]["severity"]) == ("open", "doubt")
    assert Report.objects.get().result["warnings"] == old
