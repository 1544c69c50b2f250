"""Boreholes and samples from a table, and the tests that are scheduled for them."""

from dataclasses import replace
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ..language.letters import fold
from ..language.script import figure, isolated, listed
from ..models import Borehole, Project, Record, Sample
from ..sheets.fields import Choice, Date, Field, Flag, Quantity, Text, WaterTable
from ..sheets.problems import Json, Problem
from ..workflow.importing import Plan
from .schedule_rows import REQUEST_COLUMNS, TICK_COLUMNS, ScheduleRows
from .spreadsheets import Worksheet, xlsx_bytes
from .tables.doubts import is_summary
from .tables.headers import key_of
from .tables.reading import MOST_PROBLEMS, Table


def _columns(model: type[Record], *names: str) -> dict[str, Field]:
    columns: dict[str, Field] = {}
    for name in names:
        stored: Any = model._meta.get_field(name)
        label = stored.verbose_name
        if name in model.measures:
            columns[name] = replace(model.measures[name], label=label)
        elif stored.choices:
            columns[name] = Choice(label, dict(stored.choices))
        elif isinstance(stored, models.DateField | models.BooleanField):
            columns[name] = (Date if isinstance(stored, models.DateField) else Flag)(label)
        else:
            columns[name] = Text(label, longest=stored.max_length or 80)
    return columns


def _water_table() -> Field:
    depth = Borehole.measures["water_table"]
    return WaterTable(
        gettext_lazy("Water table"), depth.dimension, "m", low=depth.low, high=depth.high
    )


COLUMNS = {
    "boreholes": _columns(
        Borehole, "name", "easting", "northing", "ground_level", "depth", "inclination", "azimuth"
    )
    # In a table a negative inclination may point either way, so it is refused.
    | {
        "inclination": replace(
            Borehole.measures["inclination"], label=gettext_lazy("Inclination"), low=0
        )
    }
    | {"water_table": _water_table()}
    | _columns(Borehole, "remarks"),
    "samples": _columns(
        Sample,
        "borehole",
        "name",
        "depth",
        "base",
        "type",
        "description",
        "client_reference",
        "sampled_on",
        "sampled_by",
        "received_on",
        "client_supplied",
    ),
}
COLUMNS["schedule"] = COLUMNS["samples"] | REQUEST_COLUMNS | TICK_COLUMNS
TEST_COLUMNS = {"test", *TICK_COLUMNS}
IN_A_BLANK_TABLE = {what: list(columns) for what, columns in COLUMNS.items()} | {
    "schedule": ["borehole", "name", "depth", "base", "description", *REQUEST_COLUMNS]
}


def blank_table(what: str) -> bytes:
    headings = [
        f"{field.label} ({field.unit})" if isinstance(field, Quantity) else str(field.label)
        for field in (COLUMNS[what][name] for name in IN_A_BLANK_TABLE[what])
    ]
    titles = {"boreholes": _("Boreholes"), "samples": _("Samples"), "schedule": _("Schedule")}
    return xlsx_bytes([Worksheet(titles[what], [headings])])


def names_tests(table: Table) -> bool:
    return any(column.field in TEST_COLUMNS for column in table.layout.columns)


def plan_records(what: str, table: Table, project: Project) -> Plan:
    """A row that cannot be stored is added to the table's problems, which stop the whole import."""
    rows = _Rows(project)
    read = {"boreholes": rows.borehole, "samples": rows.sample, "schedule": rows.scheduled}[what]
    if not table.problems and (message := _missing_column(what, table)):
        table.problems.append(Problem("file", message))
    for number, row in zip(table.numbers, [] if table.problems else table.rows, strict=False):
        values = {name: _stored(COLUMNS[what][name].read(typed, {})) for name, typed in row.items()}
        try:
            read(number, values)
        except ValidationError as error:
            table.problems += _problems(COLUMNS[what], number, error)
        if len(table.problems) >= MOST_PROBLEMS:
            break
    if what != "boreholes":
        rows.name_new_boreholes()
    return rows.plan


def _missing_column(what: str, table: Table) -> str:
    if what != "boreholes" and all(column.field != "borehole" for column in table.layout.columns):
        return _("No column says which borehole it is. Choose Borehole above that column.")
    if what == "schedule" and not names_tests(table):
        return _("No column says which test is wanted. Choose Test above that column.")
    return ""


class _Rows:
    """Plans one row at a time. Each method raises ValidationError for a row that it refuses."""

    def __init__(self, project: Project) -> None:
        self.project, self.plan = project, Plan()
        self.hole_above = ""
        self.seen: set[tuple[str, ...]] = set()
        self.holes = {hole.key: hole for hole in project.boreholes.all()}
        stored = Sample.objects.filter(borehole__project=project).select_related("borehole")
        self.samples = {(sample.borehole.key, sample.key): sample for sample in stored}

    @cached_property
    def schedule(self) -> ScheduleRows:
        return ScheduleRows(self.project, self.plan)

    def borehole(self, _number: int, values: Json) -> None:
        name = _needed(values, "name")
        self._check_once(name)
        hole = self._hole(name)
        if "water_table" in values:
            _set_water_table(hole, values)
        self._put(hole, name, values)

    def sample(self, _number: int, values: Json) -> None:
        names = _needed(values, "borehole"), _needed(values, "name")
        self._check_once(*names)
        self._put(self._sample(*names), " ".join(names), values)

    def scheduled(self, number: int, values: Json) -> None:
        """A sample may have a row for each of its tests. A field test's depths are its section."""
        if is_summary(values.get("borehole", "")) and "depth" not in values:
            self.schedule.skip(number, _("This is a row of totals."))
            return
        # A borehole is often named only beside the first of its rows.
        hole = self.hole_above = _needed(
            {"borehole": values.pop("borehole", self.hole_above)}, "borehole"
        )
        wanted = self.schedule.take(number, values)
        if wanted.is_in_the_field:
            section = values.get("depth"), values.get("base", values.get("depth"))
            self.schedule.ask(wanted, self._hole(hole), section)
            return
        name = _needed(values, "name")
        sample = self._sample(hole, name)
        if id(sample) in self.plan.steps and values.get("depth", sample.depth) != sample.depth:
            raise ValidationError({"depth": _("An earlier row gives this sample another depth.")})
        self._put(sample, f"{hole} {name}", values)
        self.schedule.ask(wanted, sample, (None, None))

    def name_new_boreholes(self) -> None:
        """A slip in a name makes a new borehole, and a sample cannot be moved out of it."""
        holes = list(self.holes.values())
        if new := [isolated(hole.name) for hole in holes if not hole.pk]:
            self.plan.notes.append(_("New boreholes: %(names)s.") % {"names": listed(new[:60])})
        first_named: dict[str, Borehole] = {}
        for hole in holes:
            twin = first_named.setdefault(key_of(hole.name), hole)
            if twin is not hole and not hole.pk:
                message = _("“%(new)s” will be a different borehole from “%(old)s”. Is it a slip?")
                self.plan.notes.append(
                    message % {"new": isolated(hole.name), "old": isolated(twin.name)}
                )

    def _hole(self, name: str) -> Borehole:
        if fold(name) not in self.holes:
            self.holes[fold(name)] = Borehole(project=self.project, name=name)
            self.plan.put(self.holes[fold(name)], name, {})
        return self.holes[fold(name)]

    def _sample(self, hole: str, name: str) -> Sample:
        new = Sample(borehole=self._hole(hole), name=name)
        return self.samples.setdefault((fold(hole), fold(name)), new)

    def _put(self, record: Record, name: str, values: Json) -> None:
        self.plan.put(record, name, values)
        record.full_clean(
            exclude=("project", "borehole", "key", "search_text"),
            validate_unique=False,
            validate_constraints=False,
        )

    def _check_once(self, *names: str) -> None:
        if (key := tuple(map(fold, names))) in self.seen:
            raise ValidationError({"name": _("An earlier row has the same one.")})
        self.seen.add(key)


def _needed(values: Json, column: str) -> str:
    if not fold(name := str(values.pop(column, ""))):
        raise ValidationError({column: _("This is needed.")})
    return name


def _stored(value: object) -> object:
    return round(value, 9) if isinstance(value, float) else value


def _set_water_table(hole: Borehole, values: dict[str, object]) -> None:
    values["is_dry"] = values["water_table"] == float("inf")
    if values["is_dry"]:
        hole.water_table = values["water_table"] = None


def _problems(columns: dict[str, Field], number: int, error: ValidationError) -> list[Problem]:
    problems = []
    for name, messages in error.message_dict.items():
        words = {"column": columns[name].label if name in columns else name, "row": figure(number)}
        where = _("%(column)s, row %(row)s") % words
        problems.append(Problem(str(number), f"{where}: {messages[0]}"))
    return problems
