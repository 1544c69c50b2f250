"""Runs: drafts, their way to a report, and their files."""

from collections.abc import Callable
from dataclasses import replace

from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from ..exchange.workbooks import workbook_response
from ..models import Report, Status, TestRun
from ..reports.downloads import disconnection_check, pdf_response, signed_pdf_response
from ..sheets.problems import Json
from ..sheets.registry import COMPILATIONS, KINDS
from ..workflow import (
    approvals,
    attachments,
    batch_signing,
    compilations,
    documents,
    drafts,
    first_steps,
    proposals,
    rechecks,
    review,
    revisions,
    signing,
    solving,
)
from ..workflow.access import visible
from ..workflow.documents import Asker
from ..workflow.drafts import Draft
from ..workflow.refusals import Invalid, Refused
from .base import Action, safe_to_repeat
from .fields import VersionedSerializer
from .filters import RunFilter
from .jobs import JobSerializer
from .log import HistoryViewSet
from .plumbing import ANY_FILE, PDF, UPLOAD
from .run_serializers import (
    ApprovalSerializer,
    AttachmentSerializer,
    CompilationSerializer,
    MoveSerializer,
    NewRunSerializer,
    OfferSerializer,
    ReasonSerializer,
    RecompilationSerializer,
    ReturnSerializer,
    RunChangeSerializer,
    RunSerializer,
    ScanSerializer,
    SignatureSerializer,
    SignManySerializer,
    WholeRunSerializer,
    WithdrawalSerializer,
)


def _step(
    name: str, take: Callable[..., object], body: type[Serializer], summary: str
) -> Callable[..., Response]:
    """Make the action that passes a validated body to one step of a run's workflow."""

    def view(self: "RunViewSet", request: Request, pk: str) -> Response:
        run = self.get_object()
        take(self.user, run, **self.read(body))
        return self.whole(run)

    view.__name__, view.__doc__ = name, summary
    return extend_schema(request=body)(action(detail=True, methods=["post"])(view))


def _creates(body: type[Serializer] | None, status: int = 201) -> Callable[[Action], Action]:
    """Describe, in the schema, an action that takes this body and answers with a whole run."""
    return extend_schema(request=body, responses={status: WholeRunSerializer})


class RunViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, HistoryViewSet[TestRun]):
    model = TestRun
    filterset_class = RunFilter
    for_clients = ("list", "retrieve", "report")

    def get_queryset(self) -> QuerySet[TestRun]:
        runs = super().get_queryset().select_related("report")
        runs = runs.defer("report__sheet", "report__result", "report__heading")
        if self.action == "draft":
            return runs.defer("sheet", "result")
        return runs.defer("sheet") if self.action == "list" else runs

    def get_serializer_class(self) -> type[RunSerializer]:
        return RunSerializer if self.action == "list" else WholeRunSerializer

    def whole(self, run: TestRun, status: int = 200) -> Response:
        run = self.get_queryset().get(pk=run.pk)
        return Response(WholeRunSerializer(run, context={"request": self.request}).data, status)

    def retrieve(self, request: Request, *_args: str, **_route: str) -> Response:
        return self.whole(rechecks.as_it_would_be_signed(self.get_object()))

    @_creates(NewRunSerializer)
    @safe_to_repeat
    def create(self, request: Request) -> Response:
        """Start a draft. Its sheet may be incomplete, wrong or slow; `result` is then null."""
        given = self.read(NewRunSerializer)
        return self.whole(drafts.create_run(self.user, given.pop("project"), Draft(**given)), 201)

    @_creates(RunChangeSerializer, 200)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Change a draft. A `sheet` replaces the whole sheet."""
        run, given = self.get_object(), self.read(RunChangeSerializer)
        if given.get("borehole", run.borehole) != run.borehole:
            given.setdefault("sample", None)
        version = given.pop("version")
        return self.whole(
            drafts.save_draft(self.user, run, version, replace(Draft.of(run), **given))
        )

    submit = _step("submit", review.submit, VersionedSerializer, "Submit a draft for signature.")
    recall = _step(
        "recall", review.recall, VersionedSerializer, "Take back a run that you submitted."
    )
    discard = _step("discard", drafts.discard, VersionedSerializer, "Take a draft off the lists.")
    restore = _step("restore", drafts.restore, VersionedSerializer, "Bring back a discarded draft.")
    move = _step("move", drafts.move_draft, MoveSerializer, "Move a draft to another project.")
    approve = _step(
        "approve",
        approvals.approve,
        ApprovalSerializer,
        "Record that you have reviewed this version, with your reasons for accepting any doubts.",
    )
    withdraw = _step("withdraw", revisions.withdraw, WithdrawalSerializer, "Withdraw its report.")
    reviewed = _step(
        "reviewed",
        rechecks.mark_reviewed,
        ReasonSerializer,
        "Record why a signed test can stay as it is, despite its `doubts_to_review`.",
    )
    reword = _step(
        "reword",
        revisions.reword_amendment,
        ReasonSerializer,
        "Change an amendment's reason.",
    )

    @extend_schema(request=None, responses={200: WholeRunSerializer, 202: JobSerializer})
    @action(detail=True, methods=["post"])
    def solve(self, request: Request, pk: str) -> Response:
        """Give a slow draft its result: 202 with the job that will, or 200 if it has one."""
        run = self.get_object()
        job = solving.start(self.user, run)
        return Response(JobSerializer(job).data, 202) if job else self.whole(run)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], url_path="cancel-solving")
    def cancel_solving(self, request: Request, pk: str) -> Response:
        """Stop the job that is solving it, which then counts as failed."""
        solving.cancel(self.user, run := self.get_object())
        return self.whole(run)

    @extend_schema(request=ReturnSerializer)
    @action(detail=True, methods=["post"], url_path="return")
    def send_back(self, request: Request, pk: str) -> Response:
        """Return a submitted run for correction."""
        return self.whole(
            review.send_back(self.user, self.get_object(), **self.read(ReturnSerializer))
        )

    @extend_schema(request=SignatureSerializer)
    @action(detail=True, methods=["post"])
    def sign(self, request: Request, pk: str) -> Response:
        """Sign a submitted run and issue its report."""
        run, site_url = self.get_object(), request.build_absolute_uri("/")
        signing.sign(self.user, run, **self.read(SignatureSerializer), site_url=site_url)
        return self.whole(run)

    @extend_schema(request=SignManySerializer, responses={202: JobSerializer})
    @action(detail=False, methods=["post"], url_path="sign-many")
    def sign_many(self, request: Request) -> Response:
        """Sign each run at the version given. The job's `outcomes` name any that were left out.

        A doubt stays open unless you accepted it for that version, through `approve`.
        """
        given = self.read(SignManySerializer)
        seen = [(run["id"], run["version"]) for run in given["runs"]]
        job = batch_signing.start(
            self.user, seen, given["password"], request.build_absolute_uri("/")
        )
        return Response(JobSerializer(job).data, 202)

    @_creates(ReasonSerializer)
    @action(detail=True, methods=["post"])
    @safe_to_repeat
    def amend(self, request: Request, pk: str) -> Response:
        """A new draft that will replace this run's report."""
        return self.whole(
            revisions.amend(self.user, self.get_object(), **self.read(ReasonSerializer)), 201
        )

    @_creates(None)
    @action(detail=True, methods=["post"])
    @safe_to_repeat
    def repeat(self, request: Request, pk: str) -> Response:
        """A new draft with the same apparatus."""
        return self.whole(drafts.repeat_run(self.user, self.get_object()), 201)

    @_creates(CompilationSerializer)
    @action(detail=False, methods=["post"])
    @safe_to_repeat
    def compile(self, request: Request) -> Response:
        """Put signed reports together into a summary or a log, and submit it."""
        given = self.read(CompilationSerializer)
        if not (subject := given.get(name := COMPILATIONS[given["kind"]].subject)):
            raise Invalid(_("This is needed."), name)
        return self.whole(
            self._compiled(compilations.new_compilation(given["kind"], subject), given), 201
        )

    @extend_schema(request=RecompilationSerializer)
    @action(detail=True, methods=["post"])
    def recompile(self, request: Request, pk: str) -> Response:
        """Submit a compilation that was returned, recalled or amended."""
        run, given = self.get_object(), self.read(RecompilationSerializer)
        if run.kind not in COMPILATIONS:
            raise Refused(_("This test is not a compilation."))
        return self.whole(self._compiled(run, given))

    def _compiled(self, run: TestRun, given: Json) -> TestRun:
        reports = given.get("reports", compilations.citable(self.user, run))
        return compilations.compile_reports(
            self.user, run, given.get("version", 1), list(reports), given["remarks"]
        )

    @extend_schema(request=ScanSerializer, responses={201: AttachmentSerializer})
    @action(detail=True, methods=["post"], **UPLOAD)
    def attach(self, request: Request, pk: str) -> Response:
        """Attach a photo or a scan to a draft. The same file is attached only once."""
        run, file = self.get_object(), self.read(ScanSerializer)["file"]
        return Response(
            AttachmentSerializer(attachments.attach(self.user, run, file.name, file)).data,
            201,
        )

    @extend_schema(responses=PDF)
    @action(detail=True)
    def report(self, request: Request, pk: str) -> HttpResponse:
        """The signed PDF, byte for byte as it was issued."""
        report = get_object_or_404(visible(self.user, Report).only("number"), run=pk)
        first_steps.note_download(self.user)
        return signed_pdf_response(report)

    @extend_schema(responses=PDF)
    @action(detail=True)
    def draft(self, request: Request, pk: str) -> HttpResponse:
        """The report as it would be, marked as a draft."""
        run = self.get_object()
        if run.status == Status.SIGNED:
            return signed_pdf_response(run.report)
        pdf = documents.draft_pdf(run, Asker(disconnection_check(request)))
        return pdf_response(pdf, f"draft-{run.pk}", download=True)

    @extend_schema(responses=OfferSerializer(many=True))
    @action(detail=True, filterset_class=None)
    def offers(self, request: Request, pk: str) -> Response:
        """What the signed tests of its sample, borehole or project offer to an analysis."""
        run = self.get_object()
        return self.paged(
            proposals.offers(self.user, run, run.borehole, run.sample), OfferSerializer
        )

    @extend_schema(responses=ANY_FILE)
    @action(detail=True)
    def workbook(self, request: Request, pk: str) -> HttpResponse:
        """Its sheet as an XLSX workbook."""
        run = self.get_object()
        if run.kind not in KINDS:
            raise Http404
        return workbook_response(run.sheet, f"{run.kind}-{run.pk}")
