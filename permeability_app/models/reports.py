from django.db import models

from .accounts import User
from .base import LANGUAGES
from .runs import Standing, TestRun


class SealKey(models.Model):
    """A key that seals reports. The newest is in use; older ones vouch for older reports."""

    certificates = models.TextField()  # PEM: the key's own, then its issuers'
    private_key = models.TextField()  # encrypted with the installation's secret key
    fingerprint = models.CharField(max_length=64)
    subject = models.TextField()
    expires_at = models.DateTimeField()
    is_uploaded = models.BooleanField()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.subject


class Report(models.Model):
    """One signed revision, with its own copy of everything that it was made from."""

    run = models.OneToOneField(TestRun, models.PROTECT, related_name="report")
    series = models.CharField(max_length=20)  # the prefix and the year
    serial = models.PositiveIntegerField()
    revision = models.PositiveSmallIntegerField(default=1)
    number = models.CharField(max_length=40, unique=True)
    replaces = models.OneToOneField("self", models.PROTECT, null=True, related_name="replaced_by")
    code = models.CharField(max_length=12, unique=True)  # leads to its public page
    language = models.CharField(max_length=2, choices=LANGUAGES)
    sheet = models.JSONField()
    result = models.JSONField()
    heading = models.JSONField()
    signed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    signed_at = models.DateTimeField()
    seal_key = models.ForeignKey(SealKey, models.PROTECT, related_name="reports")
    sha256 = models.CharField(max_length=64)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["series", "serial", "revision"], name="unique_serial")
        ]

    def __str__(self) -> str:
        return self.number

    @property
    def standing(self) -> Standing:
        """From rows that cannot change. Its run keeps a copy, for lists."""
        if hasattr(self, "replaced_by"):
            return Standing.SUPERSEDED
        return Standing.WITHDRAWN if hasattr(self, "withdrawal") else Standing.CURRENT


class ReportFile(models.Model):
    """Apart from the report, so that listing reports reads no PDF."""

    report = models.OneToOneField(Report, models.PROTECT, primary_key=True, related_name="file")
    pdf = models.BinaryField()

    def __str__(self) -> str:
        return f"{self.report}.pdf"


class Withdrawal(models.Model):
    report = models.OneToOneField(
        Report, models.PROTECT, primary_key=True, related_name="withdrawal"
    )
    reason = models.TextField()
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    def __str__(self) -> str:
        return f"withdrawal of {self.report}"
