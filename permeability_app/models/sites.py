"""Client → Project → Borehole → Sample. Lengths are in metres and angles in degrees."""

from itertools import pairwise

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from ..language.script import parted
from ..sheets.fields import Quantity
from ..sheets.typed.units import ANGLE, LENGTH
from .base import LANGUAGES, Record


def _metres(low: float = 0, high: float = 10_000) -> Quantity:
    return Quantity("", LENGTH, "m", low=low, high=high)


def check_order(top: float | None, base: float | None) -> None:
    if top is not None and base is not None and base < top:
        raise ValidationError({"base": _("This must be deeper than the top.")})


class Client(Record):
    search_fields = ("name", "contact", "email", "phone")

    name = models.CharField(_("Name"), max_length=200)
    address = models.TextField(_("Address"), max_length=400, blank=True)
    contact = models.CharField(_("Contact person"), max_length=200, blank=True)
    email = models.EmailField(_("Email"), blank=True)
    phone = models.CharField(_("Phone"), max_length=50, blank=True)

    class Meta:
        verbose_name = _("Client")
        ordering = ["key"]
        constraints = [models.UniqueConstraint(fields=["key"], name="unique_client_name")]


class Project(Record):
    key_field = "code"
    rows_field = "specifications"
    search_fields = ("code", "name", "location")

    client = models.ForeignKey(
        Client, models.PROTECT, related_name="projects", verbose_name=_("Client")
    )
    code = models.CharField(_("Job no."), max_length=60)
    name = models.CharField(_("Project name"), max_length=300)
    location = models.CharField(_("Location"), max_length=300, blank=True)
    contractor = models.CharField(_("Contractor"), max_length=200, blank=True)
    engineer = models.CharField(_("Supervising engineer"), max_length=200, blank=True)
    language = models.CharField(_("Language of reports"), max_length=2, choices=LANGUAGES)
    holds_reports = models.BooleanField(
        _("Hold reports until the laboratory releases them"),
        default=False,
        help_text=_("Otherwise the client sees each report as soon as it is signed."),
    )

    class Meta:
        verbose_name = _("Project")
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["key"], name="unique_project_code")]

    def __str__(self) -> str:
        return parted([f"\u2068{self.code}\u2069", f"\u2068{self.name}\u2069"])


class Borehole(Record):
    rows_field = "strata"
    measures = {
        "easting": _metres(-1e8, 1e8),
        "northing": _metres(-1e8, 1e8),
        "ground_level": _metres(-5000, 9000),
        "depth": _metres(),
        "inclination": Quantity("", ANGLE, "deg", low=-90, high=90),
        "azimuth": Quantity("", ANGLE, "deg", high=360),
        "water_table": _metres(-500),
    }
    search_fields = ("name", "remarks")

    project = models.ForeignKey(
        Project, models.PROTECT, related_name="boreholes", verbose_name=_("Project")
    )
    name = models.CharField(_("Borehole no."), max_length=80)
    easting = models.FloatField(_("Easting"), null=True, blank=True)
    northing = models.FloatField(_("Northing"), null=True, blank=True)
    ground_level = models.FloatField(_("Ground level"), null=True, blank=True)
    has_local_grid = models.BooleanField(_("Coordinates are on a local grid"), default=False)
    has_local_datum = models.BooleanField(_("Ground level is to a local datum"), default=False)
    depth = models.FloatField(_("Final depth"), null=True, blank=True)
    inclination = models.FloatField(
        _("Inclination"),
        default=90,
        help_text=_(
            "From the horizontal: 90 is vertically down. Only a hole drilled upward is negative."
        ),
    )
    azimuth = models.FloatField(_("Azimuth"), null=True, blank=True)
    water_table = models.FloatField(
        _("Water table"),
        null=True,
        blank=True,
        help_text=_("Depth along the hole. An artesian height above the collar is negative."),
    )
    is_dry = models.BooleanField(_("Dry hole"), default=False)
    remarks = models.TextField(_("Remarks"), max_length=2000, blank=True)
    ags_id = models.TextField("LOCA_ID", blank=True, editable=False)  # as it was imported

    class Meta:
        verbose_name = _("Borehole")
        ordering = ["-project_id", "key"]
        constraints = [
            models.UniqueConstraint(fields=["project", "key"], name="unique_borehole_name")
        ]

    def clean(self) -> None:
        if self.is_dry and self.water_table is not None:
            raise ValidationError({"is_dry": _("A dry hole has no water table. Keep only one.")})


class Stratum(models.Model):
    measures = {"top": _metres(), "base": _metres()}

    borehole = models.ForeignKey(Borehole, models.CASCADE, related_name="strata")
    top = models.FloatField(_("Top"))
    base = models.FloatField(_("Base"))
    description = models.TextField(_("Soil description"), max_length=2000, blank=True)

    class Meta:
        verbose_name = _("Stratum")
        ordering = ["top", "pk"]

    def __str__(self) -> str:
        return self.description

    def clean(self) -> None:
        check_order(self.top, self.base)


def first_overlap(strata: list[Stratum]) -> int | None:
    """The place in the list of the first stratum that starts inside another."""
    ordered = sorted(enumerate(strata), key=lambda each: (each[1].top, each[1].base))
    pairs = pairwise(ordered)
    return next(
        (place for (_place, upper), (place, lower) in pairs if lower.top < upper.base), None
    )


class Sample(Record):
    class Type(models.TextChoices):
        DISTURBED = "disturbed", _("Disturbed")
        BULK = "bulk", _("Bulk")
        UNDISTURBED = "undisturbed", _("Undisturbed")
        BLOCK = "block", _("Block")
        CORE = "core", _("Core")
        REMOULDED = "remoulded", _("Remoulded")
        OTHER = "other", _("Other")

    search_fields = ("name", "client_reference", "description")
    measures = {"depth": _metres(), "base": _metres()}

    borehole = models.ForeignKey(
        Borehole, models.PROTECT, related_name="samples", verbose_name=_("Borehole")
    )
    name = models.CharField(_("Sample no."), max_length=120)
    depth = models.FloatField(_("Depth"))
    base = models.FloatField(_("Down to"), null=True, blank=True)
    type = models.CharField(_("Sample type"), max_length=12, choices=Type, blank=True)
    description = models.TextField(_("Soil description"), max_length=2000, blank=True)
    client_reference = models.CharField(_("Client's reference"), max_length=120, blank=True)
    sampled_on = models.DateField(_("Date of sampling"), null=True, blank=True)
    sampled_by = models.CharField(_("Sampled by"), max_length=200, blank=True)
    received_on = models.DateField(_("Date of receipt"), null=True, blank=True)
    client_supplied = models.BooleanField(
        _("Sample's details supplied by the client"),
        default=False,
        help_text=_("Reports then mark its place, depth, type and sampling as the client's word."),
    )
    unsuitable_reason = models.TextField(
        _("Why it is unsuitable for testing"),
        max_length=1000,
        blank=True,
        help_text=_("The client will read it. The sample's unfinished requests are cancelled."),
    )
    # [{"size", "passing"}], as on a sheet.
    grading = models.JSONField(_("Grading"), default=list, editable=False)
    # SAMP_TOP, SAMP_REF, SAMP_TYPE and SAMP_ID to the letter, so that they go out as they came in.
    ags_keys = models.JSONField("AGS", default=dict, editable=False)
    # What the imported file's ABBR says that its SAMP_TYPE means, by code.
    ags_meanings = models.JSONField("ABBR", default=dict, editable=False)

    class Meta:
        verbose_name = _("Sample")
        ordering = ["-borehole_id", "depth", "key"]
        indexes = [models.Index(fields=["-borehole", "depth", "key"], name="sample_in_order")]
        constraints = [
            models.UniqueConstraint(fields=["borehole", "key"], name="unique_sample_name")
        ]

    def clean(self) -> None:
        check_order(self.depth, self.base)
        if self.sampled_on and self.received_on and self.received_on < self.sampled_on:
            raise ValidationError({"received_on": _("This is before the date of sampling.")})
