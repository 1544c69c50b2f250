"""What the field tests share: the section, the water table and the window of a fit."""

import math
from typing import Annotated

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from typing_extensions import TypedDict

from ..fields import Quantity, WaterTable
from ..parts import Sheet
from ..problems import Problem
from ..results import Metres, Seconds
from ..timeline import YEAR
from ..typed.units import LENGTH, TIME

# People leave off trailing zeros, so a typed digit is not taken for a coarser scale than these.
COARSEST_TAPE, COARSEST_METER = 0.01, 1e-3  # m, m³

Top = Annotated[float, Quantity(_("Top of section"), LENGTH, "m", high=5000)]
Bottom = Annotated[float, Quantity(_("Bottom of section"), LENGTH, "m", high=5000)]
WATER_TABLE = WaterTable(
    _("Water table"),
    LENGTH,
    "m",
    hint=_("Its depth; negative if artesian."),
    low=-500,
    high=5000,
)


class WindowedSheet(Sheet):
    fit_from: Annotated[float | None, Quantity(_("Fit from"), TIME, "min", high=YEAR)] = None
    fit_to: Annotated[float | None, Quantity(_("Fit to"), TIME, "min", high=YEAR)] = None

    @property
    def window(self) -> tuple[float, float]:
        """A hair wide, so that a reading at exactly 45 min is inside a window from 0.75 h."""
        end = math.inf if self.fit_to is None else self.fit_to
        return (self.fit_from or 0) - 1e-6, end + 1e-6

    def check_window(self) -> list[Problem]:
        if self.fit_to is not None and self.fit_to <= (self.fit_from or 0):
            return [Problem("fit_to", gettext("This must be later than the start of the fit."))]
        return []

    def too_few_readings(self, path: str) -> Problem:
        if self.fit_from or self.fit_to:
            message = gettext("Too few readings lie in this window. Widen it.")
            return Problem("fit_from" if self.fit_from else "fit_to", message)
        return Problem(path, gettext("More readings are needed."), missing=True)


class FitWindow(TypedDict):
    fit_from: Seconds | None
    fit_to: Seconds | None


class Groundwater(TypedDict):
    water_table: Metres | None
    dry: bool


def water_table_of(depth: float | None) -> Groundwater:
    is_dry = depth is not None and math.isinf(depth)
    return {"water_table": None if is_dry else depth, "dry": is_dry}
