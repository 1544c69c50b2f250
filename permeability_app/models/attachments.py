from django.db import models
from django.utils import timezone

from .accounts import User
from .runs import TestRun


class AttachmentFile(models.Model):
    """Stored once, however many revisions of a test carry it."""

    sha256 = models.CharField(max_length=64, primary_key=True)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.sha256


class Attachment(models.Model):
    run = models.ForeignKey(TestRun, models.PROTECT, related_name="attachments")
    file = models.ForeignKey(AttachmentFile, models.PROTECT, related_name="+")
    name = models.CharField(max_length=150)
    media_type = models.CharField(max_length=30)
    size = models.PositiveIntegerField()
    added_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    added_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
