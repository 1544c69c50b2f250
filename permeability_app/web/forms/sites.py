"""Clients, projects, boreholes with their strata, and samples."""

from itertools import pairwise
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from ...models import Borehole, Client, Project, Sample, Stratum, User
from ...workflow.records import save_record
from ..requests import whole_number
from .base import RecordForm
from .fields import degrees, metres


class ClientForm(RecordForm):
    class Meta:
        model = Client
        fields = ["name", "contact", "email", "phone", "address"]


class ProjectForm(RecordForm):
    class Meta:
        model = Project
        fields = ["client", "code", "name", "location", "contractor", "engineer", "language"]


class StratumForm(forms.ModelForm[Stratum]):
    class Meta:
        model = Stratum
        fields = ["top", "base", "description"]
        field_classes = {"top": metres(), "base": metres()}
        widgets = {"description": forms.Textarea({"rows": 1, "dir": "auto"})}

    def has_changed(self) -> bool:
        """An emptied row is a removed one."""
        return any(str(self[name].data or "").strip() for name in self.fields)

    def clean(self) -> None:
        top, base = self.cleaned_data.get("top"), self.cleaned_data.get("base")
        if top is not None and base is not None and base < top:
            self.add_error("base", _("This must be deeper than the top."))


class BaseStrata(forms.BaseFormSet[StratumForm]):
    def initial_form_count(self) -> int:
        # Saving replaces every stratum, so any row may be left empty.
        return 0 if self.is_bound else super().initial_form_count()

    def filled(self) -> list[StratumForm]:
        rows = [form for form in self.forms if form.has_changed()]
        return sorted(rows, key=lambda form: (form.instance.top, form.instance.base))

    def clean(self) -> None:
        if any(self.errors):
            return
        for upper, lower in pairwise(self.filled()):
            if lower.instance.top < upper.instance.base:
                lower.add_error("top", _("This overlaps the stratum above."))


Strata = forms.formset_factory(StratumForm, BaseStrata, extra=2)


class BoreholeForm(RecordForm):
    parent = "project"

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

    def __init__(self, data: Any = None, *args: Any, **kwargs: Any) -> None:
        super().__init__(data, *args, **kwargs)
        stored = (
            self.instance.strata.values("top", "base", "description") if self.instance.pk else []
        )
        # The short form on a test's page has no strata.
        sent = data if data and "strata-TOTAL_FORMS" in data else None
        self.strata: Any = Strata(sent, prefix="strata", initial=None if sent else list(stored))

    def clean(self) -> None:
        if self.cleaned_data.get("is_dry") and self.cleaned_data.get("water_table") is not None:
            self.add_error("is_dry", _("A dry hole has no water table. Keep only one."))
        if self.strata.is_bound and not self.strata.is_valid():
            self.add_error(None, _("Correct the strata below."))

    def write(self, actor: User) -> None:
        strata = [form.instance for form in self.strata.filled()] if self.strata.is_bound else None
        save_record(actor, self.instance, strata)


class SampleForm(RecordForm):
    parent = "borehole"

    class Meta:
        model = Sample
        fields = ["borehole", "name", "depth", "base", "type", "client_reference", "description"]
        field_classes = {"depth": metres(), "base": metres()}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.pk:
            self.offer("borehole", project=whole_number(self.initial.get("project")))

    def clean(self) -> None:
        depth, base = self.cleaned_data.get("depth"), self.cleaned_data.get("base")
        if depth is not None and base is not None and base < depth:
            self.add_error("base", _("This must be deeper than the top."))
