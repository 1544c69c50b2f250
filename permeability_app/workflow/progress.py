"""How far a job has come: its tally, and its grid of samples and sections against tests."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Count, F, Min, Q, QuerySet
from django.utils import timezone

from ..language.letters import in_natural_order
from ..models import Project, RequestState, Sample, Standing, TestRequest, TestRun, User
from ..models.infiltration import infiltration_by_run
from ..models.requests import OPEN, is_late
from ..sheets.registry import TESTS
from .access import scheduled_samples, visible, visible_requests
from .following import STATE_OF


class Tally(NamedTuple):
    """Of the requests that were not cancelled."""

    total: int = 0
    reported: int = 0
    late: int = 0
    next_due: date | None = None


class Place(NamedTuple):
    """A sample; or else a section of a borehole, or the whole of it."""

    borehole: int
    sample: int | None
    top: float | None
    bottom: float | None


@dataclass
class Entry:
    """A request, a test that nobody requested, or both together."""

    state: str
    request: int | None = None
    due: date | None = None
    is_late: bool = False
    assignee: User | None = None
    cancel_reason: str = ""
    run: Mapping[str, Any] | None = None


@dataclass
class Row:
    place: Place
    borehole: str
    top: float | None
    bottom: float | None
    sample: str = ""
    unsuitable_reason: str = ""
    cells: list[tuple[str, list[Entry]]] = field(default_factory=list)


def tallies(
    user: User, projects: Iterable[Project], released_only: bool = False
) -> dict[int, Tally]:
    """By project. One without requests is missing."""
    is_open = Q(shown_state__in=OPEN)
    rows = (
        visible_requests(user, released_only)
        .filter(project__in=list(projects))
        .exclude(state=RequestState.CANCELLED)
        .order_by()
        .values_list("project")
        .annotate(
            total=Count("pk"),
            reported=Count("pk", filter=~is_open),
            late=Count("pk", filter=is_open & Q(due__lt=timezone.localdate())),
            next_due=Min("due", filter=is_open),
        )
    )
    return {project: Tally(*figures) for project, *figures in rows}


def tally(user: User, project: Project, released_only: bool = False) -> Tally:
    return tallies(user, [project], released_only).get(project.pk, Tally())


class NotTested(NamedTuple):
    borehole: str
    sample: str
    top: float | None
    bottom: float | None
    kind: str  # empty if the sample is unsuitable for any test
    reason: str


def not_tested(user: User, project: Project) -> list[NotTested]:
    """The unsuitable samples, and the other requests that were cancelled."""
    unsuitable = scheduled_samples(user, project).exclude(unsuitable_reason="")
    found = [
        NotTested(s.borehole.name, s.name, s.depth, s.base, "", s.unsuitable_reason)
        for s in unsuitable.select_related("borehole")
    ]
    cancelled = visible(user, TestRequest).filter(project=project, state=RequestState.CANCELLED)
    for request in cancelled.exclude(sample__in=unsuitable).select_related("borehole", "sample"):
        sample, hole = request.sample, request.borehole.name
        place = (
            (sample.name, sample.depth, sample.base)
            if sample
            else ("", request.top, request.bottom)
        )
        found.append(NotTested(hole, *place, request.kind, request.cancel_reason))
    return found


class Grid:
    """Its rows are cheap. Only those of the page that is shown are filled in."""

    def __init__(self, user: User, project: Project, borehole: int | None = None) -> None:
        within = Q(borehole=borehole) if borehole else Q()
        self.user = user
        self.samples = scheduled_samples(user, project).filter(within)
        self.requests = visible_requests(user).filter(within, project=project)
        self.runs = visible(user, TestRun).filter(
            within,
            Q(standing=Standing.CURRENT) | Q(standing="", amends=None),
            project=project,
            kind__in=TESTS,
            discarded=False,
        )
        self.rows, self.kinds = self._outline()

    def _outline(self) -> tuple[list[Row], dict[str, str]]:
        rows = {row.place: row for row in _sample_rows(self.samples)}
        names = ("kind", "borehole", "sample", "top", "bottom", "borehole__name")
        unrequested = self.runs.filter(request=None, is_empty=False).exclude(borehole=None)
        used = set()
        for found in (self.requests, unrequested):
            for kind, *ids, hole in found.order_by().values_list(*names):
                used.add(kind)
                if TESTS[kind].subject != "sample" and (place := Place(*ids)) not in rows:
                    rows[place] = Row(place, hole, place.top, place.bottom)
        ordered = sorted(
            rows.values(),
            key=lambda row: (in_natural_order(row.borehole), row.top is None, row.top, row.sample),
        )
        return ordered, {name: str(kind.label) for name, kind in TESTS.items() if name in used}

    def filled(self, rows: Sequence[Row]) -> Sequence[Row]:
        on_page = Q(sample__in=[row.place.sample for row in rows if row.place.sample]) | Q(
            sample=None, borehole__in={row.place.borehole for row in rows if not row.place.sample}
        )
        runs = {run["pk"]: run for run in _described(self.runs.filter(on_page))}
        for pk, rates in infiltration_by_run((pk, run["kind"]) for pk, run in runs.items()).items():
            runs[pk] = {**runs[pk], "infiltration": rates}
        entries: dict[tuple[Place, str], list[Entry]] = defaultdict(list)
        staff, today = self._staff(), timezone.localdate()
        requests: Iterable[Mapping[str, Any]] = self.requests.filter(on_page).values()
        for asked in requests:
            place = Place(asked["borehole_id"], asked["sample_id"], asked["top"], asked["bottom"])
            entries[place, asked["kind"]].append(
                Entry(
                    asked["shown_state"],
                    asked["id"],
                    asked["due"],
                    is_late(asked["shown_state"], asked["due"], today),
                    staff.get(asked["assignee_id"]),
                    asked["cancel_reason"],
                    runs.pop(asked["run_id"], None),
                )
            )
        for run in runs.values():
            if not run["is_empty"] and not run["request"]:
                place = Place(run["borehole"], run["sample"], run["top"], run["bottom"])
                entries[place, run["kind"]].append(Entry(STATE_OF[run["status"]], run=run))
        for row in rows:
            row.cells = [(label, entries[row.place, kind]) for kind, label in self.kinds.items()]
        return rows

    def _staff(self) -> dict[int | None, User]:
        if not self.user.works_here:
            return {}
        people = User.objects.filter(client=None).only("full_name", "full_name_fa")
        return {person.pk: person for person in people}


def _sample_rows(samples: QuerySet[Sample]) -> Iterable[Row]:
    names = ("borehole", "pk", "borehole__name", "depth", "base", "name", "unsuitable_reason")
    for hole, pk, *shown in samples.order_by().values_list(*names):
        yield Row(Place(hole, pk, None, None), *shown)


def _described(runs: QuerySet[TestRun]) -> Iterable[Mapping[str, Any]]:
    return runs.order_by("pk").values(
        "pk",
        "kind",
        "borehole",
        "sample",
        "top",
        "bottom",
        "status",
        "request",
        "k",
        "lugeon_reported",
        "doubt",
        "is_held",
        "is_empty",
        "return_comment",
        report_id=F("report"),
        number=F("report__number"),
    )
