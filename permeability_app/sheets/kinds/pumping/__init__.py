"""The pumping test."""

from django.utils.translation import gettext_lazy as _

from ...kind import NOTES_SECTION, Kind, Section
from ...paper import Grid, Paper
from ...parts import Derived
from .ags import ags_readings, ags_test
from .reduction import reduce
from .result import PumpingResult
from .sheet import PumpingSheet

_MINUTES = (1, 2, 3, 4, 5, 7, 10, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 480, 720, 1080, 1440)
_WELL = Grid(
    "wells.readings",
    "time drawdown",
    27,
    _("Well"),
    _MINUTES,
    (Derived("depth", _("Depth to water"), "", "m"),),
    above="name distance",
)
_PAPER = Paper(
    "aquifer saturated_thickness well_radius pump_started rate static_head well_drawdown",
    ((Grid("rates", "time rate", 3),), (_WELL,) * 3),
    _(
        "Write the time of day at which the pump started. All other times count from then, in the "
        "recovery too. Write a stop as a rate of 0."
    ),
)

KIND = Kind(
    name="pumping",
    label=_("Pumping"),
    summary=_("A pumped well, alone or with the drawdown in wells around it."),
    method=_("Dupuit, Thiem, Theis, Cooper–Jacob, Hantush–Jacob or Neuman"),
    also_called=(
        "pump test",
        "pumping and recovery",
        "constant rate test",
        "پمپاژ",
        "پمپاژ و برگشت",
    ),
    subject="borehole",
    model=PumpingSheet,
    gives=PumpingResult,
    reduce=reduce,
    ags=ags_test,
    ags_readings=ags_readings,
    sections=(
        Section(
            _("Pumped well and aquifer"),
            (
                "method",
                "aquifer",
                "tested_on",
                "rate",
                "saturated_thickness",
                "well_radius",
                "well_drawdown",
                "radius_of_influence",
                "pump_started",
                "static_head",
                "wanted_drawdown",
            ),
        ),
        Section(
            _("Changes of rate, and recovery"),
            ("rates",),
            hint=_(
                "Enter when the rate changed, and the new rate. A rate of 0 stops the pump, and "
                "the readings after it are the recovery."
            ),
            folded=True,
        ),
        Section(
            _("Observation wells"), ("wells",), hint=_("Times count from the start of pumping.")
        ),
        Section(
            _("Window of the fit"),
            ("fit_from", "fit_to"),
            hint=_("Or drag across the plot. Empty takes every reading."),
        ),
        NOTES_SECTION,
    ),
    apparatus=("aquifer", "method", "well_radius"),
    instruments=("meter", "gauge"),
    starts_with={"wells": [{}]},
    variant="method",
    bulky=("wells",),
    paper=_PAPER,
    position=50,
)
