"""The constant-head test (Publication 188, 1-2)."""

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
from .result import ConstantHeadResult
from .sheet import PHASES, ConstantHeadSheet, Head, Reading, Series, Trial

# The sheet's classes were released under this module's name.
__all__ = ["KIND", "PHASES", "ConstantHeadSheet", "Head", "Reading", "Series", "Trial", "reduce"]

_UNCERTAINTY = uncertainty_section("head", "pressure", "volume", "mass")
_RECORDS = tuple(
    Grid(
        "series.readings",
        "time volume",
        23,
        PHASES[phase],
        tuple(range(23)),
        above="head temperature",
    )
    for phase in ("before_saturation", "after_saturation")
)
_TRIALS = Grid("trials", "manometer_upper manometer_lower volume time temperature", 5)
_PAPER = Paper(
    f"length diameter {PLACING_BOXES} segregation saturation_method",
    ((_TRIALS, PLATE_GRID), _RECORDS),
    _("L is the distance between the manometer outlets, and not the height of the specimen."),
)

KIND = Kind(
    name="constant_head",
    label=_("Constant head"),
    summary=_("In the laboratory, for sands and gravels."),
    method=_("Publication 188, section 1-2"),
    also_called=("CH", "بار ثابت", "هد ثابت", "ارتفاع ثابت", "D2434"),
    chosen_method=other_standard,
    subject="sample",
    model=ConstantHeadSheet,
    gives=ConstantHeadResult,
    reduce=reduce,
    ags=ags_test,
    doubts=doubts,
    sections=(
        Section(
            _("Specimen"),
            ("tested_on", "length", "diameter", "area", "standard"),
            hint=_(
                "L is the distance between the manometer outlets. Give the diameter or the area."
            ),
        ),
        Section(
            _("Trials"),
            ("trials",),
            hint=_("Advised gradients: 0.2 to 0.3 in loose soil, 0.3 to 0.5 in dense soil."),
        ),
        Section(
            _("Running records"),
            ("series",),
            hint=_("A record after saturation counts as one trial. One before it is only plotted."),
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
        "water_used",
        "reference_temperature",
        *_UNCERTAINTY.fields,
    ),
    instruments=("permeameter", "gauge", "meter", "timer", "thermometer"),
    bulky=("series", "determinations", "excluded"),
    paper=_PAPER,
    position=10,
    blocking=("temperature_missing",),
)
