"""Signing: number the report, render it, and freeze it with all that it shows."""

import hashlib
from dataclasses import asdict, replace
from datetime import date
from threading import Lock

from django.db import IntegrityError, transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from ..language.dates import jalali
from ..language.script import writing_in
from ..models import Lab, Report, ReportFile, Status, TestRun, User
from ..reports.of_run import heading_of
from ..reports.rendering import render_pdf
from . import guards
from .audit import Action
from .passwords import confirm_password
from .refusals import Refused
from .review import move

# Each lost race means that another report was issued, so this bounds a burst, not a wait.
MOST_ATTEMPTS = 25

# Threads of one process would only race each other for the same number.
_issuing = Lock()


def sign(actor: User, run: TestRun, version: int, password: str) -> Report:
    _check(actor, run, version, Lab.current())
    confirm_password(actor, password)
    return issue(actor, run, version)


def issue(actor: User, run: TestRun, version: int) -> Report:
    """Render outside the write lock, then commit only if the version and the number still hold."""
    with _issuing:
        for _attempt in range(MOST_ATTEMPTS):
            run, lab = TestRun.objects.get(pk=run.pk), Lab.current()
            _check(actor, run, version, lab)
            report, pdf = _prepare(actor, run, lab)
            try:
                _commit(actor, report, pdf, version)
            except IntegrityError:
                if not Report.objects.filter(number=report.number).exists():
                    raise
            else:
                return report
    raise Refused(_("Many reports are being signed just now. Try again."))


def _check(actor: User, run: TestRun, version: int, lab: Lab) -> None:
    guards.enforce(guards.against_signing(actor, run, lab) or guards.against_version(run, version))


def _prepare(actor: User, run: TestRun, lab: Lab) -> tuple[Report, bytes]:
    now = timezone.now()
    today = timezone.localdate(now, lab.zone)
    series = _series(lab, today)
    serial = (Report.objects.filter(series=series).aggregate(last=Max("serial"))["last"] or 0) + 1
    with writing_in(run.project.language):
        heading = replace(
            heading_of(run, lab),
            number=f"{series}-{serial:04}",
            signer=str(actor),
            signed_on=today.isoformat(),
            self_signed=guards.entered(actor, run),
        )
    pdf = render_pdf(run.sheet, run.result or {}, heading, bytes(lab.logo))
    report = Report(
        run=run,
        series=series,
        serial=serial,
        number=heading.number,
        language=heading.language,
        sheet=run.sheet,
        result=run.result,
        heading=asdict(heading),
        signed_by=actor,
        signed_at=now,
        sha256=hashlib.sha256(pdf).hexdigest(),
    )
    return report, pdf


def _series(lab: Lab, today: date) -> str:
    year = jalali(today).year if lab.language == "fa" else today.year
    return f"{lab.report_prefix.upper()}-{year}"


@transaction.atomic
def _commit(actor: User, report: Report, pdf: bytes, version: int) -> None:
    run = guards.locked(report.run)
    _check(actor, run, version, Lab.current())
    report.run = run
    report.save()
    ReportFile.objects.create(report=report, pdf=pdf)
    move(actor, run, Status.SIGNED, Action.SIGNED, report=report.number, sha256=report.sha256)
