from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from ..language.script import parted
from ..sheets.kind import Kind
from ..sheets.problems import Json
from ..sheets.reduction import SHEET_FORMAT
from ..sheets.registry import EVERY_KIND
from .accounts import User
from .instruments import Instrument
from .sign_off import Release
from .sites import Borehole, Project, Sample


class Status(models.TextChoices):
    DRAFT = "draft", _("Draft")
    SUBMITTED = "submitted", _("Submitted")
    SIGNED = "signed", _("Signed")


class Standing(models.TextChoices):
    CURRENT = "current", _("Valid")
    SUPERSEDED = "superseded", _("Superseded")
    WITHDRAWN = "withdrawn", _("Withdrawn")


class TestRun(models.Model):
    """One sheet of any kind on its way to a report. `version` rises with every change."""

    __test__ = False  # despite its name, not for pytest to collect

    kind = models.CharField(max_length=40)
    project = models.ForeignKey(Project, models.PROTECT, related_name="runs")
    borehole = models.ForeignKey(Borehole, models.PROTECT, null=True, related_name="runs")
    sample = models.ForeignKey(Sample, models.PROTECT, null=True, related_name="runs")
    status = models.CharField(max_length=10, choices=Status, default=Status.DRAFT)
    standing = models.CharField(max_length=10, choices=Standing, blank=True)  # once signed
    amends = models.ForeignKey("Report", models.PROTECT, null=True, related_name="amendments")
    amendment_reason = models.TextField(blank=True)
    # A draft that is submitted by itself once the reports that it cites have been reissued.
    awaits_sources = models.BooleanField(default=False)
    discarded = models.BooleanField(default=False)
    is_empty = models.BooleanField(default=False)  # a draft whose sheet is as it was started
    is_held = models.BooleanField(default=False)  # signed, but not shown to the client
    release = models.ForeignKey(Release, models.PROTECT, null=True, related_name="runs")
    version = models.PositiveIntegerField(default=1)

    sheet = models.JSONField()
    sheet_format = models.PositiveSmallIntegerField(default=SHEET_FORMAT)
    units = models.JSONField(default=dict)  # those chosen for boxes that are still empty
    result = models.JSONField(null=True)
    instruments: "models.ManyToManyField[Instrument, InstrumentUse]" = models.ManyToManyField(
        Instrument, through="InstrumentUse", related_name="runs"
    )
    cites: "models.ManyToManyField[Any, Any]" = models.ManyToManyField(
        "Report", related_name="cited_by"
    )  # for a compilation

    # Copied from the result, so that lists neither compute nor read JSON.
    k = models.FloatField(null=True, db_index=True)  # k20 where there is one
    lugeon = models.FloatField(null=True)
    lugeon_reported = models.CharField(max_length=13, blank=True)
    top = models.FloatField(null=True)  # of a field test's section
    bottom = models.FloatField(null=True)
    tested_on = models.DateField(null=True)
    warning_count = models.PositiveSmallIntegerField(default=0)
    doubt = models.CharField(max_length=8, blank=True)  # a key of DOUBT_STATES

    checks_edition = models.PositiveSmallIntegerField(default=0, db_index=True)
    # Once signed: the doubts of the latest checks that nobody has answered, and the answers.
    doubts_to_review = models.JSONField(null=True)
    doubts_reviewed = models.JSONField(default=dict)

    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    entered_by = models.ManyToManyField(User, related_name="entered_runs")
    handed_to = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    changed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    changed_at = models.DateTimeField(auto_now=True)
    submitted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    submitted_at = models.DateTimeField(null=True)
    returned_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    return_comment = models.TextField(blank=True)

    class Meta:
        verbose_name = _("Test")
        ordering = ["-pk"]
        indexes = [
            models.Index(fields=[name, "-id"], name=f"run_by_{name}")
            for name in ("status", "standing", "kind")
        ] + [
            models.Index(fields=["-id"], condition=models.Q(discarded=True), name="discarded_runs"),
            models.Index(fields=["project"], condition=models.Q(is_held=True), name="held_runs"),
            models.Index(
                fields=["standing", "-id"],
                condition=models.Q(doubts_to_review__isnull=False),
                name="runs_to_review",
            ),
        ]

    def __str__(self) -> str:
        words = [str(self.definition.label)]
        for noun, name in (
            (_("Borehole"), self.names["borehole"]),
            (_("Sample"), self.names["sample"]),
        ):
            if name:
                words.append(f"{noun} {name}" if name.isdigit() else f"\u2068{name}\u2069")
        return parted(words)

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.pk])

    @property
    def definition(self) -> Kind:
        return EVERY_KIND[self.kind]

    @property
    def names(self) -> Json:
        """Where it belongs: as its report says once it is signed, whatever was renamed since."""
        if self.status == Status.SIGNED:
            return self.report.heading
        sample = self.sample
        return {
            "job_number": self.project.code,
            "project": self.project.name,
            "borehole": self.borehole.name if self.borehole else "",
            "sample": sample.name if sample else "",
            "depth": sample.depth if sample else None,
            "base": sample.base if sample else None,
        }

    @property
    def accepted(self) -> dict[str, str]:
        """The signer's reason for each doubt that was accepted, by its code."""
        return self.report.heading.get("accepted", {}) if self.status == Status.SIGNED else {}

    @property
    def is_editable(self) -> bool:
        return self.status == Status.DRAFT and not self.discarded


class InstrumentUse(models.Model):
    run = models.ForeignKey(TestRun, models.CASCADE)
    instrument = models.ForeignKey(Instrument, models.PROTECT)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "instrument"], name="one_use")]

    def __str__(self) -> str:
        return f"{self.instrument} in {self.run}"
