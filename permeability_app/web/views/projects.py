"""A project's tabs: its progress, tests, analyses, boreholes and details."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from ...language.script import figure, isolated, listed
from ...models import Borehole, Project, Release, Report, Standing, Status, TestRequest
from ...sheets.registry import TESTS
from ...workflow import progress, releasing, scheduling
from ...workflow.access import visible
from ...workflow.renaming import outdated_reports
from ..forms.runs import ReleaseForm
from ..forms.scheduling import TickedPlacesForm
from ..paging import Page
from ..requests import Request, find, find_or_404, refusals_on
from .lists import listed_runs

ROWS_OF_THE_GRID = 30  # fewer than in a list, since a row can hold several tests


def _tab(request: Request, project: Project, tab: str, **context: object) -> HttpResponse:
    return render(request, f"projects/{tab}.html", {"project": project, "tab": tab, **context})


def overview(request: Request, pk: int) -> HttpResponse:
    project = find_or_404(request, Project, pk)
    return _overview(request, project, TickedPlacesForm(project))


def _overview(request: Request, project: Project, form: TickedPlacesForm) -> HttpResponse:
    user, chosen = request.user, find(request, Borehole, request.GET.get("borehole"))
    grid = progress.Grid(user, project, chosen.pk if chosen else None)
    page = Page(request, grid.rows, ROWS_OF_THE_GRID)
    reports = visible(user, Report).filter(run__project=project, run__standing=Standing.CURRENT)
    context = {
        "page": page,
        "rows": grid.filled(page),
        "kinds": grid.kinds,
        "tally": progress.tally(user, project),
        "has_reports": reports.filter(run__is_held=False).exists(),
    }
    if user.works_here:
        context |= {
            "form": form,
            "chosen": chosen,
            "boreholes": project.boreholes.only("name", "project"),
            "held_count": releasing.held_reports(project).count(),
            "waiting_count": project.runs.filter(status=Status.SUBMITTED).count(),
        }
    return _tab(request, project, "overview", **context)


def act_on_ticked(request: Request, pk: int) -> HttpResponse:
    project = find_or_404(request, Project, pk)
    back = f"{project.get_absolute_url()}?{request.GET.urlencode()}".removesuffix("?")
    if request.method != "POST":
        return redirect(back)
    form = TickedPlacesForm(project, request.POST)
    if form.is_valid():
        if form.action == "labels":
            ticked = [("samples", sample) for sample in form.samples]
            return redirect(f"{reverse('project_labels', args=[pk])}?{urlencode(ticked)}")
        with refusals_on(form):
            (_assign if form.action == "assign" else request_ticked)(request, form)
        if not form.errors:
            return redirect(back)
    return _overview(request, project, form)


def _assign(request: Request, form: TickedPlacesForm) -> None:
    if count := scheduling.assign(request.user, form.ticked_requests(), **form.chosen()):
        messages.success(request, _("Requests updated: %(count)s.") % {"count": figure(count)})
    else:
        form.add_error(None, _("The ticked rows have no open request. Request a test first."))


def request_ticked(request: Request, form: TickedPlacesForm) -> None:
    """With every row ticked, those that cannot take this test are passed over and named."""
    needs_sample, wanted = TESTS[form.cleaned_data["kind"]].subject == "sample", form.new_requests()
    fitting = [asked for asked in wanted if bool(asked.sample) == needs_sample]
    unsuitable = [asked for asked in fitting if asked.sample and asked.sample.unsuitable_reason]
    usable = [asked for asked in fitting if not any(asked is other for other in unsuitable)]
    # With none left, the refusal of the first says why.
    added, already_open, repeats = scheduling.add_unless_open(request.user, usable or wanted)
    if added:
        messages.success(request, _("Tests requested: %(count)s.") % {"count": figure(len(added))})
    for named, message in (
        (already_open, _("These have an open request for this test already: %(names)s.")),
        (repeats, _("These were reported before, and will now be tested again: %(names)s.")),
        (unsuitable, _("These samples are unsuitable, and were left out: %(names)s.")),
    ):
        if names := [isolated(_place_in_words(asked)) for asked in named[:12]]:
            more = ["…"] if len(named) > len(names) else []
            messages.warning(request, message % {"names": listed(names + more)})
    if len(fitting) < len(wanted):
        messages.warning(
            request,
            _(
                "Some rows were left out: a laboratory test needs a sample, and a field test a "
                "section."
            ),
        )


def _place_in_words(asked: TestRequest) -> str:
    if asked.sample:
        return f"{asked.borehole} {asked.sample}"
    return f"{asked.borehole} {asked.section}".strip()


def tests(request: Request, pk: int) -> HttpResponse:
    project = find_or_404(request, Project, pk)
    runs = listed_runs(request.user).filter(project=project, kind__in=TESTS)
    return _tab(request, project, "tests", page=Page(request, runs))


def analyses(request: Request, pk: int) -> HttpResponse:
    project = find_or_404(request, Project, pk)
    runs = listed_runs(request.user).filter(project=project).exclude(kind__in=TESTS)
    return _tab(request, project, "analyses", page=Page(request, runs))


def boreholes(request: Request, pk: int) -> HttpResponse:
    project = find_or_404(request, Project, pk)
    holes = visible(request.user, Borehole).filter(project=project)
    return _tab(request, project, "boreholes", record=project, page=Page(request, holes))


def details(request: Request, pk: int) -> HttpResponse:
    project = find_or_404(request, Project, pk)
    releases = visible(request.user, Release).filter(project=project).select_related("by")
    numbers = Report.objects.filter(run__release__in=releases).order_by("series", "serial")
    released: dict[int, list[str]] = {}
    for release, number in numbers.values_list("run__release", "number"):
        released.setdefault(release, []).append(number)
    outdated = outdated_reports(project) if request.user.works_here else []
    return _tab(
        request, project, "details", releases=releases, released=released, outdated=outdated
    )


def release(request: Request, pk: int) -> HttpResponse:
    project = find_or_404(request, Project, pk)
    held = releasing.held_reports(project)
    unready = releasing.being_corrected(project)
    initial = {"reports": [report.pk for report in held if report not in unready]}
    form = ReleaseForm(held, request.POST if request.method == "POST" else None, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            made = releasing.release(request.user, project, list(form.cleaned_data["reports"]))
            count = {"count": figure(made.runs.count())}
            messages.success(request, _("Reports released to the client: %(count)s.") % count)
            return redirect(project)
    readers = project.client.users.filter(is_active=True)
    context = {
        "form": form,
        "unready": [isolated(report.number) for report in unready],
        "has_amendments": held.exclude(replaces=None).exists(),
        "readers": readers,
        "tally": progress.tally(request.user, project),
        "mailed": [str(reader) for reader in readers if reader.email and settings.SENDS_MAIL],
    }
    return render(request, "projects/release.html", {"project": project, **context})
