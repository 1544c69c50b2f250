"""The filters of each list."""

from typing import cast

from django import forms
from django.db.models import Model, Q, QuerySet
from django.utils import timezone
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema_field

from ..models import RequestState, Standing, Status, TestRequest, TestRun, User
from ..models.requests import OPEN
from ..sheets.cautions import DOUBT_STATES
from ..sheets.registry import EVERY_KIND
from ..workflow import approvals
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
    is_held = filters.BooleanFilter(help_text="Signed, but not yet released to the client.")
    approved = filters.BooleanFilter(
        method="reviewed_for_signing", help_text="Those whose present version you have approved."
    )

    def reviewed_for_signing(
        self, runs: QuerySet[TestRun], _name: str, is_wanted: bool
    ) -> QuerySet[TestRun]:
        approved = Q(pk__in=approvals.approved(self.user).values("pk"))
        return runs.filter(approved if is_wanted else ~approved)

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
    released_since = filters.IsoDateTimeFilter(
        method="released", help_text="When the client could first see it: on signing, or later."
    )

    def released(self, reports: QuerySet[Model], _name: str, moment: object) -> QuerySet[Model]:
        since = Q(run__release__at__gte=moment) | Q(signed_at__gte=moment)
        return reports.filter(since, run__is_held=False)


class RequestFilter(filters.FilterSet):
    project = ById()
    borehole = ById()
    sample = ById()
    assignee = ById()
    unassigned = filters.BooleanFilter("assignee", "isnull")
    kind = _kind("kind")
    state = filters.ChoiceFilter("shown_state", choices=RequestState.choices)
    is_late = filters.BooleanFilter(method="late")

    def late(self, found: QuerySet[Model], _name: str, is_wanted: bool) -> QuerySet[Model]:
        late = Q(shown_state__in=OPEN, due__lt=timezone.localdate())
        return found.filter(late if is_wanted else ~late)

    def filter_queryset(self, queryset: QuerySet[TestRequest]) -> QuerySet[TestRequest]:
        assert self.request
        if "assignee" in withheld(cast(User, self.request.user), TestRequest):
            self.form.cleaned_data.update(assignee=None, unassigned=None)
        return super().filter_queryset(queryset)
