"""The signed tests that today's checks doubt, for supervisors to review."""

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import render

from ...workflow import rechecks
from ..paging import Page
from ..requests import Request
from .lists import listed_runs

WHILE_WAITING = 1  # seconds; the worker does the rest


def to_review(request: Request) -> HttpResponse:
    if rechecks.against_marking(request.user):
        raise PermissionDenied
    is_behind = rechecks.catch_up(WHILE_WAITING)
    context = {
        "page": Page(request, rechecks.to_review(listed_runs(request.user))),
        "unchecked": rechecks.unchecked().count() if is_behind else 0,
    }
    return render(request, "runs/to_review.html", context)
