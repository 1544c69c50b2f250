import pytest

from permeability_app.models import AuditEntry, Borehole, Project, Sample
from permeability_app.sheets.problems import SheetRefused
from permeability_app.workflow import drafts
from permeability_app.workflow.drafts import Draft
from permeability_app.workflow.refusals import Invalid, NotAllowed, Refused, Stale
from tests.samples import TABLE_3_K, constant_head, trial


def edited(run, **changes):
    return Draft(constant_head(**changes), run.borehole, run.sample)


def test_a_wrong_draft_is_kept_as_typed_and_loses_its_result(make_run, people):
    run = make_run()
    assert run.k == pytest.approx(TABLE_3_K, rel=1e-5)
    drafts.save_draft(people.technician, run, 1, edited(run, length="۸ ۶", lenght=[1]))
    run.refresh_from_db()
    assert (run.sheet["length"], run.sheet["lenght"], run.version) == ("۸ ۶", [1], 2)
    assert (run.result, run.k) == (None, None)


def test_a_stale_save_is_refused_but_a_repeated_one_is_not(make_run, people):
    run = make_run()
    theirs = edited(run, length="9 cm")
    assert drafts.save_draft(people.colleague, run, 1, theirs).version == 2
    assert drafts.save_draft(people.colleague, run, 1, theirs).version == 2
    with pytest.raises(Stale):
        drafts.save_draft(people.technician, run, 1, edited(run, length="7 cm"))
    run.refresh_from_db()
    assert run.sheet["length"] == "9 cm"


def test_the_log_has_who_when_before_and_after(make_run, people):
    run = make_run()
    drafts.save_draft(people.colleague, run, 1, edited(run, trials=[trial(head="59 cm")]))
    entry = AuditEntry.objects.first()
    assert (entry.actor, entry.action, entry.record_id) == (people.colleague, "changed", run.pk)
    assert entry.at >= run.changed_at
    assert entry.changes == [{"path": "sheet.trials.0.head", "before": "590 cm", "after": "59 cm"}]
    assert set(run.entered_by.all()) == {people.technician, people.colleague}


def test_a_change_that_cannot_be_logged_is_not_made(make_run, people, monkeypatch):
    run = make_run()
    monkeypatch.setattr(AuditEntry, "digest_after", lambda *_, **__: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        drafts.save_draft(people.technician, run, 1, edited(run, length="9 cm"))
    run.refresh_from_db()
    assert run.sheet == constant_head()


def test_what_a_draft_may_not_hold(make_run, people, site):
    run = make_run()
    elsewhere = Project.objects.create(client=site.client, code="P-2", name="Other")
    hole = Borehole.objects.create(project=elsewhere, name="X")
    foreign = Sample.objects.create(borehole=hole, name="1", depth=1)
    for user, draft, refusal in (
        (people.technician, Draft(constant_head(), None, foreign), Invalid),
        (people.technician, edited(run, kind="falling_head"), Invalid),
        (people.technician, edited(run, remarks="\x00"), SheetRefused),
        (people.client, edited(run, length="9 cm"), NotAllowed),
    ):
        with pytest.raises(refusal):
            drafts.save_draft(user, run, 1, draft)


def test_a_repeat_keeps_the_apparatus_and_nothing_else(make_run, people):
    repeat = drafts.repeat_run(people.colleague, make_run(sheet=constant_head(dry_mass="1200 g")))
    assert set(repeat.sheet) == {"kind", "tested_on", "length", "area"}
    assert (repeat.sheet["length"], repeat.sample) == ("8.6 cm", None)


def test_a_discarded_draft_comes_back_whole(make_run, people):
    run = make_run()
    drafts.discard(people.technician, run, 1)
    with pytest.raises(Refused, match="discarded"):
        drafts.save_draft(people.technician, run, 2, edited(run, length="9 cm"))
    drafts.restore(people.colleague, run, 2)
    run.refresh_from_db()
    assert run.is_editable and run.sheet == constant_head()
