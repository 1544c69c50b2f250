"""Who may do what to a run, and when. Each guard returns its refusal, or None to allow."""

from django.utils import timezone
from django.utils.translation import gettext as _

from ..language.dates import date_in_words
from ..language.script import isolated, listed
from ..models import Lab, Standing, Status, TestRun, User
from ..reports.notices import outdated_citations
from ..reports.sources import unknown_reports
from ..sheets.cautions import in_words
from ..sheets.doubts.days import last_day
from .authorship import authors, record_changed_unseen
from .refusals import Invalid, NotAllowed, Refused, Stale


def enforce(refusal: Refused | None) -> None:
    if refusal:
        raise refusal


def reloaded(run: TestRun) -> TestRun:
    """The run as it is stored now. Inside `changing()` it stays so."""
    return TestRun.objects.get(pk=run.pk)


def against_version(run: TestRun, seen: int) -> Refused | None:
    return None if run.version == seen else Stale()


def against_entering(user: User) -> Refused | None:
    return None if user.works_here else NotAllowed(_("Your role does not allow this."))


def against_administering(user: User | None) -> Refused | None:
    """None is the server's own command line."""
    return None if not user or user.is_admin else NotAllowed(_("Your role does not allow this."))


def against_supervising(user: User) -> Refused | None:
    return None if user.supervises else NotAllowed(_("Your role does not allow this."))


def against_editing(user: User, run: TestRun) -> Refused | None:
    if run.discarded:
        return against_entering(user) or Refused(_("This draft was discarded."))
    return against_entering(user) or _unless_status(run, Status.DRAFT)


def against_typing(run: TestRun) -> Refused | None:
    message = _("This report is put together from others, and has no readings of its own.")
    return Invalid(message) if run.definition.compiles else None


def against_moving(run: TestRun) -> Refused | None:
    message = _("An amendment stays in the project of the report that it amends.")
    return Refused(message) if run.amends_id else against_typing(run)


def against_submitting(run: TestRun) -> Refused | None:
    subject = run.definition.subject
    if getattr(run, subject) is None:
        message = _("Choose the sample.") if subject == "sample" else _("Choose the borehole.")
        return Invalid(message, subject)
    if unknown := unknown_reports(run.project, run.result):
        return Invalid(unknown)
    if refusal := _unless_past(run):
        return refusal
    for warning in (run.result or {}).get("warnings", []):
        if warning["code"] in run.definition.blocking:
            return Invalid(in_words(warning))
    return None


def _unless_past(run: TestRun) -> Refused | None:
    day = last_day(run.result) if run.result else None
    today = timezone.localdate(timezone=Lab.current().zone)
    if not day or day <= today:
        return None
    if day == run.tested_on:
        message, field = _("The date of test, %(day)s, is in the future."), "sheet.tested_on"
    else:
        message, field = _("A reading is dated %(day)s, which is in the future."), "sheet"
    return Invalid(message % {"day": date_in_words(day)}, field)


def against_recalling(user: User, run: TestRun) -> Refused | None:
    owners = (run.created_by_id, run.submitted_by_id, run.handed_to_id)
    is_author = user.pk in owners or user.pk in authors(run)
    if not (user.works_here and is_author):
        return NotAllowed(_("Only someone who entered or submitted a test can recall it."))
    return _unless_status(run, Status.SUBMITTED)


def against_reviewing(user: User, run: TestRun) -> Refused | None:
    if not user.can_sign:
        return NotAllowed(_("Only a supervisor can sign or return a test."))
    return _unless_status(run, Status.SUBMITTED)


def against_signing(user: User, run: TestRun, lab: Lab) -> Refused | None:
    if refusal := against_reviewing(user, run):
        return refusal
    if not lab.allow_self_signing and (refusal := _unless_second_person(user, run)):
        return refusal
    if refusal := against_lacking_codes(user, lab):
        return refusal
    if run.amends and run.amends.standing != Standing.CURRENT:
        return Refused(_("The report that this amends has been superseded or withdrawn since."))
    if outdated := outdated_citations(run):
        message = _("This cites reports that no longer stand: %(numbers)s.")
        return Refused(message % {"numbers": listed([isolated(each) for each in outdated])})
    return None


def against_amending(user: User, run: TestRun) -> Refused | None:
    if refusal := against_entering(user) or _unless_current(run):
        return refusal
    is_open = run.report.amendments.filter(discarded=False).exists()
    return Refused(_("An amendment of this report is already under way.")) if is_open else None


def against_withdrawing(user: User, run: TestRun) -> Refused | None:
    if not user.can_sign or lacks_codes(user, Lab.current()):
        return NotAllowed(_("Only someone who can sign can withdraw a report."))
    return _unless_current(run)


def against_lacking_codes(user: User, lab: Lab) -> Refused | None:
    message = _("This laboratory requires sign-in codes. Turn them on first.")
    return NotAllowed(message) if lacks_codes(user, lab) else None


def lacks_codes(user: User, lab: Lab) -> bool:
    return lab.require_codes and user.can_sign and not user.code_secret


def _unless_current(run: TestRun) -> Refused | None:
    message = _("Only a report that is signed and still valid can be amended or withdrawn.")
    return None if run.standing == Standing.CURRENT else Refused(message)


def entered(user: User, run: TestRun) -> bool:
    """Any change to what its report says counts as entering it."""
    return _unless_second_person(user, run) is not None


def _unless_second_person(user: User, run: TestRun) -> Refused | None:
    if user.pk in authors(run):
        return NotAllowed(
            _("You entered or changed part of this report, so another supervisor must sign it.")
        )
    if record := record_changed_unseen(user, run):
        message = _(
            "You changed the record “%(name)s”, which this report uses. Ask another supervisor to "
            "sign, or return the test so that a colleague can check it and submit it again."
        )
        return NotAllowed(message % {"name": isolated(getattr(record, record.key_field))})
    return None


def _unless_status(run: TestRun, wanted: Status) -> Refused | None:
    reasons: dict[str, str] = {
        Status.DRAFT: _("This test is a draft: it has not been submitted, or was taken back."),
        Status.SUBMITTED: _("This test has been submitted. It must be recalled or returned first."),
        Status.SIGNED: _("This test has been signed, so it can no longer change."),
    }
    return None if run.status == wanted else Refused(reasons[run.status])
