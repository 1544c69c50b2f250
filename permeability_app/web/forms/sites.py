"""Clients, projects, boreholes with their strata, and samples."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...language.letters import fold
from ...models import Borehole, Client, Project, Sample, Specification, Stratum, User
from ...models.sites import first_overlap
from ...workflow.audit import changing
from ...workflow.records import save_record
from ..requests import whole_number
from .base import RecordForm, RowForm, RowForms
from .fields import TypedDateField, measure_fields


class ClientForm(RecordForm):
    class Meta:
        model = Client
        fields = ["name", "contact", "email", "phone", "address"]


class SpecificationForm(RowForm):
    class Meta:
        model = Specification
        fields = ["name", "relation", "limit", "rule", "tests", "words", "top", "base"]
        field_classes = measure_fields(Specification)
        widgets = {"limit": forms.TextInput({"dir": "ltr"})}

    def has_changed(self) -> bool:
        return any(str(self[name].data or "").strip() for name in ("name", "limit"))


class Specifications(RowForms):
    title = _("Specifications")
    hint = _(
        "Write a limit with its unit, like 1e-7 cm/s or 3 Lu. It applies to reports signed from "
        "now on. To remove one, empty its name and its limit."
    )
    add_label = _("Add a limit")


class ProjectForm(RecordForm):
    row_forms = forms.formset_factory(SpecificationForm, Specifications, extra=1)

    new_client = forms.CharField(
        label=_("Or the name of a new client"), max_length=200, required=False
    )

    field_order = ["client", "new_client"]

    class Meta:
        model = Project
        fields = [
            "client",
            "code",
            "name",
            "location",
            "contractor",
            "engineer",
            "language",
            "holds_reports",
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            del self.fields["new_client"]
        elif not Client.objects.exists():
            self.fields["client"].widget = forms.HiddenInput()
            self.fields["client"].required = False
            self.fields["new_client"].label, self.fields["new_client"].required = _("Client"), True
        elif self.data.get("new_client", "").strip():
            self.fields["client"].required = False

    def clean(self) -> None:
        if self.cleaned_data.get("client") and self.cleaned_data.get("new_client"):
            self.add_error(
                "new_client", gettext("Choose a client or name a new one, but not both.")
            )

    @changing()
    def write(self, actor: User) -> None:
        if name := self.cleaned_data.get("new_client"):
            if not (client := Client.objects.filter(key=fold(name)).first()):
                save_record(actor, client := Client(name=name))
            self.instance.client = client
        super().write(actor)


class StratumForm(RowForm):
    class Meta:
        model = Stratum
        fields = ["top", "base", "description"]
        field_classes = measure_fields(Stratum)
        widgets = {"description": forms.Textarea({"rows": 1, "dir": "auto"})}


class Strata(RowForms):
    title = _("Strata")
    hint = _("Depths run along the hole. To remove a stratum, empty its row.")
    add_label = _("Add a stratum")

    def clean(self) -> None:
        rows = [] if any(self.errors) else self.filled()
        if (place := first_overlap([form.instance for form in rows])) is not None:
            rows[place].add_error("top", gettext("This overlaps the stratum above."))


class BoreholeForm(RecordForm):
    parent = "project"
    row_forms = forms.formset_factory(StratumForm, Strata, extra=2)

    class Meta:
        model = Borehole
        fields = [
            "project",
            "name",
            "easting",
            "northing",
            "ground_level",
            "depth",
            "inclination",
            "azimuth",
            "water_table",
            "is_dry",
            "has_local_grid",
            "has_local_datum",
            "remarks",
        ]
        field_classes = measure_fields(Borehole)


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
        field_classes = measure_fields(Sample) | dict.fromkeys(
            ("sampled_on", "received_on"), TypedDateField
        )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.pk:
            self.offer("borehole", project=whole_number(self.initial.get("project")))
