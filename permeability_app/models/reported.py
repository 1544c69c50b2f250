from django.db import models
from django.utils.translation import gettext_lazy as _

from ..sheets.citations import ResultByOthers
from .base import Record
from .sites import Borehole, Sample


class ReportedResult(Record):
    """Another laboratory's result, from an AGS file. It is no run, so nothing can sign it."""

    class Family(models.TextChoices):
        LABORATORY = "laboratory", _("Laboratory test")
        FIELD = "field", _("Borehole test")
        PUMPING = "pumping", _("Pumping test")

    key_field = "reference"
    search_fields = ("reference", "laboratory")

    borehole = models.ForeignKey(
        Borehole, models.PROTECT, related_name="reported", verbose_name=_("Borehole")
    )
    sample = models.ForeignKey(
        Sample, models.PROTECT, null=True, related_name="reported", verbose_name=_("Sample")
    )
    family = models.CharField(_("Kind of test"), max_length=10, choices=Family)
    reference = models.TextField(_("Reference"), blank=True)
    specimen = models.TextField(_("Specimen"), blank=True)
    top = models.FloatField(_("Top"), null=True)
    bottom = models.FloatField(_("Base"), null=True)
    k = models.FloatField("k (m/s)", null=True)
    lugeon = models.FloatField(_("Lugeon value"), null=True)
    lugeon_bound = models.CharField("< >", max_length=1, blank=True)  # if the value is only a limit
    method = models.TextField(_("Method"), blank=True)
    laboratory = models.TextField(_("Laboratory"), blank=True)
    tested_on = models.DateField(_("Date of test"), null=True)
    details = models.JSONField(_("Values"), default=dict)  # further AGS headings, as text
    stages = models.JSONField(_("Stages"), default=list)
    readings = models.JSONField(_("Readings"), default=list)

    class Meta:
        verbose_name = _("Result reported by others")
        ordering = ["borehole_id", "top", "pk"]

    def as_result(self) -> ResultByOthers:
        return {
            "top": self.top,
            "bottom": self.bottom,
            "k": self.k,
            "lugeon": self.lugeon,
            "method": self.method,
            "laboratory": self.laboratory,
            "reference": self.reference,
            "tested_on": self.tested_on,
            "lugeon_bound": self.lugeon_bound,
            "id": self.pk,
            "label": str(self.get_family_display()),
            "borehole": self.borehole.name,
            "sample": self.sample.name if self.sample else "",
        }
