from typing import Any

from django import forms
from django.forms.models import model_to_dict
from django.utils.translation import gettext as _

from ...language.script import isolated, listed
from ...models import Record, User
from ...workflow.records import save_record
from ...workflow.refusals import Stale
from ..requests import refusals_on


class RowForm(forms.ModelForm[Any]):
    def has_changed(self) -> bool:
        """An emptied row is a removed one."""
        return any(str(self[name].data or "").strip() for name in self.fields)


class RowForms(forms.BaseFormSet[Any]):
    """A record's own rows, such as a borehole's strata."""

    def initial_form_count(self) -> int:
        # Saving replaces every row, so any may be left empty.
        return 0 if self.is_bound else super().initial_form_count()

    def filled(self) -> list[RowForm]:
        return [form for form in self.forms if form.has_changed()]


class RecordForm(forms.ModelForm[Any]):
    """Saves through `workflow`, naming the version that the person saw."""

    parent: str | None = None  # the field that is fixed once saved
    row_forms: Any = None
    saved_message = ""  # if there is more to say than that it was saved

    seen = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["seen"] = self.instance.version
        self.rows = self._own_rows() if self.row_forms else None
        for field in self.fields.values():
            if isinstance(field.widget, forms.Textarea):
                field.widget.attrs["rows"] = 3
            if isinstance(field, forms.CharField):
                field.widget.attrs.setdefault(
                    "dir", "ltr" if isinstance(field, forms.EmailField) else "auto"
                )
        if self.parent and not self.instance._state.adding:
            self.fields[self.parent].disabled = True
            self.offer(self.parent, pk=getattr(self.instance, f"{self.parent}_id"))

    def _own_rows(self) -> RowForms:
        name = self.instance.rows_field
        if f"{name}-TOTAL_FORMS" in self.data:  # the short form on a test's page has none
            return self.row_forms(self.data, prefix=name)
        stored = getattr(self.instance, name).values() if self.instance.pk else []
        return self.row_forms(prefix=name, initial=list(stored))

    def full_clean(self) -> None:
        super().full_clean()
        if self.rows is not None and self.rows.is_bound and not self.rows.is_valid():
            self.add_error(None, _("Correct the rows below."))

    def offer(self, name: str, **only: object) -> None:
        field = self.fields[name]
        assert isinstance(field, forms.ModelChoiceField) and field.queryset is not None
        field.queryset = field.queryset.filter(**only)

    def validate_unique(self) -> None:
        """Left to the database, which alone can tell when two people save at once."""

    def store(self, actor: User) -> bool:
        if not self.is_valid():
            return False
        record: Record = self.instance
        if not record._state.adding:
            record.version = self.cleaned_data["seen"] or 0
        with refusals_on(self):
            try:
                self.write(actor)
            except Stale:
                self._explain_stale()
        return not self.errors

    def write(self, actor: User) -> None:
        is_sent = self.rows is not None and self.rows.is_bound
        rows = [form.instance for form in self.rows.filled()] if self.rows and is_sent else None
        save_record(actor, self.instance, rows)

    def _explain_stale(self) -> None:
        """Say what is stored now, and let a second Save knowingly replace it."""
        stored = type(self.instance).objects.filter(pk=self.instance.pk).first()
        if not stored:
            raise Stale
        self.data = {**{name: self.data[name] for name in self.data}, "seen": stored.version}
        message = _("Someone changed this after you opened it. Save again to replace their change.")
        self.add_error(None, message)
        theirs, mine = model_to_dict(stored), model_to_dict(self.instance)
        differing = [
            f"{field.label}: {isolated(self._shown(stored, name))}"
            for name, field in self.fields.items()
            if theirs.get(name) != mine.get(name)
        ]
        if differing:
            self.add_error(None, _("Saved now: %(values)s") % {"values": listed(differing)})

    def _shown(self, stored: Record, name: str) -> object:
        if display := getattr(stored, f"get_{name}_display", None):
            return display()
        value = getattr(stored, name)
        if isinstance(value, bool):
            return _("Yes") if value else _("No")
        return "—" if value in (None, "") else value
