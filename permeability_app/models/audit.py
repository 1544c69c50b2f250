import hashlib
import json
from datetime import UTC

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from .accounts import User


def canonical_json(value: object) -> bytes:
    """Give equal JSON the same bytes, however a database ordered its keys or spelt its numbers."""
    plain = json.loads(
        json.dumps(value), parse_int=float, parse_float=lambda text: float(text) + 0.0
    )
    return json.dumps(plain, sort_keys=True, separators=(",", ":")).encode()


class AuditEntry(models.Model):
    """One change. `changes` lists {"path", "before", "after"} for the values that differ.

    Entries are numbered without gaps, and each one's digest covers the digest before it.
    """

    class Action(models.TextChoices):
        CREATED = "created", _("Created")
        CHANGED = "changed", _("Changed")
        DELETED = "deleted", _("Deleted")
        DISCARDED = "discarded", _("Discarded")
        RESTORED = "restored", _("Restored")
        SUBMITTED = "submitted", _("Submitted")
        RECALLED = "recalled", _("Recalled")
        RETURNED = "returned", _("Returned")
        APPROVED = "approved", _("Approved for signing")
        SIGNED = "signed", _("Signed")
        RELEASED = "released", _("Released to the client")
        SUPERSEDED = "superseded", _("Superseded")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        REVIEWED = "reviewed", _("Doubts reviewed")
        CANCELLED = "cancelled", _("Cancelled")
        HANDED_OVER = "handed_over", _("Handed over")
        ATTACHED = "attached", _("File attached")
        DETACHED = "detached", _("File removed")
        KEY_CHANGED = "key_changed", _("Seal's key changed")
        LINK_ISSUED = "link_issued", _("Link issued")
        PASSWORD_SET = "password_set", _("Password set")
        CODES_ON = "codes_on", _("Sign-in codes turned on")
        CODES_OFF = "codes_off", _("Sign-in codes turned off")
        RECOVERY_ISSUED = "recovery_issued", _("Recovery codes issued")
        RECOVERY_USED = "recovery_used", _("Recovery code used")
        CLOCK_CONFIRMED = "clock_confirmed", _("Server's clock confirmed")
        TOKEN_ISSUED = "token_issued", _("API token issued")
        TOKEN_REVOKED = "token_revoked", _("API token revoked")

    id = models.BigIntegerField(primary_key=True)
    at = models.DateTimeField(default=timezone.now)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # None: a command
    actor_name = models.CharField(max_length=150, blank=True)
    action = models.CharField(max_length=20, choices=Action)
    record_type = models.CharField(max_length=20)
    record_id = models.BigIntegerField()
    record_name = models.TextField()
    changes = models.JSONField(default=list)
    digest = models.CharField(max_length=64)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["record_type", "record_id"], name="audit_by_record")]

    def __str__(self) -> str:
        return f"log entry {self.pk} ({self.action} {self.record_type} {self.record_id})"

    def digest_after(self, previous: str) -> str:
        """Stored logs depend on this recipe, so it must never change."""
        moment = self.at.astimezone(UTC).isoformat(timespec="microseconds")
        who = [self.actor_id, self.actor_name]
        what = [self.action, self.record_type, self.record_id, self.record_name, self.changes]
        return hashlib.sha256(canonical_json([previous, self.pk, moment, *who, *what])).hexdigest()


class AuditHead(models.Model):
    """The end of the log. Every change locks this one row, so changes happen one at a time."""

    count = models.BigIntegerField(default=0)
    digest = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return f"{self.count} log entries"
