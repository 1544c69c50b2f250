"""Starting and saving drafts. A draft may be incomplete or wrong, and still saves."""

from collections.abc import Iterable
from copy import deepcopy
from dataclasses import dataclass, field, replace
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from ..language.dates import date_as_typed
from ..language.numbers import trimmed
from ..language.script import is_persian, local_digits, writing_in
from ..models import Borehole, Instrument, Lab, Project, Sample, Status, TestRequest, TestRun, User
from ..reports.record_doubts import SampleFacts, with_record_doubts
from ..reports.sources import named_reports
from ..sheets.cautions import doubt_state
from ..sheets.documents import check_limits
from ..sheets.parts import fields_of
from ..sheets.problems import Json, SheetRefused
from ..sheets.reduction import CHECKS_EDITION, reduce_quickly, reused
from ..sheets.registry import KINDS
from ..sheets.results import Result, headline_of
from . import guards
from .audit import Action, changing, log
from .authorship import authors
from .following import follow, set_run
from .jobs import enqueue
from .refusals import Invalid


@dataclass(frozen=True)
class Draft:
    """Everything that the entry page edits."""

    sheet: Json
    borehole: Borehole | None = None
    sample: Sample | None = None
    units: Json = field(default_factory=dict)
    instruments: frozenset[Instrument] = frozenset()

    @classmethod
    def of(cls, run: TestRun) -> "Draft":
        return cls(run.sheet, run.borehole, run.sample, run.units, frozenset(run.instruments.all()))

    def as_json(self) -> Json:
        return {
            "sheet": self.sheet,
            "borehole": self.borehole.pk if self.borehole else None,
            "sample": self.sample.pk if self.sample else None,
            "units": self.units,
            "instruments": {instrument.type: instrument.pk for instrument in self.instruments},
        }

    def as_logged(self) -> Json:
        return {
            "sheet": self.sheet,
            "borehole": self.borehole.name if self.borehole else None,
            "sample": self.sample.name if self.sample else None,
            "instruments": {instrument.type: instrument.name for instrument in self.instruments},
        }


def blank_sheet(kind: str, borehole: Borehole | None = None) -> Json:
    known = borehole_values(borehole) if borehole else {}
    return {
        "kind": kind,
        "tested_on": date_as_typed(timezone.localdate()),
        **deepcopy(KINDS[kind].starts_with),
        **{name: known[name] for name in KINDS[kind].from_borehole if name in known},
    }


def borehole_values(borehole: Borehole) -> Json:
    """What its record says, as it would be typed. An unknown water table stays unknown."""
    values = {"inclination": f"{local_digits(trimmed(borehole.inclination, 9))} deg"}
    if borehole.is_dry:
        values["water_table"] = "خشک" if is_persian() else "dry"
    elif borehole.water_table is not None:
        values["water_table"] = _metres(borehole.water_table)
    return values


def _metres(length: float) -> str:
    return f"{local_digits(trimmed(length, 9))} m"


def create_run(
    actor: User, project: Project, draft: Draft, copied_from: Iterable[User] = ()
) -> TestRun:
    """`copied_from` are the people whose values it starts with. They entered it too."""
    return _create(actor, TestRun(project=project), draft, copied_from)


def start_run(
    actor: User,
    project: Project,
    kind: str,
    borehole: Borehole | None = None,
    sample: Sample | None = None,
    like: TestRun | None = None,
    request: TestRequest | None = None,
) -> TestRun:
    """A draft with no readings. It has the apparatus and the units of `like`."""
    fields = fields_of(KINDS[kind].model)
    draft, unchecked = Draft(blank_sheet(kind, borehole), borehole, sample), []
    if like:
        draft.sheet.update(
            {name: like.sheet[name] for name in KINDS[kind].apparatus if name in like.sheet}
        )
        instruments = frozenset(like.instruments.filter(is_retired=False))
        draft = replace(draft, units=like.units, instruments=instruments)
        # Once they are signed, a second person has checked these values.
        unchecked = [] if like.status == Status.SIGNED else _signers_among_authors(like)
    if sample and sample.grading and "grading" in fields:
        draft.sheet["grading"] = sample.grading
    if request and request.top is not None and request.bottom is not None and "top" in fields:
        draft.sheet.update(top=_metres(request.top), bottom=_metres(request.bottom))
    return _create(actor, TestRun(project=project, is_empty=True), draft, unchecked, request)


def _create(
    actor: User,
    run: TestRun,
    draft: Draft,
    copied_from: Iterable[User],
    request: TestRequest | None = None,
) -> TestRun:
    guards.enforce(guards.against_entering(actor))
    check_limits(draft.sheet)
    run.kind, run.created_by, run.changed_by = draft.sheet["kind"], actor, actor
    _apply(run, draft, result_or_none(draft.sheet))
    with changing():
        run.save()
        run.instruments.set(draft.instruments)
        note_sources(run)
        if run.result or draft.instruments or draft.sheet != blank_sheet(run.kind, run.borehole):
            run.entered_by.add(actor, *copied_from)
        log(actor, Action.CREATED, run, {"sheet": {}, "instruments": {}}, Draft.of(run).as_logged())
        if request:
            set_run(actor, request, run)
        else:
            follow(actor, run)
    return run


def repeat_run(actor: User, run: TestRun) -> TestRun:
    """A new draft with the same apparatus and units, and no sample or readings."""
    guards.enforce(guards.against_typing(run))
    return start_run(actor, run.project, run.kind, run.borehole, like=run)


def copy_run(actor: User, run: TestRun, draft: Draft) -> TestRun:
    """Rescues what was typed over a run that can no longer take it."""
    people = [*run.entered_by.all(), *_signers_among_authors(run)]
    return create_run(actor, run.project, draft, people)


def _signers_among_authors(run: TestRun) -> list[User]:
    return [person for person in User.objects.filter(pk__in=authors(run)) if person.can_sign]


def save_draft(actor: User, run: TestRun, version: int, draft: Draft) -> TestRun:
    guards.enforce(guards.against_typing(run))
    check_limits(draft.sheet)
    earlier = run.result
    result = result_or_none(draft.sheet, earlier)  # before the lock: it can take a second
    with changing():
        run = guards.reloaded(run)
        guards.enforce(guards.against_editing(actor, run))
        before = Draft.of(run)
        if draft == before:
            return run  # a save sent again because its reply was lost
        guards.enforce(guards.against_version(run, version))
        if not result and run.definition.needs_jobs and run.result != earlier:
            result = reused(draft.sheet, Lab.current().date_order, run.result)  # its job just ended
        if draft.sheet != before.sheet:
            run.is_empty = run.awaits_sources = False
        _apply(run, draft, result)
        save_changed(actor, run)
        run.instruments.set(draft.instruments)
        note_sources(run)
        if (after := Draft.of(run).as_logged()) != before.as_logged():
            run.entered_by.add(actor)
            log(actor, Action.CHANGED, run, before.as_logged(), after)
    return run


@changing()
def move_draft(actor: User, run: TestRun, version: int, project: Project) -> TestRun:
    """Its readings go with it. Its borehole and sample cannot, so they must be chosen again."""
    run = guards.reloaded(run)
    guards.enforce(guards.against_editing(actor, run) or guards.against_version(run, version))
    guards.enforce(guards.against_moving(run))
    if project == run.project:
        raise Invalid(_("The draft is in this project already."), "project")
    before = Draft.of(run).as_logged() | {"project": run.project.code}
    run.project = project
    _apply(run, replace(Draft.of(run), borehole=None, sample=None), run.result)
    save_changed(actor, run)
    note_sources(run)
    log(actor, Action.CHANGED, run, before, Draft.of(run).as_logged() | {"project": project.code})
    return run


@changing()
def discard(actor: User, run: TestRun, version: int) -> None:
    """Take a draft off the lists. Its readings are kept, and it can be restored."""
    run = guards.reloaded(run)
    guards.enforce(guards.against_editing(actor, run) or guards.against_version(run, version))
    run.discarded = True
    save_changed(actor, run)
    log(actor, Action.DISCARDED, run, {"discarded": False}, {"discarded": True})
    wake_dependents(run)


@changing()
def restore(actor: User, run: TestRun, version: int) -> None:
    run = guards.reloaded(run)
    guards.enforce(guards.against_entering(actor) or guards.against_version(run, version))
    if run.discarded:
        if run.amends:
            guards.enforce(guards.against_amending(actor, run.amends.run))
        run.discarded = False
        save_changed(actor, run)
        log(actor, Action.RESTORED, run, {"discarded": True}, {"discarded": False})


def save_changed(actor: User, run: TestRun) -> None:
    run.version += 1
    run.changed_by = actor
    run.save()
    follow(actor, run)


def wake_dependents(run: TestRun) -> None:
    """Call it when an amendment is signed or dropped: runs that cite it may be waiting."""
    if run.amends_id and TestRun.objects.filter(cites=run.amends_id, awaits_sources=True).exists():
        enqueue("reissue", None)


def note_sources(run: TestRun) -> None:
    if run.definition.is_analysis:
        run.cites.set(named_reports(run.project, run.result).values_list("pk", flat=True))


RESULT_COLUMNS = (
    "result",
    "k",
    "lugeon",
    "lugeon_reported",
    "top",
    "bottom",
    "tested_on",
    "warning_count",
    "doubt",
    "checks_edition",
)


def set_result(run: TestRun, result: Result | None) -> None:
    """Store a result with the doubts that the records add. The run's sample must be set first."""
    if result:
        result = with_record_doubts(result, run.project, run.borehole, SampleFacts.of(run.sample))
    run.result, run.doubt, run.checks_edition = result, doubt_state(result), CHECKS_EDITION
    headline, day = headline_of(result), result.get("tested_on") if result else None
    run.k, run.top, run.bottom = headline.k, headline.top, headline.bottom
    run.lugeon, run.lugeon_reported = headline.lugeon, headline.lugeon_reported
    run.tested_on = date.fromisoformat(day) if day else None
    run.warning_count = len(result["warnings"]) if result else 0


def stored_result(sheet: Json, earlier: Result | None = None) -> Result:
    """Stored messages are English, whoever saved; pages word them again for their reader."""
    with writing_in("en"):
        return reduce_quickly(sheet, Lab.current().date_order, earlier)


def result_or_none(sheet: Json, earlier: Result | None = None) -> Result | None:
    try:
        return stored_result(sheet, earlier)
    except SheetRefused:
        return None


def _apply(run: TestRun, draft: Draft, result: Result | None) -> None:
    if draft.sheet.get("kind") != run.kind:
        raise Invalid(_("This cannot be changed once it is saved."), "sheet.kind")
    borehole = draft.sample.borehole if draft.sample else draft.borehole
    if borehole and borehole.project_id != run.project_id:
        raise Invalid(
            _("This belongs to another project."), "sample" if draft.sample else "borehole"
        )
    types = [instrument.type for instrument in draft.instruments]
    if len(set(types)) < len(types) or set(types) - set(run.definition.instruments):
        raise Invalid(_("This kind of test does not use such an instrument."), "instruments")
    run.sheet, run.units, run.borehole = draft.sheet, draft.units, borehole
    run.sample = draft.sample if run.definition.takes_sample else None
    set_result(run, result)
