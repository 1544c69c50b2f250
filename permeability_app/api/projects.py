"""Projects, with their results, imports and exports."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ..exchange.jobs import IMPORTS, Upload, start_export, start_import
from ..exchange.package import MEDIA_TYPES, Export
from ..exchange.selection import OTHERS, Selection
from ..models import Project, Sample
from ..sheets.registry import TESTS
from . import filters
from .base import safe_to_repeat
from .fields import LARGEST_ID, Measure, StrictSerializer
from .jobs import JobSerializer
from .plumbing import UPLOAD
from .record_serializers import ProjectSerializer
from .records import RecordViewSet
from .sheets import TableFileSerializer, corrections_of


class ResultsQuerySerializer(serializers.Serializer[Any]):
    borehole = serializers.IntegerField(min_value=1, max_value=LARGEST_ID, required=False)
    kind = serializers.ChoiceField([*TESTS, OTHERS], required=False)
    top = Measure(Sample.measures["depth"], required=False)
    bottom = Measure(Sample.measures["depth"], required=False)


class ExportSerializer(StrictSerializer, ResultsQuerySerializer):
    format = serializers.ChoiceField(list(MEDIA_TYPES))


class ResultLineSerializer(serializers.Serializer[Any]):
    run = serializers.IntegerField(allow_null=True, help_text="Null if it was reported by others.")
    number = serializers.CharField(allow_null=True)
    kind = serializers.CharField(default=OTHERS)
    borehole = serializers.CharField(allow_blank=True)
    sample = serializers.CharField(allow_blank=True)
    top = serializers.FloatField(allow_null=True, help_text="m")
    bottom = serializers.FloatField(allow_null=True, help_text="m")
    k = serializers.FloatField(allow_null=True, help_text="m/s; at 20 °C for our laboratory tests")
    lugeon = serializers.FloatField(allow_null=True)
    conformity = serializers.ListField(child=serializers.DictField(), default=list)
    lugeon_reported = serializers.CharField(default="")
    lugeon_bound = serializers.CharField(
        default="", help_text="< or >, if others gave only a limit."
    )
    tested_on = serializers.DateField(allow_null=True)


class ImportSerializer(TableFileSerializer):
    what = serializers.ChoiceField(IMPORTS)


class PlanSerializer(serializers.Serializer[Any]):
    counts = serializers.DictField(child=serializers.DictField(child=serializers.IntegerField()))
    skipped = serializers.ListField(child=serializers.CharField())
    notes = serializers.ListField(child=serializers.CharField())


class ProjectViewSet(RecordViewSet[Project]):
    model = Project
    serializer_class = ProjectSerializer
    filterset_class = filters.ByClient
    for_clients = ("list", "retrieve", "results", "exports")

    @extend_schema(parameters=[ResultsQuerySerializer], responses=ResultLineSerializer(many=True))
    @action(detail=True, filterset_class=None)
    def results(self, request: Request, pk: str) -> Response:
        """Current signed results by borehole and depth; for staff, then those of others."""
        selection = Selection(
            self.user,
            self.get_object(),
            dict(self.read(ResultsQuerySerializer, request.query_params)),
        )
        return self.paged(selection.ours() + selection.others(), ResultLineSerializer)

    @extend_schema(request=ExportSerializer, responses={202: JobSerializer})
    @action(detail=True, methods=["post"])
    @safe_to_repeat
    def exports(self, request: Request, pk: str) -> Response:
        """Start an export. Follow its job, then fetch the job's file."""
        project, wanted = self.get_object(), dict(self.read(ExportSerializer))
        form = wanted.pop("format")
        job = start_export(self.user, Export(Selection(self.user, project, wanted), form))
        return Response(JobSerializer(job).data, 202)

    @extend_schema(request=ImportSerializer, responses=PlanSerializer)
    @action(detail=True, methods=["post"], url_path="imports/preview", **UPLOAD)
    def preview(self, request: Request, pk: str) -> Response:
        """What an import would add, change and skip. Nothing is saved."""
        project, given = self.get_object(), self.read(ImportSerializer)
        plan = Upload(given["what"], given["file"], corrections_of(given)).checked(project)
        return Response({"counts": plan.counts(), "skipped": plan.skipped, "notes": plan.notes})

    @extend_schema(request=ImportSerializer, responses={202: JobSerializer})
    @action(detail=True, methods=["post"], **UPLOAD)
    @safe_to_repeat
    def imports(self, request: Request, pk: str) -> Response:
        """Start an import. It is applied whole or not at all."""
        project, given = self.get_object(), self.read(ImportSerializer)
        job = start_import(self.user, project, given["what"], given["file"], corrections_of(given))
        return Response(JobSerializer(job).data, 202)
