"""Boreholes and samples from a table."""

from dataclasses import replace
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ..language.letters import fold
from ..language.script import figure
from ..models import Borehole, Project, Record, Sample
from ..sheets.fields import Choice, Date, Field, Flag, Quantity, Text, WaterTable
from ..sheets.problems import Problem
from ..workflow.importing import Plan
from .spreadsheets import Worksheet, xlsx_bytes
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


def blank_table(what: str) -> bytes:
    headings = [
        f"{field.label} ({field.unit})" if isinstance(field, Quantity) else str(field.label)
        for field in COLUMNS[what].values()
    ]
    return xlsx_bytes(
        [Worksheet(_("Samples") if what == "samples" else _("Boreholes"), [headings])]
    )


def plan_records(what: str, table: Table, project: Project) -> Plan:
    """A row that cannot be stored is added to the table's problems, which stop the whole import."""
    plan = Plan()
    seen: set[tuple[str, ...]] = set()
    holes = {hole.key: hole for hole in project.boreholes.all()}
    samples = {
        (sample.borehole.key, sample.key): sample
        for sample in Sample.objects.filter(borehole__project=project).select_related("borehole")
    }

    def hole_named(name: str) -> Borehole:
        if fold(name) not in holes:
            plan.put(holes.setdefault(fold(name), Borehole(project=project, name=name)), name, {})
        return holes[fold(name)]

    for number, row in zip(table.numbers, [] if table.problems else table.rows, strict=False):
        values = {name: _stored(COLUMNS[what][name].read(typed, {})) for name, typed in row.items()}
        names = [
            str(values.pop(column, ""))
            for column in (("borehole", "name") if what == "samples" else ("name",))
        ]
        try:
            _check_names(what, names, seen)
            record: Record = hole_named(names[0])
            if isinstance(record, Borehole) and what == "samples":
                record = samples.get((fold(names[0]), fold(names[1]))) or Sample(
                    borehole=record, name=names[1]
                )
            elif isinstance(record, Borehole) and "water_table" in values:
                _set_water_table(record, values)
            plan.put(record, " ".join(names), values)
            record.full_clean(
                exclude=("project", "borehole", "key", "search_text"),
                validate_unique=False,
                validate_constraints=False,
            )
        except ValidationError as error:
            table.problems += _problems(COLUMNS[what], number, error)
        if len(table.problems) >= MOST_PROBLEMS:
            break
    return plan


def _stored(value: object) -> object:
    return round(value, 9) if isinstance(value, float) else value


def _check_names(what: str, names: list[str], seen: set[tuple[str, ...]]) -> None:
    key = tuple(map(fold, names))
    if not all(key):
        raise ValidationError(
            {"borehole" if what == "samples" and not key[0] else "name": _("This is needed.")}
        )
    if key in seen:
        raise ValidationError({"name": _("An earlier row has the same one.")})
    seen.add(key)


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
