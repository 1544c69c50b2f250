"""Heave and boiling beside a sheet pile, from the stresses in the sand."""

from django.utils.translation import gettext_lazy as _

from ...kind import Kind, Section
from ...parts import Derived
from ...problems import Json
from ..common import NOTES
from ..ground_doubts import unit_weight_doubts
from .sheet import HeaveSheet

_HEADS = {
    **{f"critical_head_{each}": "m" for each in ("lower", "upper", "terzaghi", "boiling")},
    **dict.fromkeys(("required_depth", "required_depth_lower", "required_depth_terzaghi"), "m"),
}


def reduce(sheet: HeaveSheet) -> Json:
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
            ("pile_depth", "head_loss", "layer_thickness", "required_safety"),
            hint=_(
                "This is a single wall, not a narrow pit. The ground is level, and under water on "
                "both sides."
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
    gives={
        **_HEADS,
        **dict.fromkeys(("pile_depth", "head_loss", "layer_thickness"), "m"),
        **dict.fromkeys(("mechanism_width", "mechanism_depth"), "m"),
        **dict.fromkeys(
            ("fs", "fs_head", "fs_heave", "fs_boiling", "fs_strength", "required_safety"), ""
        ),
        **dict.fromkeys(("equivalent_friction_angle", "equivalent_wall_friction_angle"), "°"),
        **dict.fromkeys(("governs", "mechanism", "swept", "fingerprint"), str),
        **{"critical_gradient": "", "gap": "a fraction", "elements": int, "is_approximate": bool},
        "moving_soil": [[["x, then z upwards, in m"]]],
        "movements": [["x and z in m, then the two speeds, relative to the typical one"]],
        "sweep": [{"value": "° or N/m³", **_HEADS}],
    },
)
