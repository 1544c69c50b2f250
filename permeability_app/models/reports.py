from django.db import models

from .accounts import User
from .base import LANGUAGES
from .runs import TestRun


class Report(models.Model):
    """A signed report, with its own copy of everything that it was made from."""

    run = models.OneToOneField(TestRun, models.PROTECT, related_name="report")
    series = models.CharField(max_length=20)  # the prefix and the year
    serial = models.PositiveIntegerField()
    number = models.CharField(max_length=40, unique=True)
    language = models.CharField(max_length=2, choices=LANGUAGES)
    sheet = models.JSONField()
    result = models.JSONField()
    heading = models.JSONField()
    signed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    signed_at = models.DateTimeField()
    sha256 = models.CharField(max_length=64)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["series", "serial"], name="unique_serial")]

    def __str__(self) -> str:
        return self.number


class ReportFile(models.Model):
    """Apart from the report, so that listing reports reads no PDF."""

    report = models.OneToOneField(Report, models.PROTECT, primary_key=True, related_name="file")
    pdf = models.BinaryField()

    def __str__(self) -> str:
        return f"{self.report}.pdf"
