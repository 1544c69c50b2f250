"""Calibrations of the pressure that an apparatus loses at each flow."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from .parts import Row, counted
from .problems import Problem


class LossPoint(Row):
    if TYPE_CHECKING:  # each apparatus declares these, in its own units
        flow: float
        pressure: float


def check_calibration(
    points: Sequence[LossPoint], name: str = "friction_loss"
) -> Iterator[Problem]:
    ordered = sorted(counted(points), key=lambda point: point[1].flow)
    for index, point in ordered:
        if point.flow < 1e-12 and point.pressure:
            yield Problem(f"{name}.{index}.pressure", _("Nothing is lost with no flow."))
    for (_index, slower), (index, faster) in pairwise(ordered):
        if math.isclose(slower.flow, faster.flow):
            yield Problem(f"{name}.{index}.flow", _("This flow is given twice."))
        elif faster.pressure < slower.pressure:
            message = _("The loss cannot be less than at a lower flow.")
            yield Problem(f"{name}.{index}.pressure", message)
