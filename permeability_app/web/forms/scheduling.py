"""Requesting tests of ticked samples and sections, assigning them, and printing labels."""

import math
from datetime import date
from itertools import pairwise
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...language.dates import date_in_words
from ...language.script import figure
from ...models import Borehole, Project, Sample, TestRequest, User
from ...reports.labels import MOST_LABELS, ON_A_SHEET, STOCKS
from ...sheets.fields import Quantity
from ...sheets.registry import TESTS
from ...sheets.typed.units import LENGTH
from ...workflow.progress import Place
from ..requests import whole_number
from .fields import MeasureField, TypedDateField
from .runs import VersionForm

MOST_SECTIONS = 100
USUAL_SECTION = 5  # metres


def person_field(empty_label: object) -> forms.ModelChoiceField[User]:
    field = forms.ModelChoiceField(User.objects.staff(), label=_("Assigned to"), required=False)
    field.empty_label = empty_label  # type: ignore[assignment]
    return field


def as_ticked(place: Place) -> str:
    return ":".join("" if part is None else repr(part) for part in place)


def _place(ticked: str) -> Place | None:
    try:
        hole, sample, *ends = ticked.split(":")
        top, bottom = (
            Sample.measures["depth"].read(f"{end} m", {}) if end else None for end in ends
        )
    except ValueError:
        return None
    return Place(whole_number(hole) or 0, whole_number(sample), top, bottom)


class PersonAndDateForm(forms.Form):
    """What is left empty stays as it is."""

    assignee = person_field(_("Choose…"))
    due = TypedDateField(label=_("Due date"), required=False)

    def clean_due(self) -> date | None:
        """A slip in the year would otherwise replace many dates at once."""
        if (due := self.cleaned_data["due"]) and due < timezone.localdate():
            message = gettext("%(day)s has passed already. Enter today's date or a later one.")
            raise forms.ValidationError(message % {"day": date_in_words(due)})
        return due

    def chosen(self) -> dict[str, object]:
        return {name: value for name in ("assignee", "due") if (value := self.cleaned_data[name])}

    def require_a_change(self) -> None:
        if not self.errors and not self.chosen():
            self.add_error("assignee", gettext("Choose a person, or enter a due date."))


class TickedPlacesForm(PersonAndDateForm):
    """One form serves three buttons: `do` is request, assign or labels."""

    kind = forms.ChoiceField(label=_("Test"), required=False)
    field_order = ["kind"]

    def __init__(self, project: Project, *args: Any, in_the_field: bool = False) -> None:
        super().__init__(*args)
        self.project = project
        kinds = [kind for kind in TESTS.values() if not in_the_field or kind.subject != "sample"]
        fields: Any = self.fields
        fields["kind"].choices = [("", _("Choose…")), *((k.name, k.label) for k in kinds)]
        self.ticked: list[str] = self.data.getlist("places") if self.is_bound else []  # type: ignore[attr-defined]
        self.action = self.data.get("do", "request")

    def clean(self) -> None:
        ticked = [place for text in self.ticked if (place := _place(text))]
        self.holes = self.project.boreholes.in_bulk()
        stored = Sample.objects.filter(borehole__project=self.project).select_related("borehole")
        self.samples = stored.in_bulk([place.sample for place in ticked if place.sample])
        # One may have been deleted since the page was opened.
        self.places = [
            place
            for place in ticked
            if place.borehole in self.holes and (not place.sample or place.sample in self.samples)
        ]
        if not self.places:
            raise forms.ValidationError(gettext("Tick at least one sample or section."))
        if self.action == "labels" and not self.samples:
            raise forms.ValidationError(gettext("Tick at least one sample."))
        if self.action == "assign":
            self.require_a_change()
        elif self.action != "labels" and not self.cleaned_data.get("kind"):
            self.add_error("kind", gettext("Choose the test to request."))

    def new_requests(self) -> list[TestRequest]:
        return [
            TestRequest(
                kind=self.cleaned_data["kind"],
                borehole=self.holes[place.borehole],
                sample=self.samples.get(place.sample),
                top=place.top,
                bottom=place.bottom,
                **self.chosen(),
            )
            for place in self.places
        ]

    def ticked_requests(self) -> list[TestRequest]:
        kind, places = self.cleaned_data["kind"], set(self.places)
        return [
            request
            for request in self.project.requests.filter(borehole__in={p.borehole for p in places})
            if Place(request.borehole_id, request.sample_id, request.top, request.bottom) in places
            and kind in ("", request.kind)
        ]


class TickedRequestsForm(PersonAndDateForm):
    requests = forms.ModelMultipleChoiceField(
        TestRequest.objects.all(),
        error_messages={
            "required": _("Tick at least one request."),
            "invalid_choice": _("This list has changed since you opened it. Look at it again."),
        },
    )

    def clean(self) -> None:
        if "delete" not in self.data:
            self.require_a_change()

    @property
    def ticked(self) -> list[int | None]:
        return [whole_number(pk) for pk in self["requests"].value() or []]


class RequestForm(VersionForm):
    assignee = person_field(_("Nobody yet"))
    due = TypedDateField(label=_("Due date"), required=False)
    instructions = forms.CharField(
        label=_("Instructions"),
        help_text=_("The technician sees them above the test sheet. The client does not."),
        required=False,
        max_length=1000,
        widget=forms.Textarea({"rows": 2, "dir": "auto"}),
    )


class UnsuitableForm(VersionForm):
    reason = forms.CharField(
        label=_("Why it is unsuitable for testing"),
        help_text=_("The client will read it. The sample's unfinished requests are cancelled."),
        max_length=1000,
        widget=forms.Textarea({"rows": 2, "dir": "auto"}),
    )


class SectionsForm(forms.Form):
    """Divides a length of a borehole into sections to tick."""

    top = MeasureField(Sample.measures["depth"], label=_("From depth"))
    bottom = MeasureField(Sample.measures["depth"], label=_("Down to"))
    length = MeasureField(
        Quantity("", LENGTH, "m", low=0.01, high=10_000), label=_("Length of each section")
    )

    @classmethod
    def for_whole(cls, borehole: Borehole) -> "SectionsForm":
        """Unbound if the borehole's depth is not known."""
        if not borehole.depth:
            return cls(initial={"top": 0, "length": USUAL_SECTION})
        length = max(USUAL_SECTION, math.ceil(borehole.depth / MOST_SECTIONS))
        return cls({"top": 0, "bottom": borehole.depth, "length": length})

    def clean(self) -> None:
        if self.errors:
            return
        top, bottom, length = (self.cleaned_data[name] for name in self.fields)
        if bottom < top:
            self.add_error("bottom", gettext("This must be deeper than the top."))
        elif (bottom - top) / length > MOST_SECTIONS:
            message = gettext("This makes over %(most)s sections. Make them longer.")
            self.add_error("length", message % {"most": figure(MOST_SECTIONS)})

    def sections(self) -> list[tuple[float, float]]:
        """The last may be shorter. Equal depths give one point, as for a cased Lefranc test."""
        top, bottom, length = (self.cleaned_data[name] for name in self.fields)
        count = max(1, math.ceil(round((bottom - top) / length, 6)))
        ends = [round(min(top + length * step, bottom), 6) for step in range(count + 1)]
        return list(pairwise(ends))


class LabelsForm(forms.Form):
    samples = forms.ModelMultipleChoiceField(
        Sample.objects.none(),
        widget=forms.MultipleHiddenInput,
        error_messages={"required": _("Tick at least one sample.")},
    )
    stock = forms.ChoiceField(label=_("Print on"), choices=STOCKS.items())
    used = forms.TypedChoiceField(label=_("Labels already used on the first sheet"), coerce=int)

    def __init__(self, samples: QuerySet[Sample], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fields: Any = self.fields
        fields["samples"].queryset = samples
        fields["used"].choices = [(count, figure(count)) for count in range(ON_A_SHEET)]

    def clean_samples(self) -> QuerySet[Sample]:
        if len(samples := self.cleaned_data["samples"]) > MOST_LABELS:
            message = gettext("Print at most %(most)s labels at a time.")
            raise forms.ValidationError(message % {"most": figure(MOST_LABELS)})
        return samples
