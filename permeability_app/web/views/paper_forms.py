"""Blank paper forms: of a kind of test, of a draft, or of the requests that were ticked."""

import base64
from dataclasses import replace

from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _

from ...language.dates import date_in_words
from ...language.script import figure, language_code, listed
from ...models import Record, TestRequest, TestRun
from ...reports.codes import qr_uri
from ...reports.downloads import disconnection_check, pdf_response
from ...reports.heading import Heading
from ...reports.names import names_of
from ...reports.of_run import strata_tested
from ...reports.paper_forms import Order, forms_pdf
from ...sheets.registry import TESTS
from ...workflow import documents
from ...workflow.access import visible
from ...workflow.addresses import site_address
from ...workflow.bench import by_urgency
from ...workflow.refusals import Invalid, Refused
from ..requests import Request, find_or_404, whole_number
from .pdfs import not_made

MOST_FORMS = 30  # more would keep other PDFs waiting too long


def of_kind(request: Request, kind: str) -> HttpResponse:
    if kind not in TESTS:
        raise Http404
    return _pdf(request, Order(TESTS[kind], _heading(request)))


def of_request(request: Request, pk: int) -> HttpResponse:
    return _pdf(request, _requested(request, find_or_404(request, TestRequest, pk)))


def of_run(request: Request, pk: int) -> HttpResponse:
    run = find_or_404(request, TestRun, pk)
    if run.kind not in TESTS:
        raise Http404
    if asked := TestRequest.objects.filter(run=run).first():
        return _pdf(request, _requested(request, asked))
    return _pdf(request, _order(request, run))


def of_several(request: Request) -> HttpResponse:
    numbers = [whole_number(text) for text in request.GET.getlist("requests")]
    found = by_urgency(visible(request.user, TestRequest).filter(pk__in=numbers[:MOST_FORMS]))
    if len(numbers) > MOST_FORMS:
        message = _("Tick at most %(most)s requests to print their forms together.")
        return not_made(request, Invalid(message % {"most": figure(MOST_FORMS)}))
    if not found:
        return not_made(request, Invalid(_("Tick at least one request.")))
    return _pdf(request, *(_requested(request, asked) for asked in found))


def _pdf(request: Request, *orders: Order) -> HttpResponse:
    logo = base64.b64encode(request.lab.logo).decode()
    try:
        with documents.in_turn(documents.Asker(disconnection_check(request))):
            return pdf_response(forms_pdf(orders, logo), "forms", download=False)
    except Refused as refusal:
        return not_made(request, refusal)


def _heading(request: Request, *records: Record | None) -> Heading:
    """In the language of whoever prints it, since the form stays in the laboratory."""
    heading = Heading(language_code(), **names_of(request.lab))
    for record in filter(None, records):
        heading = replace(heading, **names_of(record))
    return heading


def _order(request: Request, test: TestRequest | TestRun) -> Order:
    """The water table is left blank, because the standard has it measured before each test."""
    project = test.project
    heading = _heading(request, project.client, project, test.borehole, test.sample)
    if strata := strata_tested(test.borehole, test.top, test.bottom):
        description = listed([stratum.description for stratum in strata])
        heading = replace(heading, description=description)
    known = {"top": test.top, "bottom": test.bottom}
    known["inclination"] = test.borehole.inclination if test.borehole else None
    address = site_address(request.build_absolute_uri("/")) + test.get_absolute_url()
    return Order(
        test.definition,
        heading,
        {name: value for name, value in known.items() if value is not None},
        qr=qr_uri(address),
    )


def _requested(request: Request, asked: TestRequest) -> Order:
    details = [
        (_("Assigned to"), str(asked.assignee or "")),
        (_("Due date"), date_in_words(asked.due) if asked.due else ""),
    ]
    given = [(label, text) for label, text in details if text]
    return replace(_order(request, asked), details=given, instructions=asked.instructions)
