"""PDFs as HTTP responses, for pages and the API alike."""

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from ..models import Report, ReportFile


def pdf_response(pdf: bytes, name: str, download: bool) -> HttpResponse:
    disposition = content_disposition_header(download, f"{name}.pdf") or ""
    return HttpResponse(pdf, "application/pdf", headers={"Content-Disposition": disposition})


def signed_pdf_response(report: Report) -> HttpResponse:
    return pdf_response(bytes(ReportFile.objects.get(report=report).pdf), report.number, True)
