"""Holding a project's signed reports back from the client, and releasing them together."""

from collections.abc import Sequence

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from ..language.script import isolated, listed
from ..models import Project, Release, Report, Standing, TestRun, User
from . import guards
from .audit import Action, append, changing, entry
from .mail import notify_of_reports
from .refusals import Invalid, Stale
from .renaming import is_outdated


def is_to_be_held(run: TestRun) -> bool:
    """Whether this run's report would be held if it were signed now.

    A correction is not, since the client is relying on the report that it corrects. But any report
    that cites a held one is, because it prints that one's values.
    """
    if run.cites.filter(run__is_held=True).exists():
        return True
    return run.project.holds_reports and (not run.amends or run.amends.run.is_held)


def held_reports(project: Project) -> QuerySet[Report]:
    """One that was superseded or withdrawn while it was held is never shown to the client."""
    held = Report.objects.filter(
        run__project=project, run__is_held=True, run__standing=Standing.CURRENT
    )
    return held.defer("sheet", "result").order_by("series", "serial")


def being_corrected(project: Project) -> list[Report]:
    """Held reports with an amendment under way, or with names that have been edited since."""
    held = held_reports(project).select_related("run__borehole", "run__sample")
    held = held.defer("run__sheet", "run__result")
    amended = set(project.runs.filter(discarded=False).values_list("amends", flat=True))
    found = []
    for report in held:
        records = filter(None, (project, project.client, report.run.borehole, report.run.sample))
        if report.pk in amended or any(is_outdated(report, record) for record in records):
            found.append(report)
    return found


@changing()
def release(actor: User, project: Project, reports: Sequence[Report]) -> Release:
    guards.enforce(guards.against_supervising(actor))
    if not reports:
        raise Invalid(_("Choose the reports to release."), "reports")
    chosen = list(held_reports(project).filter(pk__in=[report.pk for report in reports]))
    if set(chosen) != set(reports):
        raise Stale
    runs = TestRun.objects.filter(report__in=chosen)
    left_behind = held_reports(project).filter(cited_by__in=runs).exclude(run__in=runs).distinct()
    if numbers := [isolated(report.number) for report in left_behind]:
        message = _("The chosen reports quote these ones, so release them too: %(numbers)s.")
        raise Invalid(message % {"numbers": listed(numbers)}, "reports")
    made = Release.objects.create(project=project, by=actor)
    runs.update(is_held=False, release=made, changed_at=timezone.now())
    noted = {"reports": ", ".join(report.number for report in chosen)}
    append(
        [entry(actor, Action.RELEASED, project, {}, noted)]
        + [
            entry(actor, Action.RELEASED, run, {}, {"report": run.report.number})
            for run in runs.select_related("report").only("kind", "report__number")
        ]
    )
    notify_of_reports(chosen, actor, to_staff=False)
    return made
