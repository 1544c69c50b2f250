"""The falling-head test (Publication 188, 1-3)."""

from django.utils.translation import gettext_lazy as _

from ...kind import Kind, Section
from ...laboratory.preparation import PLACING_BOXES, PLATE_GRID
from ...laboratory.reduction import CLOSING_SECTION
from ...laboratory.specimen import SPECIMEN_SECTIONS
from ...laboratory.standards import other_standard
from ...laboratory.uncertainty import uncertainty_section
from ...paper import Grid, Paper
from .ags import ags_test
from .doubts import doubts
from .reduction import reduce
from .result import FallingHeadResult
from .sheet import DROP, FallingHeadSheet, Reading, Series, StandpipeArea, StandpipeDiameter, Trial

# The sheet's classes were released under this module's name.
__all__ = [
    "KIND",
    "FallingHeadSheet",
    "Reading",
    "Series",
    "StandpipeArea",
    "StandpipeDiameter",
    "Trial",
    "reduce",
]

_STANDPIPE = ("standpipe_diameter", "standpipe_area", "standpipe_volume", "standpipe_drop")
_UNCERTAINTY = uncertainty_section("standpipe_diameter", "head")
_RECORD = Grid("series.readings", "time head temperature", 21, _("Record"), by_hand=(DROP,))
_PAPER = Paper(
    f"length diameter standpipe_diameter outlet_level {PLACING_BOXES} saturation_method",
    (
        (
            Grid("trials", "head_start head_end time temperature", 4),
            PLATE_GRID,
            Grid("standpipe_volumes", "volume drop", 3),
        ),
        (_RECORD,) * 3,
    ),
    _("L is the height of the specimen. If the test lasts for days, date each reading."),
)

KIND = Kind(
    name="falling_head",
    label=_("Falling head"),
    summary=_("In the laboratory, for silts and clays."),
    method=_("Publication 188, section 1-3"),
    also_called=(
        "FH",
        "variable head",
        "بار افتان",
        "بار متغیر",
        "هد افتان",
        "هد متغیر",
        "ارتفاع متغیر",
    ),
    chosen_method=other_standard,
    subject="sample",
    model=FallingHeadSheet,
    gives=FallingHeadResult,
    reduce=reduce,
    ags=ags_test,
    doubts=doubts,
    sections=(
        Section(
            _("Specimen"),
            ("tested_on", "length", "diameter", "area", "standard"),
            hint=_("Give the diameter or the area."),
        ),
        Section(
            _("Standpipe"),
            (*_STANDPIPE, "outlet_level"),
            hint=_("Give its diameter, its area, or the volume collected over a measured drop."),
        ),
        Section(
            _("Standpipe calibration"),
            ("standpipe_volumes",),
            hint=_(
                "For a standpipe with no scale of volume, collect the water of three falls. Their "
                "mean gives its area, so leave the diameter and the area empty."
            ),
            folded=True,
        ),
        Section(
            _("Trials"),
            ("trials",),
            hint=_("Heads are measured above the outlet, unless its level on the scale is given."),
        ),
        Section(
            _("Running records"),
            ("series",),
            hint=_("Each record counts as one trial. Drops need the initial head."),
        ),
        *SPECIMEN_SECTIONS,
        _UNCERTAINTY,
        CLOSING_SECTION,
    ),
    apparatus=(
        "standard",
        "length",
        "diameter",
        "area",
        *_STANDPIPE,
        "standpipe_volumes",
        "outlet_level",
        "water_used",
        "reference_temperature",
        *_UNCERTAINTY.fields,
    ),
    instruments=("permeameter", "standpipe", "timer", "thermometer"),
    bulky=("series", "determinations", "excluded"),
    paper=_PAPER,
    position=20,
    blocking=("temperature_missing",),
)
