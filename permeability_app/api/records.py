"""Clients, boreholes, samples, instruments, people and the laboratory."""

from typing import TypeVar

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ..models import Borehole, Client, Instrument, Lab, Record, ReportedResult, Sample, User
from ..reports.downloads import disconnection_check, log_response
from ..workflow.accounts import link_address, mail_invitation
from ..workflow.documents import Asker, log_pdf
from ..workflow.records import delete_record, save_person, save_record
from . import filters
from .base import BaseViewSet, safe_to_repeat
from .fields import VersionedSerializer
from .log import HistoryViewSet
from .plumbing import PDF
from .record_serializers import (
    BoreholeSerializer,
    ClientSerializer,
    InstrumentSerializer,
    LabSerializer,
    PersonSerializer,
    RecordSerializer,
    ReportedResultSerializer,
    SampleSerializer,
)
from .reissuing import ReissueViewSet

Edited = TypeVar("Edited", bound=Record)


class UpdateViewSet(mixins.RetrieveModelMixin, ReissueViewSet[Edited]):
    def partial_update(self, request: Request, **_place: str) -> Response:
        """Change the fields that are given. Send the `version` that you last saw."""
        return self.store(self.get_object(), is_new=False)

    def store(self, record: Edited, is_new: bool) -> Response:
        serializer = self.get_serializer(
            None if is_new else record, data=self.request.data, partial=not is_new
        )
        assert isinstance(serializer, RecordSerializer)
        serializer.is_valid(raise_exception=True)
        values = dict(serializer.validated_data)
        rows = values.pop(record.rows_field, None)
        if is_new:
            values["version"] = 1
        else:
            seen = {"version": values["version"]} if "version" in values else {}
            values["version"] = self.read(VersionedSerializer, seen)["version"]
        successor = values.pop("hand_over_to", None)
        if isinstance(checked := serializer.checked(record, values), User):
            save_person(self.user, checked, successor)
        else:
            save_record(self.user, checked, rows)
        stored = self.model._default_manager.get(pk=record.pk)
        return Response(self.get_serializer(stored).data, 201 if is_new else 200)


class DestroyViewSet(BaseViewSet[Edited]):
    @extend_schema(parameters=[VersionedSerializer])
    def destroy(self, request: Request, pk: str) -> Response:
        """Only a record that nothing refers to."""
        record = self.get_object()
        record.version = self.read(VersionedSerializer, request.query_params)["version"]
        delete_record(self.user, record)
        return Response(status=204)


class RecordViewSet(
    mixins.ListModelMixin, UpdateViewSet[Edited], DestroyViewSet[Edited], HistoryViewSet[Edited]
):
    filterset_class: type | None = filters.Searched

    def get_queryset(self) -> QuerySet[Edited]:
        records = super().get_queryset()
        if self.action == "list" and self.model.rows_field:
            return records.prefetch_related(self.model.rows_field)
        return records

    @safe_to_repeat
    def create(self, request: Request) -> Response:
        return self.store(self.model(), is_new=True)


class ClientViewSet(RecordViewSet[Client]):
    model = Client
    serializer_class = ClientSerializer


class BoreholeViewSet(RecordViewSet[Borehole]):
    model = Borehole
    serializer_class = BoreholeSerializer
    filterset_class = filters.ByProject
    for_clients = ("log",)

    @extend_schema(responses=PDF)
    @action(detail=True)
    def log(self, request: Request, pk: str) -> HttpResponse:
        """The borehole's log as it stands, unsigned."""
        borehole = self.get_object()
        return log_response(
            log_pdf(self.user, borehole, Asker(disconnection_check(request))), borehole
        )


class SampleViewSet(RecordViewSet[Sample]):
    model = Sample
    serializer_class = SampleSerializer
    filterset_class = filters.ByBorehole


class InstrumentViewSet(RecordViewSet[Instrument]):
    model = Instrument
    serializer_class = InstrumentSerializer


class PersonViewSet(RecordViewSet[User]):
    model = User
    serializer_class = PersonSerializer
    filterset_class = filters.ByClient
    for_admins_only = True

    def store(self, record: User, is_new: bool) -> Response:
        response = super().store(record, is_new)
        if is_new:
            mail_invitation(record, self.request.build_absolute_uri("/"))
        return response

    @extend_schema(
        request=None, responses=inline_serializer("Link", {"url": serializers.CharField()})
    )
    @action(detail=True, methods=["post"])
    def link(self, request: Request, pk: str) -> Response:
        """A one-time link with which this person chooses a password."""
        return Response(
            {"url": link_address(self.user, self.get_object(), request.build_absolute_uri("/"))}
        )


class ReportedResultViewSet(
    mixins.ListModelMixin, mixins.RetrieveModelMixin, DestroyViewSet[ReportedResult]
):
    """Other laboratories' results, from AGS files."""

    model = ReportedResult
    serializer_class = ReportedResultSerializer
    filterset_class = filters.ByBorehole


class LabViewSet(UpdateViewSet[Lab]):
    model = Lab
    serializer_class = LabSerializer
    for_admins_only = True

    def get_object(self) -> Lab:
        return Lab.objects.get()
