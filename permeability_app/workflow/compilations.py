"""Putting signed reports together into one, and the borehole log that is drawn from them."""

from dataclasses import replace

from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.translation import gettext as _

from ..models import (
    Borehole,
    Lab,
    Project,
    Report,
    ReportedResult,
    Sample,
    Standing,
    Status,
    TestRun,
    User,
)
from ..reports.downloads import log_response
from ..reports.of_run import project_heading
from ..reports.rendering import render_pdf
from ..sheets.cautions import doubt_state
from ..sheets.citations import BoreholeLog, Citations, CitedTest, CompilationResult, Ground, Placed
from ..sheets.kind import Kind
from ..sheets.registry import COMPILATIONS
from ..sheets.results import Result, headline_of
from . import guards
from .access import visible
from .audit import Action, changing, log
from .drafts import set_result
from .refusals import Invalid
from .review import hand_in

LOG = COMPILATIONS["borehole_log"]


def citable(user: User, run: TestRun) -> QuerySet[Report]:
    """The current reports that a compilation, saved or not, could cite."""
    reports = visible(user, Report).filter(
        run__project=run.project,
        run__kind__in=run.definition.compiles,
        run__standing=Standing.CURRENT,
    )
    if run.borehole:
        reports = reports.filter(run__borehole=run.borehole)
    if run.sample:
        reports = reports.filter(run__sample=run.sample)
    return reports.order_by("run__borehole__key", "run__top", "run__sample__depth", "pk")


def current_revisions(run: TestRun, offered: QuerySet[Report]) -> list[Report]:
    """Those among `offered` that it cites, or that have replaced one that it cites."""
    cited = set(run.cites.values_list("series", "serial"))
    return [report for report in offered if (report.series, report.serial) in cited]


def new_compilation(kind: str, subject: Sample | Borehole | Project) -> TestRun:
    if isinstance(subject, Project):
        return TestRun(kind=kind, project=subject)
    if isinstance(subject, Sample):
        borehole = subject.borehole
        return TestRun(kind=kind, project=borehole.project, borehole=borehole, sample=subject)
    return TestRun(kind=kind, project=subject.project, borehole=subject)


def offered_for(user: User, subject: Sample | Borehole) -> list[Kind]:
    """The compilations of this record that have a signed report to cite."""
    return [
        kind
        for name, kind in COMPILATIONS.items()
        if kind.subject == subject._meta.model_name
        and citable(user, new_compilation(name, subject)).exists()
    ]


def compile_reports(
    actor: User, run: TestRun, version: int, reports: list[Report], remarks: str
) -> TestRun:
    """Fill a compilation, new or taken back, and submit it."""
    is_new = run.pk is None
    if is_new:
        run.created_by = run.changed_by = actor
    run = _as_allowed(actor, run, version, reports)
    # Before the lock: a project's summary reads every report.
    chosen = list(citable(actor, run).filter(pk__in=[report.pk for report in reports]))
    sheet = {"kind": run.kind, "reports": [report.number for report in chosen], "remarks": remarks}
    given: Citations = {
        "cited": [_cited(report) for report in chosen],
        "ground": _ground(run.borehole) if run.borehole else None,
    }
    compiled: CompilationResult = run.definition.reduce(given)
    result: CompilationResult = {"kind": run.kind, **compiled}
    with changing():
        run = _as_allowed(actor, run, version, reports)
        before, earlier = ({}, None) if is_new else (_as_logged(run), (run.sheet, run.result))
        run.sheet = sheet
        set_result(run, result)
        run.save()
        run.cites.set(chosen)
        if (run.sheet, run.result) != earlier:
            run.entered_by.add(actor)
            log(actor, Action.CREATED if is_new else Action.CHANGED, run, before, _as_logged(run))
        hand_in(actor, run)
    return run


def _as_allowed(actor: User, run: TestRun, version: int, reports: list[Report]) -> TestRun:
    """The run as it is stored now, if this person can fill it with these reports."""
    if run.pk is None:
        guards.enforce(guards.against_entering(actor))
    else:
        run = guards.reloaded(run)
        guards.enforce(guards.against_editing(actor, run) or guards.against_version(run, version))
    current = citable(actor, run).filter(pk__in=[report.pk for report in reports])
    if not reports or current.count() < len(reports):
        raise Invalid(_("Choose signed reports that belong here."), "reports")
    return run


def current_log(user: User, borehole: Borehole, with_unsigned: bool = False) -> BoreholeLog:
    cited = [_cited(report) for report in citable(user, new_compilation(LOG.name, borehole))]
    if with_unsigned:
        runs = visible(user, TestRun).filter(
            borehole=borehole, kind__in=LOG.compiles, discarded=False
        )
        runs = (
            runs.exclude(status=Status.SIGNED)
            .filter(result__isnull=False, amends=None)
            .defer("sheet")
        )
        cited += [_unsigned(run, borehole) for run in runs.select_related("sample")]
    others = (
        visible(user, ReportedResult).filter(borehole=borehole).select_related("borehole", "sample")
    )
    drawn: CompilationResult = LOG.reduce({"cited": cited, "ground": _ground(borehole)})
    return {
        "kind": LOG.name,
        **drawn,
        "others": [other.as_result() for other in others.defer("readings")],
    }


def log_printout(user: User, borehole: Borehole) -> HttpResponse:
    return log_response(draw_log(user, borehole), borehole)


def draw_log(user: User, borehole: Borehole) -> bytes:
    lab = Lab.current()
    heading = replace(project_heading(borehole.project, lab), borehole=borehole.name, printout=True)
    return render_pdf({"kind": LOG.name}, current_log(user, borehole), heading, bytes(lab.logo))


def _as_logged(run: TestRun) -> dict[str, str | None]:
    return {"reports": ", ".join(run.sheet["reports"]), "comment": run.sheet["remarks"] or None}


def _cited(report: Report) -> CitedTest:
    heading, result = report.heading, report.result
    accepted = heading.get("accepted", {})
    cited: CitedTest = {
        "run": report.run_id,
        "kind": result["kind"],
        "number": report.number,
        "sheet": report.sheet,
        "result": result,
        "borehole": heading["borehole"],
        "sample": heading["sample"],
        "doubt": doubt_state(result, accepted),
        "accepted": accepted,
        **_place(result, heading["depth"], heading["base"]),
    }
    return _with_infiltration(cited)


def _unsigned(run: TestRun, borehole: Borehole) -> CitedTest:
    sample, result = run.sample, run.result
    assert result  # the query leaves out drafts without one
    depths = (sample.depth, sample.base) if sample else (None, None)
    cited: CitedTest = {
        "run": run.pk,
        "kind": run.kind,
        "number": "",
        "sheet": None,
        "result": result,
        "borehole": borehole.name,
        "sample": sample.name if sample else "",
        "doubt": run.doubt,
        **_place(result, *depths),
    }
    return _with_infiltration(cited)


def _with_infiltration(test: CitedTest) -> CitedTest:
    rates = headline_of(test["result"]).infiltration
    return {**test, "infiltration": rates} if rates else test


def _place(result: Result, sample_top: float | None, sample_base: float | None) -> Placed:
    """A field test has its own depths. A laboratory test is at those of its sample."""
    headline = headline_of(result)
    top, bottom = headline.top, headline.bottom
    if top is None:
        top, bottom = sample_top, sample_top if sample_base is None else sample_base
    return {"k": headline.k, "top": top, "bottom": bottom}


def _ground(borehole: Borehole) -> Ground:
    ground: Ground = {
        "depth": borehole.depth,
        "ground_level": borehole.ground_level,
        "easting": borehole.easting,
        "northing": borehole.northing,
        "inclination": borehole.inclination,
        "water_table": borehole.water_table,
        "is_dry": borehole.is_dry,
        "strata": list(borehole.strata.values("top", "base", "description")),
    }
    # Only if they apply, so that a log that was compiled without them is still the same log.
    if borehole.has_local_grid:
        ground["has_local_grid"] = True
    if borehole.has_local_datum:
        ground["has_local_datum"] = True
    return ground
