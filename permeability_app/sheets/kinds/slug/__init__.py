"""The slug test."""

from django.utils.translation import gettext_lazy as _

from ...in_the_field.preparation import FIELD_NOTES
from ...kind import Kind, Section
from ...paper import Grid, Paper
from ...parts import Derived
from .ags import ags_readings, ags_test
from .reduction import reduce
from .result import SlugResult
from .sheet import SlugSheet

_SECONDS = (0, 5, 10, 15, 20, 30, 45, 60, 75, 90, 120, 150, 180, 240, 300, 360, 480, 600)
_LATER = (720, 900, 1200, 1500, 1800, 2400, 3000, 3600)
_BY_HAND = (Derived("displacement", _("Displacement"), "H", "m"),)
_PAPER = Paper(
    "top bottom water_table casing_height casing_diameter section_diameter static_level "
    "initial_displacement saturated_thickness pack_porosity direction supervised_by",
    (
        (
            Grid("readings", "time level", 26, "", _SECONDS + _LATER, _BY_HAND),
            Grid("readings", "time level", 26, _("Readings at other times"), (), _BY_HAND),
        ),
    ),
    _(
        "Measure the section and the water table from the ground, and every level from the top of "
        "the casing. Measure the static level first. Read until the level has recovered by 90 "
        "percent, and most often between 70 and 85 percent."
    ),
)

KIND = Kind(
    name="slug",
    label=_("Slug test"),
    summary=_("The recovery of a well or piezometer after a sudden change of its level."),
    method=_("Hvorslev (1951), Bouwer and Rice (1976), or Cooper and others (1967)"),
    also_called=("slug", "bail test", "bail down", "baildown", "Bouwer", "اسلاگ"),
    subject="borehole",
    model=SlugSheet,
    gives=SlugResult,
    reduce=reduce,
    ags=ags_test,
    ags_readings=ags_readings,
    sections=(
        Section(
            _("Well and aquifer"),
            (
                "method",
                "tested_on",
                "top",
                "bottom",
                "casing_diameter",
                "section_diameter",
                "water_table",
                "saturated_thickness",
                "casing_height",
                "anisotropy",
                "pack_porosity",
            ),
            hint=_(
                "For a vertical hole. Depths are below the ground; levels, below the casing's top."
            ),
        ),
        Section(
            _("Readings"),
            ("static_level", "initial_displacement", "direction", "readings", "conversion"),
            hint=_("Enter either the water level or its displacement from the static level."),
        ),
        Section(_("Window of the fit"), ("head_range", "fit_from", "fit_to")),
        FIELD_NOTES,
    ),
    apparatus=("method", "casing_diameter", "section_diameter", "casing_height"),
    from_borehole=("water_table",),
    instruments=("gauge", "timer"),
    variant="method",
    bulky=("points", "unused_points", "curve", "residuals"),
    paper=_PAPER,
    position=45,
)
