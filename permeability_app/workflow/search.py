"""Narrowing what a person may see to what they typed. Every word must be found somewhere."""

from typing import Any, TypeVar

from django.db.models import Exists, Model, OuterRef, Q, QuerySet

from ..language.letters import fold
from ..models import Borehole, Client, Project, Report, Sample, TestRun
from ..models.text_indexes import INDEXED, holding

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


def matching(records: QuerySet[Stored], typed: str) -> QuerySet[Stored]:
    places = _PLACES.get(records.model, [("pk", records.model, "pk")])
    for word in fold(typed.replace("\x00", "")).split()[:MOST_WORDS]:
        found = Q(pk__in=[])
        for column, model, target in places:
            found |= _holds(
                records.model, column, model, target, word.upper() if model is Report else word
            )
        records = records.filter(found)
    return records


def _holds(searched: type[Model], column: str, model: type[Model], target: str, word: str) -> Q:
    """A rare word is looked up by id. A common one is tested row by row, and soon fills a page."""
    ids = list(holding(model, word, FEW).values_list(target, flat=True))
    if len(ids) == FEW:
        text = {f"{INDEXED.get(model, 'search_text')}__contains": word, target: OuterRef(column)}
        return Q(Exists(model._default_manager.filter(**text)))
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
