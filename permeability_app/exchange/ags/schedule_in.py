"""AGS in: the permeability tests that LBST schedules, with the dates of LBSG."""

from django.utils.translation import gettext as _

from ...language.letters import fold
from ...language.script import figure, isolated
from ..schedule import Schedule, is_about_permeability, kind_named, why_not_requested
from .parsing import Row
from .sites_in import Sites

_NOT_WANTED = ("cancelled", "canceled", "notrequired", "restricted", "completed", "complete")
_INSTRUCTIONS = ("LBST_TTYP", "LBST_METH", "LBST_PREP", "LBST_DEPN", "LBST_REM")


def plan_schedule(sites: Sites) -> None:
    schedule, values = Schedule(sites.project, sites.plan), sites.values
    headers = {row["LBSG_REF"]: row for row in sites.rows("LBSG")}
    other_tests = 0
    for row in sites.rows("LBST"):
        header = headers.get(row["LBSG_REF"])
        text = " ".join(f"{row['LBST_TEST']} {row['LBST_TTYP']} {row['LBST_METH']}".split())
        kind = kind_named(text)
        if not kind and not is_about_permeability(text):
            other_tests += 1
        elif reason := _why_not_wanted(row, header):
            values.skip(row, reason)
        elif not kind or kind.subject != "sample":
            values.skip(row, why_not_requested(text))
        elif sample := sites.sample_of(row):
            due = values.day(row, "LBST_DUE") or (header and values.day(header, "LBSG_DUE"))
            notes = "\n".join(filter(None, (row[name].strip() for name in _INSTRUCTIONS)))
            if not schedule.ask(kind, sample, {"due": due, "instructions": notes[:1000]}):
                values.skip(row, _("This sample is marked as unsuitable for testing."))
    if other_tests:
        message = _("Scheduled tests that do not measure permeability were not read: %(count)s.")
        sites.plan.notes.append(message % {"count": figure(other_tests)})


def _why_not_wanted(row: Row, header: Row | None) -> str:
    """A file of results carries the schedule that produced them, which asks for no more work."""
    if row["LBST_DONE"].strip():
        return _("The schedule says that this test has been done.")
    for status in (row["LBST_STAT"], header["LBSG_STAT"] if header else ""):
        if fold(status).replace(" ", "") in _NOT_WANTED:
            return _("The schedule gives its status as “%(status)s”.") % {
                "status": isolated(status)
            }
    return ""
