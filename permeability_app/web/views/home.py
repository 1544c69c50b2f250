"""Each role's home page."""

from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpResponse
from django.shortcuts import render

from ...models import Project, Report, Standing, Status, TestRun, User
from ...models.requests import AT_THE_BENCH, in_state
from ...workflow import approvals, board, first_steps, progress
from ...workflow.access import visible
from ...workflow.handover import runs_of
from ...workflow.rechecks import to_review
from ..paging import Page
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
    # The ids first, so that only one page of rows is joined.
    page = Page(
        request, visible(user, TestRun).order_by("standing", "-pk").values_list("pk", flat=True)
    )
    context = {
        "projects": projects[:A_FEW],
        "has_more_projects": len(projects) > A_FEW,
        "tallies": progress.tallies(user, projects),
        "page": page,
        "reports": listed_runs(user).filter(pk__in=list(page)),
    }
    return render(request, "home_client.html", context)


def _my_work(request: Request) -> HttpResponse:
    user, requests = request.user, listed_requests(request.user)
    runs = visible(user, TestRun).filter(discarded=False)
    mine = runs.filter(runs_of(user))
    waiting = (runs if user.can_sign else mine).filter(status=Status.SUBMITTED)
    waiting_ids = waiting.order_by("submitted_at").values_list("pk", flat=True)
    page = Page(request, waiting_ids, None if user.can_sign else A_FEW)
    returned, drafts, empty = _drafts_by_heading(user, mine.filter(status=Status.DRAFT))
    lists = {
        "waiting": page,
        "returned": returned,
        "drafts": drafts[:ON_HOME_PAGE],
        "signed": runs.filter(status=Status.SIGNED).values_list("pk", flat=True)[:A_FEW],
    }
    # One query for all four lists, since planning its joins costs more than running it.
    rows = listed_runs(user).in_bulk([pk for ids in lists.values() for pk in ids])
    to_do = requests.filter(in_state(*AT_THE_BENCH), assignee=user)
    context = {
        **{name: [rows[pk] for pk in ids if pk in rows] for name, ids in lists.items()},
        "page": page,
        "waiting_count": waiting.count(),
        "empty_count": len(empty),
        "to_do": to_do[:ON_HOME_PAGE],
        "to_do_count": to_do.count(),
        "unassigned": [] if user.supervises else board.unassigned(requests)[:A_FEW],
        "nobody_can_sign": not first_steps.reports_can_be_signed(request.lab),
    }
    if user.can_sign:
        context["review_count"] = to_review(runs).count()
        context["approved_count"] = approvals.approved(user).count()
    if done := first_steps.progress(request.lab):
        context |= {"first_steps": done, "step_addresses": addresses()}
    return render(request, "home.html", context)


def _drafts_by_heading(
    user: User, drafts: QuerySet[TestRun]
) -> tuple[list[int], list[int], list[int]]:
    """The ids of those returned, begun and empty. One's own request stands for its draft."""
    returned: list[int] = []
    begun: list[int] = []
    empty: list[int] = []
    for pk, comment, is_empty, assignee in drafts.values_list(
        "pk", "return_comment", "is_empty", "request__assignee"
    ):
        if comment:
            returned.append(pk)
        elif assignee != user.pk:
            (empty if is_empty else begun).append(pk)
    return returned, begun, empty
