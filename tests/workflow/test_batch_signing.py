"""Many signatures with one password. Each is as strict as a single one."""

import json
from datetime import timedelta

import pytest
from django.utils import timezone

from permeability_app.models import Approval, Job, Report, User
from permeability_app.workflow import approvals, batch_signing, documents, review, signing
from permeability_app.workflow.integrity import find_damage
from permeability_app.workflow.records import save_record
from permeability_app.workflow.refusals import CannotIssue, NotAllowed, NumberTaken, Stale
from tests.samples import PASSWORD, bent_record, fresh

quick = pytest.mark.usefixtures("quick_pdf")


def body(*runs, password=PASSWORD):
    return {"password": password, "runs": [{"id": run.pk, "version": run.version} for run in runs]}


def start(people, *runs):
    return batch_signing.start(people.supervisor, [(run, run.version) for run in runs], PASSWORD)


@quick
def test_those_that_changed_or_that_the_signer_entered_are_left_out_and_named(
    make_run, people, api_of, work
):
    first, changed, last = (make_run("submitted") for _run in range(3))
    own, api = make_run("submitted", by=people.supervisor), api_of("supervisor")
    review.submit(people.technician, review.recall(people.technician, changed, 2), 3)
    reply = api.send("runs/sign-many/", body(first, changed, own, last))
    assert (reply.status_code, reply.json()["kind"], Report.objects.count()) == (202, "sign", 0)
    assert PASSWORD not in json.dumps(list(Job.objects.values()), default=str)
    work()
    job = api.read(f"jobs/{reply.json()['id']}/")
    assert (job["state"], job["done"], job["total"]) == ("done", 4, 4)
    assert [outcome["report"][-4:] for outcome in job["outcomes"]] == ["0001", "", "", "0002"]
    summary, stale, entered = job["message"].splitlines()
    assert summary == "Reports signed: 2." and str(changed) in stale and "changed this" in stale
    assert "You entered" in entered
    assert [fresh(run).status for run in (changed, own)] == ["submitted"] * 2


@quick
def test_a_batch_is_refused_whole_before_it_starts(make_run, api_of):
    run, api = make_run("submitted"), api_of("supervisor")
    accepting = {"password": PASSWORD, "runs": [{"id": run.pk, "version": 2, "accepted": {}}]}
    for sender, sent, status, path in (
        (api, body(run, password="wrong"), 403, "password"),
        (api, body(), 400, "runs"),
        (api, body(run, run), 400, "runs"),
        (api, body(run) | {"accepted": {"curved": "Fine."}}, 400, "accepted"),
        (api, accepting, 400, "runs.0.accepted"),
        (api_of("technician"), body(run), 403, ""),
    ):
        reply = sender.send("runs/sign-many/", sent)
        assert (reply.status_code, reply.json()["errors"][0]["path"]) == (status, path)
    assert not Job.objects.exists()


@quick
def test_a_doubt_is_accepted_only_by_a_reason_given_for_that_test_and_version(
    make_run, people, work
):
    reasoned, unreasoned, resubmitted = (make_run("submitted", bent_record()) for _run in range(3))
    codes = [doubt["code"] for doubt in reasoned.result["warnings"] if doubt["severity"] == "doubt"]
    reasons = dict.fromkeys(codes, "A second specimen agreed.")
    for run in (reasoned, resubmitted):
        approvals.approve(people.supervisor, run, 2, reasons)
    approvals.approve(people.second_supervisor, unreasoned, 2, reasons)
    resubmitted = review.submit(
        people.technician, review.recall(people.technician, resubmitted, 2), 3
    )
    start(people, reasoned, unreasoned, resubmitted)
    work()
    assert [fresh(run).doubt for run in (reasoned, unreasoned, resubmitted)] == [
        "accepted",
        "open",
        "open",
    ]
    assert fresh(reasoned).accepted == reasons and not Approval.objects.exists()


@quick
def test_the_queue_passes_over_what_is_approved_or_cannot_be_signed(make_run, site, people):
    signer = people.supervisor
    first, own, last = (make_run("submitted", by=by) for by in (None, signer, None))
    assert approvals.next_to_review(signer, after=first) == last
    approvals.approve(signer, first, 2)
    assert approvals.next_to_review(signer) == last and list(approvals.approved(signer)) == [first]
    assert [run for run, _reason in approvals.barred(signer)] == [own]
    with pytest.raises(NotAllowed):
        approvals.approve(signer, own, 2)
    site.sample.description = "Silt"
    save_record(people.technician, site.sample)
    assert approvals.next_to_review(signer) == first
    with pytest.raises(Stale):
        approvals.approve(signer, first, 2)


class Killed(BaseException):
    """Nothing catches it, as nothing catches SIGKILL."""


def test_killed_half_way_it_leaves_whole_signatures_and_is_finished_later(
    make_run, people, work, monkeypatch
):
    runs = [make_run("submitted") for _run in range(2)]
    job, move = start(people, *runs), signing.move

    def die_inside_the_second_commit(actor, run, *arguments, **noted):
        if run == runs[1]:
            raise Killed
        move(actor, run, *arguments, **noted)

    with monkeypatch.context() as patch, pytest.raises(Killed):
        patch.setattr(signing, "move", die_inside_the_second_commit)
        work()
    assert [fresh(run).status for run in runs] == ["signed", "submitted"]
    assert Report.objects.count() == 1
    Job.objects.update(due_at=timezone.now() - timedelta(seconds=1))
    work()
    assert fresh(job).message == "Reports signed: 2." and list(find_damage()) == []
    assert [report.serial for report in Report.objects.order_by("pk")] == [1, 2]


@quick
@pytest.mark.parametrize("change", [{"is_active": False}, {"role": "technician"}])
def test_a_signer_who_has_lost_the_right_signs_nothing(change, make_run, people, work):
    job = start(people, make_run("submitted"))
    User.objects.filter(pk=people.supervisor.pk).update(**change)
    work()
    assert not Report.objects.exists() and fresh(job).outcomes[0]["left_out"]


@quick
def test_trouble_that_would_stop_every_report_is_met_only_once(make_run, people, work, monkeypatch):
    job, troubles = start(people, *(make_run("submitted") for _run in range(3))), [NumberTaken()]
    tried = []

    def issue(_signer, run, *_rest, **_options):
        tried.append(run)
        raise troubles.pop() if troubles else CannotIssue("No time-stamp.")

    monkeypatch.setattr(signing, "issue", issue)
    work()
    assert tried[0] == tried[1] and len(tried) == 2
    assert [outcome["left_out"] for outcome in fresh(job).outcomes] == ["No time-stamp."] * 3


@quick
def test_a_large_report_is_drawn_in_place_and_the_client_gets_one_message(
    make_run, people, mail_sent, monkeypatch
):
    runs = [make_run("submitted") for _run in range(3)]
    monkeypatch.setattr(documents, "LARGE_RUN", 0)
    monkeypatch.setattr(documents, "_by_job", lambda *_: pytest.fail("It would wait for itself."))
    with mail_sent() as sent:
        start(people, *runs)
    assert {name: len(messages) for name, messages in sent.items()} == {
        "client": 1,
        "technician": 1,
    }
    assert all(fresh(run).report.number in sent["client"][0].body for run in runs)
