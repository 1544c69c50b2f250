"""Each role's home page, and the list of tests."""

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import render

from ...models import Client, Project, Role, Standing, Status, TestRun, User
from ...sheets.registry import EVERY_KIND
from ...workflow.access import visible
from ...workflow.rechecks import to_review
from ...workflow.search import matching
from ..paging import Page
from ..requests import Request

ON_HOME_PAGE = 15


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


def home(request: Request) -> HttpResponse:
    user, runs = request.user, listed_runs(request.user)
    signed = runs.filter(status=Status.SIGNED)
    if not user.works_here:
        context = {
            "projects": visible(user, Project).select_related("client"),
            "page": Page(request, signed),
        }
        return render(request, "home_client.html", context)
    entered = TestRun.entered_by.through.objects.filter(testrun=OuterRef("pk"), user=user)
    mine = runs.filter(Q(created_by=user) | Exists(entered))
    drafts = mine.filter(status=Status.DRAFT)
    waiting = (runs if user.can_sign else mine).filter(status=Status.SUBMITTED)
    return render(
        request,
        "home.html",
        {
            "page": Page(request, waiting.order_by("submitted_at")),
            "waiting_count": waiting.count(),
            "review_count": to_review(runs).count() if user.can_sign else 0,
            "returned": drafts.exclude(return_comment=""),
            "drafts": drafts.filter(return_comment="")[:ON_HOME_PAGE],
            "signed": signed[:5],
            "first_steps": _first_steps(user),
        },
    )


def _first_steps(user: User) -> dict[str, bool]:
    if visible(user, TestRun).exists():
        return {}
    return {
        "people": user.is_admin and not visible(user, User).filter(role=Role.SUPERVISOR).exists(),
        "client": not visible(user, Client).exists(),
        "project": not visible(user, Project).exists(),
    }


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
