from typing import Any, cast

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django_filters import rest_framework as filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.negotiation import BaseContentNegotiation
from rest_framework.request import Request
from rest_framework.response import Response

from ..models import Report, Status, TestRun, User
from ..reports.downloads import signed_pdf_response
from ..sheets.registry import EVERY_KIND
from ..workflow import signing
from ..workflow.access import visible
from .errors import ErrorsSerializer


class RunSerializer(serializers.ModelSerializer[TestRun]):
    report_number = serializers.CharField(source="report.number", allow_null=True, read_only=True)

    class Meta:
        model = TestRun
        fields = [
            *("id", "kind", "status", "standing", "version", "project", "borehole", "sample"),
            *("report_number", "result"),
        ]


class RunWithSheetSerializer(RunSerializer):
    class Meta(RunSerializer.Meta):
        fields = [*RunSerializer.Meta.fields, "sheet"]


class SignatureSerializer(serializers.Serializer[Any]):
    password = serializers.CharField(trim_whitespace=False, max_length=1024)
    version = serializers.IntegerField(help_text="The version of the run that the signer saw.")


class RunFilter(filters.FilterSet):
    status = filters.ChoiceFilter(choices=Status.choices)
    kind = filters.ChoiceFilter(choices=[(name, name) for name in EVERY_KIND])


class AlwaysJSON(BaseContentNegotiation):
    """A request that accepts only a PDF must still be able to get a JSON refusal."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class RunViewSet(viewsets.ReadOnlyModelViewSet[TestRun]):
    queryset = TestRun.objects.none()  # tells the schema the model
    filterset_class = RunFilter
    lookup_value_regex = "[0-9]{1,18}"

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    def get_queryset(self) -> QuerySet[TestRun]:
        runs = visible(self.user, TestRun).filter(discarded=False).select_related("report")
        runs = runs.defer("report__sheet", "report__result", "report__heading")
        return runs.defer("sheet") if self.action == "list" else runs

    def get_serializer_class(self) -> type[RunSerializer]:
        return RunSerializer if self.action == "list" else RunWithSheetSerializer

    @extend_schema(
        request=SignatureSerializer,
        responses={200: RunWithSheetSerializer, "4XX": ErrorsSerializer},
    )
    @action(detail=True, methods=["post"])
    def sign(self, request: Request, pk: str) -> Response:
        """Sign a submitted run and issue its report."""
        run = self.get_object()
        signature = SignatureSerializer(data=request.data)
        signature.is_valid(raise_exception=True)
        signing.sign(
            self.user, run, **signature.validated_data, site_url=request.build_absolute_uri("/")
        )
        return Response(RunWithSheetSerializer(self.get_object()).data)

    @extend_schema(
        responses={(200, "application/pdf"): OpenApiTypes.BINARY, "4XX": ErrorsSerializer}
    )
    @action(detail=True, content_negotiation_class=AlwaysJSON)
    def report(self, request: Request, pk: str) -> HttpResponse:
        """The signed PDF, byte for byte as it was issued."""
        return signed_pdf_response(
            get_object_or_404(visible(self.user, Report).only("number"), run=pk)
        )
