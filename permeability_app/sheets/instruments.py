"""The types of instrument, each with the fields that choosing one fills in on a sheet."""

from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from .kinds.lugeon_sheet import Rig
from .parts import Part


class InstrumentType(NamedTuple):
    label: StrOrPromise
    model: type[Part]


INSTRUMENT_TYPES = {
    "rig": InstrumentType(_("Rig"), Rig),
}
