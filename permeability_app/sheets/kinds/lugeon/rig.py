"""The rig of a Lugeon test: its rods, packer and pump, and the pressure that they lose."""

from collections.abc import Iterator
from typing import Annotated

from django.utils.translation import gettext_lazy as _

from ...fields import Choice, Quantity
from ...losses import LossPoint, check_calibration
from ...parts import Part, Rows
from ...problems import Problem
from ...typed.units import FLOW, LENGTH, PRESSURE

# Section 2-2 of the standard.
PACKERS = {
    "mechanical": _("Mechanical"),
    "pneumatic": _("Inflatable, with air"),
    "hydraulic": _("Inflatable, with water"),
}
PUMPS = {
    "centrifugal": _("Centrifugal"),
    "piston_damped": _("Piston, with a damper"),
    "piston": _("Piston, with no damper"),
}


class FrictionPoint(LossPoint):
    flow: Annotated[float, Quantity(_("Flow"), FLOW, "L/min", symbol="Q", high=1)]
    pressure: Annotated[float, Quantity(_("Pressure lost"), PRESSURE, "bar", symbol="ΔP", high=3e7)]


class Rig(Part):
    """What belongs to the drill rig, and so can be kept in the register of instruments."""

    rod_inner_diameter: Annotated[
        float | None, Quantity(_("Rods' inner diameter"), LENGTH, "mm", low=0.005, high=1)
    ] = None
    rod_outer_diameter: Annotated[
        float | None, Quantity(_("Rods' outer diameter"), LENGTH, "mm", low=0.005, high=1)
    ] = None
    packer_type: Annotated[str | None, Choice(_("Packer"), PACKERS)] = None
    pump_type: Annotated[str | None, Choice(_("Pump"), PUMPS)] = None
    pump_capacity: Annotated[
        float | None, Quantity(_("Pump capacity"), FLOW, "L/min", low=1e-7, high=1)
    ] = None
    friction_loss: Annotated[list[FrictionPoint], Rows(_("Friction calibration"), _("Point"))] = []

    def check(self) -> Iterator[Problem]:
        return check_calibration(self.friction_loss)
