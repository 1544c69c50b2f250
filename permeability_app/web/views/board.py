"""The supervisors' board."""

from django.http import HttpResponse
from django.shortcuts import render

from ...models import Status
from ...workflow import board
from ..forms.scheduling import TickedRequestsForm
from ..requests import Request
from .lists import listed_requests, listed_runs

ON_THE_BOARD = 10


def show(request: Request) -> HttpResponse:
    requests = listed_requests(request.user)
    lists = {
        "late": board.late(requests),
        "unassigned": board.unassigned(requests),
        "waiting": listed_runs(request.user)
        .filter(status=Status.SUBMITTED)
        .order_by("submitted_at"),
    }
    context = {
        "counts": {name: found.count() for name, found in lists.items()},
        **{name: list(found[:ON_THE_BOARD]) for name, found in lists.items()},
        "form": TickedRequestsForm(),
        "held": board.held(),
        "workload": board.workload(),
        "turnaround": board.turnaround(),
    }
    return render(request, "requests/board.html", context)
