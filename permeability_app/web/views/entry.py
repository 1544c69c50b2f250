"""The entry page, and the requests that its script makes while someone types."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from datetime import date
from functools import wraps
from typing import TypedDict

from django.core.exceptions import RequestDataTooBig
from django.db.models import Q
from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _

from ...language.dates import date_in_words
from ...models import Borehole, Instrument, Sample, TestRequest, TestRun
from ...plots import charts_of
from ...reports.conformity import conformity
from ...reports.missing_letters import letter_warnings
from ...reports.notices import notices, unsuitability
from ...reports.record_doubts import SampleFacts, with_record_doubts
from ...reports.sources import source_notices
from ...reports.tags import shown
from ...sheets.changes import MOST_SHOWN
from ...sheets.conversions import conversions_by_path
from ...sheets.differences import combine, differences
from ...sheets.documents import check_limits, load_json, too_large
from ...sheets.elapsed import ElapsedScale, dated_records
from ...sheets.fields import Date
from ...sheets.instruments import INSTRUMENT_TYPES
from ...sheets.parts import Part, Rows, fields_of, row_model
from ...sheets.problems import Drawable, Json, Problem, SheetRefused, refusal
from ...sheets.reduction import Unsolved, path_in_words, plottable, reduce_quickly
from ...sheets.registry import TESTS
from ...sheets.transcript import Cell, derived_cell, results_by_row
from ...sheets.typed import Unreadable
from ...sheets.typed.dates import read_date
from ...workflow import bench, drafts, guards, proposals, solving
from ...workflow.access import visible
from ...workflow.drafts import Draft
from ...workflow.refusals import Refused
from ..changes import run_changes_in_words
from ..layout import sections_of
from ..requests import Request, find, find_or_404, whole_number
from ..subjects import as_option

# A body comes from the browser, so each of its values is checked before it is used.
Body = Mapping[str, object]
Reply = dict[str, object]
Answer = Callable[[Request, TestRun, Body], Reply]


class ScriptState(TypedDict):
    """What the scripts of a run's page are told about the run."""

    run: int
    title: str
    version: int
    urls: dict[str, str]


def page(request: Request, run: TestRun) -> HttpResponse:
    boreholes = visible(request.user, Borehole).filter(project=run.project)
    samples = visible(request.user, Sample).filter(borehole__project=run.project)
    kind = run.definition
    in_use = Q(is_retired=False) | Q(pk__in=run.instruments.values("pk"))
    instruments = visible(request.user, Instrument).filter(in_use, type__in=kind.instruments)
    state = {
        **script_state(run),
        "draft": Draft.of(run).as_json(),
        "boreholes": [as_option(borehole) for borehole in boreholes],
        "samples": [as_option(sample) for sample in samples],
        "instruments": [as_option(instrument) for instrument in instruments],
        "isAnalysis": kind.is_analysis,
        "fromBorehole": kind.from_borehole,
        "fields": list(fields_of(kind.model)),
    }
    context = {"run": run, "kind": kind, "state": state, "sections": sections_of(kind)}
    context["asked"] = TestRequest.objects.filter(run=run).first()
    is_scheduled = kind.name in TESTS and not run.amends_id
    context["has_next"] = is_scheduled and bench.next_request(request.user, run) is not None
    context["instrument_types"] = {name: INSTRUMENT_TYPES[name] for name in kind.instruments}
    return render(request, "entry/page.html", context)


def script_state(run: TestRun) -> ScriptState:
    names = ("save", "preview", "charts", "compare", "copy", "table", "offers", "solve")
    urls = {name: reverse(f"run_{name}", args=[run.pk]) for name in names}
    return {
        "run": run.pk,
        "title": str(run),
        "version": run.version,
        "urls": {**urls, "page": run.get_absolute_url()},
    }


def answers_script(answer: Answer) -> Callable[[Request, int], HttpResponse]:
    @wraps(answer)
    def view(request: Request, pk: int) -> HttpResponse:
        run = find_or_404(request, TestRun, pk)
        try:
            guards.enforce(guards.against_typing(run))
            body = _body(request)
            # Someone else signed in on this browser; these readings are not theirs.
            if body.get("user") != request.user.pk:
                return HttpResponse(status=401)
            return JsonResponse(answer(request, run, body))
        except SheetRefused as refused:
            return JsonResponse({"message": refused.problems[0].message}, status=400)
        except Refused as refused:
            return JsonResponse({"message": str(refused)}, status=refused.status)

    return view


def _body(request: Request) -> Body:
    try:
        body = load_json(request.body)
    except RequestDataTooBig:
        raise too_large() from None
    if not isinstance(body, dict):
        raise refusal("", _("This request could not be read."))
    return body


def _draft(request: Request, run: TestRun, sent: object) -> Draft:
    if not isinstance(sent, dict) or not isinstance(units := sent.get("units", {}), dict):
        raise refusal("", _("This request could not be read."))
    check_limits(units)
    sheet = sent.get("sheet")
    if not isinstance(sheet, dict) or sheet.get("kind") != run.kind:
        raise refusal("", _("This request could not be read."))
    borehole = find(request, Borehole, sent.get("borehole"))
    sample = find(request, Sample, sent.get("sample"))
    hole = sample.borehole if sample else borehole
    if hole and hole.project_id != run.project_id:
        borehole = sample = None  # the draft was moved while a phone still held readings for it
    chosen = sent.get("instruments")
    named = [chosen.get(name) for name in run.definition.instruments if isinstance(chosen, dict)]
    instruments = frozenset(filter(None, (find(request, Instrument, pk) for pk in named)))
    return Draft(sheet, borehole, sample, units, instruments)


@answers_script
def save(request: Request, run: TestRun, body: Body) -> Reply:
    draft, version = _draft(request, run, body.get("draft")), whole_number(body.get("version"))
    return {"version": drafts.save_draft(request.user, run, version or 0, draft).version}


@answers_script
def copy(request: Request, run: TestRun, body: Body) -> Reply:
    """Rescues what was typed for a run that can no longer take it."""
    draft = _draft(request, run, body.get("draft"))
    return {"url": drafts.copy_run(request.user, run, draft).get_absolute_url()}


@answers_script
def compare(request: Request, run: TestRun, body: Body) -> Reply:
    base, mine = _draft(request, run, body.get("base")), _draft(request, run, body.get("draft"))
    check_limits(base.sheet)
    check_limits(mine.sheet)
    theirs = Draft.of(run)
    combined, clashes = combine(base.as_json(), mine.as_json(), theirs.as_json())
    changes = list(differences(theirs.as_logged(), mine.as_logged()))
    context = {
        "run": run,
        "changes": run_changes_in_words(run.definition, changes[:MOST_SHOWN]),
        "not_shown": max(0, len(changes) - MOST_SHOWN),
        "can_combine": all(path.startswith("units") for path in clashes),
    }
    return {
        "version": run.version,
        "theirs": theirs.as_json(),
        "combined": combined,
        # A closed tab's last save can arrive without its reply. Nothing is then left to choose.
        "same": not changes or (not clashes and combined == theirs.as_json()),
        "html": render_to_string("entry/clash.html", context, request),
    }


@answers_script
def preview(request: Request, run: TestRun, body: Body) -> Reply:
    draft, kind = _draft(request, run, body.get("draft")), run.definition
    sheet, dates = draft.sheet, dict(_dates(kind.model, draft.sheet, request))
    records = (draft.borehole, draft.sample, draft.instruments, [request.user])
    letters = letter_warnings(run, request.lab, sheet, *records)
    answer: Reply = {
        "problems": [],
        "dates": {name: date_in_words(day) for name, day in dates.items()},
        "conversions": conversions_by_path(kind.model, sheet),
        "notices": [*notices(draft.instruments, draft.sample, dates.get("tested_on")), *letters],
    }
    try:
        result = reduce_quickly(sheet, request.lab.date_order, run.result)
    except Unsolved as unsolved:
        return {**answer, "awaited": unsolved.fingerprint}
    except SheetRefused as refused:
        problems = [_placed(run, problem) for problem in refused.problems]
        rows = _rows(kind.model, refused.partial or {}, sheet)
        return {**answer, "problems": problems, "rows": rows}
    result = with_record_doubts(result, run.project, draft.borehole, SampleFacts.of(draft.sample))
    answer["notices"] = [
        *notices(draft.instruments, None, dates.get("tested_on")),  # the result doubts the dates
        *source_notices(run.project, draft.sample, result),
        *unsuitability(draft.sample),
        *letters,
    ]
    judged = list(conformity(run.project, draft.borehole, draft.sample, result))
    context = {"kind": kind, "result": result, "conformity": judged}
    context |= {"accepted": {}, "editing": True}
    return {
        **answer,
        "result": render_to_string("entry/result.html", context, request),
        "working": render_to_string(f"kinds/{kind.name}/working.html", context, request),
        "rows": _rows(kind.model, result, sheet),
    }


@answers_script
def charts(request: Request, run: TestRun, body: Body) -> Reply:
    sheet = _draft(request, run, body.get("draft")).sheet
    result, is_whole = plottable(sheet, request.lab.date_order, run.result)
    context = {"charts": charts_of(run.kind, result) if result else [], "editing": True}
    return {"html": render_to_string("runs/charts.html", context), "whole": is_whole}


@answers_script
def solve(request: Request, run: TestRun, body: Body) -> Reply:
    """Starts the saved sheet's job if need be, and says how far it is."""
    job = solving.start(request.user, run, again=body.get("step") == "again")
    if job and body.get("step") == "cancel":
        solving.cancel(request.user, run)
        job.refresh_from_db()
    if not job:
        return {"state": "done"}
    return {"state": job.state, "done": job.done, "message": job.message}


@answers_script
def offers(request: Request, run: TestRun, body: Body) -> Reply:
    draft, kind = _draft(request, run, body.get("draft")), run.definition
    found = proposals.offers(request.user, run, draft.borehole, draft.sample)
    return {
        "html": render_to_string("entry/offers.html", {"kind": kind, "offers": found}),
        "offers": [offer.values for offer in found],
        "into": kind.proposes_into,
        "whole": kind.proposes_whole,
    }


def _rows(model: type[Part], result: Drawable, sheet: Json) -> dict[str, dict[str, str]]:
    """What stands beside each row: its results, and the time elapsed if it has a date."""
    rows = {path: _derived(model, path, row) for path, row in results_by_row(result).items()}
    for path, times in dated_records(model, sheet):
        scale = ElapsedScale.of(times.values())
        for index, seconds in times.items():
            cell = Cell(scale.number(seconds), scale.unit.symbol)
            rows.setdefault(f"{path}.{index}", {})["elapsed"] = shown(cell)
    return rows


def _placed(run: TestRun, problem: Problem) -> dict[str, str | bool]:
    return {**problem._asdict(), "where": path_in_words(run.definition.model, problem.path)}


def _dates(model: type[Part], sheet: Json, request: Request) -> Iterator[tuple[str, date]]:
    for name, field in fields_of(model).items():
        if isinstance(field, Date) and sheet.get(name):
            with suppress(Unreadable):  # it is reported among the problems
                yield name, read_date(str(sheet[name]), request.lab.date_order)


def _derived(model: type[Part], path: str, row: Drawable) -> dict[str, str]:
    *above, name = path.split(".")[::2]
    for step in above:
        model = row_model(model, step)
    field = fields_of(model)[name]
    assert isinstance(field, Rows)
    return {column.name: shown(derived_cell(column, row)) for column in field.derived}
