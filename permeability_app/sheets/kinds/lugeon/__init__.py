"""The Lugeon test (Publication 188, part 2)."""

from django.utils.translation import gettext_lazy as _

from ...kind import NOTES_SECTION, Kind, Section
from .ags import ags_readings, ags_test
from .doubts import doubts
from .reduction import reduce
from .result import LugeonResult
from .sheet import LugeonSheet

USUAL_CYCLE = ("2.5 bar", "5 bar", "7.5 bar", "10 bar", "7.5 bar", "5 bar", "2.5 bar")
_RIG = ("rod_inner_diameter", "rod_outer_diameter", "friction_loss")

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
        Section(_("Rods and friction"), _RIG, folded=True),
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
            _("Override the suggestion"),
            ("chosen_pattern", "chosen_lugeon", "override_reason"),
            hint=_("The report shows the suggestion beside your choice."),
            folded=True,
        ),
        NOTES_SECTION,
    ),
    apparatus=("hole_diameter", "gauge_height", "pressure_correction", "required_duration", *_RIG),
    starts_with={"stages": [{"pressure": step, "required_pressure": step} for step in USUAL_CYCLE]},
    from_borehole=("water_table", "inclination"),
    instruments=("rig", "gauge", "meter"),
    opens_instruments=True,  # the rig holds the friction calibration
    k_is_approximate=True,
    bulky=("excluded",),
    position=30,
)
