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
from ..models import Borehole, Instrument, Lab, Project, Sample, Status, TestRun, User
from ..reports.record_doubts import SampleFacts, with_record_doubts
from ..reports.sources import named_reports
from ..sheets.cautions import doubt_state
from ..sheets.documents import check_limits
from ..sheets.problems import Json, SheetRefused
from ..sheets.reduction import CHECKS_EDITION, reduce_quickly, reused
from ..sheets.registry import KINDS
from ..sheets.results import Result, headline_of
from . import guards
from .audit import Action, changing, log
from .authorship import authors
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
        values["water_table"] = f"{local_digits(trimmed(borehole.water_table, 9))} m"
    return values


def create_run(
    actor: User, project: Project, draft: Draft, copied_from: Iterable[User] = ()
) -> TestRun:
    """`copied_from` are the people whose values it starts with. They entered it too."""
    guards.enforce(guards.against_entering(actor))
    check_limits(draft.sheet)
    run = TestRun(kind=draft.sheet["kind"], project=project, created_by=actor, changed_by=actor)
    _apply(run, draft, result_or_none(draft.sheet))
    with changing():
        run.save()
        run.instruments.set(draft.instruments)
        note_sources(run)
        if run.result or draft.instruments or draft.sheet != blank_sheet(run.kind, run.borehole):
            run.entered_by.add(actor, *copied_from)
        log(actor, Action.CREATED, run, {"sheet": {}, "instruments": {}}, Draft.of(run).as_logged())
    return run


def repeat_run(actor: User, run: TestRun) -> TestRun:
    """A new draft with the same apparatus and units, and no sample or readings."""
    guards.enforce(guards.against_typing(run))
    apparatus = {name: run.sheet[name] for name in KINDS[run.kind].apparatus if name in run.sheet}
    sheet = blank_sheet(run.kind, run.borehole) | apparatus
    # Once they are signed, a second person has checked these values.
    unchecked = [] if run.status == Status.SIGNED else _signers_among_authors(run)
    draft = replace(Draft.of(run), sheet=sheet, sample=None)
    return create_run(actor, run.project, draft, unchecked)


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
        _apply(run, draft, result)
        save_changed(actor, run)
        run.instruments.set(draft.instruments)
        note_sources(run)
        if (after := Draft.of(run).as_logged()) != before.as_logged():
            run.entered_by.add(actor)
            log(actor, Action.CHANGED, run, before.as_logged(), after)
    return run


@changing()
def discard(actor: User, run: TestRun, version: int) -> None:
    """Take a draft off the lists. Its readings are kept, and it can be restored."""
    run = guards.reloaded(run)
    guards.enforce(guards.against_editing(actor, run) or guards.against_version(run, version))
    run.discarded = True
    save_changed(actor, run)
    log(actor, Action.DISCARDED, run, {"discarded": False}, {"discarded": True})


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
