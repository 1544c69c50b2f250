from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from .accounts import User


class Job(models.Model):
    """Long work, done by any worker that shares the database."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")

    kind = models.CharField(max_length=20)
    arguments = models.JSONField(default=dict)
    owner = models.ForeignKey(User, models.CASCADE, null=True, related_name="+")
    language = models.CharField(max_length=10)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    attempt = models.PositiveSmallIntegerField(default=0)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)
    message = models.TextField(blank=True)
    outcomes = models.JSONField(default=list)  # of a job that works through many runs
    file_name = models.CharField(max_length=200, blank=True)
    media_type = models.CharField(max_length=100, blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    # When it may next be taken: its turn if it waits, the end of its worker's lease if it runs.
    due_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["state", "due_at"], name="job_by_turn")]

    def __str__(self) -> str:
        labels = {
            "backup": _("Backup"),
            "document": _("Preparing a report"),
            "export": _("Export"),
            "import": _("Import"),
            "mail": _("Mail"),
            "reissue": _("Reissuing reports"),
            "sign": _("Signing reports"),
            "solve": _("Solving"),
        }
        return str(labels.get(self.kind, self.kind))

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    @property
    def summary(self) -> str:
        """Its message, without the lines that repeat its `outcomes`."""
        return self.message.partition("\n")[0] if self.outcomes else self.message

    @property
    def has_file(self) -> bool:
        return self.state == self.State.DONE and bool(self.file_name)

    @property
    def is_over(self) -> bool:
        return self.state in (self.State.DONE, self.State.FAILED)


class JobChunk(models.Model):
    """A piece of a job's file, so that no process holds it whole. Attempt 0 is its input."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="chunks")
    attempt = models.PositiveSmallIntegerField()
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"piece of job {self.job_id}"


class RequestKey(models.Model):
    """The reply to a creation through the API, so that sending it again creates nothing."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    key = models.CharField(max_length=64)
    request_digest = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField()
    reply = models.TextField()
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="unique_request_key")]

    def __str__(self) -> str:
        return self.key
