"""The list of tests, and the rows that other lists of tests and requests start from."""

from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpResponse
from django.shortcuts import render

from ...models import Standing, Status, TestRequest, TestRun, User
from ...sheets.registry import EVERY_KIND
from ...workflow.access import visible
from ...workflow.bench import by_urgency
from ...workflow.search import matching
from ..paging import Page
from ..requests import Request


def listed_runs(user: User, discarded: bool = False) -> QuerySet[TestRun]:
    runs = visible(user, TestRun).filter(discarded=discarded)
    runs = runs.select_related("project", "borehole", "sample", "report", "changed_by")
    if not user.works_here:
        runs = runs.order_by("standing", "-pk")  # current, then superseded, then withdrawn
    outdated = TestRun.cites.through.objects.filter(testrun=OuterRef("pk"))
    runs = runs.annotate(
        cites_outdated=Exists(outdated.exclude(report__run__standing=Standing.CURRENT))
    )
    return runs.defer("sheet", "result", "units", "report__sheet", "report__result")


def listed_requests(user: User) -> QuerySet[TestRequest]:
    requests = visible(user, TestRequest).select_related(
        "project", "borehole", "sample", "assignee"
    )
    return by_urgency(requests).only(
        "kind",
        "top",
        "bottom",
        "due",
        "state",
        "run",
        "project__code",
        "project__name",
        "borehole__name",
        "sample__name",
        "sample__depth",
        "sample__base",
        "assignee__full_name",
        "assignee__full_name_fa",
    )


def runs(request: Request) -> HttpResponse:
    status, kind = request.GET.get("status"), request.GET.get("kind")
    found = listed_runs(request.user, discarded=status == "discarded")
    if status in Status.values:
        found = found.filter(status=status)
    elif status in Standing.values:
        found = found.filter(standing=status)
    elif status == "doubted":
        found = found.filter(doubt="open", standing__in=("", Standing.CURRENT))
    if kind in EVERY_KIND:
        found = found.filter(kind=kind)
    found = matching(found, request.GET.get("q", ""), request.user)
    context = {
        "page": Page(request, found),
        "statuses": Status.choices + Standing.choices,
        "kinds": EVERY_KIND.values(),
    }
    return render(request, "runs/list.html", context)
