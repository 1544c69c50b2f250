"""List, show, create, edit and delete, written once for every kind of record."""

from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet, prefetch_related_objects
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ...models import Borehole, Client, Instrument, Project, Record, Role, Sample, User
from ...sheets.instruments import INSTRUMENT_TYPES
from ...workflow.access import visible
from ...workflow.compilations import offered_for
from ...workflow.progress import tallies
from ...workflow.records import delete_record
from ...workflow.refusals import Refused
from ...workflow.renaming import outdated_reports, printed_names, reports_showing
from ...workflow.search import matching
from ..forms.base import RecordForm
from ..forms.instruments import InstrumentForm
from ..forms.lab import PersonForm
from ..forms.sites import BoreholeForm, ClientForm, ProjectForm, SampleForm
from ..paging import Page
from ..requests import Request, find, find_or_404, is_scripted, whole_number
from ..subjects import as_option
from . import first_steps
from .lab import invite
from .lists import listed_requests, listed_runs
from .reissuing import after_editing


@dataclass(frozen=True)
class Pages:
    model: type[Record]
    form: type[RecordForm]
    plural: StrOrPromise
    new_title: StrOrPromise
    when_empty: StrOrPromise
    related: tuple[str, ...] = ()
    runs_by: str = ""  # how a run refers to this record
    short_form: tuple[str, ...] = ()  # the fields asked for from a test's page

    @property
    def name(self) -> str:
        return self.model._meta.model_name or ""


CLIENTS = Pages(
    Client, ClientForm, _("Clients"), _("New client"), _("Add a client, then a project for them.")
)
PROJECTS = Pages(
    Project,
    ProjectForm,
    _("Projects"),
    _("New project"),
    _("A project holds one job's boreholes, samples and tests."),
    related=("client",),
)
BOREHOLES = Pages(
    Borehole,
    BoreholeForm,
    _("Boreholes"),
    _("New borehole"),
    _("Add a borehole here, or while you enter a test."),
    related=("project",),
    runs_by="borehole",
    short_form=("name", "inclination", "water_table", "is_dry"),
)
SAMPLES = Pages(
    Sample,
    SampleForm,
    _("Samples"),
    _("New sample"),
    _("Add a sample here, or while you enter a test."),
    related=("borehole__project",),
    runs_by="sample",
    short_form=(
        "name",
        "depth",
        "base",
        "type",
        "client_reference",
        "description",
        "sampled_on",
        "sampled_by",
        "received_on",
        "client_supplied",
    ),
)
INSTRUMENTS = Pages(
    Instrument,
    InstrumentForm,
    _("Instruments"),
    _("New instrument"),
    _("Add an instrument once, and choose it on each test."),
    runs_by="instruments",
    short_form=("name", "description"),
)
PEOPLE = Pages(User, PersonForm, _("People"), _("New person"), "", related=("client",))


def _records(request: Request, pages: Pages) -> QuerySet[Record]:
    records = visible(request.user, pages.model)
    if pages is INSTRUMENTS:
        return records.prefetch_related(Instrument.rows_field)
    return records.prefetch_related(*pages.related)  # a join would make SQLite sort the whole table


def index(request: Request, pages: Pages) -> HttpResponse:
    found = matching(_records(request, pages), request.GET.get("q", ""), request.user)
    page: Page[Any] = Page(request, found)
    context = {"pages": pages, "page": page}
    if pages is PROJECTS:
        context["tallies"] = tallies(request.user, page)
    return render(request, "records/list.html", context)


def detail(request: Request, pages: Pages, pk: int) -> HttpResponse:
    record = find_or_404(request, pages.model, pk)
    context: dict[str, Any] = {"pages": pages, "record": record}
    if pages is not PEOPLE:
        context["outdated"] = outdated_reports(record)
    if isinstance(record, Sample):
        context["requests"] = listed_requests(request.user).filter(sample=record)
        context["compilations"] = offered_for(request.user, record)
    if pages.runs_by:
        runs = listed_runs(request.user).filter(**{pages.runs_by: record})
        page: Page[Any] = Page(request, runs)  # its runs are given one more attribute below
        context["page"] = page
        if isinstance(record, Instrument):
            prefetch_related_objects([record], Instrument.rows_field)
            for run in page:
                run.out_of_calibration = (
                    run.tested_on
                    and record.calibrations.all()
                    and not record.calibration_on(run.tested_on)
                )
    return render(request, f"records/{pages.name}.html", context)


def create(request: Request, pages: Pages) -> HttpResponse:
    initial = {"language": request.lab.language, **_hints(request)}
    if pages is SAMPLES and not initial.get("project"):
        context = {"pages": pages, "projects": visible(request.user, Project)}
        return render(request, "records/choose_project.html", context)
    if pages is INSTRUMENTS:
        if request.GET.get("type") not in INSTRUMENT_TYPES:
            return render(request, "records/choose_type.html", {"types": INSTRUMENT_TYPES})
        initial["type"] = request.GET["type"]
    return _edit(request, pages, pages.form(request.POST or None, initial=initial))


def edit(request: Request, pages: Pages, pk: int) -> HttpResponse:
    record = find_or_404(request, pages.model, pk)
    return _edit(request, pages, pages.form(request.POST or None, instance=record))


def delete(request: Request, pages: Pages, pk: int) -> HttpResponse:
    record = find_or_404(request, pages.model, pk)
    record.version = whole_number(request.POST.get("version")) or 0
    try:
        delete_record(request.user, record)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(record)
    messages.success(request, gettext("Deleted."))
    return redirect(f"{pages.name}_list")


def _hints(request: Request) -> dict[str, int | str]:
    """Return the initial values that name the record from whose page this one is being added."""
    if borehole := find(request, Borehole, request.GET.get("borehole")):
        return {"borehole": borehole.pk, "project": borehole.project_id}
    if project := find(request, Project, request.GET.get("project")):
        return {"project": project.pk}
    if client := find(request, Client, request.GET.get("client")):
        return {"client": client.pk, "role": "client"}
    return {"role": role} if (role := request.GET.get("role")) in Role.values else {}


def _edit(request: Request, pages: Pages, form: RecordForm) -> HttpResponse:
    record, is_new = form.instance, form.instance._state.adding
    printed = printed_names(record) if not is_new else {}  # before the form changes the record
    if form.store(request.user):
        if is_scripted(request):
            return JsonResponse(as_option(record), status=201)
        if is_new and isinstance(record, User) and record.is_active:
            invite(request, record)
        else:
            messages.success(request, form.saved_message or gettext("Saved."))
        return redirect(
            _after_adding(request, record) if is_new else after_editing(record, printed)
        )
    template = "records/short_form.html" if is_scripted(request) else "records/form.html"
    context = {"pages": pages, "form": form, "is_new": is_new}
    if not is_new:
        context["shown_on"] = reports_showing(record).count()
    return render(request, template, context)


def _after_adding(request: Request, record: Record) -> str:
    is_first = "first" in request.GET
    if "another" in request.POST:
        return request.path + ("?first=1" if is_first else "")
    return first_steps.next_address() if is_first else record.get_absolute_url()
