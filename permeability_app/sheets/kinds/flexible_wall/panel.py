"""The pressure panel of a triaxial cell, which can be kept in the register of instruments."""

from collections.abc import Iterator
from typing import Annotated

from django.utils.translation import gettext_lazy as _

from ....compute.lugeon import friction_loss
from ....compute.water import pressure_head
from ...fields import Choice, Quantity
from ...laboratory.uncertainty import BuretteUncertainty
from ...losses import LossPoint, check_calibration
from ...parts import Rows, counted
from ...problems import Problem
from ...typed.units import AREA, FLOW, PRESSURE

COUNTING_DOWN = {
    "neither": _("Neither"),
    "inflow": _("Inflow"),
    "outflow": _("Outflow"),
    "both": _("Both"),
}


class SystemLoss(LossPoint):
    flow: Annotated[float, Quantity(_("Flow"), FLOW, "cm3/min", symbol="Q", high=1e-3)]
    pressure: Annotated[float, Quantity(_("Pressure lost"), PRESSURE, "kPa", symbol="Δp", high=1e6)]


class Panel(BuretteUncertainty):
    inlet_area: Annotated[
        float | None,
        Quantity(_("Area of the inlet burette"), AREA, "cm2", symbol="a_in", low=1e-8, high=0.1),
    ] = None
    outlet_area: Annotated[
        float | None,
        Quantity(_("Area of the outlet burette"), AREA, "cm2", symbol="a_out", low=1e-8, high=0.1),
    ] = None
    counts_down: Annotated[
        str | None,
        Choice(
            _("Volume scale that counts down"),
            COUNTING_DOWN,
            "neither",
            hint=_("A scale whose reading falls as water flows through the specimen."),
        ),
    ] = None
    system_loss: Annotated[list[SystemLoss], Rows(_("System loss"), _("Point"))] = []

    @property
    def has_system_loss(self) -> bool:
        return any(point.flow for _index, point in counted(self.system_loss))

    def head_lost(self, flow: float) -> float:
        """In the lines and the porous stones, in m of water."""
        if not self.has_system_loss:
            return 0.0
        points = sorted((point.flow, point.pressure) for _index, point in counted(self.system_loss))
        return pressure_head(friction_loss(flow, *zip(*points, strict=True)))

    def check(self) -> Iterator[Problem]:
        return check_calibration(self.system_loss, "system_loss")
