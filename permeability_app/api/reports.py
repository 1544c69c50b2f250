"""Signed reports, and the files attached to runs."""

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ..models import Attachment, Report, Standing
from ..reports.downloads import attachment_response, signed_pdf_response
from ..sheets.cautions import DOUBT_STATES
from ..workflow.attachments import detach
from ..workflow.first_steps import note_download
from .base import BaseViewSet
from .filters import ReportFilter
from .plumbing import ANY_FILE, PDF
from .run_serializers import AttachmentSerializer


class ReportSerializer(serializers.ModelSerializer[Report]):
    kind = serializers.CharField(source="run.kind")
    project = serializers.IntegerField(source="run.project_id")
    standing = serializers.ChoiceField(Standing.choices, source="run.standing")
    doubt = serializers.ChoiceField(list(DOUBT_STATES), allow_blank=True, source="run.doubt")

    class Meta:
        model = Report
        fields = [
            "id",
            "number",
            "revision",
            "standing",
            "replaces",
            "run",
            "kind",
            "project",
            "language",
            "signed_at",
            "code",
            "sha256",
            "doubt",
        ]


class ReportViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, BaseViewSet[Report]):
    """Every revision, newest first."""

    model = Report
    serializer_class = ReportSerializer
    filterset_class = ReportFilter
    for_clients = ("list", "retrieve", "pdf")

    def get_queryset(self) -> QuerySet[Report]:
        reports = super().get_queryset().select_related("run").order_by("-pk")
        return reports.defer("sheet", "result", "heading", "run__sheet", "run__result")

    @extend_schema(responses=PDF)
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        report = self.get_object()
        note_download(self.user)
        return signed_pdf_response(report)


class AttachmentViewSet(BaseViewSet[Attachment]):
    model = Attachment
    serializer_class = AttachmentSerializer
    for_clients = ("retrieve",)

    @extend_schema(responses=ANY_FILE)
    def retrieve(self, request: Request, pk: str) -> HttpResponse:
        return attachment_response(self.get_object())

    def destroy(self, request: Request, pk: str) -> Response:
        """Take it off a draft."""
        detach(self.user, self.get_object())
        return Response(status=204)
