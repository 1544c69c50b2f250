from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from .accounts import User


class AuditEntry(models.Model):
    """One change. `changes` lists {"path", "before", "after"} for the values that differ."""

    class Action(models.TextChoices):
        CREATED = "created", _("Created")
        CHANGED = "changed", _("Changed")
        DELETED = "deleted", _("Deleted")
        DISCARDED = "discarded", _("Discarded")
        RESTORED = "restored", _("Restored")
        SUBMITTED = "submitted", _("Submitted")
        RECALLED = "recalled", _("Recalled")
        RETURNED = "returned", _("Returned")
        SIGNED = "signed", _("Signed")
        LINK_ISSUED = "link_issued", _("Link issued")
        PASSWORD_SET = "password_set", _("Password set")
        TOKEN_ISSUED = "token_issued", _("API token issued")

    at = models.DateTimeField(default=timezone.now)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # None: a command
    actor_name = models.CharField(max_length=150, blank=True)
    action = models.CharField(max_length=20, choices=Action)
    record_type = models.CharField(max_length=20)
    record_id = models.BigIntegerField()
    record_name = models.TextField()
    changes = models.JSONField(default=list)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["record_type", "record_id"], name="audit_by_record")]

    def __str__(self) -> str:
        return f"{self.action} {self.record_type} {self.record_id}"
