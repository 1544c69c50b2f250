"""Logged or clashing changes, in the reader's language."""

from typing import Any, NamedTuple

from django.apps import apps
from django.utils.translation import gettext as _

from ..language.script import isolated, listed
from ..models import AuditEntry, Status
from ..sheets.fields import Choice, Field, Quantity
from ..sheets.instruments import INSTRUMENT_TYPES
from ..sheets.kind import Kind
from ..sheets.parts import Part, Rows, fields_of, row_model
from ..sheets.problems import Json
from ..sheets.reduction import path_in_words
from ..sheets.registry import EVERY_KIND
from ..sheets.typed.units import UNITS

MOST_SHOWN = 40


class Change(NamedTuple):
    what: str
    before: str
    after: str


def entry_in_words(entry: AuditEntry) -> list[Change]:
    shown = entry.changes[:MOST_SHOWN]
    if entry.record_type == "testrun":
        return run_changes_in_words(EVERY_KIND[entry.record_name], shown)
    model = apps.get_model("permeability_app", entry.record_type)
    return [_record_change(model, change) for change in shown]


def run_changes_in_words(kind: Kind, changes: list[Json]) -> list[Change]:
    labels = {
        "status": _("Status"),
        "borehole": _("Borehole"),
        "sample": _("Sample"),
        "reports": _("Reports"),
        "comment": _("Comment"),
        "report": _("Report no."),
        "discarded": _("Discarded"),
        "sha256": "SHA-256",
    }
    found = []
    for change in changes:
        path, values = change["path"], (change["before"], change["after"])
        if path == "sheet.kind":
            continue
        if path.startswith("instruments."):
            labels[path] = str(INSTRUMENT_TYPES[path.partition(".")[2]].label)
        if path == "status":
            found.append(Change(labels[path], *(str(Status(value).label) for value in values)))
        elif not path.startswith("sheet."):
            found.append(Change(labels.get(path) or path, *(_value(value) for value in values)))
        else:
            path = path.removeprefix("sheet.")
            model, field = _declared(kind.model, path)
            words = (_value(value, model, field) for value in values)
            found.append(Change(path_in_words(kind.model, path), *words))
    return found


def _declared(model: type[Part], path: str) -> tuple[type[Part], Field | None]:
    field = None
    for name in path.split(".")[::2]:
        field = fields_of(model).get(name)
        if isinstance(field, Rows):
            model = row_model(model, name)
    return model, field


def _value(value: Any, model: type[Part] | None = None, field: Field | None = None) -> str:
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, list):
        rows = [_value(row, model) for row in value[:MOST_SHOWN]]
        return " | ".join(rows + ["…"] * (len(value) > MOST_SHOWN))
    if isinstance(value, dict):
        return listed([_named_value(name, each, model) for name, each in value.items()])
    if isinstance(field, Choice) and value in field.options:
        return str(field.options[value])
    number, _space, unit = str(value).rpartition(" ")
    if isinstance(field, Quantity) and unit in UNITS:
        return isolated(f"{number} {UNITS[unit].symbol}")
    if value is None or any(letter.isalpha() and not letter.isascii() for letter in str(value)):
        return str(value or "")
    return isolated(value) if len(str(value)) < 40 else f"\u2068{value}\u2069"


def _named_value(name: str, value: Any, model: type[Part] | None) -> str:
    if not model or name not in fields_of(model):
        return _value(value)
    return f"{fields_of(model)[name].label} {_value(value, *_declared(model, name))}"


def _record_change(model: Any, change: Json) -> Change:
    name = change["path"].partition(".")[0]
    field = next((each for each in model._meta.fields if each.name == name), None)
    choices = dict(field.choices or ()) if field else {}
    words = (
        str(choices[value]) if isinstance(value, str) and value in choices else _value(value)
        for value in (change["before"], change["after"])
    )
    label = _("Strata") if name == "strata" else str(field.verbose_name) if field else name
    return Change(label, *words)
