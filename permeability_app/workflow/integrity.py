"""Checking that the log and the reports are what they were. It finds damage, and mends nothing."""

import hashlib
from collections.abc import Iterator

from django.db import connection
from django.db.models import Count, Max

from ..models import (
    Attachment,
    AttachmentFile,
    AuditEntry,
    AuditHead,
    Report,
    ReportFile,
    Status,
    TestRun,
    Withdrawal,
    triggers,
)
from ..models.audit import canonical_json
from ..reports.sealing import read_seal
from .audit import Action


def find_damage() -> Iterator[str]:
    """One line for each fault. Call it inside a snapshot if the site is running."""
    for table in sorted({table for _name, table, _definition in triggers.missing(connection)}):
        yield f"The database no longer guards {table}. `tarava migrate` puts the guard back."
    yield from _check_log()
    for pk in Report.objects.order_by("pk").values_list("pk", flat=True):
        report = Report.objects.select_related("run", "seal_key").get(pk=pk)
        yield from (f"Report {report.number}: {fault}." for fault in _check_report(report))
    yield from _check_nothing_is_gone()
    for digest in AttachmentFile.objects.values_list("pk", flat=True):
        if hashlib.sha256(AttachmentFile.objects.get(pk=digest).content).hexdigest() != digest:
            names = ", ".join(
                f"{each.name} of test {each.run_id}"
                for each in Attachment.objects.filter(file=digest)
            )
            yield f"Attachment {names or digest} has been altered."


def _check_log() -> Iterator[str]:
    count, digest = 0, ""
    for entry in AuditEntry.objects.order_by("pk").iterator(2000):
        if entry.pk != count + 1:
            yield f"Log entries {count + 1} to {entry.pk - 1} are missing."
        elif entry.digest != entry.digest_after(digest):
            about = f"{entry.action}, {entry.record_type} {entry.record_id}"
            yield f"Log entry {entry.pk} ({about}) has been altered."
        count, digest = entry.pk, entry.digest
    head = AuditHead.objects.first() or AuditHead()
    if (head.count, head.digest) != (count, digest):
        yield f"The log ends at entry {count}, not as it was left at entry {head.count}."


def _noted(run_id: int, action: str) -> dict[object, object]:
    entry = AuditEntry.objects.filter(
        record_type="testrun", record_id=run_id, action=action
    ).first()
    changes = entry.changes if entry and isinstance(entry.changes, list) else []
    return {each.get("path"): each.get("after") for each in changes if isinstance(each, dict)}


def _check_report(report: Report) -> Iterator[str]:
    run, signed = report.run, _noted(report.run_id, Action.SIGNED)
    if (signed.get("report"), signed.get("sha256")) != (report.number, report.sha256):
        yield "the log does not record it as it stands"
    if canonical_json([run.sheet, run.result]) != canonical_json([report.sheet, report.result]):
        yield "its test's sheet or result differs from the signed one"
    if run.status != Status.SIGNED or run.standing != report.standing:
        yield f"it is {report.standing}, but its test is marked {run.status} and {run.standing}"
    withdrawal = Withdrawal.objects.filter(report=report).first()
    if (withdrawal and withdrawal.reason) != _noted(run.pk, Action.WITHDRAWN).get("reason"):
        yield "its withdrawal differs from the log"
    if file := ReportFile.objects.filter(report=report).first():
        yield from _check_pdf(report, bytes(file.pdf))
    else:
        yield "its PDF is missing"


def _check_pdf(report: Report, pdf: bytes) -> Iterator[str]:
    if hashlib.sha256(pdf).hexdigest() != report.sha256:
        yield "its PDF has been altered"
        return
    try:
        is_sound, fingerprint, embedded = read_seal(pdf)
        heading = embedded["report.json"]
    except Exception:  # a damaged file can fail in any of the readers' ways
        yield "its seal cannot be read"
        return
    if not is_sound or fingerprint != report.seal_key.fingerprint:
        yield "its seal is broken, or is not the laboratory's"
    stored = {
        "sheet.json": report.sheet,
        "result.json": report.result,
        "report.json": report.heading,
    }
    if canonical_json(stored) != canonical_json(embedded):
        yield "its stored sheet, result or names differ from those sealed in its PDF"
    if heading["code"].replace("-", "") != report.code:
        yield "its verification code differs from the printed one"
    # Whoever rewrites the log can redo its digests, but not those sealed inside reports.
    head = heading["log_head"]
    if not AuditEntry.objects.filter(pk=head["count"], digest=head["digest"]).exists():
        yield f"the log up to entry {head['count']} is not the one that it was signed after"
    attached = set(report.run.attachments.values_list("file", flat=True))
    if attached != {each["sha256"] for each in heading["attachments"]}:
        yield "its attachments differ from those that it was signed with"


def _check_nothing_is_gone() -> Iterator[str]:
    logged = AuditEntry.objects.filter(action=Action.SIGNED).exclude(
        record_id__in=Report.objects.values("run")
    )
    lost = {*logged.values_list("record_id", flat=True)}
    lost |= {
        *TestRun.objects.filter(status=Status.SIGNED, report=None).values_list("pk", flat=True)
    }
    for pk in sorted(lost):
        yield f"Report {_noted(pk, Action.SIGNED).get('report', '')} of test {pk} is missing."
    first_issues = Report.objects.filter(revision=1).values("series")
    for series in first_issues.annotate(count=Count("pk"), last=Max("serial")):
        if series["count"] != series["last"]:
            yield f"The numbers of series {series['series']} have a gap."
