"""What the laboratory has been asked to test, by whom, and by when."""

from datetime import date

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ..language.script import parted, section_in_words
from ..sheets.kind import Kind
from ..sheets.registry import TESTS
from .accounts import User
from .base import Record
from .runs import TestRun
from .sites import Borehole, Project, Sample


class RequestState(models.TextChoices):
    REQUESTED = "requested", _("Requested")
    IN_PROGRESS = "in_progress", _("In progress")
    SUBMITTED = "submitted", _("Being checked")
    REPORTED = "reported", _("Reported")
    CANCELLED = "cancelled", _("Cancelled")


AT_THE_BENCH = (RequestState.REQUESTED, RequestState.IN_PROGRESS)
OPEN = (*AT_THE_BENCH, RequestState.SUBMITTED)
# With this, the database reads only the small index of the requests that are not reported yet.
UNREPORTED = models.Q(reported_at=None)


def in_state(*states: str) -> models.Q:
    return models.Q(state__in=states) & (
        models.Q() if RequestState.REPORTED in states else UNREPORTED
    )


def test_types() -> list[tuple[str, str]]:
    return [(name, str(kind.label)) for name, kind in TESTS.items()]


class TestRequest(Record):
    """One test of a sample, of a borehole's section, or of a whole borehole.

    `workflow.following` keeps `run`, `state` and `reported_at` in step with the test.
    """

    __test__ = False  # despite its name, not for pytest to collect

    key_field = "kind"
    search_fields = ()
    measures = {"top": Sample.measures["depth"], "bottom": Sample.measures["depth"]}

    project = models.ForeignKey(
        Project, models.PROTECT, related_name="requests", verbose_name=_("Project")
    )
    borehole = models.ForeignKey(
        Borehole, models.PROTECT, related_name="requests", verbose_name=_("Borehole")
    )
    sample = models.ForeignKey(
        Sample,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="requests",
        verbose_name=_("Sample"),
    )
    top = models.FloatField(_("Top of section"), null=True, blank=True)
    bottom = models.FloatField(_("Bottom of section"), null=True, blank=True)
    kind = models.CharField(_("Test"), max_length=40, choices=test_types)
    due = models.DateField(_("Due date"), null=True, blank=True)
    assignee = models.ForeignKey(
        User,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="assigned_requests",
        verbose_name=_("Assigned to"),
        db_index=False,
    )
    instructions = models.TextField(
        _("Instructions"),
        max_length=1000,
        blank=True,
        help_text=_("The technician sees them above the test sheet. The client does not."),
    )
    state = models.CharField(
        _("Status"), max_length=12, choices=RequestState, default=RequestState.REQUESTED
    )
    run = models.OneToOneField(
        TestRun, models.PROTECT, null=True, blank=True, related_name="request"
    )
    cancel_reason = models.TextField(_("Reason for cancelling"), max_length=1000, blank=True)
    requested_at = models.DateTimeField(default=timezone.now)
    reported_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = _("Test request")
        ordering = ["pk"]
        indexes = [
            models.Index(fields=["state", "due"], condition=UNREPORTED, name="unreported_requests"),
            models.Index(
                fields=["reported_at"],
                condition=models.Q(reported_at__isnull=False),
                name="reported_requests",
            ),
        ]

    def __str__(self) -> str:
        names = [self.borehole.name, *([self.sample.name] if self.sample else [])]
        return parted([self.definition.label, *(f"\u2068{name}\u2069" for name in names)])

    @property
    def definition(self) -> Kind:
        return TESTS[self.kind]

    @property
    def section(self) -> str:
        return section_in_words(self.top, self.bottom)

    @property
    def is_open(self) -> bool:
        return self.state in OPEN

    @property
    def is_late(self) -> bool:
        return is_late(self.state, self.due, timezone.localdate())

    def clean(self) -> None:
        if self.definition.subject == "sample":
            self._check_sample()
        else:
            self._check_section()
        if self.assignee and not self.assignee.can_take_work:
            message = _("Choose someone who works in the laboratory and can sign in.")
            raise ValidationError({"assignee": message})

    def _check_sample(self) -> None:
        words = {"test": self.definition.label}
        if not self.sample:
            message = _("%(test)s is a laboratory test, so it needs a sample.")
            raise ValidationError({"sample": message % words})
        if self.top is not None or self.bottom is not None:
            raise ValidationError({"top": _("A laboratory test is at the depth of its sample.")})
        if self.sample.unsuitable_reason and self.state in AT_THE_BENCH:
            raise ValidationError({"sample": _("This sample is marked as unsuitable for testing.")})

    def _check_section(self) -> None:
        if self.sample:
            message = _("%(test)s is a field test, so it is made in a borehole, not on a sample.")
            raise ValidationError({"sample": message % {"test": self.definition.label}})
        if self.top is None and self.bottom is None:
            return
        if self.top is None or self.bottom is None:
            message = _("Enter both depths of the section, or neither.")
            raise ValidationError({"top" if self.top is None else "bottom": message})
        if self.bottom < self.top:
            raise ValidationError({"bottom": _("This must be deeper than the top.")})


def is_late(state: str, due: date | None, today: date) -> bool:
    return state in OPEN and due is not None and due < today
