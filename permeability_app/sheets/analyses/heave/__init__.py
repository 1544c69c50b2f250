"""Heave and boiling beside a sheet pile, from the stresses in the sand."""

from django.utils.translation import gettext_lazy as _

from ...kind import Kind, Section
from ...parts import Derived
from ..common import NOTES
from ..ground_doubts import unit_weight_doubts
from .sheet import HeaveSheet
from .types import HeaveResult


def reduce(sheet: HeaveSheet) -> HeaveResult:
    from . import results  # its libraries take half a second to import

    return results.reduce(sheet)


KIND = Kind(
    name="heave",
    label=_("Heave beside a sheet pile"),
    summary=_("The critical head from the sand's strength, and the pile depth that is needed."),
    method=_("Lower- and upper-bound finite-element limit analysis"),
    subject="project",
    model=HeaveSheet,
    reduce=reduce,
    doubts=lambda sheet, _result: unit_weight_doubts(sheet.saturated_unit_weight),
    sections=(
        Section(
            _("Pile and water"),
            ("pile_depth", "head_loss", "layer_thickness", "pit_width", "required_safety"),
            hint=_(
                "This is a single wall unless you enter the width of a pit. The ground is level, "
                "and under water on both sides."
            ),
        ),
        Section(
            _("Sand"),
            (
                "saturated_unit_weight",
                "friction_angle",
                "dilation_angle",
                "wall_friction_angle",
                "mesh",
            ),
            hint=_("If in doubt, no dilation and a smooth wall are on the safe side."),
            chart="mechanism",
        ),
        Section(
            _("Design chart"),
            ("sweep", "sweep_from", "sweep_to", "sweep_lightest", "sweep_heaviest", "sweep_steps"),
            hint=_(
                "The other values are held. With a required factor, the depth needed is "
                "charted too."
            ),
        ),
        NOTES,
    ),
    apparatus=(),
    is_slow=lambda _sheet: True,
    has_verdict=True,
    figures=(
        Derived("fs", _("Safety on the head, by what governs"), "F"),
        Derived("critical_head_lower", _("Critical head, lower bound"), "", "m"),
        Derived("fs_strength", _("Safety on the sand's strength"), ""),
        Derived("required_depth", _("Pile depth needed"), "", "m"),
        Derived("mechanism_width", _("Width of the mechanism"), "", "m"),
    ),
    gives=HeaveResult,
)
