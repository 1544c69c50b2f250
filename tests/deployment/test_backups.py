import hashlib
import json
import zipfile
from importlib import import_module
from pathlib import Path

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Q
from django.test import Client
from pydantic import TypeAdapter

from permeability_app.management.database import bring_up_to_date
from permeability_app.models import (
    KnownLayout,
    Lab,
    Project,
    Record,
    Report,
    ReportedResult,
    Sample,
    TestRequest,
    TestRun,
    User,
    triggers,
)
from permeability_app.sheets.reduction import reused
from permeability_app.workflow import (
    approvals,
    clock,
    drafts,
    first_steps,
    rechecks,
    releasing,
    scheduling,
    signing,
)
from permeability_app.workflow.integrity import find_damage
from permeability_app.workflow.layouts import remember_layout
from permeability_app.workflow.records import delete_record, save_record
from permeability_app.workflow.search import matching
from tests.exchange.ags_files import FILES, imported, news

# One for each release, made from its demo on SQLite. Never replace one.
RELEASED = sorted((Path(__file__).parent / "backups").glob("*.tarava"))

pytestmark = pytest.mark.usefixtures("real_commits")


def tables_in(file):
    with zipfile.ZipFile(file) as archive:
        described = json.loads(archive.read("manifest.json"))["tables"]
        return {name: [json.loads(line) for line in archive.open(name)] for name in described}


def empty_the_database():
    triggers.remove()
    call_command("flush", interactive=False)


@pytest.mark.parametrize("file", RELEASED, ids=lambda file: file.stem)
def test_a_released_backup_opens_whole_and_work_goes_on(file):
    call_command("restore", file)
    assert not rechecks.unchecked().filter(status="submitted").exists()
    assert rechecks.catch_up(600) is False
    assert not any(
        "cannot_be_checked" in str(run.doubts_to_review) for run in TestRun.objects.all()
    )
    assert list(find_damage()) == []
    (admin := Client()).force_login(User.objects.get(username="admin"))
    assert Report.objects.count() == len(tables_in(file)["permeability_app.report.jsonl"]) > 5
    for report in Report.objects.all():
        assert (
            hashlib.sha256(admin.get(f"/reports/{report.pk}.pdf").content).hexdigest()
            == report.sha256
        )
    for run in TestRun.objects.all():
        assert admin.get(run.get_absolute_url(), follow=True).status_code == 200
        if run.result:
            # The API promises this type for old results too.
            TypeAdapter(run.definition.gives).validate_json(json.dumps(run.result), strict=True)
        if run.result and run.definition.needs_jobs:
            # Otherwise today's checks could not be applied to it without solving it again.
            assert reused(run.sheet, None, run.result)
    assert matching(TestRun.objects.all(), report.number).filter(report=report).exists()
    for model in Record.__subclasses__():  # whose words the upgrade has spelt afresh
        for record in model.objects.all():
            upgraded = record.search_text
            record.derive_keys()
            assert upgraded == record.search_text
    assert matching(Sample.objects.all(), "bh1 sánd").exists()
    if file.stem == "0.1.0":
        export = (FILES / "exported-by-0.1.0.ags").read_bytes()
        assert news(imported(export, Project.objects.get(code="DAM-01"))) == []
    if clock.is_behind():  # the backup's dates are those of the computer that made it
        clock.confirm(User.objects.get(username="admin"))
    supervisor = User.objects.get(username="supervisor")
    assert first_steps.progress(Lab.current()) is None
    assert not TestRun.objects.filter(Q(is_held=True) | Q(is_empty=True)).exists()

    # The tables that the release lacked.
    remember_layout(supervisor, "0" * 64, {"units": {"1": "mL"}})
    assert KnownLayout.objects.get().corrections == {"units": {"1": "mL"}}
    Project.objects.update(holds_reports=True)
    tested = TestRun.objects.filter(status="submitted").exclude(sample=None).last()
    scheduling.add_requests(
        supervisor, [asked := TestRequest(sample=tested.sample, kind=tested.kind)]
    )
    scheduling.use_test(supervisor, asked, 1, tested)
    approvals.approve(supervisor, tested, tested.version)
    issued = signing.issue(supervisor, tested, tested.version)
    assert issued.seal_key == report.seal_key and TestRequest.objects.get().state == "reported"
    assert releasing.release(supervisor, tested.project, [issued]).runs.get() == tested
    assert admin.get(tested.project.get_absolute_url()).context["tally"].reported == 1


def test_what_others_said_of_a_stored_result_moves_to_its_own_fields(site):
    said = {
        "PTST_REM": "Cracked",
        "PTST_CELL": "CHP",
        "PTST_TSTR": "60 kPa",
        "PTST_TEMP": "68 degF",
    }
    result = ReportedResult.objects.create(
        borehole=site.borehole, family="laboratory", details=said
    )
    migration = import_module("permeability_app.migrations.0008_looser_search_and_remarks")
    migration.take_out_of_details(apps, None)
    result.refresh_from_db()
    assert (result.remarks, result.cell, result.stress) == ("Cracked", "CHP", 60_000)
    assert (result.temperature, result.details) == (None, said)


@pytest.mark.usefixtures("quick_pdf")
def test_every_row_comes_back_and_no_id_is_given_twice(make_run, site, people, tmp_path):
    scheduling.add_requests(None, [TestRequest(sample=site.sample, kind="constant_head")])
    site.project.holds_reports = True
    save_record(None, site.project)
    releasing.release(people.supervisor, site.project, [make_run("signed").report])
    approvals.approve(people.supervisor, make_run("submitted"), 2)
    make_run("draft")
    remember_layout(people.technician, "0" * 64, {"units": {"1": "mL"}})
    save_record(None, mistake := Sample(borehole=site.borehole, name="Mistake", depth=1))
    delete_record(people.technician, mistake)
    call_command("backup", first := tmp_path / "first")
    assert first.stat().st_mode & 0o077 == 0
    with pytest.raises(CommandError, match="holds records"):
        call_command("restore", first)
    empty_the_database()
    call_command("restore", first)
    call_command("backup", second := tmp_path / "second")
    before, after = tables_in(first), tables_in(second)
    for tables in (before, after):
        assert tables.pop("permeability_app.sealkey.jsonl")  # encrypted afresh
    assert after == before
    assert all(
        after[f"permeability_app.{name}.jsonl"]
        for name in ("testrequest", "approval", "release", "knownlayout")
    )
    assert Sample.objects.create(borehole=site.borehole, name="Next", depth=1).pk > mistake.pk


def test_a_damaged_backup_is_refused_and_leaves_nothing(tmp_path):
    whole, file = RELEASED[0].read_bytes(), tmp_path / "damaged"
    middle = len(whole) // 2
    for data in (
        b"",
        whole[:middle],
        whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1 :],
    ):
        file.write_bytes(data)
        with pytest.raises(CommandError, match="damaged"):
            call_command("restore", file)
    assert not Lab.objects.exists()


def test_a_backup_never_replaces_another_kind_of_file(tmp_path):
    (file := tmp_path / "thesis.txt").write_text("years of work")
    with pytest.raises(CommandError, match="left alone"):
        call_command("backup", file)


def test_sqlite_is_backed_up_before_it_is_migrated(site):
    assert bring_up_to_date() is None
    call_command("migrate", "knox", "0007", verbosity=0)
    backup = bring_up_to_date()
    if connection.vendor != "sqlite":
        assert backup is None
        return
    empty_the_database()
    call_command("restore", backup)
    assert Sample.objects.get().name == site.sample.name


def test_only_drafts_that_were_never_touched_migrate_as_empty(make_run, site, people):
    untouched = drafts.create_run(
        people.technician, site.project, drafts.Draft(drafts.blank_sheet("lugeon"))
    )
    make_run("draft", {"kind": "constant_head", "length": "12 cm"})
    call_command("migrate", "permeability_app", "0005", verbosity=0)
    call_command("migrate", verbosity=0)
    assert TestRun.objects.get(is_empty=True) == untouched
    assert first_steps.progress(Lab.current())  # it has issued no report yet


def test_a_database_of_a_later_release_is_not_served():
    recorder = MigrationRecorder(connection)
    recorder.record_applied("permeability_app", "9999_later")
    try:
        with pytest.raises(CommandError, match="later release"):
            bring_up_to_date()
    finally:
        recorder.record_unapplied("permeability_app", "9999_later")
