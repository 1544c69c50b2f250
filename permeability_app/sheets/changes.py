"""Differences between two sheets, in the reader's language."""

from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from ..language.script import isolated, listed
from .conversions import ConversionText, conversion_in_words
from .fields import Choice, Field, Quantity
from .parts import Part, Rows, fields_of, row_model
from .problems import Json
from .reduction import path_in_words
from .typed.units import UNITS

MOST_SHOWN = 40


class Change(NamedTuple):
    what: str
    before: str
    after: str


def change_in_words(model: type[Part], change: Json) -> Change:
    declared = _declared(model, change["path"])
    values = (value_in_words(change[when], *declared) for when in ("before", "after"))
    return Change(path_in_words(model, change["path"]), *values)


def _declared(model: type[Part], path: str) -> tuple[type[Part], Field | None]:
    field = None
    for name in path.split(".")[::2]:
        field = fields_of(model).get(name)
        if isinstance(field, Rows):
            model = row_model(model, name)
    return model, field


def value_in_words(value: Any, model: type[Part] | None = None, field: Field | None = None) -> str:
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, list):
        rows = [value_in_words(row, model) for row in value[:MOST_SHOWN]]
        return " | ".join(rows + ["…"] * (len(value) > MOST_SHOWN))
    if isinstance(value, dict):
        return listed([_named_value(name, each, model) for name, each in value.items()])
    if isinstance(field, ConversionText):
        return conversion_in_words(str(value or ""))
    if isinstance(field, Choice) and value in field.options:
        return str(field.options[value])
    number, _space, unit = str(value).rpartition(" ")
    if isinstance(field, Quantity) and unit in UNITS:
        return isolated(f"{number} {UNITS[unit].symbol}")
    if (
        value is None
        or len(str(value)) > 40
        or any(c.isalpha() and not c.isascii() for c in str(value))
    ):
        return str(value or "")
    return isolated(value)


def _named_value(name: str, value: Any, model: type[Part] | None) -> str:
    if not model or name not in fields_of(model):
        return value_in_words(value)
    return f"{fields_of(model)[name].label} {value_in_words(value, *_declared(model, name))}"
