"""The log, whole or of one record."""

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ..models import AuditEntry
from ..workflow.access import visible
from .base import BaseViewSet, Stored


class LogEntrySerializer(serializers.ModelSerializer[AuditEntry]):
    class Meta:
        model = AuditEntry
        exclude = ["actor"]


class LogViewSet(mixins.ListModelMixin, BaseViewSet[AuditEntry]):
    """Every change, newest first."""

    model = AuditEntry
    serializer_class = LogEntrySerializer
    for_admins_only = True


class HistoryViewSet(BaseViewSet[Stored]):
    filterset_class: type | None = None

    @extend_schema(responses=LogEntrySerializer(many=True))
    @action(detail=True, filterset_class=None)
    def history(self, request: Request, pk: str) -> Response:
        """Its changes, newest first."""
        entries = visible(self.user, AuditEntry).filter(
            record_type=self.model._meta.model_name, record_id=self.get_object().pk
        )
        return self.paged(entries, LogEntrySerializer)
