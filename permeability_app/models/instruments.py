from datetime import date

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ..sheets.instruments import INSTRUMENT_TYPES
from ..sheets.transcript import Transcript
from .base import Record


def instrument_types() -> list[tuple[str, str]]:
    return [(name, str(each.label)) for name, each in INSTRUMENT_TYPES.items()]


class Instrument(Record):
    """`values` holds sheet fields as typed. A run takes a copy, so later edits leave it alone."""

    search_fields = ("name", "description")
    rows_field = "calibrations"

    type = models.CharField(_("Type"), max_length=20, choices=instrument_types)
    name = models.CharField(_("Name or number"), max_length=80)
    description = models.CharField(_("Make, model and serial number"), max_length=200, blank=True)
    values = models.JSONField(_("Values"), default=dict, blank=True)
    is_retired = models.BooleanField(_("No longer in use"), default=False)

    class Meta:
        verbose_name = _("Instrument")
        ordering = ["is_retired", "type", "key"]
        constraints = [models.UniqueConstraint(fields=["key"], name="unique_instrument_name")]

    @property
    def transcript(self) -> Transcript:
        return Transcript(INSTRUMENT_TYPES[self.type].model, self.values, {})

    def calibration_on(self, day: date) -> "Calibration | None":
        calibrations = self.calibrations.all()  # filtered here, so that a prefetch serves
        return next((each for each in calibrations if each.done_on <= day <= each.due_on), None)

    @property
    def calibration_today(self) -> "Calibration | None":
        return self.calibration_on(timezone.localdate())


class Calibration(models.Model):
    instrument = models.ForeignKey(Instrument, models.CASCADE, related_name="calibrations")
    done_on = models.DateField(_("Calibrated on"))
    due_on = models.DateField(_("Valid until"))
    certificate = models.CharField(_("Certificate"), max_length=200, blank=True)

    class Meta:
        ordering = ["-done_on"]

    def __str__(self) -> str:
        return f"{self.done_on} to {self.due_on}"

    def clean(self) -> None:
        if self.done_on and self.due_on and self.due_on < self.done_on:
            raise ValidationError({"due_on": _("This is before the date of calibration.")})
