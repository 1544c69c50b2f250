"""The Lugeon test (Publication 188, part 2)."""

from django.utils.translation import gettext_lazy as _

from ...in_the_field.preparation import FIELD_NOTES
from ...kind import Kind, Section
from ...paper import Grid, Paper
from ...parts import Derived
from .ags import ags_readings, ags_test
from .doubts import doubts
from .reduction import outline, reduce
from .result import LugeonResult
from .sheet import LugeonSheet

USUAL_CYCLE = ("2.5 bar", "5 bar", "7.5 bar", "10 bar", "7.5 bar", "5 bar", "2.5 bar")
_RIG = ("rod_inner_diameter", "rod_outer_diameter", "friction_loss")
_PUMP = ("pump_type", "pump_capacity")
_DIFFERENCE = (Derived("volume", _("Difference"), "", "L"),)
_PAPER = Paper(
    "top bottom hole_diameter water_table inclination gauge_height rod_inner_diameter "
    "rod_outer_diameter artesian_flow packer_depth packer_arrangement packer_type pump_type "
    "flushed flushing_time pump_capacity packer_leak supervised_by calculated_by",
    (
        (Grid("saturation", "duration meter_start meter_end", 2, by_hand=_DIFFERENCE),),
        (
            Grid(
                "stages.readings",
                "duration pressure_start pressure_end meter_start meter_end",
                3,
                by_hand=_DIFFERENCE,
                beside="started_at required_pressure pump_limit_reached pressure backflow",
                outer_rows=len(USUAL_CYCLE) + 1,
            ),
        ),
    ),
    _(
        "Depths run along the hole, and a vertical hole has an inclination of 90°. Hold each stage "
        "until two readings differ by no more than 10 percent."
    ),
)

KIND = Kind(
    name="lugeon",
    label=_("Lugeon"),
    summary=_("Water under pressure, in a sealed section of rock."),
    method=_("Publication 188, part 2"),
    also_called=("packer", "water pressure test", "لوژان", "لوژن"),
    subject="borehole",
    model=LugeonSheet,
    gives=LugeonResult,
    reduce=reduce,
    ags=ags_test,
    ags_readings=ags_readings,
    doubts=doubts,
    sections=(
        Section(
            _("Section"),
            (
                "tested_on",
                "top",
                "bottom",
                "hole_diameter",
                "water_table",
                "inclination",
                "gauge_height",
                "pressure_correction",
            ),
            hint=_("Depths run along the hole."),
        ),
        Section(
            _("Packer, pump and flushing"),
            (
                "packer_type",
                "packer_arrangement",
                "packer_depth",
                *_PUMP,
                "flushed",
                "flushing_time",
            ),
            folded=True,
        ),
        Section(_("Rods and friction"), _RIG, folded=True, chart="friction"),
        Section(
            _("Saturation"),
            ("saturation",),
            hint=_("At no gauge pressure. It does not count."),
            folded=True,
        ),
        Section(
            _("Stages"), ("stages",), hint=_("Correct each gauge pressure to what was reached.")
        ),
        Section(
            _("Conditions"), ("required_duration", "artesian_flow", "packer_leak"), folded=True
        ),
        Section(
            _("Grouting"),
            ("grouting_pressure",),
            hint=_(
                "The report also gives the Lugeon value at this pressure, from the rising stages."
            ),
            folded=True,
        ),
        Section(
            _("Override the suggestion"),
            ("chosen_pattern", "critical_pressure", "chosen_lugeon", "override_reason"),
            hint=_("The report shows the suggestion beside your choice."),
            folded=True,
        ),
        FIELD_NOTES,
    ),
    apparatus=(
        "hole_diameter",
        "gauge_height",
        "pressure_correction",
        "required_duration",
        "packer_type",
        "packer_arrangement",
        *_PUMP,
        *_RIG,
    ),
    outline=outline,
    starts_with={"stages": [{"pressure": step, "required_pressure": step} for step in USUAL_CYCLE]},
    from_borehole=("water_table", "inclination"),
    instruments=("rig", "gauge", "meter"),
    opens_instruments=True,  # the rig holds the friction calibration
    k_is_approximate=True,
    bulky=("excluded",),
    paper=_PAPER,
    position=30,
)
