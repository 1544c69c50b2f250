import uuid
from zoneinfo import ZoneInfo

from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from ..language.script import is_persian
from .base import LANGUAGES, Record


class Lab(Record):
    """The laboratory that this installation serves. There is one row."""

    name = models.CharField(_("Laboratory name"), max_length=200)
    address = models.TextField(_("Address"), max_length=400, blank=True)
    name_fa = models.CharField(
        _("Name in Persian"),
        max_length=200,
        blank=True,
        help_text=_("For Persian pages and reports, if it differs."),
    )
    address_fa = models.TextField(_("Address in Persian"), max_length=400, blank=True)
    contact = models.CharField(_("Phone, email or website"), max_length=200, blank=True)
    logo = models.BinaryField(_("Logo"), default=bytes)  # always a PNG of our own making
    language = models.CharField(_("Language"), max_length=2, choices=LANGUAGES, default="en")
    time_zone = models.CharField(_("Time zone"), max_length=64, default="Asia/Tehran")
    digits = models.CharField(
        _("Digits in Persian"),
        max_length=7,
        choices=[("persian", _("Persian digits")), ("latin", _("Latin digits"))],
        default="persian",
    )
    date_order = models.CharField(
        _("Gregorian dates typed with the year last"),
        max_length=3,
        choices=[("dmy", _("Day first")), ("mdy", _("Month first"))],
        default="dmy",
    )
    report_prefix = models.CharField(
        _("Report number prefix"),
        max_length=12,
        default="R",
        validators=[RegexValidator(r"\A[A-Za-z0-9]+\Z", _("Use Latin letters and digits only."))],
        help_text=_("The year and a serial number follow it."),
    )
    allow_self_signing = models.BooleanField(
        _("Let supervisors sign tests that they entered"),
        default=False,
        help_text=_("Such a report says so above the signature."),
    )
    require_codes = models.BooleanField(
        _("Require sign-in codes of those who sign"),
        default=False,
        help_text=_("From an authenticator app, as well as the password."),
    )
    public_url = models.URLField(
        _("Public address"),
        blank=True,
        help_text=_(
            "The address at which clients reach this site, for the QR code on reports. Leave it "
            "empty if they cannot reach it."
        ),
    )
    timestamp_url = models.URLField(
        _("Time-stamping service"),
        blank=True,
        help_text=_(
            "The address of an RFC 3161 service. With a time-stamp, a seal can still be validated "
            "after its certificate expires."
        ),
    )
    nightly_backups = models.BooleanField(_("Back up every night"), default=True)
    backup_folder = models.CharField(_("Backup folder"), max_length=500, blank=True)
    backup_days = models.PositiveSmallIntegerField(
        _("Days to keep each backup"),
        default=30,
        validators=[MinValueValidator(1), MaxValueValidator(3650)],
    )
    is_demo = models.BooleanField(default=False, editable=False)
    # Keeps apart what browsers hold for two installations served at one address.
    installation = models.UUIDField(default=uuid.uuid4, editable=False)

    class Meta:
        verbose_name = _("Laboratory")
        constraints = [models.CheckConstraint(condition=models.Q(pk=1), name="one_lab")]

    def get_absolute_url(self) -> str:
        return reverse("lab")

    @classmethod
    def current(cls) -> "Lab":
        """The lab, or an unsaved one with the defaults until it is set up."""
        return cls.objects.defer("logo").filter(pk=1).first() or cls(pk=1)

    @property
    def is_set_up(self) -> bool:
        return not self._state.adding

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def shown_name(self) -> str:
        return (is_persian() and self.name_fa) or self.name

    @property
    def shown_address(self) -> str:
        return (is_persian() and self.address_fa) or self.address
