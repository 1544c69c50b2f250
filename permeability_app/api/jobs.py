"""Imports, exports and solving under way."""

from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request

from ..exchange.jobs import job_file
from ..models import Job
from .base import BaseViewSet
from .plumbing import ANY_FILE


class JobSerializer(serializers.ModelSerializer[Job]):
    class Meta:
        model = Job
        fields = ["id", "kind", "state", "done", "total", "message", "file_name", "created_at"]


class JobViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, BaseViewSet[Job]):
    """Your own jobs. Each is kept for a week."""

    model = Job
    serializer_class = JobSerializer
    for_clients = ("list", "retrieve", "file")

    @extend_schema(responses=ANY_FILE)
    @action(detail=True)
    def file(self, request: Request, pk: str) -> HttpResponseBase:
        """The file of an export that is done."""
        return job_file(self.get_object())
