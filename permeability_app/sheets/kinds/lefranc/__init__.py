"""The Lefranc test (Publication 188, part 3)."""

from django.utils.translation import gettext_lazy as _

from ...kind import NOTES_SECTION, Kind, Section
from .ags import ags_readings, ags_test
from .doubts import doubts
from .reduction import Record, outline, reduce
from .result import LefrancResult
from .sheet import LefrancSheet

# These were released under this module's name.
__all__ = ["KIND", "Record", "outline", "reduce"]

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
        Section(_("Readings"), ("readings", "conversion")),
        Section(
            _("Window of the fit"),
            ("fit_from", "fit_to"),
            hint=_("Or drag across the plot. Empty takes every reading."),
        ),
        NOTES_SECTION,
    ),
    apparatus=("geometry", "casing_diameter", "section_diameter", "casing_height"),
    from_borehole=("water_table",),
    instruments=("meter",),
    outline=outline,
    variant="method",
    bulky=("points", "unused_points"),
    position=40,
)
