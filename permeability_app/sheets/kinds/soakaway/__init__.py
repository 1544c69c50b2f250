"""The soakaway test (BRE Digest 365)."""

from django.utils.translation import gettext_lazy as _

from ...in_the_field.preparation import FIELD_NOTES
from ...kind import Kind, Section
from ...paper import Grid, Paper
from .ags import ags_readings, ags_test
from .doubts import doubts
from .reduction import reduce
from .result import SoakawayResult
from .sheet import USUAL_MINUTES, SoakawaySheet

_PIT = ("length", "width", "diameter", "depth", "fill_porosity", "casing_height", "water_table")
_PAPER = Paper(
    " ".join((*_PIT, "supervised_by")),
    (
        tuple(
            Grid(
                "fills.readings", "time level", 28, title, USUAL_MINUTES, above="depth depth_after"
            )
            for title in (_("First fill"), _("Second fill"), _("Third fill"))
        ),
    ),
    _(
        "Fill the pit quickly, and start the clock when it is full. Read the depth down to the "
        "water until less than a quarter of the water is left. Do this three times."
    ),
)

KIND = Kind(
    name="soakaway",
    label=_("Soakaway"),
    summary=_("A pit is filled and left to drain. It gives an infiltration rate, not k."),
    method=_("BRE Digest 365"),
    also_called=("soak away", "soakage", "BRE 365", "BRE365", "BRE Digest 365", "چاه جذبی"),
    subject="borehole",
    model=SoakawaySheet,
    gives=SoakawayResult,
    reduce=reduce,
    ags=ags_test,
    ags_readings=ags_readings,
    doubts=doubts,
    sections=(
        Section(_("Pit"), ("tested_on", *_PIT), hint=_("The pit's depths are below the ground.")),
        Section(
            _("Fills"),
            ("fills",),
            hint=_(
                "Fill the pit three times. Each time, read from when it is full until less than a "
                "quarter of the water is left. For an empty pit, enter the depth to its floor."
            ),
        ),
        FIELD_NOTES,
    ),
    apparatus=("length", "width", "diameter", "depth", "fill_porosity", "casing_height"),
    from_borehole=("water_table",),
    instruments=("gauge", "timer"),
    starts_with={"fills": [{}]},
    bulky=("fills",),
    paper=_PAPER,
    position=70,
)
