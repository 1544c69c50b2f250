"""Imports, exports, signing and solving under way."""

from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request

from ..exchange.jobs import job_file
from ..models import Job
from .base import BaseViewSet
from .plumbing import ANY_FILE


class OutcomeSerializer(serializers.Serializer[object]):
    run = serializers.IntegerField()
    name = serializers.CharField()
    report = serializers.CharField(allow_blank=True, help_text="The number signed or reissued.")
    left_out = serializers.CharField(allow_blank=True, help_text="Why, if it was left out.")


class JobSerializer(serializers.ModelSerializer[Job]):
    outcomes = OutcomeSerializer(many=True, help_text="Of a batch of signatures, or a reissue.")

    class Meta:
        model = Job
        fields = [
            "id",
            "kind",
            "state",
            "done",
            "total",
            "message",
            "outcomes",
            "file_name",
            "created_at",
        ]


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
