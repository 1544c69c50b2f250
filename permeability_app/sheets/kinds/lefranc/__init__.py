"""The Lefranc test (Publication 188, part 3)."""

from django.utils.translation import gettext_lazy as _

from ...in_the_field.preparation import FIELD_NOTES
from ...kind import Kind, Section
from ...paper import Grid, Paper
from ...parts import Derived
from .ags import ags_readings, ags_test
from .doubts import doubts
from .reduction import Record, outline, reduce
from .result import LefrancResult
from .sheet import METHODS, STANDARD_MINUTES, LefrancSheet

# These were released under this module's name.
__all__ = ["KIND", "Record", "outline", "reduce"]

_MINUTES = (*STANDARD_MINUTES, 50, 60, 90, 120)
_PAPER = Paper(
    "top bottom water_table casing_height casing_diameter section_diameter geometry "
    "plug_length level_before_saturation level added_pressure drilling_mud flushed seal "
    "supervised_by calculated_by",
    (
        tuple(
            Grid(
                "readings",
                f"time {column}",
                26,
                METHODS[method],
                _MINUTES,
                (Derived(column, _("Difference"), "", unit),),
            )
            for method, (column, unit) in zip(
                METHODS, (("meter", "L"), ("level", "m"), ("level", "m")), strict=True
            )
        ),
    ),
    _(
        "Measure the section and the water table from the ground, and every level from the top of "
        "the casing. At constant head, write the level that was held, and read until two flows "
        "differ by no more than 10 percent."
    ),
)

KIND = Kind(
    name="lefranc",
    label=_("Lefranc"),
    summary=_("Constant, falling or rising head, in a borehole in soil."),
    method=_("Publication 188, part 3"),
    also_called=("Le Franc", "head in borehole", "head test in borehole", "لوفران", "لفران"),
    subject="borehole",
    model=LefrancSheet,
    gives=LefrancResult,
    reduce=reduce,
    ags=ags_test,
    ags_readings=ags_readings,
    doubts=doubts,
    sections=(
        Section(
            _("Section"),
            (
                "method",
                "geometry",
                "tested_on",
                "top",
                "bottom",
                "water_table",
                "casing_diameter",
                "section_diameter",
                "casing_height",
                "plug_length",
                "shape_coefficient",
                "level",
                "added_pressure",
            ),
            hint=_(
                "For a vertical hole. Depths are below the ground; levels, below the casing's top."
            ),
            chart="sketch",
        ),
        Section(
            _("Preparation of the hole"),
            ("level_before_saturation", "seal", "drilling_mud", "flushed", "flushing_time"),
            folded=True,
        ),
        Section(_("Readings"), ("readings", "conversion")),
        Section(
            _("Window of the fit"),
            ("fit_from", "fit_to"),
            hint=_("Or drag across the plot. Empty takes every reading."),
        ),
        FIELD_NOTES,
    ),
    apparatus=("geometry", "casing_diameter", "section_diameter", "casing_height"),
    from_borehole=("water_table",),
    instruments=("meter",),
    outline=outline,
    variant="method",
    bulky=("points", "unused_points"),
    paper=_PAPER,
    position=40,
)
