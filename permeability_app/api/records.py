"""Clients, boreholes, samples, instruments, people and the laboratory."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ..models import Borehole, Client, Instrument, Lab, ReportedResult, Sample, User
from ..reports.downloads import log_response
from ..workflow.accounts import link_address
from ..workflow.documents import Asker, log_pdf
from ..workflow.records import delete_record, save_record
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
    ReportedResultSerializer,
    SampleSerializer,
)


class UpdateViewSet(mixins.RetrieveModelMixin, BaseViewSet):
    def partial_update(self, request: Request, **_place: str) -> Response:
        """Change the fields that are given. Send the `version` that you last saw."""
        return self.store(self.get_object(), is_new=False)

    def store(self, record: Any, is_new: bool) -> Response:
        given: Any = self.get_serializer(
            None if is_new else record, data=self.request.data, partial=not is_new
        )
        given.is_valid(raise_exception=True)
        values = dict(given.validated_data)
        rows = values.pop(record.rows_field, None)
        values["version"] = (
            1
            if is_new
            else self.read(
                VersionedSerializer, {name: values[name] for name in {"version"} & set(values)}
            )["version"]
        )
        save_record(self.user, given.checked(record, values), rows)
        return Response(
            self.get_serializer(self.model._default_manager.get(pk=record.pk)).data,
            201 if is_new else 200,
        )


class DestroyViewSet(BaseViewSet):
    @extend_schema(parameters=[VersionedSerializer])
    def destroy(self, request: Request, pk: str) -> Response:
        """Only a record that nothing refers to."""
        record = self.get_object()
        record.version = self.read(VersionedSerializer, request.query_params)["version"]
        delete_record(self.user, record)
        return Response(status=204)


class RecordViewSet(mixins.ListModelMixin, UpdateViewSet, DestroyViewSet, HistoryViewSet):
    filterset_class: type | None = filters.Searched

    def get_queryset(self) -> QuerySet[Any]:
        rows = getattr(self.model, "rows_field", "")
        return (
            super().get_queryset().prefetch_related(*[rows] * bool(rows and self.action == "list"))
        )

    @safe_to_repeat
    def create(self, request: Request) -> Response:
        return self.store(self.model(), is_new=True)


class ClientViewSet(RecordViewSet):
    model, serializer_class = Client, ClientSerializer


class BoreholeViewSet(RecordViewSet):
    model, serializer_class, filterset_class = (
        Borehole,
        BoreholeSerializer,
        filters.ByProject,
    )
    for_clients = ("log",)

    @extend_schema(responses=PDF)
    @action(detail=True)
    def log(self, request: Request, pk: str) -> HttpResponse:
        """The borehole's log as it stands, unsigned."""
        borehole = self.get_object()
        return log_response(log_pdf(self.user, borehole, Asker.of(request.META)), borehole)


class SampleViewSet(RecordViewSet):
    model, serializer_class, filterset_class = Sample, SampleSerializer, filters.ByBorehole


class InstrumentViewSet(RecordViewSet):
    model, serializer_class = Instrument, InstrumentSerializer


class PersonViewSet(RecordViewSet):
    model, serializer_class, filterset_class = User, PersonSerializer, filters.ByClient
    for_admins_only = True

    @extend_schema(
        request=None, responses=inline_serializer("Link", {"url": serializers.CharField()})
    )
    @action(detail=True, methods=["post"])
    def link(self, request: Request, pk: str) -> Response:
        """A one-time link with which this person chooses a password."""
        return Response(
            {"url": link_address(self.user, self.get_object(), request.build_absolute_uri("/"))}
        )


class ReportedResultViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, DestroyViewSet):
    """Other laboratories' results, from AGS files."""

    model, serializer_class, filterset_class = (
        ReportedResult,
        ReportedResultSerializer,
        filters.ByBorehole,
    )


class LabViewSet(UpdateViewSet):
    model, serializer_class, for_admins_only = Lab, LabSerializer, True

    def get_object(self) -> Lab:
        return Lab.objects.get()
