from django.db import models
from django.utils.translation import gettext_lazy as _

from ..sheets.instruments import INSTRUMENT_TYPES
from ..sheets.transcript import Transcript
from .base import Record


def instrument_types() -> list[tuple[str, str]]:
    return [(name, str(each.label)) for name, each in INSTRUMENT_TYPES.items()]


class Instrument(Record):
    """`values` holds sheet fields as typed. A run takes a copy, so later edits leave it alone."""

    search_fields = ("name", "description")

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
