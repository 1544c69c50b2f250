"""Narrowing what a person may see to what they typed. Every word must be found somewhere."""

import re
from typing import Any, TypeVar

from django.db.models import Exists, Model, OuterRef, Q, QuerySet, Value
from django.db.models.functions import Left, StrIndex

from ..language.letters import fold, searchable
from ..models import Borehole, Client, Project, Report, Sample, TestRun, User
from ..models.text_indexes import INDEXED, holding
from .access import withheld

Stored = TypeVar("Stored", bound=Model)
MOST_WORDS = 8
FEW = 300

# Where a record's words are: its column that points there, the table, and that table's column.
_PLACES: dict[type[Model], list[tuple[str, type[Model], str]]] = {
    Project: [("pk", Project, "pk"), ("client", Client, "pk")],
    Borehole: [("pk", Borehole, "pk"), ("project", Project, "pk")],
    Sample: [
        ("pk", Sample, "pk"),
        ("borehole", Borehole, "pk"),
        ("borehole__project", Project, "pk"),
    ],
    TestRun: [
        ("pk", Report, "run"),
        ("sample", Sample, "pk"),
        ("borehole", Borehole, "pk"),
        ("project", Project, "pk"),
        ("project__client", Client, "pk"),
    ],
}


def matching(records: QuerySet[Stored], typed: str, user: User | None = None) -> QuerySet[Stored]:
    """A field that is withheld from `user` is not searched, since a match would give it away."""
    places = _PLACES.get(records.model, [("pk", records.model, "pk")])
    for word in fold(typed.replace("\x00", "")).split()[:MOST_WORDS]:
        if not (loose := searchable(word)):  # a dash on its own, as in "BH - 2"
            continue
        found = Q(pk__in=[])
        for column, model, target in places:
            by_name = _is_by_name(user, model)
            for spelt in _as_report_numbers(word) if model is Report else [loose]:
                found |= _holds(records.model, column, model, target, spelt, by_name)
        records = records.filter(found)
    return records


def _as_report_numbers(word: str) -> set[str]:
    """A report can never change, so its number is searched as printed, with its hyphens."""
    hyphenated = re.sub(r"(?<=[a-z])(?=\d)|(?<=\d)(?=[a-z])", "-", word)
    return {word.upper(), hyphenated.upper()}


def _is_by_name(user: User | None, model: type[Model]) -> bool:
    """A record's words are stored as one text. If any is withheld, only its name is searched."""
    return not withheld(user, model).isdisjoint(getattr(model, "search_fields", ()))


def _holds(
    searched: type[Model], column: str, model: type[Model], target: str, word: str, by_name: bool
) -> Q:
    """A rare word is looked up by id. A common one is tested row by row, and soon fills a page."""
    rows = model._default_manager.filter(**{f"{INDEXED.get(model, 'search_text')}__contains": word})
    if by_name:
        first_line = Left("search_text", StrIndex("search_text", Value("\n")))
        rows = rows.alias(searched_name=first_line).filter(searched_name__contains=word)
    some = rows.order_by()[:FEW] if by_name else holding(model, word, FEW)
    ids = list(some.values_list(target, flat=True))
    if len(ids) == FEW:
        return Q(Exists(rows.filter(**{target: OuterRef(column)})))
    column, _step, above = column.partition("__")
    if above and ids:  # without a join, which would keep the database from using its indexes
        between: Any = searched._meta.get_field(column).related_model
        return Q(
            **{
                f"{column}__in": between._default_manager.filter(**{f"{above}__in": ids}).values(
                    "pk"
                )
            }
        )
    return Q(**{f"{column}__in": ids})
