"""A request follows its test. The states and `is_late` are those of the API's contract."""

import random
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone

from permeability_app.models import AuditEntry, Instrument, Project, Sample, TestRequest, TestRun
from permeability_app.reports.notices import notices_of
from permeability_app.sheets.problems import SheetRefused
from permeability_app.workflow import bench, drafts, review, revisions, scheduling, signing
from permeability_app.workflow.drafts import Draft
from permeability_app.workflow.records import save_record
from permeability_app.workflow.refusals import Invalid, NotAllowed, Refused, Stale
from tests.samples import PASSWORD, constant_head, example, falling_head, fresh

pytestmark = pytest.mark.usefixtures("quick_pdf")


def in_days(days):
    return timezone.localdate() + timedelta(days=days)


def saved(person, run, **changes):
    run = fresh(run)
    return drafts.save_draft(person, run, run.version, replace(Draft.of(run), **changes))


@pytest.fixture
def second_sample(site):
    return Sample.objects.create(borehole=site.borehole, name="S-2", depth=6)


def test_the_state_follows_the_test_there_and_back(ask, make_run, people):
    request, technician, supervisor = ask(due=in_days(-1)), people.technician, people.supervisor

    def state():
        now = fresh(request)
        return now.state, now.is_late, now.run

    assert state() == ("requested", True, None)
    run = make_run()
    assert state() == ("in_progress", True, run) and fresh(request).assignee == technician
    drafts.discard(technician, run, 1)
    assert state() == ("requested", True, None)
    drafts.restore(technician, run, 2)
    review.submit(technician, fresh(run), 3)
    assert state() == ("submitted", True, run)
    review.send_back(supervisor, run, 4, "Check the length.")
    assert state() == ("in_progress", True, run)
    review.submit(technician, fresh(run), 5)
    first = signing.issue(supervisor, run, 6)
    amendment = revisions.amend(technician, run, "A slip.")
    assert state() == ("reported", False, run)
    signing.issue(supervisor, review.submit(technician, amendment, 1), 2)
    assert state() == ("reported", False, amendment)
    assert fresh(request).reported_at == first.signed_at
    revisions.withdraw(supervisor, fresh(amendment), "The specimen leaked.", PASSWORD)
    assert state() == ("requested", True, None) and fresh(request).reported_at is None


def test_a_request_is_not_late_on_its_day_or_once_cancelled(ask, people):
    assert not ask(due=in_days(0)).is_late and not ask().is_late
    assert not scheduling.cancel(people.technician, ask(due=in_days(-1)), 1, "Not needed.").is_late


def test_only_the_same_test_on_the_same_sample_takes_it_up(ask, make_run, people, second_sample):
    here, there = ask(), ask(sample=second_sample)
    make_run(sheet=falling_head())
    assert fresh(here).state == "requested"
    run = make_run()
    saved(people.technician, run, sample=second_sample)
    assert (fresh(here).run, fresh(there).run) == (None, run)


def test_a_repeat_is_not_answered_by_the_test_that_it_repeats(ask, make_run, people):
    earlier, request = make_run("submitted"), ask()
    signing.issue(people.supervisor, earlier, earlier.version)
    assert fresh(request).state == "requested"
    assert scheduling.use_test(people.technician, request, 1, earlier).state == "reported"
    with pytest.raises(Invalid):
        scheduling.use_test(people.technician, ask(), 1, earlier)


@pytest.mark.parametrize(
    ("top", "bottom", "taken"),
    [(10, 15, 0), (10.4, 15.3, 0), (14, 19, 1), (20, 25, None), (5, 10.5, None)],
)
def test_a_field_test_takes_up_the_section_that_it_mostly_covers(
    top, bottom, taken, ask, site, people
):
    requests = [ask("lugeon", borehole=site.borehole, top=end - 5, bottom=end) for end in (15, 20)]
    run = drafts.start_run(people.technician, site.project, "lugeon", site.borehole)
    assert not TestRequest.objects.exclude(run=None).exists()  # it has no depths yet
    saved(
        people.technician,
        run,
        sheet=example("table-8-B") | {"top": f"{top} m", "bottom": f"{bottom} m"},
    )
    assert [fresh(r).run for r in requests] == [run if place == taken else None for place in (0, 1)]


def test_starting_copies_the_last_apparatus_and_no_readings(ask, make_run, people, second_sample):
    cell, old = (Instrument.objects.create(type=t, name=t) for t in ("permeameter", "timer"))
    saved(people.technician, make_run(), instruments=frozenset([cell, old]))
    make_run(sheet=constant_head(length="99 cm"), by=people.colleague)
    Instrument.objects.filter(pk=old.pk).update(is_retired=True)
    request = ask(sample=second_sample)
    run = bench.start(people.technician, request)
    assert (run.sheet["length"], run.sample) == (constant_head()["length"], second_sample)
    assert "trials" not in run.sheet and list(run.instruments.all()) == [cell]
    assert bench.start(people.colleague, request) == run


def test_starting_a_section_fills_in_its_depths(ask, site, people):
    request = ask("lugeon", borehole=site.borehole, top=12.5, bottom=17)
    run = bench.start(people.technician, request)
    assert (run.sheet["top"], run.sheet["bottom"], fresh(request).run) == ("12.5 m", "17 m", run)


def test_the_next_request_is_ones_own_and_never_a_colleagues(ask, make_run, people, second_sample):
    run, technician = make_run("submitted"), people.technician
    ask(assignee=people.colleague, due=in_days(-9))
    assert bench.next_request(technician, run) is None
    free = ask("falling_head", sample=second_sample)
    assert bench.next_request(technician, run) == free
    ask(assignee=technician)
    urgent = ask(assignee=technician, sample=second_sample, due=in_days(1))
    assert bench.next_request(technician, run) == urgent


def test_an_unsuitable_sample_loses_its_requests_but_no_readings(ask, make_run, site, people):
    checked, waiting = ask("falling_head"), make_run("submitted", falling_head())
    started, draft = ask(), make_run()
    site.sample.unsuitable_reason = "It had dried out."
    save_record(people.technician, site.sample)
    assert (fresh(started).state, fresh(started).cancel_reason) == (
        "cancelled",
        "It had dried out.",
    )
    assert fresh(draft).is_editable and fresh(checked).state == "submitted"
    assert "It had dried out." in notices_of(fresh(waiting))[-1]
    for refused in (ask, lambda: scheduling.reopen(people.technician, started, 2)):
        with pytest.raises(Invalid, match="unsuitable"):
            refused()


def test_what_cannot_be_requested_names_its_field(ask, site, people):
    hole = site.borehole
    for field, values in (
        ("sample", {"borehole": hole}),
        ("sample", {"kind": "lugeon"}),
        ("top", {"top": 1, "bottom": 2}),
        ("bottom", {"kind": "lugeon", "borehole": hole, "top": 5}),
        ("bottom", {"kind": "lugeon", "borehole": hole, "top": 5, "bottom": 4}),
        ("assignee", {"assignee": people.client}),
    ):
        with pytest.raises(Invalid) as refused:
            ask(**values)
        assert refused.value.path == field
    with pytest.raises(NotAllowed):
        scheduling.add_requests(
            people.client, [TestRequest(kind="falling_head", sample=site.sample)]
        )
    assert not TestRequest.objects.exists()


def test_every_change_to_a_request_is_versioned_and_logged(ask, make_run, people):
    request, person = ask(), people.supervisor
    scheduling.change_request(person, request, 1, due=in_days(2), assignee=people.colleague)
    with pytest.raises(Stale):
        scheduling.change_request(person, request, 1, due=None)
    make_run()
    scheduling.cancel(person, request, 2, "The client withdrew it.")
    with pytest.raises(Refused, match="cannot change"):
        scheduling.change_request(person, request, 3, due=None)
    scheduling.reopen(person, request, 3)
    log = AuditEntry.objects.filter(record_type="testrequest").order_by("pk")
    assert [entry.action for entry in log] == [
        "created",
        "changed",
        "changed",
        "cancelled",
        "restored",
    ]
    assert {change["after"] for change in log[1].changes} == {str(in_days(2)), "colleague"}


def test_a_moved_draft_keeps_its_readings_and_frees_its_request(ask, make_run, site, people):
    request, run = ask(), make_run()
    other = Project.objects.create(client=site.client, code="P-2", name="Weir", language="en")
    moved = drafts.move_draft(people.technician, run, 1, other)
    assert (moved.project, moved.borehole, moved.sample) == (other, None, None)
    assert (moved.sheet, moved.k, fresh(request).state) == (run.sheet, run.k, "requested")
    amendment = revisions.amend(people.technician, make_run("signed"), "A slip.")
    for fixed in (amendment, make_run("submitted")):
        with pytest.raises(Refused):
            drafts.move_draft(people.technician, fixed, fixed.version, other)


@pytest.mark.parametrize("seed", range(3))
def test_no_order_of_steps_leaves_a_request_out_of_step(
    seed, ask, make_run, site, people, second_sample
):
    chance, person, signer = random.Random(seed), people.technician, people.supervisor
    samples = [site.sample, second_sample]
    on_a_run = [
        lambda run: review.submit(person, run, run.version),
        lambda run: review.submit(person, run, run.version),
        lambda run: signing.issue(signer, run, run.version),
        lambda run: signing.issue(signer, run, run.version),
        lambda run: review.recall(person, run, run.version),
        lambda run: drafts.discard(person, run, run.version),
        lambda run: drafts.restore(person, run, run.version),
        lambda run: saved(person, run, sample=chance.choice(samples)),
        lambda run: revisions.amend(person, run, "A slip."),
        lambda run: revisions.withdraw(signer, run, "A leak.", PASSWORD),
    ]
    on_a_request = [
        lambda request: scheduling.cancel(person, request, request.version, "No need."),
        lambda request: scheduling.reopen(person, request, request.version),
    ]
    requests = [ask(sample=sample) for sample in samples * 2]
    for _run in range(3):
        make_run()
    states = {"draft": "in_progress", "submitted": "submitted", "signed": "reported"}
    for _step in range(90):
        with suppress(Refused, SheetRefused):
            if chance.random() < 0.1:
                chance.choice(on_a_request)(fresh(chance.choice(requests)))
            else:
                chance.choice(on_a_run)(chance.choice(list(TestRun.objects.all())))
        for request in TestRequest.objects.select_related("run"):
            if run := request.run:
                assert (request.state, request.sample_id) == (states[run.status], run.sample_id)
                assert not run.discarded and run.standing in ("", "current")
            else:
                assert request.state in ("requested", "cancelled")
            assert (request.state == "reported") == bool(request.reported_at)
