"""The public page behind a report's QR code. It says whether the report stands, and no more."""

import hashlib

from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from ...models import Report, Standing
from ...reports.codes import as_printed, read_code
from ...sheets.documents import MOST_BYTES, too_large
from ...workflow.attempts import count_lookup
from ...workflow.refusals import TooManyAttempts
from ..requests import Request


def ask(request: Request) -> HttpResponse:
    if code := read_code(request.GET.get("code", ""))[:40]:
        return redirect("verify_code", as_printed(code) if len(code) == 12 else code)
    return render(request, "verify.html")


def answer(request: Request, code: str) -> HttpResponse:
    try:
        count_lookup(_address(request))
    except TooManyAttempts as refusal:
        return render(request, "verify.html", {"fault": refusal, "code": code}, status=429)
    report = Report.objects.defer("sheet", "result").filter(code=read_code(code)).first()
    if not report:
        fault = _("No report of this laboratory has this code. Check each character.")
        return render(request, "verify.html", {"fault": fault, "code": code}, status=404)
    context = {"report": report, "code": as_printed(report.code)}
    if report.standing == Standing.CURRENT:
        context["outdated"] = _outdated_sources(report)
    if copy := request.FILES.get("copy"):
        if (copy.size or 0) > MOST_BYTES:
            context["copy_fault"] = too_large().problems[0].message
        else:
            is_same = hashlib.sha256(copy.read()).hexdigest() == report.sha256
            context["copy"] = "same" if is_same else "different"
    return render(request, "verify.html", context, status=200)


def _outdated_sources(report: Report) -> list[tuple[str, Standing]]:
    """Only their numbers, which the report itself prints, and what became of them."""
    cited = Report.objects.filter(cited_by=report.run_id).exclude(replaced_by=None, withdrawal=None)
    return [(each.number, each.standing) for each in cited.only("number").order_by("number")]


def _address(request: Request) -> str:
    """Behind our TLS proxy, the last address that it added; a visitor can forge earlier ones."""
    forwarded = request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip()
    return (settings.SECURE_PROXY_SSL_HEADER and forwarded) or request.META.get("REMOTE_ADDR", "")
