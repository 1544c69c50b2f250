from datetime import timedelta

import pytest
from django.utils import timezone

from permeability_app.models import AuditEntry, Report
from permeability_app.workflow import audit, clock, signing
from permeability_app.workflow.integrity import find_damage
from permeability_app.workflow.refusals import NotAllowed, Refused
from tests.samples import PASSWORD

pytestmark = pytest.mark.usefixtures("quick_pdf")


@pytest.fixture
def log_ahead(lab):
    """An entry from the future is what a clock that was set back sees."""

    def add(**ahead):
        entry = audit.entry(None, audit.Action.CHANGED, lab)
        entry.at = timezone.now() + timedelta(**ahead)
        with audit.changing():
            audit.append([entry])

    return add


def test_an_empty_log_and_a_small_correction_are_believed(log_ahead, make_run):
    assert not clock.is_behind()
    log_ahead(minutes=4)
    assert make_run("signed").report.serial == 1


@pytest.mark.parametrize("is_new_process", [False, True])
def test_work_done_under_the_wrong_clock_does_not_hide_it(
    log_ahead, make_run, people, api_of, monkeypatch, is_new_process
):
    log_ahead(minutes=7)
    assert clock.is_behind()
    run = make_run("submitted")
    if is_new_process:
        monkeypatch.setattr(clock, "_last_reading", None)
    with pytest.raises(Refused, match="server's clock"):
        signing.issue(people.supervisor, run, run.version)
    body = {"password": PASSWORD, "version": run.version}
    assert api_of("supervisor").send(f"runs/{run.pk}/sign/", body).status_code == 409
    assert not Report.objects.exists()


def test_an_administrator_confirms_a_clock_that_once_ran_ahead(
    log_ahead, make_run, people, browser_of
):
    run, admin = make_run("submitted"), browser_of("admin")
    assert "clock-password" not in admin.get("/lab/seal/").text
    log_ahead(days=4000)
    page = browser_of("supervisor").get(run.get_absolute_url()).text
    assert "clock says" in page and "Sign the report" not in page
    with pytest.raises(NotAllowed):
        clock.confirm(people.supervisor)

    assert "clock-password" in admin.get("/lab/seal/").text
    answer = admin.post("/lab/seal/", {"clock-password": "wrong"})
    assert answer.context["clock_form"].errors["password"] and clock.is_behind()
    assert admin.post("/lab/seal/", {"clock-password": PASSWORD}).status_code == 302
    entry = AuditEntry.objects.first()
    assert (entry.action, entry.actor) == ("clock_confirmed", people.admin)
    assert "clock confirmed" in admin.get("/lab/1/history/").text
    assert list(find_damage()) == []
    assert signing.issue(people.supervisor, run, run.version).serial == 1

    log_ahead(hours=1)  # a confirmation does not cover the next mishap
    assert clock.is_behind()


def test_an_entry_that_was_rolled_back_is_forgotten(log_ahead):
    log_ahead(seconds=0)
    with pytest.raises(ZeroDivisionError), audit.changing():
        log_ahead(days=1)
        assert clock.is_behind()
        raise ZeroDivisionError
    log_ahead(seconds=0)
    assert not clock.is_behind()
