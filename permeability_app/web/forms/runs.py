from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ...language.script import isolated, parted, section_in_words
from ...models import Project, Report, User
from ...reports.doubt_tags import Finding, findings
from ...sheets.cautions import DOUBT_STATES
from ...sheets.problems import Json
from ...sheets.registry import KINDS
from ...sheets.results import Result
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


class ApproveForm(VersionForm):
    """With a box for the reason to accept each of the result's doubts."""

    def __init__(self, *args: Any, result: Result | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.offer_doubts_of(result)

    def offer_doubts_of(self, result: Result | None) -> None:
        self.findings = findings(result)
        for finding in self.findings:
            self.fields[f"accepted.{finding.code}"] = forms.CharField(
                label=_("Reason for accepting it"),
                required=False,
                max_length=1000,
                widget=forms.Textarea({"rows": 2, "dir": "auto"}),
            )

    def doubts(self) -> list[tuple[Finding, forms.BoundField]]:
        return [(finding, self[f"accepted.{finding.code}"]) for finding in self.findings]

    def clean(self) -> Json:
        given = self.cleaned_data
        reasons = {
            finding.code: given.pop(f"accepted.{finding.code}", "") for finding in self.findings
        }
        return given | {"accepted": {code: reason for code, reason in reasons.items() if reason}}


class SignForm(ApproveForm, ConfirmForm):
    pass


class SignManyForm(ConfirmForm):
    """Each tick names a run and the version of it that the signer reviewed."""

    def __init__(self, signer: User, data: QueryDict | None) -> None:
        super().__init__(data)
        self.signer, self.ticked = signer, data.getlist("runs") if data else []
        self.fields["password"].widget.attrs["autofocus"] = True

    def clean(self) -> None:
        approvals = self.signer.approvals.select_related("run").only(
            "signer", "version", "run__project"
        )
        given = {approval.tick: approval for approval in approvals}
        if not self.ticked:
            raise forms.ValidationError(_("Tick at least one test."))
        if not set(self.ticked) <= set(given):
            raise forms.ValidationError(
                _("This list has changed since you opened it. Look at it again before you sign.")
            )
        self.seen = [(given[tick].run, given[tick].version) for tick in self.ticked]


class MoveForm(VersionForm):
    project = forms.ModelChoiceField(Project.objects.none(), label=_("Move it to"))

    def __init__(self, projects: QuerySet[Project], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["project"].queryset = projects  # type: ignore[attr-defined]


class ReviewedForm(forms.Form):
    reason = forms.CharField(
        label=_("Why can the report stay as it is?"),
        help_text=_("This goes into the log. The client does not see it."),
        max_length=1000,
        widget=forms.Textarea({"rows": 2, "dir": "auto"}),
    )


class ReasonForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason"),
        help_text=_("The client will read it."),
        max_length=1000,
        widget=forms.Textarea({"rows": 2, "dir": "auto"}),
    )


class CancelForm(VersionForm, ReasonForm):
    pass


class WithdrawForm(ConfirmForm, ReasonForm):
    pass


class ReturnForm(VersionForm):
    comment = forms.CharField(
        label=_("What should be corrected?"),
        max_length=2000,
        widget=forms.Textarea({"rows": 3, "dir": "auto"}),
    )


class ReportChoices(forms.ModelMultipleChoiceField):
    names_projects = False

    def label_from_instance(self, obj: Report) -> str:
        run = obj.run
        method = run.definition.variant_label(obj.result.get(run.definition.variant))
        depth = section_in_words(run.top, run.bottom)
        doubt = _("To be reviewed") if run.doubts_to_review else ""
        words = (isolated(obj.number), run, depth, method, DOUBT_STATES.get(run.doubt, doubt))
        project = isolated(obj.heading["job_number"]) if self.names_projects else ""
        return parted([project, *words])


class ReportsForm(forms.Form):
    """Every report that is offered starts ticked."""

    reports_label: StrOrPromise

    reports = ReportChoices(
        Report.objects.none(),
        widget=forms.CheckboxSelectMultiple,
        error_messages={
            "required": _("Tick at least one report."),
            "invalid_choice": _("This list has changed since you opened it. Look at it again."),
        },
    )

    def __init__(self, offered: QuerySet[Report], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field: Any = self.fields["reports"]
        offered = offered.select_related("run__borehole", "run__sample")
        field.queryset = offered.defer(None).defer("sheet", "run__sheet", "run__result")
        field.label, field.initial = self.reports_label, offered.values_list("pk", flat=True)


class ReleaseForm(ReportsForm):
    reports_label = _("Reports to release")


class ReissueForm(ReportsForm, ReasonForm):
    reports_label = _("Reports to reissue")

    def __init__(self, offered: QuerySet[Report], *args: Any, **kwargs: Any) -> None:
        super().__init__(offered.order_by("run__project", "number"), *args, **kwargs)
        field: Any = self.fields["reports"]
        field.names_projects = offered.values("run__project").distinct().count() > 1


class CompileForm(ReportsForm, VersionForm):
    reports_label = _("Reports to cite")

    remarks = forms.CharField(
        label=_("Remarks"),
        required=False,
        max_length=4000,
        widget=forms.Textarea({"rows": 3, "dir": "auto"}),
    )
