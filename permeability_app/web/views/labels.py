"""Printing labels for a project's samples."""

from django.http import HttpResponse
from django.shortcuts import render

from ...models import Project, Sample
from ...reports.downloads import disconnection_check, pdf_response
from ...reports.labels import labels_pdf
from ...workflow import documents
from ...workflow.access import visible
from ...workflow.addresses import leaves_this_machine, site_address
from ..forms.scheduling import LabelsForm
from ..requests import Request, find_or_404, refusals_on


def of_project(request: Request, pk: int) -> HttpResponse:
    """The page asks what to print on, and its answer is the PDF."""
    project = find_or_404(request, Project, pk)
    samples = visible(request.user, Sample).filter(borehole__project=project)
    address = site_address(request.build_absolute_uri("/"))
    if "stock" in request.GET:
        form = LabelsForm(samples, request.GET)
    else:
        form = LabelsForm(samples, initial={"samples": request.GET.getlist("samples")})
    if form.is_valid():
        with refusals_on(form), documents.in_turn(documents.Asker(disconnection_check(request))):
            return pdf_response(labels_pdf(address=address, **form.cleaned_data), "labels", False)
    context = {
        "project": project,
        "form": form,
        "count": len(request.GET.getlist("samples")),
        "address": address,
        "is_local": not leaves_this_machine(address),
    }
    return render(request, "requests/labels.html", context)
