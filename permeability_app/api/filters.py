"""The filters of each list."""

from typing import cast

from django import forms
from django.db.models import Model, QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema_field

from ..models import Standing, Status, TestRun, User
from ..sheets.cautions import DOUBT_STATES
from ..sheets.registry import EVERY_KIND
from ..workflow.access import withheld
from ..workflow.rechecks import to_review
from ..workflow.search import matching
from .fields import LARGEST_ID


@extend_schema_field({"type": "integer"})
class ById(filters.Filter):
    field_class = forms.IntegerField

    def __init__(self, field_name: str | None = None) -> None:
        super().__init__(field_name, min_value=1, max_value=LARGEST_ID)


def _kind(name: str) -> filters.ChoiceFilter:
    return filters.ChoiceFilter(name, choices=[(kind, kind) for kind in EVERY_KIND])


class Searched(filters.FilterSet):
    q = filters.CharFilter(method="search", help_text="Words to search for.")

    @property
    def user(self) -> User:
        assert self.request
        return cast(User, self.request.user)

    def search(self, found: QuerySet[Model], _name: str, words: str) -> QuerySet[Model]:
        return matching(found, words, self.user)


class ByClient(Searched):
    client = ById()


class ByProject(Searched):
    project = ById()


class ByBorehole(Searched):
    project = ById("borehole__project")
    borehole = ById()


class RunFilter(ByProject):
    borehole = ById()
    sample = ById()
    status = filters.ChoiceFilter(choices=Status.choices)
    standing = filters.ChoiceFilter(choices=Standing.choices)
    kind = _kind("kind")
    discarded = filters.BooleanFilter(help_text="Discarded drafts are listed only if this is true.")
    changed_since = filters.IsoDateTimeFilter("changed_at", "gte")
    doubt = filters.ChoiceFilter(choices=list(DOUBT_STATES.items()))
    to_review = filters.BooleanFilter(
        method="awaiting_review", help_text="For staff: signed tests that today's checks doubt."
    )

    def awaiting_review(
        self, runs: QuerySet[TestRun], _name: str, is_wanted: bool
    ) -> QuerySet[TestRun]:
        is_withheld = "doubts_to_review" in withheld(self.user, runs.model)
        found = runs.none() if is_withheld else to_review(runs)
        return found if is_wanted else runs.exclude(pk__in=found.values("pk"))

    def filter_queryset(self, queryset: QuerySet[TestRun]) -> QuerySet[TestRun]:
        return (
            super()
            .filter_queryset(queryset)
            .filter(discarded=bool(self.form.cleaned_data["discarded"]))
        )


class ReportFilter(filters.FilterSet):
    project = ById("run__project")
    borehole = ById("run__borehole")
    kind = _kind("run__kind")
    standing = filters.ChoiceFilter("run__standing", choices=Standing.choices)
    number = filters.CharFilter()
    signed_since = filters.IsoDateTimeFilter("signed_at", "gte")
