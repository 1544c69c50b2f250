"""Putting signed reports together into one, and the borehole log that is drawn from them."""

from dataclasses import replace

from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.translation import gettext as _

from ..models import Borehole, Lab, Project, Report, ReportedResult, Standing, Status, TestRun, User
from ..reports.downloads import log_response
from ..reports.of_run import project_heading
from ..reports.rendering import render_pdf
from ..sheets.cautions import doubt_state
from ..sheets.problems import Json
from ..sheets.registry import COMPILATIONS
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
    return reports.order_by("run__borehole__key", "run__top", "run__sample__depth", "pk")


def new_compilation(kind: str, subject: Borehole | Project) -> TestRun:
    if isinstance(subject, Project):
        return TestRun(kind=kind, project=subject)
    return TestRun(kind=kind, project=subject.project, borehole=subject)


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
    given = {
        "cited": [_cited(report) for report in chosen],
        "ground": run.borehole and _ground(run.borehole),
    }
    result = {"kind": run.kind, **run.definition.reduce(given)}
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


def current_log(user: User, borehole: Borehole, with_unsigned: bool = False) -> Json:
    cited = [_cited(each) for each in citable(user, new_compilation(LOG.name, borehole))]
    if with_unsigned:
        runs = visible(user, TestRun).filter(
            borehole=borehole, kind__in=LOG.compiles, discarded=False
        )
        runs = (
            runs.exclude(status=Status.SIGNED)
            .filter(result__isnull=False, amends=None)
            .defer("sheet")
        )
        cited += [_unsigned(each) for each in runs.select_related("sample")]
    others = (
        visible(user, ReportedResult).filter(borehole=borehole).select_related("borehole", "sample")
    )
    drawn = LOG.reduce({"cited": cited, "ground": _ground(borehole)})
    # Only here, and never in a compilation: they cannot be signed as ours.
    return {
        "kind": LOG.name,
        **drawn,
        "others": [each.as_result() for each in others.defer("readings")],
    }


def log_printout(user: User, borehole: Borehole) -> HttpResponse:
    return log_response(draw_log(user, borehole), borehole)


def draw_log(user: User, borehole: Borehole) -> bytes:
    lab = Lab.current()
    heading = replace(project_heading(borehole.project, lab), borehole=borehole.name, printout=True)
    return render_pdf({"kind": LOG.name}, current_log(user, borehole), heading, bytes(lab.logo))


def _as_logged(run: TestRun) -> Json:
    return {"reports": ", ".join(run.sheet["reports"]), "comment": run.sheet["remarks"] or None}


def _cited(report: Report) -> Json:
    heading, result = report.heading, report.result
    place = _place(result, heading["sample"], heading["depth"], heading["base"])
    return {
        "run": report.run_id,
        "number": report.number,
        "sheet": report.sheet,
        "borehole": heading["borehole"],
        "doubt": doubt_state(result, accepted := heading.get("accepted", {})),
        "accepted": accepted,
        **place,
    }


def _unsigned(run: TestRun) -> Json:
    sample, result = run.sample, run.result or {}
    place = _place(result, sample.name, sample.depth, sample.base) if sample else _place(result)
    return {"run": run.pk, "number": "", "doubt": run.doubt, **place}


def _place(
    result: Json, sample: str = "", top: float | None = None, base: float | None = None
) -> Json:
    return {
        "kind": result["kind"],
        "result": result,
        "sample": sample,
        "top": result.get("top", top),
        "bottom": result.get("bottom", top if base is None else base),
        "k": result.get("k20") or result["k"],
    }


def _ground(borehole: Borehole) -> Json:
    names = ("depth", "ground_level", "easting", "northing", "inclination", "water_table", "is_dry")
    strata = list(borehole.strata.values("top", "base", "description"))
    return {**{name: getattr(borehole, name) for name in names}, "strata": strata}
