"""Files as HTTP responses, for pages and the API alike."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from ..models import Attachment, Borehole, Report, ReportFile

SHOWN_IN_BROWSERS = ("image/jpeg", "image/png", "image/webp")


def disconnection_check(request: HttpRequest) -> Callable[[], bool]:
    """Return a function that says whether the client has hung up. Only Waitress can tell."""
    return request.META.get("waitress.client_disconnected", lambda: False)


def disposition(name: str, download: bool = True) -> dict[str, str]:
    return {"Content-Disposition": content_disposition_header(download, name) or ""}


def file_response(
    content: bytes, media_type: str, name: str, download: bool = True
) -> HttpResponse:
    return HttpResponse(content, media_type, headers=disposition(name, download))


def attachment_response(attachment: Attachment) -> HttpResponse:
    content, media_type = bytes(attachment.file.content), attachment.media_type
    return file_response(content, media_type, attachment.name, media_type not in SHOWN_IN_BROWSERS)


def pdf_response(pdf: bytes, name: str, download: bool) -> HttpResponse:
    return file_response(pdf, "application/pdf", f"{name}.pdf", download)


def log_response(pdf: bytes, borehole: Borehole) -> HttpResponse:
    return pdf_response(pdf, f"log-{slugify(borehole.name, allow_unicode=True)}", download=True)


def signed_pdf_response(report: Report) -> HttpResponse:
    return pdf_response(bytes(ReportFile.objects.get(report=report).pdf), report.number, True)
