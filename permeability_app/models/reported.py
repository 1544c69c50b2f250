import re

from django.db import models
from django.utils.translation import gettext_lazy as _

from ..sheets.citations import ResultByOthers
from .base import Record
from .sites import Borehole, Sample

_REJECTED = re.compile(
    r"\b(reject|fail|abandon|abort|cancel|invalid|void\b|withdrawn|superseded|not valid)", re.I
)


class DescribedResult(ResultByOthers):
    """A result with what its laboratory said of it."""

    family: str
    k_limit: float | None
    k_bound: str
    k_is_median: bool
    infiltration_rate: float | None
    infiltration_bound: str
    status: str
    is_rejected: bool
    remarks: str
    deviations: str
    temperature: float | None
    cell: str
    stress: float | None


class ReportedResult(Record):
    """Another laboratory's result, from an AGS file. It is no run, so nothing can sign it."""

    class Family(models.TextChoices):
        LABORATORY = "laboratory", _("Laboratory test")
        FIELD = "field", _("Borehole test")
        PUMPING = "pumping", _("Pumping test")
        SOAKAWAY = "soakaway", _("Soakaway test")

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
    # A limit and a soakaway's rate stay out of `k`, so that nothing can take either for one.
    k_limit = models.FloatField(_("Limit of k"), null=True)  # m/s
    k_bound = models.CharField("k < >", max_length=1, blank=True)
    k_is_median = models.BooleanField(_("Median of the stages"), default=False)
    infiltration_rate = models.FloatField(_("Infiltration rate"), null=True)  # m/s
    infiltration_bound = models.CharField("f < >", max_length=1, blank=True)
    lugeon = models.FloatField(_("Lugeon value"), null=True)
    lugeon_bound = models.CharField("< >", max_length=1, blank=True)  # if the value is only a limit
    method = models.TextField(_("Method"), blank=True)
    laboratory = models.TextField(_("Laboratory"), blank=True)
    tested_on = models.DateField(_("Date of test"), null=True)
    status = models.TextField(_("Status"), blank=True)
    remarks = models.TextField(_("Remarks"), blank=True)
    deviations = models.TextField(_("Deviations from the method"), blank=True)
    temperature = models.FloatField(_("Temperature"), null=True)  # °C
    cell = models.TextField(_("Permeameter"), blank=True)
    stress = models.FloatField(_("Effective stress"), null=True)  # Pa
    # What the file's ABBR says that the codes of its method and its cell mean.
    ags_meanings = models.JSONField("ABBR", default=dict)
    details = models.JSONField(_("Values"), default=dict)  # further AGS headings, as text
    stages = models.JSONField(_("Stages"), default=list)
    readings = models.JSONField(_("Readings"), default=list)

    class Meta:
        verbose_name = _("Result reported by others")
        ordering = ["borehole_id", "top", "pk"]

    @property
    def is_rejected(self) -> bool:
        return bool(_REJECTED.search(self.status))

    def in_words(self, code: str) -> str:
        """Return the meaning of a code such as KFH, if the file gave one."""
        return self.ags_meanings.get(code, code)

    def as_result(self) -> DescribedResult:
        return {
            "family": self.family,
            "k_limit": self.k_limit,
            "k_bound": self.k_bound,
            "k_is_median": self.k_is_median,
            "infiltration_rate": self.infiltration_rate,
            "infiltration_bound": self.infiltration_bound,
            "status": self.status,
            "is_rejected": self.is_rejected,
            "remarks": self.remarks,
            "deviations": self.deviations,
            "temperature": self.temperature,
            "cell": self.in_words(self.cell),
            "stress": self.stress,
            "top": self.top,
            "bottom": self.bottom,
            "k": self.k,
            "lugeon": self.lugeon,
            "method": self.in_words(self.method),
            "laboratory": self.laboratory,
            "reference": self.reference,
            "tested_on": self.tested_on,
            "lugeon_bound": self.lugeon_bound,
            "id": self.pk,
            "label": str(self.get_family_display()),
            "borehole": self.borehole.name,
            "sample": self.sample.name if self.sample else "",
        }
