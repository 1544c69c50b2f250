import io

import pytest
from django.core.management import call_command
from django.db import IntegrityError, connection, transaction

from permeability_app.models import AuditEntry, AuditHead, Report, ReportFile, TestRun, triggers
from permeability_app.workflow import attachments, revisions
from tests.samples import PASSWORD, constant_head


def verify():
    printed, status = io.StringIO(), 0
    try:
        call_command("verify", stdout=printed)
    except SystemExit as stopped:
        status = stopped.code
    return status, printed.getvalue()


def test_the_database_itself_refuses(quick_pdf, make_run, people):
    attachments.attach(people.technician, make_run(), "a.pdf", io.BytesIO(b"%PDF-"))
    revisions.withdraw(people.supervisor, make_run("signed"), "Wrong sample", PASSWORD)
    connection.check_constraints()  # PostgreSQL will not try TRUNCATE with checks pending
    for model in triggers.PERMANENT:
        table, key = model._meta.db_table, model._meta.pk.column
        wholesale = f"INSERT OR REPLACE INTO {table} SELECT * FROM {table}"
        if connection.vendor == "postgresql":
            wholesale = f"TRUNCATE {table} CASCADE"
        for statement in (f"UPDATE {table} SET {key} = {key}", f"DELETE FROM {table}", wholesale):
            with pytest.raises(IntegrityError, match="permanent"), transaction.atomic():
                connection.cursor().execute(statement)


def redo_the_chain():
    digest = ""
    for entry in AuditEntry.objects.order_by("pk"):
        digest = entry.digest_after(digest)
        AuditEntry.objects.filter(pk=entry.pk).update(digest=digest)
    AuditHead.objects.update(digest=digest)


def test_verify_names_what_was_tampered_with_behind_the_guard(make_run):
    make_run(sheet=constant_head(void_ratio=1e-7, fines_percent=1e22, remarks="رس"))
    report = make_run("signed").report
    make_run()
    last = AuditEntry.objects.first().pk
    assert verify() == (0, f"Checked {last} log entries and 1 reports: all intact.\n")
    connection.check_constraints()
    triggers.remove()
    assert "no longer guards" in verify()[1]

    pdf, entries, named = (
        bytes(report.file.pdf),
        AuditEntry.objects.filter,
        f"Report {report.number}",
    )
    for tamper, wanted in (
        (lambda: entries(pk=2).update(actor_name="Someone else"), "Log entry 2 (created, testrun"),
        (lambda: entries(pk=2).delete(), "Log entries 2 to 2 are missing"),
        (lambda: entries(pk=last).delete(), f"The log ends at entry {last - 1}"),
        (lambda: (entries(pk=2).update(changes=[]), redo_the_chain()), f"{named}: the log up to"),
        (
            lambda: ReportFile.objects.update(pdf=pdf[:-9] + b"x" + pdf[-8:]),
            f"{named}: its PDF has been",
        ),
        (lambda: ReportFile.objects.all().delete(), f"{named}: its PDF is missing"),
        (lambda: Report.objects.update(result={"k": 1}), "differ from those sealed in its PDF"),
        (lambda: TestRun.objects.update(result={"k": 1}), f"{named}: its test's sheet or result"),
        (lambda: TestRun.objects.update(standing="withdrawn"), f"{named}: it is current"),
        (
            lambda: (ReportFile.objects.all().delete(), Report.objects.all().delete()),
            f"{named} of test",
        ),
    ):
        with transaction.atomic():
            tamper()
            status, printed = verify()
            transaction.set_rollback(True)
        assert status == 1 and wanted in printed, printed
