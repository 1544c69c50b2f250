"""Projects, with their results, imports and exports."""

from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ..exchange.jobs import IMPORTS, Upload, start_export, start_import
from ..exchange.package import MEDIA_TYPES, Export
from ..exchange.selection import OTHERS, Selection
from ..models import Project, Release, Report, Sample
from ..reports.downloads import disconnection_check, pdf_response
from ..reports.labels import MOST_LABELS, ON_A_SHEET, STOCKS, labels_pdf
from ..sheets.registry import TESTS
from ..workflow import documents, releasing
from ..workflow.addresses import site_address
from ..workflow.progress import tally
from ..workflow.refusals import Invalid
from . import filters
from .base import safe_to_repeat
from .fields import LARGEST_ID, Measure, StrictSerializer, Visible
from .jobs import JobSerializer
from .plumbing import PDF, UPLOAD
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
    infiltration_rate = serializers.FloatField(
        allow_null=True, default=None, help_text="m/s, from a soakaway test, which gives no k."
    )
    indicative_rate = serializers.FloatField(
        allow_null=True,
        default=None,
        help_text="m/s, not to BRE 365, in place of that if our soakaway's pit did not drain.",
    )
    # Only results that were reported by others have the rest.
    k_limit = serializers.FloatField(
        allow_null=True,
        default=None,
        help_text="m/s, if others gave only a limit. `k` is then null.",
    )
    k_bound = serializers.CharField(default="", help_text="< or >: how k stands to `k_limit`.")
    k_is_median = serializers.BooleanField(default=False, help_text="Of a packer test's stages.")
    infiltration_bound = serializers.CharField(default="", help_text="< or >, if that is a limit.")
    status = serializers.CharField(default="", help_text="As the other laboratory gave it.")
    remarks = serializers.CharField(default="")
    deviations = serializers.CharField(default="")
    temperature = serializers.FloatField(allow_null=True, default=None, help_text="°C")
    cell = serializers.CharField(default="")
    stress = serializers.FloatField(allow_null=True, default=None, help_text="Pa")


class ImportSerializer(TableFileSerializer):
    what = serializers.ChoiceField(
        IMPORTS,
        required=False,
        help_text="Recognised if left out. An AGS file is read as one, whatever is said here.",
    )


class PlanSerializer(serializers.Serializer[Any]):
    what = serializers.CharField(help_text="What the file was taken for.")
    encoding = serializers.CharField(allow_blank=True, help_text="Empty for a workbook.")
    counts = serializers.DictField(child=serializers.DictField(child=serializers.IntegerField()))
    skipped = serializers.ListField(child=serializers.CharField())
    notes = serializers.ListField(child=serializers.CharField())


class TallySerializer(serializers.Serializer[Any]):
    total = serializers.IntegerField(help_text="Requests that were not cancelled.")
    reported = serializers.IntegerField()
    late = serializers.IntegerField()
    next_due = serializers.DateField(allow_null=True)


class ReleaseSerializer(serializers.ModelSerializer[Release]):
    reports = serializers.SerializerMethodField()

    class Meta:
        model = Release
        fields = ["id", "at", "by", "reports"]

    def get_reports(self, release: Release) -> list[int]:
        return list(Report.objects.filter(run__release=release).values_list("pk", flat=True))


class NewReleaseSerializer(StrictSerializer):
    reports = Visible(
        queryset=Report.objects.all(),
        many=True,
        required=False,
        help_text="All that are held, if left out.",
    )


class LabelsSerializer(StrictSerializer):
    samples = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=LARGEST_ID),
        min_length=1,
        max_length=MOST_LABELS,
    )
    stock = serializers.ChoiceField(list(STOCKS), default="sheet")
    used = serializers.IntegerField(
        min_value=0, max_value=ON_A_SHEET - 1, default=0, help_text="Gone from the first sheet."
    )


class ProjectViewSet(RecordViewSet[Project]):
    model = Project
    serializer_class = ProjectSerializer
    filterset_class = filters.ByClient
    for_clients = ("list", "retrieve", "results", "exports", "progress")

    @extend_schema(responses=TallySerializer)
    @action(detail=True, filterset_class=None)
    def progress(self, request: Request, pk: str) -> Response:
        """How many of its requests are reported, and how many are late."""
        return Response(TallySerializer(tally(self.user, self.get_object())).data)

    @extend_schema(responses=ReleaseSerializer(many=True))
    @action(detail=True, filterset_class=None)
    def releases(self, request: Request, pk: str) -> Response:
        """Each release of held reports, newest first."""
        return self.paged(self.get_object().releases.all(), ReleaseSerializer)

    @extend_schema(request=NewReleaseSerializer, responses={201: ReleaseSerializer})
    @releases.mapping.post
    @safe_to_repeat
    def release(self, request: Request, pk: str) -> Response:
        """Let the client see held reports, and tell them in one message."""
        project, given = self.get_object(), self.read(NewReleaseSerializer)
        reports = list(given.get("reports", releasing.held_reports(project)))
        return Response(ReleaseSerializer(releasing.release(self.user, project, reports)).data, 201)

    @extend_schema(request=LabelsSerializer, responses=PDF)
    @action(detail=True, methods=["post"])
    def labels(self, request: Request, pk: str) -> HttpResponse:
        """Labels for its samples, each with a QR code that opens the sample. Nothing is saved."""
        project, given = self.get_object(), dict(self.read(LabelsSerializer))
        wanted = set(given.pop("samples"))
        samples = Sample.objects.filter(borehole__project=project, pk__in=wanted)
        if samples.count() < len(wanted):
            raise Invalid(_("This belongs to another project."), "samples")
        address = site_address(request.build_absolute_uri("/"))
        with documents.in_turn(documents.Asker(disconnection_check(request))):
            return pdf_response(labels_pdf(samples, address, **given), "labels", download=True)

    @extend_schema(parameters=[ResultsQuerySerializer], responses=ResultLineSerializer(many=True))
    @action(detail=True, filterset_class=None)
    def results(self, request: Request, pk: str) -> Response:
        """Current signed results by borehole and depth; for staff, then those of others."""
        selection = Selection(
            self.user,
            self.get_object(),
            dict(self.read(ResultsQuerySerializer, request.query_params)),
        )
        ours = [{**line, **line.get("infiltration", {})} for line in selection.ours()]
        return self.paged([*ours, *selection.others()], ResultLineSerializer)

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
        upload = Upload(given.get("what", ""), given["file"], corrections_of(given))
        plan, read_as = upload.checked(project), {"what": upload.what, "encoding": upload.encoding}
        return Response(
            {**read_as, "counts": plan.counts(), "skipped": plan.skipped, "notes": plan.notes}
        )

    @extend_schema(request=ImportSerializer, responses={202: JobSerializer})
    @action(detail=True, methods=["post"], **UPLOAD)
    @safe_to_repeat
    def imports(self, request: Request, pk: str) -> Response:
        """Start an import. It is applied whole or not at all."""
        project, given = self.get_object(), self.read(ImportSerializer)
        what = given.get("what", "")
        job = start_import(self.user, project, what, given["file"], corrections_of(given))
        return Response(JobSerializer(job).data, 202)
