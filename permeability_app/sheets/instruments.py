"""The types of instrument, each with the fields that choosing one fills in on a sheet."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from .kinds.falling_head.sheet import StandpipeArea, StandpipeDiameter
from .kinds.flexible_wall.panel import Panel
from .kinds.lugeon.rig import Rig
from .laboratory import uncertainty
from .laboratory.specimen import LENGTH_FIELD, Area, Diameter, check_area
from .parts import Part
from .problems import Problem


class Permeameter(uncertainty.SizeUncertainty):
    length: Annotated[float | None, LENGTH_FIELD] = None
    diameter: Diameter = None
    area: Area = None

    def check(self) -> Iterator[Problem]:
        return check_area("area", self.area, self.diameter)


class Standpipe(uncertainty.StandpipeUncertainty):
    standpipe_diameter: StandpipeDiameter = None
    standpipe_area: StandpipeArea = None

    def check(self) -> Iterator[Problem]:
        return check_area("standpipe_area", self.standpipe_area, self.standpipe_diameter)


class InstrumentType(NamedTuple):
    label: StrOrPromise
    model: type[Part]


INSTRUMENT_TYPES = {
    "permeameter": InstrumentType(_("Permeameter"), Permeameter),
    "standpipe": InstrumentType(_("Standpipe"), Standpipe),
    "panel": InstrumentType(_("Pressure panel"), Panel),
    "gauge": InstrumentType(_("Gauge or manometer"), uncertainty.Gauge),
    "meter": InstrumentType(_("Meter, cylinder or balance"), uncertainty.Meter),
    "timer": InstrumentType(_("Timer"), uncertainty.Timer),
    "thermometer": InstrumentType(_("Thermometer"), uncertainty.Thermometer),
    "rig": InstrumentType(_("Rig"), Rig),
}
