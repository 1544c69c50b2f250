"""PDFs: a run's draft, its signed report, pictures of either, and a borehole's log."""

import base64
import math
from collections.abc import Callable
from functools import wraps

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from ...models import Report, ReportFile, Status, TestRun
from ...reports.downloads import disconnection_check, pdf_response, signed_pdf_response
from ...reports.pictures import page_pictures
from ...workflow import documents, first_steps
from ...workflow.access import visible
from ...workflow.documents import Asker, NotReady
from ...workflow.refusals import Refused
from ..requests import Request, is_scripted, whole_number

BROWSERS_WAIT = 6  # seconds, before they are shown that the work is under way


def may_take_long(
    answer: Callable[[Request, int, Asker], HttpResponse],
) -> Callable[[Request, int], HttpResponse]:
    """A program waits for its file. A browser gets a page that asks again by itself."""

    @wraps(answer)
    def view(request: Request, pk: int) -> HttpResponse:
        is_browser = is_scripted(request) or "text/html" in request.headers.get("Accept", "")
        asker = Asker(
            has_left=disconnection_check(request),
            patience=BROWSERS_WAIT if is_browser else math.inf,
            job=whole_number(request.GET.get("job")),
        )
        try:
            return answer(request, pk, asker)
        except NotReady as waiting:
            response = render(request, "runs/preparing.html", status=202)
            response["Location"] = again = f"{request.path}?job={waiting.job.pk}"
            response["Refresh"] = f"1; url={again}"
            return response
        except Refused as refusal:
            return not_made(request, refusal)

    return view


def not_made(request: Request, refusal: Refused) -> HttpResponse:
    context = {"title": _("The PDF could not be made."), "advice": str(refusal)}
    return render(request, "error.html", context, status=refusal.status)


def _run(request: Request, pk: int) -> TestRun:
    return get_object_or_404(visible(request.user, TestRun).defer("sheet", "result"), pk=pk)


@may_take_long
def draft(request: Request, pk: int, asker: Asker) -> HttpResponse:
    run = _run(request, pk)
    if run.status == Status.SIGNED:
        return signed_pdf_response(Report.objects.only("number").get(run=run))
    return pdf_response(documents.draft_pdf(run, asker), f"draft-{run.pk}", download=False)


def signed(request: Request, pk: int) -> HttpResponse:
    report = get_object_or_404(visible(request.user, Report).only("number"), pk=pk)
    first_steps.note_download(request.user)
    return signed_pdf_response(report)


@may_take_long
def pictures(request: Request, pk: int, asker: Asker) -> HttpResponse:
    run = _run(request, pk)
    if run.status == Status.SIGNED:
        pdf = bytes(ReportFile.objects.get(report__run=run).pdf)
    elif documents.size_of(run):
        pdf = documents.draft_pdf(run, asker)
    else:
        raise Http404
    with documents.in_turn(asker):
        pages, count = page_pictures(pdf)
    context = {"pages": [base64.b64encode(page).decode() for page in pages], "count": count}
    return render(request, "runs/pictures.html", context)
