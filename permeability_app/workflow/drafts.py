"""Starting and saving drafts. A draft may be incomplete or wrong, and still saves."""

from dataclasses import dataclass, field
from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ..language.dates import date_as_typed
from ..language.script import writing_in
from ..models import Borehole, Lab, Project, Sample, TestRun, User
from ..sheets.documents import check_limits
from ..sheets.problems import Json, SheetRefused
from ..sheets.reduction import reduce_sheet
from ..sheets.registry import KINDS
from . import guards
from .audit import Action, log
from .refusals import Invalid


@dataclass(frozen=True)
class Draft:
    """Everything that the entry page edits."""

    sheet: Json
    borehole: Borehole | None = None
    sample: Sample | None = None
    units: Json = field(default_factory=dict)

    @classmethod
    def of(cls, run: TestRun) -> "Draft":
        return cls(run.sheet, run.borehole, run.sample, run.units)

    def as_json(self) -> Json:
        return {
            "sheet": self.sheet,
            "borehole": self.borehole.pk if self.borehole else None,
            "sample": self.sample.pk if self.sample else None,
            "units": self.units,
        }

    def as_logged(self) -> Json:
        return {
            "sheet": self.sheet,
            "borehole": self.borehole.name if self.borehole else None,
            "sample": self.sample.name if self.sample else None,
        }


def blank_sheet(kind: str) -> Json:
    return {"kind": kind, "tested_on": date_as_typed(timezone.localdate())}


def create_run(actor: User, project: Project, draft: Draft) -> TestRun:
    guards.enforce(guards.against_entering(actor))
    check_limits(draft.sheet)
    run = TestRun(kind=draft.sheet["kind"], project=project, created_by=actor, changed_by=actor)
    _apply(run, draft, _result_or_none(draft.sheet))
    with transaction.atomic():
        run.save()
        if set(draft.sheet) - set(blank_sheet(run.kind)):
            run.entered_by.add(actor)
        log(actor, Action.CREATED, run, {"sheet": {}}, Draft.of(run).as_logged())
    return run


def repeat_run(actor: User, run: TestRun) -> TestRun:
    """A new draft with the same apparatus and units, and no sample or readings."""
    apparatus = {name: run.sheet[name] for name in KINDS[run.kind].apparatus if name in run.sheet}
    draft = Draft(blank_sheet(run.kind) | apparatus, run.borehole, None, run.units)
    return create_run(actor, run.project, draft)


def save_draft(actor: User, run: TestRun, version: int, draft: Draft) -> TestRun:
    check_limits(draft.sheet)
    result = _result_or_none(draft.sheet)  # before the lock: a logger's sheet takes a second
    with transaction.atomic():
        run = guards.locked(run)
        guards.enforce(guards.against_editing(actor, run))
        before = Draft.of(run)
        if draft == before:
            return run  # a save sent again because its reply was lost
        guards.enforce(guards.against_version(run, version))
        _apply(run, draft, result)
        save_changed(actor, run)
        if draft.sheet != before.sheet:
            run.entered_by.add(actor)
        if (after := Draft.of(run).as_logged()) != before.as_logged():
            log(actor, Action.CHANGED, run, before.as_logged(), after)
    return run


@transaction.atomic
def discard(actor: User, run: TestRun, version: int) -> None:
    """Take a draft off the lists. Its readings are kept, and it can be restored."""
    run = guards.locked(run)
    guards.enforce(guards.against_editing(actor, run) or guards.against_version(run, version))
    run.discarded = True
    save_changed(actor, run)
    log(actor, Action.DISCARDED, run, {"discarded": False}, {"discarded": True})


@transaction.atomic
def restore(actor: User, run: TestRun, version: int) -> None:
    run = guards.locked(run)
    guards.enforce(guards.against_entering(actor) or guards.against_version(run, version))
    if run.discarded:
        run.discarded = False
        save_changed(actor, run)
        log(actor, Action.RESTORED, run, {"discarded": True}, {"discarded": False})


def save_changed(actor: User, run: TestRun) -> None:
    run.version += 1
    run.changed_by = actor
    run.save()


def set_result(run: TestRun, result: Json | None) -> None:
    values = result or {}
    run.result = result
    run.k = values.get("k20") or values.get("k")
    run.tested_on = date.fromisoformat(values["tested_on"]) if values.get("tested_on") else None
    run.warning_count = len(values.get("warnings", []))


def stored_result(sheet: Json) -> Json:
    """Stored messages are English, whoever saved; pages word them again for their reader."""
    with writing_in("en"):
        return reduce_sheet(sheet, Lab.current().date_order)


def _result_or_none(sheet: Json) -> Json | None:
    try:
        return stored_result(sheet)
    except SheetRefused:
        return None


def _apply(run: TestRun, draft: Draft, result: Json | None) -> None:
    if draft.sheet.get("kind") != run.kind:
        raise Invalid(_("This cannot be changed once it is saved."), "sheet.kind")
    borehole = draft.sample.borehole if draft.sample else draft.borehole
    if borehole and borehole.project_id != run.project_id:
        raise Invalid(
            _("This belongs to another project."), "sample" if draft.sample else "borehole"
        )
    run.sheet, run.units, run.borehole = draft.sheet, draft.units, borehole
    run.sample = draft.sample if run.definition.subject == "sample" else None
    set_result(run, result)
