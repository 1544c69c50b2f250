from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from ..language.letters import fold
from ..language.script import is_persian
from .base import LANGUAGES, Record
from .sites import Client


class Role(models.TextChoices):
    TECHNICIAN = "technician", _("Technician")
    SUPERVISOR = "supervisor", _("Supervisor")
    ADMIN = "admin", _("Administrator")
    CLIENT = "client", _("Client")


K_UNITS = ("cm/s", "m/s", "m/day")


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(key=fold(username or ""))

    def staff(self) -> models.QuerySet["User"]:
        """Those who work here and can sign in."""
        return self.filter(is_active=True).exclude(role=Role.CLIENT)

    def signers(self) -> models.QuerySet["User"]:
        can_sign = models.Q(role=Role.SUPERVISOR) | models.Q(role=Role.ADMIN, also_signs=True)
        return self.staff().filter(can_sign)


class User(Record, AbstractBaseUser):
    key_field = "username"
    search_fields = ("username", "full_name", "full_name_fa", "email")
    USERNAME_FIELD = "username"

    username = models.CharField(
        _("Username"), max_length=150, unique=True, validators=[UnicodeUsernameValidator()]
    )
    full_name = models.CharField(
        _("Full name"), max_length=150, help_text=_("As it should appear on reports.")
    )
    full_name_fa = models.CharField(
        _("Name in Persian"),
        max_length=150,
        blank=True,
        help_text=_("For Persian pages and reports, if it differs."),
    )
    email = models.EmailField(_("Email"), blank=True)
    role = models.CharField(_("Role"), max_length=10, choices=Role, default=Role.TECHNICIAN)
    also_signs = models.BooleanField(
        _("Also signs reports"), default=False, help_text=_("For an administrator who supervises.")
    )
    client = models.ForeignKey(
        Client,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="users",
        verbose_name=_("Client"),
    )
    language = models.CharField(
        _("Language"), max_length=2, choices=LANGUAGES, blank=True, editable=False
    )
    k_unit = models.CharField(max_length=10, default=K_UNITS[0], editable=False)  # for lists
    is_active = models.BooleanField(_("Can sign in"), default=True)
    code_secret = models.TextField(blank=True, editable=False)  # for TOTP, encrypted
    last_code_step = models.BigIntegerField(default=0, editable=False)  # so no code works twice
    recovery_codes = models.JSONField(default=list, editable=False)  # digests of the unused ones

    objects: ClassVar[UserManager] = UserManager()

    class Meta:
        verbose_name = _("Person")
        ordering = ["key"]
        constraints = [
            models.UniqueConstraint(fields=["key"], name="unique_username"),
            models.CheckConstraint(
                condition=models.Q(role="client", client__isnull=False)
                | (~models.Q(role="client") & models.Q(client__isnull=True)),
                name="only_clients_have_a_client",
            ),
        ]

    def __str__(self) -> str:
        return (is_persian() and self.full_name_fa) or self.full_name

    def clean(self) -> None:
        super().clean()
        if self.role == Role.CLIENT and not self.client_id:
            raise ValidationError({"client": _("Choose the client that this person belongs to.")})
        if self.role != Role.CLIENT and self.client_id:
            # Dropping it quietly would show an outsider every client's results.
            raise ValidationError(
                {"role": _("Someone who belongs to a client must have the role Client.")}
            )
        if self.also_signs and self.role in (Role.TECHNICIAN, Role.CLIENT):
            raise ValidationError(
                {"also_signs": _("To let this person sign, make them a supervisor.")}
            )

    @property
    def works_here(self) -> bool:
        return self.role != Role.CLIENT

    @property
    def can_take_work(self) -> bool:
        return self.is_active and self.works_here

    @property
    def is_admin(self) -> bool:
        return self.role == Role.ADMIN

    @property
    def can_sign(self) -> bool:
        return self.role == Role.SUPERVISOR or (self.is_admin and self.also_signs)

    @property
    def supervises(self) -> bool:
        return self.can_sign or self.is_admin


class AccessLink(models.Model):
    """A one-time link that sets a password or, with no user, sets up the lab."""

    digest = models.CharField(max_length=64, unique=True)
    user = models.ForeignKey(User, models.CASCADE, null=True)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"link for {self.user or 'set-up'}"


class Attempts(models.Model):
    """A count of guesses: at one username, whether or not it exists, or from one address."""

    digest = models.CharField(max_length=64, primary_key=True)
    count = models.PositiveIntegerField(default=0)
    since = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.count} attempts"
