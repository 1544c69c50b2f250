"""The laboratory's open work at a glance, and how long its finished work took."""

from collections import defaultdict
from datetime import date, timedelta
from statistics import median
from typing import NamedTuple

from django.db.models import Count, Q, QuerySet
from django.utils import timezone

from ..models import Project, Standing, TestRequest, TestRun, User
from ..models.requests import AT_THE_BENCH, OPEN, in_state
from ..sheets.registry import TESTS

LOOKING_BACK = timedelta(days=90)
MOST_TIMED = 500  # the latest, so that a large laboratory's board stays quick


class Load(NamedTuple):
    person: User
    open: int
    late: int


class Turnaround(NamedTuple):
    kind: str  # empty for all kinds together
    reported: int
    median_days: float
    longest_days: float
    with_due_date: int
    on_time: int


class _Timed(NamedTuple):
    days: float
    due: date | None
    reported_on: date


def late(requests: QuerySet[TestRequest]) -> QuerySet[TestRequest]:
    return requests.filter(in_state(*OPEN), due__lt=timezone.localdate())


def unassigned(requests: QuerySet[TestRequest]) -> QuerySet[TestRequest]:
    return requests.filter(in_state(*AT_THE_BENCH), assignee=None)


def workload() -> list[Load]:
    """What each person still has to do at the bench, the busiest first."""
    rows = (
        TestRequest.objects.filter(in_state(*AT_THE_BENCH))
        .order_by()
        .values_list("assignee")
        .annotate(open=Count("pk"), late=Count("pk", filter=Q(due__lt=timezone.localdate())))
    )
    counts = {person: figures for person, *figures in rows if person}
    loads = [Load(person, *counts[person.pk]) for person in User.objects.filter(pk__in=counts)]
    return sorted(loads, key=lambda load: -load.open)


def held() -> list[tuple[Project, int]]:
    """Each project that has reports to release, with their number."""
    runs = TestRun.objects.filter(is_held=True).order_by().values_list("project")
    counts = dict(runs.annotate(count=Count("pk", filter=Q(standing=Standing.CURRENT))))
    projects = Project.objects.filter(pk__in=[pk for pk, count in counts.items() if count])
    return [(project, counts[project.pk]) for project in projects]


def turnaround() -> list[Turnaround]:
    """From the request to the first signature, in calendar days."""
    zone = timezone.get_current_timezone()
    recent = TestRequest.objects.filter(reported_at__gte=timezone.now() - LOOKING_BACK)
    rows = recent.order_by("-reported_at").values_list("kind", "requested_at", "reported_at", "due")
    by_kind: dict[str, list[_Timed]] = defaultdict(list)
    for kind, requested_at, reported_at, due in rows[:MOST_TIMED]:
        if reported_at and reported_at > requested_at:  # or else the test came before its request
            days = (reported_at - requested_at) / timedelta(days=1)
            by_kind[kind].append(_Timed(days, due, reported_at.astimezone(zone).date()))
    lines = [_summed(kind, by_kind[kind]) for kind in TESTS if kind in by_kind]
    if len(lines) > 1:
        lines.append(_summed("", [timed for tests in by_kind.values() for timed in tests]))
    return lines


def _summed(kind: str, tests: list[_Timed]) -> Turnaround:
    days = [test.days for test in tests]
    punctual = [test.reported_on <= test.due for test in tests if test.due]
    return Turnaround(kind, len(days), median(days), max(days), len(punctual), sum(punctual))
