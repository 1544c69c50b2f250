"""Narrowing what a person may see to what they typed. Every word must be found somewhere."""

from typing import TypeVar

from django.db.models import Model, Q, QuerySet

from ..language.letters import fold
from ..models import Borehole, Client, Project, Sample, TestRun

Stored = TypeVar("Stored", bound=Model)
MOST_WORDS = 8

# A record is also found by the records above it.
_ALSO_BY: dict[type[Model], dict[str, type[Model]]] = {
    Project: {"client": Client},
    Borehole: {"project": Project},
    Sample: {"borehole": Borehole, "borehole__project": Project},
    TestRun: {
        "sample": Sample,
        "borehole": Borehole,
        "project": Project,
        "project__client": Client,
    },
}


def matching(records: QuerySet[Stored], typed: str) -> QuerySet[Stored]:
    for word in fold(typed.replace("\x00", "")).split()[:MOST_WORDS]:
        if records.model is TestRun:
            found = Q(report__number__contains=word.upper())
        else:
            found = Q(search_text__contains=word)
        for relation, model in _ALSO_BY.get(records.model, {}).items():
            above = model._default_manager.filter(search_text__contains=word)
            found |= Q(**{f"{relation}__in": above.values("pk")})
        records = records.filter(found)
    return records
