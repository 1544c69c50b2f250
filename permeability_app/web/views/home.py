"""Each role's home page."""

from django.db.models import Exists, OuterRef
from django.http import HttpResponse
from django.shortcuts import render

from ...models import Project, Report, Standing, Status
from ...models.requests import AT_THE_BENCH, in_state
from ...workflow import approvals, board, first_steps, progress
from ...workflow.access import visible
from ...workflow.handover import runs_of
from ...workflow.rechecks import to_review
from ..paging import ROWS_ON_A_PAGE, Page
from ..requests import Request
from .first_steps import addresses
from .lists import listed_requests, listed_runs

ON_HOME_PAGE = 15
A_FEW = 5


def home(request: Request) -> HttpResponse:
    return _my_work(request) if request.user.works_here else _for_a_client(request)


def _for_a_client(request: Request) -> HttpResponse:
    user = request.user
    current = visible(user, Report).filter(run__standing=Standing.CURRENT)
    has_reports = Exists(current.filter(run__project=OuterRef("pk")))
    projects = list(visible(user, Project).annotate(has_reports=has_reports)[: A_FEW + 1])
    context = {
        "projects": projects[:A_FEW],
        "has_more_projects": len(projects) > A_FEW,
        "tallies": progress.tallies(user, projects),
        "page": Page(request, listed_runs(user)),
    }
    return render(request, "home_client.html", context)


def _my_work(request: Request) -> HttpResponse:
    user, runs, requests = request.user, listed_runs(request.user), listed_requests(request.user)
    mine = runs.filter(runs_of(user))
    drafts = mine.filter(status=Status.DRAFT)
    # A draft of one's own request is in the list of requests.
    other_drafts = drafts.filter(return_comment="").exclude(request__assignee=user)
    waiting = (runs if user.can_sign else mine).filter(status=Status.SUBMITTED)
    to_do = requests.filter(in_state(*AT_THE_BENCH), assignee=user)
    context = {
        "to_do": to_do[:ON_HOME_PAGE],
        "to_do_count": to_do.count(),
        "unassigned": [] if user.supervises else board.unassigned(requests)[:A_FEW],
        "page": Page(
            request, waiting.order_by("submitted_at"), ROWS_ON_A_PAGE if user.can_sign else A_FEW
        ),
        "waiting_count": waiting.count(),
        "returned": drafts.exclude(return_comment=""),
        "drafts": other_drafts.filter(is_empty=False)[:ON_HOME_PAGE],
        "empty_count": other_drafts.filter(is_empty=True).count(),
        "signed": runs.filter(status=Status.SIGNED)[:A_FEW],
        "nobody_can_sign": not first_steps.reports_can_be_signed(request.lab),
    }
    if user.can_sign:
        context["review_count"] = to_review(runs).count()
        context["approved_count"] = approvals.approved(user).count()
    if done := first_steps.progress(request.lab):
        context |= {"first_steps": done, "step_addresses": addresses()}
    return render(request, "home.html", context)
