"""Test requests, and the board that sums them up."""

from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from ..models import Borehole, RequestState, Sample, Status, TestRequest, TestRun, User
from ..models.requests import is_late
from ..sheets.problems import Json
from ..sheets.registry import TESTS
from ..workflow import bench, board, guards, scheduling
from ..workflow.access import as_seen_by, visible_requests
from .base import BaseViewSet, safe_to_repeat
from .fields import Measure, RecordId, StrictSerializer, TypedDate, VersionedSerializer, Visible
from .filters import RequestFilter
from .log import HistoryViewSet
from .run_serializers import ReasonSerializer, WholeRunSerializer


class RequestSerializer(serializers.ModelSerializer[TestRequest]):
    kind = serializers.ChoiceField(list(TESTS))
    state = serializers.ChoiceField(RequestState.choices, source="shown_state")
    is_late = serializers.SerializerMethodField(
        help_text="Past its due date, and not yet reported or cancelled."
    )

    class Meta:
        model = TestRequest
        fields = [
            "id",
            "version",
            "project",
            "borehole",
            "sample",
            "top",
            "bottom",
            "kind",
            "due",
            "assignee",
            "instructions",
            "state",
            "is_late",
            "run",
            "cancel_reason",
            "requested_at",
            "reported_at",
        ]

    def get_is_late(self, request: Any) -> bool:
        return is_late(request.shown_state, request.due, timezone.localdate())

    def to_representation(self, instance: Any) -> Json:
        user = self.context["request"].user
        shown = as_seen_by(user, instance)
        if not user.works_here and instance.shown_state != RequestState.REPORTED:
            shown.run = shown.reported_at = None
        return super().to_representation(shown)


class AssignmentSerializer(StrictSerializer):
    due = TypedDate(required=False, allow_null=True)
    # Not `Visible`: everyone in the laboratory can assign work, but few can list its people.
    assignee = RecordId(queryset=User.objects.all(), required=False, allow_null=True)
    instructions = serializers.CharField(required=False, allow_blank=True, max_length=1000)


class NewRequestSerializer(AssignmentSerializer):
    kind = serializers.ChoiceField(list(TESTS))
    sample = Visible(queryset=Sample.objects.all(), required=False, allow_null=True)
    borehole = Visible(queryset=Borehole.objects.all(), required=False, allow_null=True)
    top = Measure(TestRequest.measures["top"], required=False, allow_null=True)
    bottom = Measure(TestRequest.measures["bottom"], required=False, allow_null=True)

    def validate(self, attrs: Json) -> Json:
        sample, borehole = attrs.get("sample"), attrs.get("borehole")
        if not sample and not borehole:
            subject = TESTS[attrs["kind"]].subject
            message = _("Choose the sample.") if subject == "sample" else _("Choose the borehole.")
            raise serializers.ValidationError({subject: [message]})
        if sample and borehole and sample.borehole != borehole:
            raise serializers.ValidationError({"sample": [_("This is from another borehole.")]})
        return attrs


class RequestChangeSerializer(VersionedSerializer, AssignmentSerializer):
    pass


class CancellationSerializer(VersionedSerializer, ReasonSerializer):
    pass


class EarlierTestSerializer(VersionedSerializer):
    run = Visible(queryset=TestRun.objects.all())


class RequestViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, HistoryViewSet[TestRequest]):
    """A request's state follows its test. A new run of its kind, on its sample, takes it up."""

    model = TestRequest
    serializer_class = RequestSerializer
    filterset_class = RequestFilter
    for_clients = ("list", "retrieve")

    def get_queryset(self) -> QuerySet[TestRequest]:
        is_for_schema = getattr(self, "swagger_fake_view", False)
        return super().get_queryset() if is_for_schema else visible_requests(self.user)

    def whole(self, asked: TestRequest, status: int = 200) -> Response:
        return Response(self.get_serializer(self.get_queryset().get(pk=asked.pk)).data, status)

    @extend_schema(request=NewRequestSerializer, responses={201: RequestSerializer})
    @safe_to_repeat
    def create(self, request: Request) -> Response:
        """Give a `sample` for a laboratory test, or a `borehole` and perhaps its section."""
        asked = TestRequest(**self.read(NewRequestSerializer))
        scheduling.add_requests(self.user, [asked])
        return self.whole(asked, 201)

    @extend_schema(request=RequestChangeSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Change the due date, the assignee or the instructions of an open request."""
        asked, given = self.get_object(), self.read(RequestChangeSerializer)
        return self.whole(scheduling.change_request(self.user, asked, **given))

    @extend_schema(parameters=[VersionedSerializer])
    def destroy(self, request: Request, pk: str) -> Response:
        """Only one that has no test."""
        seen = self.read(VersionedSerializer, request.query_params)
        scheduling.delete(self.user, self.get_object(), **seen)
        return Response(status=204)

    @extend_schema(request=None, responses=WholeRunSerializer)
    @action(detail=True, methods=["post"])
    def start(self, request: Request, pk: str) -> Response:
        """Its test: a new draft with the last apparatus, unless it has been started already."""
        run = bench.start(self.user, self.get_object())
        return Response(WholeRunSerializer(run, context=self.get_serializer_context()).data)

    @extend_schema(request=CancellationSerializer)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """The client sees the reason. A test that was started for it is kept."""
        asked, given = self.get_object(), self.read(CancellationSerializer)
        return self.whole(scheduling.cancel(self.user, asked, **given))

    @extend_schema(request=VersionedSerializer)
    @action(detail=True, methods=["post"])
    def reopen(self, request: Request, pk: str) -> Response:
        """Undo its cancellation."""
        asked, given = self.get_object(), self.read(VersionedSerializer)
        return self.whole(scheduling.reopen(self.user, asked, **given))

    @extend_schema(request=EarlierTestSerializer)
    @action(detail=True, methods=["post"], url_path="use-test")
    def use_test(self, request: Request, pk: str) -> Response:
        """Answer it with a test that was made before it was requested."""
        asked, given = self.get_object(), self.read(EarlierTestSerializer)
        return self.whole(scheduling.use_test(self.user, asked, **given))


class LoadSerializer(serializers.Serializer[Any]):
    person = serializers.IntegerField(source="person.pk")
    name = serializers.CharField(source="person")
    open = serializers.IntegerField()
    late = serializers.IntegerField()


class TurnaroundSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(allow_blank=True, help_text="Empty for all kinds together.")
    reported = serializers.IntegerField()
    median_days = serializers.FloatField()
    longest_days = serializers.FloatField()
    with_due_date = serializers.IntegerField()
    on_time = serializers.IntegerField()


class BoardSerializer(serializers.Serializer[Any]):
    late = serializers.IntegerField()
    unassigned = serializers.IntegerField()
    waiting = serializers.IntegerField(help_text="Runs that are waiting for a signature.")
    held = serializers.IntegerField(help_text="Reports that are waiting to be released.")
    workload = LoadSerializer(many=True)
    turnaround = TurnaroundSerializer(many=True)


class BoardViewSet(BaseViewSet[TestRequest]):
    model = TestRequest
    serializer_class = BoardSerializer

    def retrieve(self, request: Request) -> Response:
        """The laboratory's open work, and its turnaround over the last 90 days."""
        guards.enforce(guards.against_supervising(self.user))
        figures = {
            "late": board.late(self.get_queryset()).count(),
            "unassigned": board.unassigned(self.get_queryset()).count(),
            "waiting": TestRun.objects.filter(status=Status.SUBMITTED).count(),
            "held": sum(count for _project, count in board.held()),
            "workload": board.workload(),
            "turnaround": board.turnaround(),
        }
        return Response(BoardSerializer(figures).data)
