"""The columns that make a table of samples a schedule, and the requests in each of its rows."""

import re
from datetime import date
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..language.dates import date_in_words
from ..language.letters import fold
from ..language.script import figure, isolated
from ..models import Borehole, Project, Sample, User
from ..sheets.fields import Date, Field, Flag, Text
from ..sheets.kind import Kind
from ..sheets.problems import Json
from ..sheets.registry import TESTS
from ..workflow.importing import Plan
from .schedule import Schedule, Section, kind_named, why_not_requested

REQUEST_COLUMNS: dict[str, Field] = {
    "test": Text(_("Test"), longest=400),
    "due": Date(_("Due date")),
    "assignee": Text(_("Assigned to"), longest=150),
    "instructions": Text(_("Instructions"), longest=1000),
}
# Many schedules have a column for each test instead, with a cross in it.
TICK_COLUMNS: dict[str, Field] = {name: Flag(kind.label) for name, kind in TESTS.items()}

_BETWEEN_TESTS = re.compile(r"[,;،؛+&/\n]| and | و ")


class Wanted(NamedTuple):
    """What one row asks for."""

    row: int
    kinds: list[Kind]
    values: Json

    @property
    def is_in_the_field(self) -> bool:
        return bool(self.kinds) and all(kind.subject != "sample" for kind in self.kinds)


class ScheduleRows:
    def __init__(self, project: Project, plan: Plan) -> None:
        self.plan, self.schedule = plan, Schedule(project, plan)
        self.row_of: dict[int, int] = {}  # by the id() of each request
        self.staff = {
            fold(name): person
            for person in User.objects.staff()
            for name in (person.full_name, person.full_name_fa, person.username)
        }

    def take(self, row: int, values: Json) -> Wanted:
        """Remove the schedule's columns from a row's values, which leaves those of its sample."""
        kinds = [TESTS[name] for name in TICK_COLUMNS if values.pop(name, False)]
        kinds += self._kinds_in(row, values.pop("test", ""), "name" in values)
        asked = {name: values.pop(name) for name in REQUEST_COLUMNS if name in values}
        if name := asked.get("assignee"):
            asked["assignee"] = self.staff.get(fold(name))
            if not asked["assignee"]:
                message = gettext("Nobody in the laboratory is called “%(name)s”.")
                self.skip(row, message % {"name": isolated(name)})
        if kinds and asked.get("due", date.max) < timezone.localdate():
            message = gettext("The due date %(day)s has passed already.")
            if (note := message % {"day": date_in_words(asked["due"])}) not in self.plan.notes:
                self.plan.notes.append(note)
        return Wanted(row, list({kind.name: kind for kind in kinds}.values()), asked)

    def ask(self, wanted: Wanted, subject: Sample | Borehole, section: Section) -> None:
        for kind in wanted.kinds:
            if not (request := self.schedule.ask(kind, subject, wanted.values, section)):
                self.skip(wanted.row, gettext("This sample is marked as unsuitable for testing."))
                continue
            if (first := self.row_of.setdefault(id(request), wanted.row)) != wanted.row:
                message = gettext("Row %(row)s asks for the same test, so it is requested once.")
                self.skip(wanted.row, message % {"row": figure(first)})
            try:
                request.clean()
            except ValidationError as error:
                columns = {"top": "depth", "bottom": "base", "sample": "test"}
                faults = error.message_dict.items()
                raise ValidationError({columns.get(k, k): said for k, said in faults}) from None

    def _kinds_in(self, row: int, text: str, has_sample: bool) -> list[Kind]:
        parts = [part for part in _BETWEEN_TESTS.split(text) if part.strip()]
        named = [kind_named(part) for part in parts]
        whole = kind_named(text)
        if whole and whole.subject != "sample" and all(named) and not has_sample:
            return [whole]  # such as "Lefranc, falling head"
        for part, kind in zip(parts, named, strict=True):
            if not kind:
                self.skip(row, why_not_requested(part))
        return list(filter(None, named))

    def skip(self, row: int, reason: str) -> None:
        words = {"row": figure(row), "reason": reason}
        self.plan.skipped.append(gettext("Row %(row)s: %(reason)s") % words)
