"""Two piezometers, from which a gradient and the direction of flow are found."""

from collections.abc import Iterator
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from typing_extensions import TypedDict

from ...compute import ground
from ...language.numbers import trimmed
from ...language.script import figure
from ..cautions import Doubt
from ..fields import Quantity, Text
from ..parts import Row, counted
from ..problems import Problem
from ..results import Metres, ResultWarning
from ..typed.units import LENGTH

NOUN = _("Piezometer")

SUCTION = Doubt(
    "negative_pressure",
    _("The pressure head is negative, so the soil at the tip may not be saturated."),
    "piezometer",
    terms={"piezometers": NOUN},
    causes=_("The depth to the water may have been entered instead of its height above the tip."),
    advice=_("Enter the height of the water above the piezometer's tip."),
)
LEVEL_FOR_PRESSURE = Doubt(
    "unusual_size",
    _("A pressure head of %(value)s is more than a piezometer in soil usually shows."),
    "pressure_head",
    terms={"piezometers": NOUN},
    causes=_("The water's elevation may have been entered instead, or the unit may be wrong."),
    advice=SUCTION.advice,
)
HIGHEST_PRESSURE_HEAD = 300  # m, as under the tallest dams


class Piezometer(Row):
    name: Annotated[str | None, Text(_("Name"), longest=40)] = None
    elevation: Annotated[
        float, Quantity(_("Elevation of the tip"), LENGTH, "m", symbol="z", low=-9000, high=9000)
    ]
    pressure_head: Annotated[
        float, Quantity(_("Pressure head"), LENGTH, "m", symbol="h_p", low=-100, high=9000)
    ]


class PiezometerResult(TypedDict):
    source: str
    name: str | None
    elevation: Metres
    pressure_head: Metres
    total_head: Metres


def check_pair(piezometers: list[Piezometer], length: float | None) -> Iterator[Problem]:
    elevations = [piezometer.elevation for _index, piezometer in counted(piezometers)]
    if len(elevations) < 2:
        yield Problem("piezometers", gettext("Enter two piezometers."), missing=True)
    elif len(elevations) > 2:
        message = gettext("The gradient is found between two piezometers. Exclude the others.")
        yield Problem("piezometers", message)
    elif length is None:
        message = gettext("Enter the length of the flow path between the two tips.")
        yield Problem("length", message, missing=True)
    elif length < (rise := abs(elevations[0] - elevations[1])) - 1e-9:
        message = gettext(
            "The flow path cannot be shorter than the difference in the tips' elevations, %(rise)s."
        )
        yield Problem("length", message % {"rise": figure(f"{trimmed(rise)} m")})


def heads_of(piezometers: list[Piezometer]) -> list[PiezometerResult]:
    """Total heads are rounded to a nanometre, so that binary noise gives no direction of flow."""
    return [
        {
            "source": f"piezometers.{index}",
            "name": piezometer.name,
            "elevation": piezometer.elevation,
            "pressure_head": piezometer.pressure_head,
            "total_head": round(
                ground.total_head(piezometer.elevation, piezometer.pressure_head), 9
            ),
        }
        for index, piezometer in counted(piezometers)
    ]


def piezometer_doubts(piezometers: list[Piezometer]) -> Iterator[ResultWarning]:
    for index, piezometer in counted(piezometers):
        row, head = f"piezometers.{index}", piezometer.pressure_head
        marks = [f"{row}.pressure_head"]
        if head < 0:
            yield SUCTION(where=row, marks=marks)
        elif head > HIGHEST_PRESSURE_HEAD:
            yield LEVEL_FOR_PRESSURE(where=row, value=f"{trimmed(head, 7)} m", marks=marks)
