"""Slow sheets, which a job solves."""

import pytest

from permeability_app.models import Job
from permeability_app.sheets.reduction import Unsolved
from permeability_app.workflow import drafts, jobs, review, revisions, solving
from permeability_app.workflow.refusals import Refused
from tests.samples import PASSWORD, example

DAM = example("rectangular-dam") | {"mesh": "coarse", "downstream_level": "0 m"}


@pytest.fixture
def run(make_run):
    return make_run("draft", DAM)


@pytest.fixture
def edit(run, people):
    def save(**changes):
        seen = type(run).objects.get(pk=run.pk)
        draft = drafts.Draft(seen.sheet | changes)
        return drafts.save_draft(people.technician, seen, seen.version, draft)

    return save


@pytest.mark.usefixtures("quick_pdf")
def test_from_the_api_to_a_signed_report(run, api_of, people, work):
    api, path = api_of("technician"), f"runs/{run.pk}/"
    assert "not been solved" in api.send(path + "submit/", {"version": 1}).text
    started = api.send(path + "solve/", headers={"Accept-Language": "fa"})
    assert started.status_code == 202
    assert api.send(path + "solve/").json()["id"] == started.json()["id"]
    work()
    assert api.read(f"jobs/{started.json()['id']}/")["state"] == "done"
    result = api.send(path + "solve/").json()["result"]
    assert result["discharge"] == pytest.approx(1e-6 * 10**2 / (2 * 5))  # Charny
    assert result["warnings"][0]["message"].startswith("Water seeps")
    assert api.send(path + "submit/", {"version": 1}).status_code == 200
    signature = {"version": 2, "password": PASSWORD}
    assert api_of("supervisor").send(path + "sign/", signature).status_code == 200
    assert revisions.amend(people.technician, run, "Wording").result == result


def test_notes_keep_the_result_and_anything_else_drops_it(run, edit, people):
    solving.solve(run)
    assert edit(remarks="Checked", tested_on="2025-01-02").result["tested_on"] == "2025-01-02"
    changed = edit(k="2e-6 m/s")
    assert changed.result is None
    with pytest.raises(Unsolved):
        review.submit(people.technician, changed, changed.version)


def test_a_result_never_lands_on_a_sheet_that_has_changed(run, edit):
    edit(k="2e-6 m/s")
    solving.solve(run)  # as it was before that edit
    run.refresh_from_db()
    assert run.result is None


def test_a_save_that_overlaps_the_end_of_the_job_keeps_its_result(run, people):
    solving.solve(type(run).objects.get(pk=run.pk))
    assert drafts.save_draft(people.technician, run, 1, drafts.Draft(DAM | {"remarks": "x"})).result


def test_a_new_sheet_replaces_the_job_of_the_last(run, edit, people, work):
    first = solving.start(people.technician, run)
    second = solving.start(people.technician, edit(k="2e-6 m/s"))
    work()
    assert dict(Job.objects.values_list("pk", "state")) == {first.pk: "failed", second.pk: "done"}
    run.refresh_from_db()
    assert run.result["discharge"] == pytest.approx(2e-5)


def test_a_cancelled_job_stops_and_stays_stopped_until_asked(run, people, api_of):
    job = solving.start(people.technician, run)
    running = jobs.Work(jobs.take_next())
    api_of("colleague").send(f"runs/{run.pk}/cancel-solving/")
    running.renew()
    with pytest.raises(Refused, match="Cancelled"):
        solving.solve_job(running)
    assert solving.start(people.technician, run, again=False) == job
    assert solving.start(people.technician, run).state == "waiting"


def test_a_job_has_a_time_limit(run, people, work, monkeypatch):
    monkeypatch.setattr(solving, "MOST_SECONDS", 0)
    solving.start(people.technician, run)
    work()
    assert "limit of 0 s" in Job.objects.get(state="failed").message
