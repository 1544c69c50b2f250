"""Runs as JSON, and the bodies of what can be done to them."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from ..models import Attachment, Borehole, Instrument, Project, Report, Sample, TestRun
from ..reports.conformity import conformity_of
from ..reports.notices import outdated_citations
from ..sheets.problems import Json
from ..sheets.registry import COMPILATIONS, KINDS
from .fields import Strict, Versioned, Visible
from .schema import DraftField, ResultField


class AttachmentSerializer(serializers.ModelSerializer[Attachment]):
    sha256 = serializers.CharField(source="file_id")

    class Meta:
        model = Attachment
        fields = ["id", "run", "name", "media_type", "size", "sha256"]


class RunSerializer(serializers.ModelSerializer[TestRun]):
    report_number = serializers.CharField(source="report.number", allow_null=True, read_only=True)
    result = ResultField(read_only=True)

    class Meta:
        model = TestRun
        fields = [
            *("id", "kind", "status", "standing", "version", "discarded", "changed_at"),
            *("project", "borehole", "sample", "report_number", "result"),
        ]


class WholeRunSerializer(RunSerializer):
    sheet = DraftField(read_only=True)
    attachments = AttachmentSerializer(many=True, read_only=True)
    conformity = serializers.SerializerMethodField()
    cites_outdated = serializers.SerializerMethodField(
        help_text="Cited reports that no longer stand."
    )

    def get_conformity(self, run: TestRun) -> list[dict[str, Any]]:
        return run.report.heading.get("conformity", []) if run.standing else conformity_of(run)

    def get_cites_outdated(self, run: TestRun) -> list[str]:
        return outdated_citations(run)

    class Meta(RunSerializer.Meta):
        fields = [
            *RunSerializer.Meta.fields,
            "sheet",
            "instruments",
            "attachments",
            *("amends", "cites", "cites_outdated", "conformity"),
            "amendment_reason",
            "return_comment",
        ]


class DraftSerializer(Strict):
    sheet = DraftField()
    borehole = Visible(queryset=Borehole.objects.all(), required=False, allow_null=True)
    sample = Visible(queryset=Sample.objects.all(), required=False, allow_null=True)
    instruments = Visible(queryset=Instrument.objects.all(), many=True, required=False)

    def validate_sheet(self, sheet: Any) -> Json:
        if not isinstance(sheet, dict):
            raise serializers.ValidationError(_("A sheet must be a JSON object."))
        if sheet.get("kind") not in list(KINDS):
            message = _("Choose one of: %(options)s.") % {"options": ", ".join(KINDS)}
            raise serializers.ValidationError({"kind": [message]})
        return sheet

    def validate_instruments(self, instruments: list[Instrument]) -> frozenset[Instrument]:
        return frozenset(instruments)

    def validate(self, attrs: Json) -> Json:
        sample, borehole = attrs.get("sample"), attrs.get("borehole")
        if sample and borehole and sample.borehole != borehole:
            raise serializers.ValidationError({"sample": [_("This is from another borehole.")]})
        return attrs


class NewRunSerializer(DraftSerializer):
    project = Visible(queryset=Project.objects.all())


class RunChangeSerializer(Versioned, DraftSerializer):
    sheet = DraftField(required=False)


class CitationsSerializer(Strict):
    reports = Visible(
        queryset=Report.objects.all(),
        many=True,
        required=False,
        help_text="All that it can cite, if left out.",
    )
    remarks = serializers.CharField(default="", allow_blank=True, max_length=4000)


class CompilationSerializer(CitationsSerializer):
    kind = serializers.ChoiceField(list(COMPILATIONS))
    borehole = Visible(queryset=Borehole.objects.all(), required=False)
    project = Visible(
        queryset=Project.objects.all(), required=False, help_text="For a project summary."
    )


class RecompilationSerializer(Versioned, CitationsSerializer):
    pass


class SignatureSerializer(Versioned):
    password = serializers.CharField(trim_whitespace=False, max_length=1024)


class ReturnSerializer(Versioned):
    comment = serializers.CharField(max_length=2000)


class ReasonSerializer(Strict):
    reason = serializers.CharField(max_length=1000)


class WithdrawalSerializer(ReasonSerializer):
    password = serializers.CharField(trim_whitespace=False, max_length=1024)


class ScanSerializer(Strict):
    file = serializers.FileField()


class OfferSerializer(serializers.Serializer[Any]):
    words = serializers.ListField(child=serializers.CharField(allow_blank=True))
    values = serializers.DictField(help_text="A row of the sheet's list, or fields of the sheet.")
