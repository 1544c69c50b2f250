from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ...models import Calibration, Instrument
from ...sheets.documents import check_limits
from ...sheets.instruments import INSTRUMENT_TYPES
from ...sheets.parts import fields_of
from ...sheets.problems import Json, SheetRefused
from ...sheets.reduction import path_in_words, read_part
from ..layout import Control
from .base import RecordForm, RowForm, RowForms
from .fields import TypedDateField


class CalibrationForm(RowForm):
    class Meta:
        model = Calibration
        fields = ["done_on", "due_on", "certificate"]
        field_classes = {"done_on": TypedDateField, "due_on": TypedDateField}


class Calibrations(RowForms):
    title = gettext_lazy("Calibrations")
    hint = gettext_lazy("Keep the earlier ones: they cover earlier tests.")
    add_label = gettext_lazy("Add a calibration")


class InstrumentForm(RecordForm):
    """Its values are edited by the entry page's scripts, and arrive as JSON."""

    row_forms = forms.formset_factory(CalibrationForm, Calibrations, extra=1)

    class Meta:
        model = Instrument
        fields = ["type", "name", "description", "is_retired", "values"]
        widgets = {"values": forms.HiddenInput}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["type"].disabled = True
        self.part = INSTRUMENT_TYPES[self.initial["type"]].model
        self.controls = [
            Control(self.part, name, name)
            for name in sorted(fields_of(self.part), key=lambda name: "uncertainty" in name)
        ]
        self.problems: list[Json] = []

    def clean_values(self) -> Json:
        values = self.cleaned_data["values"] or {}
        try:
            check_limits(values)
            # A test's page sends its whole sheet.
            values = {name: values[name] for name in fields_of(self.part) if name in values}
            read_part(self.part, values)
        except SheetRefused as refused:
            self.problems = [problem._asdict() for problem in refused.problems]
            for problem in refused.problems[:5]:
                where = path_in_words(self.part, problem.path) or _("Values")
                self.add_error(None, f"{where}: {problem.message}")
        return values
