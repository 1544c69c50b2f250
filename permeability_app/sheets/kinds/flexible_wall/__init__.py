"""The flexible-wall test, in a triaxial cell."""

from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from ...evidence import TestedState
from ...kind import Kind, Section
from ...laboratory.preparation import INDEX_SECTION, PLACING_SECTION
from ...laboratory.reduction import CLOSING_SECTION
from ...laboratory.specimen import SOIL_SECTION, STATE_SECTION
from ...laboratory.uncertainty import uncertainty_section
from ...paper import Grid, Paper
from ...results import headline_k
from .ags import ags_test
from .doubts import doubts
from .methods import method_in_words
from .reduction import reduce
from .result import FlexibleWallResult
from .sheet import FlexibleWallSheet

_BURETTES = ("inlet_area", "outlet_area", "counts_down")
_UNCERTAINTY = replace(
    uncertainty_section("pressure", "volume", "head", "standpipe_diameter"),
    hint=_(
        "Expanded, with a coverage factor of 2, as certificates give it. For the pressure "
        "difference, give the uncertainty of one gauge."
    ),
)
_PAPER = Paper(
    "standard method length diameter moist_mass water_content specific_gravity water_used "
    "preparation flow_direction inlet_area outlet_area final_length final_diameter "
    "final_water_content",
    (
        (
            Grid("saturation", "cell_increment pore_increment", 6),
            Grid("system_loss", "flow pressure", 6),
        ),
        (
            Grid(
                "stages.readings",
                "time inflow outflow inlet_level outlet_level pressure_difference "
                "mercury_difference temperature refilled",
                15,
                _("Stage"),
                above="cell_pressure inlet_pressure outlet_pressure volume_change",
            ),
        ),
    ),
    _(
        "Use one form for each stage, and only the columns that your method needs. Under Time, "
        "you can write the date and the time of day instead."
    ),
)


def _states(result: FlexibleWallResult) -> list[TestedState]:
    return [
        {"stage": stage["number"], "k": headline_k(stage), "void_ratio": stage["void_ratio"]}
        for stage in result["stages"]
    ]


KIND = Kind(
    name="flexible_wall",
    label=_("Flexible wall"),
    summary=_("In a triaxial cell, for clays and silts under a known stress."),
    method=_("Permeability in a triaxial cell"),
    chosen_method=lambda result: method_in_words(result["standard"], result["method"]),
    also_called=("flex wall", "D5084", "ASTM D 5084", "دیواره انعطاف پذیر", "جداره انعطاف پذیر"),
    apparatus_called=("triax", "flexible", "flex wall", "5084", "سه محوری", "انعطاف"),
    subject="sample",
    model=FlexibleWallSheet,
    gives=FlexibleWallResult,
    reduce=reduce,
    ags=ags_test,
    doubts=doubts,
    states=_states,
    starts_with={"method": "constant_head", "stages": [{}]},
    sections=(
        Section(_("Method"), ("tested_on", "standard", "method", "recorded_as")),
        Section(
            _("Specimen"),
            ("length", "diameter", "area", "preparation", "water_used", "flow_direction"),
            hint=_("Give its size before the test, with the diameter or the area."),
        ),
        Section(
            _("Burettes"),
            _BURETTES,
            hint=_(
                "The areas are needed where levels are read instead of volumes. With mercury, they "
                "are those of its two tubes."
            ),
        ),
        Section(
            _("Saturation by back pressure"),
            ("saturation", "b_value"),
            hint=_("Raise the cell pressure with the drains closed. The last step gives B."),
        ),
        Section(
            _("Stages"),
            ("stages", "reported_stage"),
            hint=_(
                "Add a stage for each effective stress. Each pair of readings is a determination. "
                "After refilling a burette, read it again and tick “Refilled”."
            ),
        ),
        Section(
            _("System loss"),
            ("system_loss",),
            hint=_("The pressure lost in the lines and the stones, measured with no specimen."),
            folded=True,
        ),
        Section(
            STATE_SECTION.title,
            tuple(
                name for name in STATE_SECTION.fields if name not in ("water_used", "segregation")
            ),
            STATE_SECTION.hint,
            folded=True,
        ),
        Section(
            _("After the test"),
            ("final_length", "final_diameter", "final_water_content", "segregation"),
            hint=_("Without a measured size, the report gives that of the last stage."),
            folded=True,
        ),
        Section(
            _("Other steps to saturate"),
            ("saturation_method", "vacuum", "vacuum_time", "saturation_time"),
            folded=True,
        ),
        PLACING_SECTION,
        SOIL_SECTION,
        INDEX_SECTION,
        _UNCERTAINTY,
        CLOSING_SECTION,
    ),
    apparatus=(
        *("standard", "method", "recorded_as", *_BURETTES, "system_loss"),
        *("water_used", "flow_direction", "reference_temperature", *_UNCERTAINTY.fields),
    ),
    instruments=("panel", "permeameter", "gauge", "timer", "thermometer"),
    bulky=("stages", "determinations"),
    paper=_PAPER,
    position=25,
    blocking=("temperature_missing",),
)
