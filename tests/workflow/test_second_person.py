"""Each way in which one supervisor could make a report say something new, and the honest ways."""

import io
from dataclasses import replace
from datetime import date

import pytest

from permeability_app.exchange.jobs import Upload
from permeability_app.exchange.tables.layout import Corrections
from permeability_app.models import (
    Borehole,
    Calibration,
    Instrument,
    Lab,
    Sample,
    Specification,
    Stratum,
    TestRun,
)
from permeability_app.workflow import attachments, compilations, drafts, review, revisions, signing
from permeability_app.workflow.drafts import Draft
from permeability_app.workflow.guards import reloaded
from permeability_app.workflow.records import save_record
from permeability_app.workflow.refusals import NotAllowed
from tests.samples import constant_head, example

pytestmark = pytest.mark.usefixtures("quick_pdf")


def save(person, run, **changes):
    run = reloaded(run)
    return drafts.save_draft(person, run, run.version, replace(Draft.of(run), **changes))


def submit(person, run):
    return review.submit(person, reloaded(run), reloaded(run).version)


def sign(person, run):
    return signing.issue(person, run, reloaded(run).version)


def needs_the_other_supervisor(people, run):
    with pytest.raises(NotAllowed, match="another supervisor"):
        sign(people.supervisor, run)
    return sign(people.second_supervisor, run)


def scan(person, run):
    return attachments.attach(person, run, "scan.pdf", io.BytesIO(b"%PDF-"))


def instrument(run):
    return Instrument.objects.create(type=run.definition.instruments[0], name="P-1")


def another_sample(people, run):
    sample = Sample.objects.create(borehole=run.borehole, name="S-2", depth=4)
    save(people.supervisor, run, sample=sample)


def another_borehole(people, run):
    hole = Borehole.objects.create(project=run.project, name="BH-2")
    save(people.supervisor, run, sample=Sample.objects.create(borehole=hole, name="S-1", depth=3))


def an_instrument(people, run):
    save(people.supervisor, run, instruments=frozenset([instrument(run)]))


def an_attachment(people, run):
    scan(people.supervisor, run)


def an_attachment_removed(people, run):
    attachments.detach(people.supervisor, scan(people.technician, run))


def restoring_what_was_discarded(people, run):
    drafts.discard(people.technician, run, run.version)
    drafts.restore(people.supervisor, run, run.version + 1)


@pytest.mark.parametrize("is_amendment", [False, True])
@pytest.mark.parametrize(
    "change",
    [
        another_sample,
        another_borehole,
        an_instrument,
        an_attachment,
        an_attachment_removed,
        restoring_what_was_discarded,
    ],
)
def test_any_change_to_a_draft_counts_as_entering_it(change, is_amendment, make_run, people):
    run = revisions.amend(people.technician, make_run("signed"), "Why") if is_amendment else None
    change(people, run := run or make_run())
    needs_the_other_supervisor(people, submit(people.technician, run))


def test_starting_an_amendment_counts_but_does_not_make_one_a_tester(make_run, people):
    run = submit(people.supervisor, revisions.amend(people.supervisor, make_run("signed"), "Why"))
    assert needs_the_other_supervisor(people, run).heading["testers"] == ["The technician"]


def test_rewording_an_amendment_counts_unless_the_words_stay(make_run, people):
    run = revisions.amend(people.technician, make_run("signed"), "Why")
    revisions.reword_amendment(people.supervisor, run, "Why")
    run = revisions.amend(
        people.technician, sign(people.supervisor, submit(people.technician, run)).run, "Why"
    )
    revisions.reword_amendment(people.supervisor, run, "Another reason")
    needs_the_other_supervisor(people, submit(people.technician, run))


def test_a_copy_keeps_those_who_entered_the_original(make_run, people):
    original = make_run(by=people.supervisor)
    copy = drafts.copy_run(people.technician, original, Draft.of(original))
    needs_the_other_supervisor(people, submit(people.technician, copy))


def test_the_entry_page_rescues_a_draft_as_such_a_copy(make_run, people, browser_of):
    original = make_run(by=people.supervisor)
    body = {"user": people.technician.pk, "draft": Draft.of(original).as_json()}
    browser_of("technician").post(f"/tests/{original.pk}/copy/", body, "application/json")
    needs_the_other_supervisor(people, submit(people.technician, TestRun.objects.first()))


def test_a_repeat_carries_the_supervisors_values_until_someone_has_signed_them(
    make_run, people, site
):
    def repeated():
        run = drafts.repeat_run(people.technician, reloaded(original))
        run = save(people.technician, run, sheet=constant_head(), sample=site.sample)
        return submit(people.technician, run)

    original = make_run("submitted", by=people.supervisor)
    needs_the_other_supervisor(people, repeated())
    sign(people.second_supervisor, original)
    assert sign(people.supervisor, repeated()).heading["testers"] == ["The technician"]


def test_a_sheet_that_is_complete_when_started_is_its_starters(make_run, people, monkeypatch):
    monkeypatch.setattr(drafts, "blank_sheet", lambda *_: constant_head())
    needs_the_other_supervisor(people, submit(people.technician, make_run(by=people.supervisor)))


def edit(person, record, rows=None, **values):
    record.refresh_from_db()
    for name, value in values.items():
        setattr(record, name, value)
    save_record(person, record, rows)


def import_depth(person, run):
    table = b"Borehole,Sample no.,Depth (m)\nBH-1,S-1,7"
    Upload("samples", table, Corrections()).apply(person, run.project)


RECORD_EDITS = {
    "sample's name": lambda person, run: edit(person, run.sample, name="S-9"),
    "sample's depth": lambda person, run: edit(person, run.sample, depth=7),
    "import": import_depth,
    "borehole's name": lambda person, run: edit(person, run.borehole, name="BH-9"),
    "specification": lambda person, run: edit(
        person, run.project, [Specification(name="Core", limit="1 cm/s")]
    ),
    "calibration": lambda person, run: edit(
        person,
        run.instruments.get(),
        [Calibration(done_on=date(2000, 1, 1), due_on=date(2099, 1, 1))],
    ),
}


@pytest.mark.parametrize("change", RECORD_EDITS.values(), ids=RECORD_EDITS)
def test_an_edited_record_counts_until_someone_else_submits_the_test(change, make_run, people):
    run = make_run()
    run = save(people.technician, run, instruments=frozenset([instrument(run)]))
    change(people.supervisor, submit(people.technician, run))
    for submitter in (people.supervisor, people.technician):
        with pytest.raises(NotAllowed, match="another supervisor"):
            sign(people.supervisor, run)
        review.send_back(people.supervisor, run, reloaded(run).version, "Check the record")
        submit(submitter, run)
    assert not sign(people.supervisor, run).heading["self_signed"]


def test_strata_count_for_a_field_test_only(make_run, people, site):
    in_the_field, on_a_sample = make_run("submitted", example("table-8-B")), make_run("submitted")
    edit(people.supervisor, site.borehole, [Stratum(top=0, base=90, description="Granite")])
    needs_the_other_supervisor(people, in_the_field)
    assert sign(people.supervisor, on_a_sample)


def test_honest_work_leaves_a_supervisor_free_to_sign(people, site):
    supervisor = people.supervisor
    blank = Draft(drafts.blank_sheet("constant_head"), site.borehole, site.sample)
    run = save(
        people.technician, drafts.create_run(supervisor, site.project, blank), sheet=constant_head()
    )
    run = save(supervisor, run, units={"length": "mm"})
    drafts.discard(supervisor, run, run.version)
    drafts.restore(supervisor, run, run.version + 1)
    run = submit(supervisor, run)
    review.send_back(supervisor, run, run.version, "Look again")
    submit(supervisor, run)
    edit(supervisor, site.client, address="1 New Street")
    edit(supervisor, site.project, name="Upper Dam")
    edit(supervisor, site.borehole, remarks="Cased to 6 m")
    report = sign(supervisor, run)
    assert (report.heading["testers"], report.heading["self_signed"]) == (["The technician"], False)


@pytest.mark.parametrize("remarks", ["", "New words"])
def test_a_compilation_counts_only_if_it_is_changed(remarks, make_run, people, site):
    reports = [make_run("signed").report]
    run = compilations.new_compilation("borehole_log", site.borehole)
    run = compilations.compile_reports(people.technician, run, 1, reports, "")
    run = review.send_back(people.supervisor, run, run.version, "Is this all?")
    run = compilations.compile_reports(people.supervisor, run, run.version, reports, remarks)
    assert needs_the_other_supervisor(people, run) if remarks else sign(people.supervisor, run)


def test_where_self_signing_is_allowed_the_report_says_so(make_run, people):
    Lab.objects.update(allow_self_signing=True)
    run = submit(people.supervisor, revisions.amend(people.supervisor, make_run("signed"), "Why"))
    assert sign(people.supervisor, run).heading["self_signed"]
