"""An import as a plan: what it adds, changes and skips. It is applied whole or not at all."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..models import Borehole, Project, Record, ReportedResult, Sample, Stratum, TestRequest, User
from . import guards, scheduling
from .audit import Action, append, changing, entry
from .records import plain_values, save_record

MODELS: tuple[type[Record], ...] = (Borehole, Sample, ReportedResult)  # parents first


@dataclass
class Step:
    record: Record
    name: str
    is_new: bool
    changes: list[str] = field(default_factory=list)  # the labels of what differs
    strata: list[Stratum] | None = None


@dataclass
class Plan:
    steps: dict[int, Step] = field(default_factory=dict)  # by the id() of each record
    skipped: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def put(self, record: Record, name: str, values: Mapping[str, object]) -> Step:
        """Set these values on a new or a stored record. An empty one erases nothing."""
        step = self.steps.setdefault(id(record), Step(record, name, record._state.adding))
        for attribute, value in values.items():
            if value not in (None, "", [], {}) and getattr(record, attribute) != value:
                setattr(record, attribute, value)
                declared: Any = record._meta.get_field(attribute)
                step.changes.append(str(declared.verbose_name))
        return step

    @property
    def changed(self) -> list[Step]:
        return [step for step in self.steps.values() if step.changes and not step.is_new]

    def counts(self) -> dict[str, dict[str, int]]:
        """By model, how many are added, changed and the same."""
        counts: dict[str, Counter[str]] = {}
        for step in self.steps.values():
            outcome = "added" if step.is_new else "changed" if step.changes else "same"
            counts.setdefault(step.record._meta.model_name or "", Counter())[outcome] += 1
            if step.strata is not None:
                counts.setdefault("stratum", Counter())["added" if step.is_new else "changed"] += (
                    len(step.strata)
                )
        return {
            name: {outcome: count[outcome] for outcome in ("added", "changed", "same")}
            for name, count in counts.items()
        }


@changing()
def apply_plan(actor: User | None, plan: Plan) -> None:
    """Make the plan inside the same `changing()`, so that what it saw still holds."""
    if actor:
        guards.enforce(guards.against_entering(actor))
    for step in plan.steps.values():
        if isinstance(step.record, Project) and (step.is_new or step.changes):
            save_record(actor, step.record)
    for model in MODELS:
        steps = [step for step in plan.steps.values() if type(step.record) is model]
        _add(actor, model, [step for step in steps if step.is_new])
        for step in steps:
            if step.changes and not step.is_new:
                save_record(actor, step.record, step.strata)
    _schedule(actor, plan)


def _schedule(actor: User | None, plan: Plan) -> None:
    new = []
    for step in plan.steps.values():
        if not isinstance(request := step.record, TestRequest):
            continue
        if step.is_new:
            new.append(request)
        elif step.changes:
            values = {name: getattr(request, name) for name in scheduling.EDITABLE}
            scheduling.change_request(actor, request, None, **values)
    scheduling.add_requests(actor, new)


def _add(actor: User | None, model: type[Record], steps: list[Step]) -> None:
    """In bulk: one at a time, a large AGS file would hold up every other save for many seconds."""
    for step in steps:
        step.record.derive_keys()
    model._default_manager.bulk_create([step.record for step in steps], batch_size=200)
    entries = []
    for step in steps:
        values = plain_values(step.record)
        if step.strata and isinstance(step.record, Borehole):
            for stratum in step.strata:
                stratum.borehole = step.record
            values["strata"] = [plain_values(stratum, "borehole") for stratum in step.strata]
        entries.append(entry(actor, Action.CREATED, step.record, {}, values))
    Stratum.objects.bulk_create(
        [stratum for step in steps for stratum in step.strata or []], batch_size=200
    )
    append(entries)
