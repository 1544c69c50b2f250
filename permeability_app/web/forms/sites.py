"""Clients, projects, boreholes with their strata, and samples."""

from itertools import pairwise
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ...models import Borehole, Client, Project, Sample, Stratum
from ..requests import whole_number
from .base import RecordForm, RowForm, RowForms
from .fields import TypedDateField, degrees, metres


class ClientForm(RecordForm):
    class Meta:
        model = Client
        fields = ["name", "contact", "email", "phone", "address"]


class ProjectForm(RecordForm):
    class Meta:
        model = Project
        fields = ["client", "code", "name", "location", "contractor", "engineer", "language"]


class StratumForm(RowForm):
    class Meta:
        model = Stratum
        fields = ["top", "base", "description"]
        field_classes = {"top": metres(), "base": metres()}
        widgets = {"description": forms.Textarea({"rows": 1, "dir": "auto"})}

    def clean(self) -> None:
        top, base = self.cleaned_data.get("top"), self.cleaned_data.get("base")
        if top is not None and base is not None and base < top:
            self.add_error("base", _("This must be deeper than the top."))


class Strata(RowForms):
    title = gettext_lazy("Strata")
    hint = gettext_lazy("Depths run along the hole. To remove a stratum, empty its row.")
    add_label = gettext_lazy("Add a stratum")

    def clean(self) -> None:
        if any(self.errors):
            return
        ordered = sorted(self.filled(), key=lambda form: (form.instance.top, form.instance.base))
        for upper, lower in pairwise(ordered):
            if lower.instance.top < upper.instance.base:
                lower.add_error("top", _("This overlaps the stratum above."))


class BoreholeForm(RecordForm):
    parent = "project"
    row_forms = forms.formset_factory(StratumForm, Strata, extra=2)

    class Meta:
        model = Borehole
        fields = [
            *("project", "name", "easting", "northing", "ground_level", "depth"),
            *("inclination", "azimuth", "water_table", "is_dry", "remarks"),
        ]
        field_classes = {
            "easting": metres(-1e8, 1e8),
            "northing": metres(-1e8, 1e8),
            "ground_level": metres(-5000, 9000),
            "depth": metres(),
            "inclination": degrees(90),
            "azimuth": degrees(360),
            "water_table": metres(-500),
        }

    def clean(self) -> None:
        if self.cleaned_data.get("is_dry") and self.cleaned_data.get("water_table") is not None:
            self.add_error("is_dry", _("A dry hole has no water table. Keep only one."))


class SampleForm(RecordForm):
    parent = "borehole"

    class Meta:
        model = Sample
        fields = [
            "borehole",
            "name",
            "depth",
            "base",
            "type",
            "client_reference",
            "description",
            "sampled_on",
            "sampled_by",
            "received_on",
            "client_supplied",
        ]
        field_classes = {
            "depth": metres(),
            "base": metres(),
            "sampled_on": TypedDateField,
            "received_on": TypedDateField,
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.pk:
            self.offer("borehole", project=whole_number(self.initial.get("project")))

    def clean(self) -> None:
        depth, base = self.cleaned_data.get("depth"), self.cleaned_data.get("base")
        if depth is not None and base is not None and base < depth:
            self.add_error("base", _("This must be deeper than the top."))
        taken, received = self.cleaned_data.get("sampled_on"), self.cleaned_data.get("received_on")
        if taken and received and received < taken:
            self.add_error("received_on", _("This is before the date of sampling."))
