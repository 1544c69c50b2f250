"""A run's photos and scans."""

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from ...models import Attachment, TestRun
from ...reports.downloads import attachment_response
from ...workflow.attachments import attach, detach
from ...workflow.refusals import Refused
from ..requests import Request, find_or_404


def add(request: Request, pk: int) -> HttpResponse:
    run, file = find_or_404(request, TestRun, pk), request.FILES.get("file")
    if not file:
        return _listed(request, run, _("Choose a file."))
    try:
        attach(request.user, run, file.name or "", file)
    except Refused as refusal:
        return _listed(request, run, f"{file.name}: {refusal}")
    return _listed(request, run)


def remove(request: Request, pk: int) -> HttpResponse:
    attachment = find_or_404(request, Attachment, pk)
    try:
        detach(request.user, attachment)
    except Refused as refusal:
        return _listed(request, attachment.run, str(refusal))
    return _listed(request, attachment.run)


def download(request: Request, pk: int) -> HttpResponse:
    return attachment_response(find_or_404(request, Attachment, pk))


def _listed(request: Request, run: TestRun, fault: str = "") -> HttpResponse:
    return render(request, "runs/attachments.html", {"run": run, "fault": fault})
