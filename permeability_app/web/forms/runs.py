from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from ...models import Project, User
from ...sheets.registry import KINDS
from ...workflow.access import visible
from .passwords import password_field


class NewRunForm(forms.Form):
    project = forms.ModelChoiceField(Project.objects.none(), label=_("Project"))
    kind = forms.ChoiceField(choices=[(name, name) for name in KINDS])

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["project"].queryset = visible(user, Project)  # type: ignore[attr-defined]


class VersionForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput)


class SignForm(VersionForm):
    password = password_field(_("Your password"), "current-password")


class ReturnForm(VersionForm):
    comment = forms.CharField(
        label=_("What should be corrected?"),
        max_length=2000,
        widget=forms.Textarea({"rows": 3, "dir": "auto"}),
    )
