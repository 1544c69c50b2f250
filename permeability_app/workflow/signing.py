"""Signing: number the report, render and seal it, and freeze it with all that it shows."""

import hashlib
import logging
from dataclasses import asdict, replace
from datetime import date
from threading import Lock

from django.conf import settings
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from ..language.dates import jalali
from ..language.script import writing_in
from ..models import AuditHead, Lab, Report, ReportFile, Standing, Status, TestRun, User
from ..reports import codes
from ..reports.heading import Heading
from ..reports.of_run import heading_of
from ..reports.rendering import render_pdf
from ..reports.sealing import Credentials, seal
from . import guards, keys
from .audit import Action, changing, log
from .drafts import save_changed
from .mail import notify
from .passwords import confirm_password
from .refusals import CannotIssue, Refused
from .review import move

# Each lost race means that another report was issued, so this bounds a burst, not a wait.
MOST_ATTEMPTS = 25

logger = logging.getLogger(__name__)
# Threads of one process would only race each other for the same number.
_issuing = Lock()


def sign(actor: User, run: TestRun, version: int, password: str, site_url: str = "") -> Report:
    """`site_url` goes into the QR code, unless the installation has a public address."""
    _check(actor, run, version, Lab.current())
    confirm_password(actor, password)
    return issue(actor, run, version, site_url)


def issue(actor: User, run: TestRun, version: int, site_url: str = "") -> Report:
    """Render outside the write lock, then commit only if the version and the number still hold."""
    with _issuing:
        for _attempt in range(MOST_ATTEMPTS):
            run, lab = TestRun.objects.get(pk=run.pk), Lab.current()
            _check(actor, run, version, lab)
            report, pdf = _prepare(actor, run, lab, settings.PUBLIC_URL or site_url.rstrip("/"))
            if _commit(actor, report, pdf, version):
                return report
    raise Refused(_("Many reports are being signed just now. Try again."))


def _check(actor: User, run: TestRun, version: int, lab: Lab) -> None:
    guards.enforce(guards.against_signing(actor, run, lab) or guards.against_version(run, version))


def _prepare(actor: User, run: TestRun, lab: Lab, site_url: str) -> tuple[Report, bytes]:
    now, key = timezone.now(), keys.current_key()
    today, head = timezone.localdate(now, lab.zone), AuditHead.objects.get()
    report = _numbered(run, lab, today)
    with writing_in(run.project.language):
        heading = replace(
            heading_of(run, lab),
            number=report.number,
            signer=str(actor),
            signed_on=today.isoformat(),
            self_signed=guards.entered(actor, run),
            code=codes.as_printed(report.code),
            verify_url=f"{site_url}/verify/",
            log_head={"count": head.count, "digest": head.digest},
        )
    pdf = _sealed_pdf(run, heading, bytes(lab.logo), keys.credentials_of(key))
    report.language, report.heading = heading.language, asdict(heading)
    report.sheet, report.result = run.sheet, run.result
    report.signed_by, report.signed_at, report.seal_key = actor, now, key
    report.sha256 = hashlib.sha256(pdf).hexdigest()
    return report, pdf


def _numbered(run: TestRun, lab: Lab, today: date) -> Report:
    report = Report(run=run, code=codes.new_code(), replaces=run.amends)
    if earlier := run.amends:
        report.series, report.serial = earlier.series, earlier.serial
        report.revision = earlier.revision + 1
    else:
        year = jalali(today).year if lab.language == "fa" else today.year
        report.series = f"{lab.report_prefix.upper()}-{year}"
        issued = Report.objects.filter(series=report.series)
        report.serial = (issued.aggregate(last=Max("serial"))["last"] or 0) + 1
    report.number = f"{report.series}-{report.serial:04}" + (
        f"-R{report.revision}" if earlier else ""
    )
    return report


def _sealed_pdf(run: TestRun, heading: Heading, logo: bytes, credentials: Credentials) -> bytes:
    try:
        pdf = render_pdf(run.sheet, run.result or {}, heading, logo)
        return seal(pdf, credentials, f"{heading.number}, {heading.signer}")
    except Exception:
        logger.exception("Could not render or seal the report of run %s", run.pk)
        message = _("The report could not be made, so nothing was signed. Tell an administrator.")
        raise CannotIssue(message) from None


@changing()
def _commit(actor: User, report: Report, pdf: bytes, version: int) -> bool:
    run = report.run = guards.reloaded(report.run)
    _check(actor, run, version, Lab.current())
    if Report.objects.filter(number=report.number).exists():
        return False
    report.save()
    ReportFile.objects.create(report=report, pdf=pdf)
    run.standing = Standing.CURRENT
    move(actor, run, Status.SIGNED, Action.SIGNED, report=report.number, sha256=report.sha256)
    if run.amends:
        earlier = guards.reloaded(run.amends.run)
        earlier.standing = Standing.SUPERSEDED
        save_changed(actor, earlier)
        log(actor, Action.SUPERSEDED, earlier, {}, {"report": report.number})
    notify("issued", run, actor)
    return True
