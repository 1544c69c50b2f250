"""Signing: number the report, render and seal it, and freeze it with all that it shows."""

import hashlib
import logging
import time
from dataclasses import asdict, replace
from datetime import date
from threading import Lock

from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from ..language.dates import jalali
from ..language.fonts import missing_letters
from ..language.script import writing_in
from ..models import AuditHead, Lab, Report, ReportFile, SealKey, Standing, Status, TestRun, User
from ..reports import codes
from ..reports.heading import Heading
from ..reports.missing_letters import cannot_print
from ..reports.of_run import heading_of
from ..reports.sealing import Credentials, seal
from ..reports.sealing_errors import NoTimestamp
from ..sheets.cautions import doubts_in, open_doubts
from . import clock, documents, guards, keys, rechecks
from .addresses import public_url
from .audit import Action, changing, log
from .connections import release_connection
from .drafts import save_changed, wake_dependents
from .mail import notify
from .passwords import confirm_password
from .refusals import CannotIssue, CannotRender, Invalid, NumberTaken, Refused
from .releasing import is_to_be_held
from .review import move

# Each lost race means that another report was issued, so this bounds a burst, not a wait.
MOST_ATTEMPTS = 25

logger = logging.getLogger(__name__)
# Threads of one process would only race each other for the same number.
_issuing = Lock()
_stamp_failed_at = float("-inf")  # on the monotonic clock


def sign(
    actor: User,
    run: TestRun,
    version: int,
    password: str,
    site_url: str = "",
    accepted: dict[str, str] | None = None,
) -> Report:
    """`site_url` goes into the QR code if it is public, and the lab has stated no address.

    `accepted` gives a reason for each doubt that the signer accepts, by its code.
    """
    _check(actor, run, version, Lab.current())
    acceptance(run, accepted)
    confirm_password(actor, password)
    return issue(actor, run, version, site_url, accepted)


def issue(
    actor: User,
    run: TestRun,
    version: int,
    site_url: str = "",
    accepted: dict[str, str] | None = None,
    in_batch: bool = False,
) -> Report:
    """Render outside the write lock, then commit only if the version and the number still hold.

    A batch is already in the worker, so it draws even a large report itself. It sends its own mail.
    """
    # A doubt that the signer has not seen raises the version, and so stops this.
    rechecks.as_it_would_be_signed(guards.reloaded(run))
    asked_at = time.monotonic()
    release_connection()
    with _issuing:
        # Signers who queued behind a silent service must not each wait for it in turn.
        if _stamp_failed_at > asked_at:
            raise _no_timestamp()
        for _attempt in range(MOST_ATTEMPTS):
            run, lab = TestRun.objects.get(pk=run.pk), Lab.current()
            _check(actor, run, version, lab)
            report, pdf = _prepare(actor, run, lab, site_url, acceptance(run, accepted), in_batch)
            if _commit(actor, report, pdf, version):
                if not in_batch:
                    notify("issued", report.run, actor)
                return report
    raise NumberTaken


def against_issuing() -> Refused | None:
    """What stops every report from being signed, whoever signs it."""
    return clock.against_signing() or keys.against_sealing(SealKey.objects.first())


def _check(actor: User, run: TestRun, version: int, lab: Lab) -> None:
    guards.enforce(guards.against_signing(actor, run, lab) or guards.against_version(run, version))
    guards.enforce(against_issuing())


def acceptance(run: TestRun, accepted: dict[str, str] | None) -> dict[str, str]:
    codes = {each["code"] for each in doubts_in(run.result)}
    reasons = {code: reason.strip() for code, reason in (accepted or {}).items()}
    for code, reason in reasons.items():
        field = f"accepted.{code[:60]}"
        if code not in codes:
            raise Invalid(_("This result has no such doubt."), field)
        if not rechecks.is_in_words(reason):
            raise Invalid(_("Give your reason for accepting this doubt."), field)
        if letters := missing_letters(reason):  # typed just now, so nobody could be warned
            raise Invalid(cannot_print(letters), field)
    return reasons


def _prepare(
    actor: User, run: TestRun, lab: Lab, site_url: str, accepted: dict[str, str], draws_here: bool
) -> tuple[Report, bytes]:
    now, key = timezone.now(), keys.current_key()
    today, head = timezone.localdate(now, lab.zone), AuditHead.objects.get()
    report, address = _numbered(run, lab, today), public_url(site_url, lab)
    with writing_in(run.project.language):
        heading = replace(
            heading_of(run, lab, accepted),
            number=report.number,
            signer=str(actor),
            signed_on=today.isoformat(),
            self_signed=guards.entered(actor, run),
            code=codes.as_printed(report.code),
            verify_url=f"{address}/verify/" if address else "",
            log_head={"count": head.count, "digest": head.digest},
        )
    pdf = _sealed_pdf(run, heading, lab, keys.credentials_of(key), draws_here)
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


def _sealed_pdf(
    run: TestRun, heading: Heading, lab: Lab, credentials: Credentials, draws_here: bool
) -> bytes:
    global _stamp_failed_at
    try:
        pdf = documents.report_pdf(run, heading, bytes(lab.logo), draws_here)
        return seal(pdf, credentials, f"{heading.number}, {heading.signer}", lab.timestamp_url)
    except NoTimestamp as error:
        logger.error("No time-stamp for the report of run %s: %s", run.pk, error)
        _stamp_failed_at = time.monotonic()
        raise _no_timestamp() from None
    except Exception:
        logger.exception("Could not render or seal the report of run %s", run.pk)
        message = _("The report could not be made, so nothing was signed. Tell an administrator.")
        raise CannotRender(message) from None


def _no_timestamp() -> CannotIssue:
    return CannotIssue(
        _(
            "The time-stamping service did not give a time-stamp, so nothing was signed. Try "
            "again later, or ask an administrator to check the service on the Seal page."
        )
    )


@changing()
def _commit(actor: User, report: Report, pdf: bytes, version: int) -> bool:
    run = report.run = guards.reloaded(report.run)
    _check(actor, run, version, Lab.current())
    if Report.objects.filter(number=report.number).exists():
        return False
    report.save()
    ReportFile.objects.create(report=report, pdf=pdf)
    run.standing, run.is_held = Standing.CURRENT, is_to_be_held(run)
    run.approvals.all().delete()
    accepted = report.heading["accepted"]
    rechecks.set_doubts_of_signed(run, accepted, open_doubts(run.result, accepted))
    noted = {"report": report.number, "sha256": report.sha256}
    if accepted:
        noted["accepted"] = "\n".join(dict.fromkeys(accepted.values()))
    move(actor, run, Status.SIGNED, Action.SIGNED, **noted)
    if run.amends:
        earlier = guards.reloaded(run.amends.run)
        earlier.standing = Standing.SUPERSEDED
        save_changed(actor, earlier)
        log(actor, Action.SUPERSEDED, earlier, {}, {"report": report.number})
        wake_dependents(run)
    return True
