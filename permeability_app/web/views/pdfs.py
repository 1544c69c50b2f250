"""A run's PDF: the draft, the signed report, and pictures of either."""

import base64

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from ...models import Report, Status, TestRun
from ...reports.downloads import pdf_response, signed_pdf_response
from ...reports.of_run import draft_pdf
from ...reports.pictures import page_pictures
from ...workflow.access import visible
from ..requests import Request, find_or_404


def draft(request: Request, pk: int) -> HttpResponse:
    run = find_or_404(request, TestRun, pk)
    if run.status == Status.SIGNED:
        return signed_pdf_response(run.report)
    if not run.result:
        context = {"title": _("There is no result yet."), "advice": _("Complete the sheet first.")}
        return render(request, "error.html", context, status=409)
    return pdf_response(draft_pdf(run, request.lab), f"draft-{run.pk}", download=False)


def signed(request: Request, pk: int) -> HttpResponse:
    return signed_pdf_response(
        get_object_or_404(visible(request.user, Report).only("number"), pk=pk)
    )


def pictures(request: Request, pk: int) -> HttpResponse:
    run = find_or_404(request, TestRun, pk)
    if not run.result:
        raise Http404
    pdf = bytes(run.report.file.pdf) if run.status == Status.SIGNED else draft_pdf(run, request.lab)
    pages, count = page_pictures(pdf)
    context = {"pages": [base64.b64encode(page).decode() for page in pages], "count": count}
    return render(request, "runs/pictures.html", context)
