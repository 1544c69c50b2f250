"""Reissuing the reports that print a record's earlier name."""

from typing import TypeVar

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ..models import Record, Report
from ..workflow import reissuing, renaming
from ..workflow.outcomes import MOST_IN_A_BATCH
from ..workflow.refusals import Invalid
from .base import BaseViewSet, safe_to_repeat
from .fields import Visible
from .jobs import JobSerializer
from .run_serializers import ReasonSerializer

Named = TypeVar("Named", bound=Record)


class OutdatedSerializer(serializers.Serializer[object]):
    showing = serializers.IntegerField(help_text="How many current reports show this record.")
    outdated = serializers.ListField(
        child=serializers.IntegerField(), help_text="The ids of those that print earlier details."
    )


class ReissueSerializer(ReasonSerializer):
    reports = Visible(
        queryset=Report.objects.all(),
        many=True,
        required=False,
        help_text="If left out, the first 200 outdated ones that are not being amended.",
    )


class ReissueViewSet(BaseViewSet[Named]):
    filterset_class: type | None = None

    @extend_schema(responses=OutdatedSerializer)
    @action(detail=True, filterset_class=None)
    def reissue(self, request: Request, **_place: str) -> Response:
        """The current reports that print this record's earlier details."""
        record = self.get_object()
        showing = renaming.reports_showing(record).count()
        return Response({"showing": showing, "outdated": renaming.outdated_reports(record)})

    @extend_schema(request=ReissueSerializer, responses={202: JobSerializer})
    @reissue.mapping.post
    @safe_to_repeat
    def start_reissue(self, request: Request, **_place: str) -> Response:
        """Amend them, and whatever cites them, for one reason. Another person then signs."""
        outdated, given = renaming.outdated_reports(self.get_object()), self.read(ReissueSerializer)
        if "reports" in given:
            chosen = list(dict.fromkeys(report.pk for report in given["reports"]))
        else:
            chosen = reissuing.not_being_amended(outdated)[:MOST_IN_A_BATCH]
        if not set(chosen) <= set(outdated):
            raise Invalid(_("Choose reports that print this record's earlier details."), "reports")
        return Response(
            JobSerializer(reissuing.start(self.user, chosen, given["reason"])).data, 202
        )
