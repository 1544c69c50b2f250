"""Runs as JSON, and the bodies of what can be done to them."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from ..models import Attachment, Borehole, Instrument, Project, Report, Sample, Standing, TestRun
from ..reports.conformity import conformity_of
from ..reports.heading import Conformity
from ..reports.notices import outdated_citations
from ..sheets.cautions import DOUBT_STATES
from ..sheets.problems import Json
from ..sheets.registry import COMPILATIONS, KINDS
from ..sheets.results import ResultWarning
from ..workflow.access import as_seen_by
from ..workflow.outcomes import MOST_IN_A_BATCH
from .fields import StrictSerializer, VersionedSerializer, Visible
from .schema import DraftField, ResultField

# The schema leaves the keys of these objects open, so that a later release can add to them.
OPEN_OBJECTS = {"type": "array", "items": {"type": "object", "additionalProperties": {}}}


class AttachmentSerializer(serializers.ModelSerializer[Attachment]):
    sha256 = serializers.CharField(source="file_id")

    class Meta:
        model = Attachment
        fields = ["id", "run", "name", "media_type", "size", "sha256"]


class RunSerializer(serializers.ModelSerializer[TestRun]):
    report_number = serializers.CharField(source="report.number", allow_null=True, read_only=True)
    result = ResultField(read_only=True)
    doubt = serializers.ChoiceField(
        list(DOUBT_STATES),
        allow_blank=True,
        read_only=True,
        help_text="Whether the result has a doubt that is open, or only ones that were accepted.",
    )

    class Meta:
        model = TestRun
        fields = [
            "id",
            "kind",
            "status",
            "standing",
            "version",
            "discarded",
            "is_held",
            "changed_at",
            "project",
            "borehole",
            "sample",
            "report_number",
            "result",
            "doubt",
        ]


class WholeRunSerializer(RunSerializer):
    sheet = DraftField(read_only=True)
    attachments = AttachmentSerializer(many=True, read_only=True)
    conformity = serializers.SerializerMethodField()
    cites_outdated = serializers.SerializerMethodField(
        help_text="Cited reports that no longer stand."
    )

    accepted = serializers.DictField(
        child=serializers.CharField(),
        read_only=True,
        help_text="The signer's reason for each doubt that was accepted, by its code.",
    )
    doubts_to_review = serializers.SerializerMethodField(
        help_text="For staff: what today's checks doubt in a signed test."
    )

    def to_representation(self, instance: TestRun) -> Json:
        return super().to_representation(as_seen_by(self.context["request"].user, instance))

    @extend_schema_field(OPEN_OBJECTS)
    def get_doubts_to_review(self, run: TestRun) -> list[ResultWarning]:
        return (run.doubts_to_review or []) if run.standing == Standing.CURRENT else []

    @extend_schema_field(OPEN_OBJECTS)
    def get_conformity(self, run: TestRun) -> list[Conformity]:
        return run.report.heading.get("conformity", []) if run.standing else conformity_of(run)

    def get_cites_outdated(self, run: TestRun) -> list[str]:
        return outdated_citations(run)

    class Meta(RunSerializer.Meta):
        fields = [
            *RunSerializer.Meta.fields,
            "sheet",
            "instruments",
            "attachments",
            "amends",
            "cites",
            "cites_outdated",
            "conformity",
            "accepted",
            "doubts_to_review",
            "amendment_reason",
            "return_comment",
        ]


class DraftSerializer(StrictSerializer):
    sheet = DraftField()
    borehole = Visible(queryset=Borehole.objects.all(), required=False, allow_null=True)
    sample = Visible(queryset=Sample.objects.all(), required=False, allow_null=True)
    instruments = Visible(queryset=Instrument.objects.all(), many=True, required=False)

    def validate_sheet(self, sheet: object) -> Json:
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


class RunChangeSerializer(VersionedSerializer, DraftSerializer):
    sheet = DraftField(required=False)


class CitationsSerializer(StrictSerializer):
    reports = Visible(
        queryset=Report.objects.all(),
        many=True,
        required=False,
        help_text="All that it can cite, if left out.",
    )
    remarks = serializers.CharField(default="", allow_blank=True, max_length=4000)


class CompilationSerializer(CitationsSerializer):
    kind = serializers.ChoiceField(list(COMPILATIONS))
    sample = Visible(
        queryset=Sample.objects.all(), required=False, help_text="For a laboratory summary."
    )
    borehole = Visible(queryset=Borehole.objects.all(), required=False)
    project = Visible(
        queryset=Project.objects.all(), required=False, help_text="For a project summary."
    )


class RecompilationSerializer(VersionedSerializer, CitationsSerializer):
    pass


class ApprovalSerializer(VersionedSerializer):
    accepted = serializers.DictField(
        child=serializers.CharField(max_length=1000, allow_blank=True),
        required=False,
        help_text="The reason for each doubt that you accept, by its code. The report prints it.",
    )


class SignatureSerializer(ApprovalSerializer):
    password = serializers.CharField(trim_whitespace=False, max_length=1024)


class SeenRunSerializer(VersionedSerializer):
    id = Visible(queryset=TestRun.objects.all())


class SignManySerializer(StrictSerializer):
    password = serializers.CharField(trim_whitespace=False, max_length=1024)
    runs: Any = serializers.ListSerializer(child=SeenRunSerializer(), max_length=MOST_IN_A_BATCH)


class MoveSerializer(VersionedSerializer):
    project = Visible(queryset=Project.objects.all())


class ReturnSerializer(VersionedSerializer):
    comment = serializers.CharField(max_length=2000)


class ReasonSerializer(StrictSerializer):
    reason = serializers.CharField(max_length=1000)


class WithdrawalSerializer(ReasonSerializer):
    password = serializers.CharField(trim_whitespace=False, max_length=1024)


class ScanSerializer(StrictSerializer):
    file = serializers.FileField()


class OfferSerializer(serializers.Serializer[Any]):
    words = serializers.ListField(child=serializers.CharField(allow_blank=True))
    values = serializers.DictField(help_text="A row of the sheet's list, or fields of the sheet.")
