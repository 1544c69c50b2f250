from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from ...language.numbers import trimmed
from ...language.script import figure, isolated
from ...models import Project, Report, User
from ...sheets.kinds.lefranc_sheet import METHODS
from ...sheets.registry import KINDS
from ...workflow.access import visible
from .passwords import ConfirmForm


class NewRunForm(forms.Form):
    project = forms.ModelChoiceField(Project.objects.none(), label=_("Project"))
    kind = forms.ChoiceField(choices=[(name, name) for name in KINDS])

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["project"].queryset = visible(user, Project)  # type: ignore[attr-defined]


class VersionForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput)


class SignForm(VersionForm, ConfirmForm):
    pass


class ReasonForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason"),
        help_text=_("The client will read it."),
        max_length=1000,
        widget=forms.Textarea({"rows": 2, "dir": "auto"}),
    )


class WithdrawForm(ConfirmForm, ReasonForm):
    pass


class ReturnForm(VersionForm):
    comment = forms.CharField(
        label=_("What should be corrected?"),
        max_length=2000,
        widget=forms.Textarea({"rows": 3, "dir": "auto"}),
    )


class ReportChoices(forms.ModelMultipleChoiceField):
    def label_from_instance(self, obj: Report) -> str:
        run = obj.run
        method = METHODS.get(obj.result.get("method"), "") if run.kind == "lefranc" else ""
        depth = (
            "" if run.top is None else figure(f"{trimmed(run.top)}–{trimmed(run.bottom or 0)} m")
        )
        return " · ".join(str(each) for each in (isolated(obj.number), run, depth, method) if each)


class CompileForm(VersionForm):
    reports = ReportChoices(
        Report.objects.none(), label=_("Reports to cite"), widget=forms.CheckboxSelectMultiple
    )
    remarks = forms.CharField(
        label=_("Remarks"),
        required=False,
        max_length=4000,
        widget=forms.Textarea({"rows": 3, "dir": "auto"}),
    )

    def __init__(self, offered: QuerySet[Report], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        offered = offered.select_related("run__borehole", "run__sample")
        self.fields["reports"].queryset = offered  # type: ignore[attr-defined]
