"""Logged or clashing changes, in the reader's language."""

from django.apps import apps
from django.db.models import Model
from django.utils.translation import gettext as _

from ..models import AuditEntry, Status
from ..sheets.changes import MOST_SHOWN, Change, change_in_words, value_in_words
from ..sheets.instruments import INSTRUMENT_TYPES
from ..sheets.kind import Kind
from ..sheets.parts import fields_of
from ..sheets.problems import Json
from ..sheets.registry import EVERY_KIND


def entry_in_words(entry: AuditEntry) -> list[Change]:
    shown = entry.changes[:MOST_SHOWN]
    if entry.record_type == "testrun":
        return run_changes_in_words(EVERY_KIND[entry.record_name], shown)
    model = apps.get_model("permeability_app", entry.record_type)
    return [_record_change(model, change) for change in shown]


def run_changes_in_words(kind: Kind, changes: list[Json]) -> list[Change]:
    found = []
    for change in changes:
        head, _dot, rest = change["path"].partition(".")
        if head == "status":
            states = (str(Status(change[when]).label) for when in ("before", "after"))
            found.append(Change(_("Status"), *states))
        elif head == "sheet" and rest != "kind":
            found.append(change_in_words(kind.model, {**change, "path": rest}))
        elif head != "sheet":
            label = INSTRUMENT_TYPES[rest].label if head == "instruments" else _label(head)
            found.append(Change(str(label), *_values(change)))
    return found


def _label(name: str) -> str:
    return {
        "accepted": _("Reasons for accepting the doubts"),
        "attachment": _("Attachment"),
        "borehole": _("Borehole"),
        "calibrations": _("Calibrations"),
        "certificate": _("Certificate"),
        "comment": _("Comment"),
        "discarded": _("Discarded"),
        "doubts": _("Doubts"),
        "handed_to": _("Handed to"),
        "project": _("Project"),
        "reason": _("Reason"),
        "replaces": _("Replaces"),
        "report": _("Report no."),
        "reports": _("Reports"),
        "sample": _("Sample"),
        "sha256": "SHA-256",
        "specifications": _("Specifications"),
        "strata": _("Strata"),
        "test": _("Test"),
        "token": _("API token"),
    }.get(name, name)


def _values(change: Json, choices: Json | None = None) -> list[str]:
    choices = choices or {}
    return [
        str(choices[value])
        if isinstance(value, str) and value in choices
        else value_in_words(value)
        for value in (change["before"], change["after"])
    ]


def _record_change(model: type[Model], change: Json) -> Change:
    name, _dot, rest = change["path"].partition(".")
    if name == "values":
        for instrument_type in INSTRUMENT_TYPES.values():
            if rest.partition(".")[0] in fields_of(instrument_type.model):
                return change_in_words(instrument_type.model, {**change, "path": rest})
    for field in model._meta.fields:
        if field.name == name:
            return Change(str(field.verbose_name), *_values(change, dict(field.choices or ())))
    return Change(_label(name), *_values(change))
