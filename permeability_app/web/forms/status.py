"""The backup settings and the test message."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...language.letters import fold
from ...language.script import isolated
from ...models import Lab, User, Vital
from ...workflow import backup_folder
from ...workflow.vitals import BACKUP_FAILURE
from .base import RecordForm

_DAYS = _("Enter a whole number of days from 1 to 3650.")


class DaysField(forms.IntegerField):
    widget = forms.TextInput({"inputmode": "numeric"})  # a number box refuses Persian digits

    def to_python(self, value: object) -> int | None:
        return super().to_python(fold(str(value or "")))


class BackupForm(RecordForm):
    backup_days = DaysField(
        label=_("Days to keep each backup"),
        help_text=_("The latest backup is always kept."),
        min_value=1,
        max_value=3650,
        error_messages=dict.fromkeys(("required", "invalid", "min_value", "max_value"), _DAYS),
    )

    class Meta:
        model = Lab
        fields = ["nightly_backups", "backup_days", "backup_folder"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        folder = self.fields["backup_folder"]
        folder.widget.attrs["dir"] = "ltr"
        folder.help_text = gettext(
            "A folder on the server, best on another disk. If this is empty, backups go to "
            "%(folder)s."
        ) % {"folder": isolated(backup_folder.folder_for(""))}

    def clean_backup_folder(self) -> str:
        return self.cleaned_data["backup_folder"].strip('"')  # Windows copies a path in quotes

    def write(self, actor: User) -> None:
        lab: Lab = self.instance
        if lab.nightly_backups or "backup_folder" in self.changed_data:
            backup_folder.try_out(lab.backup_folder)
        super().write(actor)
        Vital.objects.filter(name=BACKUP_FAILURE).delete()  # so that it is tried again at once


class TrialMailForm(forms.Form):
    address = forms.EmailField(label=_("Email"), widget=forms.EmailInput({"dir": "ltr"}))
