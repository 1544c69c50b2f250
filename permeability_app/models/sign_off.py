"""The steps on either side of a signature: a signer's review, and the release to the client."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ..sheets.cautions import doubt_state
from .accounts import User
from .sites import Project


class Approval(models.Model):
    """A signer has reviewed this version of a run, and means to sign it with others."""

    run = models.ForeignKey("TestRun", models.CASCADE, related_name="approvals")
    signer = models.ForeignKey(User, models.CASCADE, related_name="approvals")
    version = models.PositiveIntegerField()
    accepted = models.JSONField(default=dict)  # the reason for each doubt, by its code

    class Meta:
        constraints = [models.UniqueConstraint(fields=["run", "signer"], name="one_approval")]

    def __str__(self) -> str:
        return f"approval of run {self.run_id}"

    @property
    def tick(self) -> str:
        """Its name in a form, which holds the version as well as the run."""
        return f"{self.run_id}:{self.version}"

    @property
    def doubt(self) -> str:
        """The state in which the report would give its doubts."""
        return self.run.doubt and doubt_state(self.run.result, self.accepted)


class Release(models.Model):
    """One handing over of held reports to the client."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="releases")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        verbose_name = _("Release")
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"release {self.pk}"
