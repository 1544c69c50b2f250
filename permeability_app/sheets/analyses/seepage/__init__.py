"""Seepage under and through a structure, by finite elements."""

from django.utils.translation import gettext_lazy as _

from ...kind import Kind, Section
from ...parts import Derived
from ..common import NOTES
from ..layers import propose
from .doubts import doubts
from .drawing import outline
from .sheet import SeepageSheet
from .types import SeepageResult

QUICK_DETAILS = 12  # layers, with each cutoff as two


def reduce(sheet: SeepageSheet) -> SeepageResult:
    from . import results  # its libraries take half a second to import

    return results.reduce(sheet)


def is_slow(sheet: SeepageSheet) -> bool:
    details = len(sheet.layers) + 2 * len(sheet.cutoffs)
    return sheet.structure == "earth_dam" or sheet.mesh == "fine" or details > QUICK_DETAILS


KIND = Kind(
    name="seepage",
    label=_("Seepage"),
    summary=_("Flow net, uplift and safety against boiling, for piles, weirs, dams and drains."),
    method=_("Steady plane flow by quadratic finite elements"),
    subject="project",
    model=SeepageSheet,
    reduce=reduce,
    doubts=doubts,
    sections=(
        Section(
            _("Structure"),
            (
                "structure",
                "upstream_level",
                "downstream_level",
                "pile_depth",
                "pit_width",
                "pit_depth",
                "height",
                "base_width",
                "embedment",
                "blanket_length",
                "blanket_thickness",
                "blanket_k",
                "crest_width",
                "upstream_slope",
                "downstream_slope",
                "k",
                "kh",
                "kv",
                "core_k",
                "core_top_width",
                "core_base_width",
                "core_depth",
                "drain_length",
                "drain_height",
                "wedge_angle",
                "pipe_depth",
                "pipe_diameter",
                "pipe_spacing",
                "cutoffs",
            ),
            hint=_(
                "Each water level is above the ground on its own side: downstream, that is a pit's"
                " floor, the ground in front of a wall, or a pipe's crown. A water table below the"
                " ground is negative."
            ),
            chart="section",
        ),
        Section(
            _("Layers"),
            ("layers", "source_distance"),
            hint=_(
                "From the ground, or a wall's top, down to an impervious base. A dam may have none."
            ),
        ),
        Section(_("Safety"), ("saturated_unit_weight", "required_safety", "exit_length")),
        Section(
            _("Points"),
            ("probes",),
            hint=_(
                "x is as in the drawing. Depths are below the original ground, so negative in "
                "a dam."
            ),
        ),
        Section(_("Options"), ("length", "potential_drops", "mesh"), folded=True),
        NOTES,
    ),
    apparatus=(),
    starts_with={"structure": "sheet_pile"},
    outline=outline,
    is_slow=is_slow,
    has_verdict=True,
    variant="structure",
    figures=(
        Derived("discharge", _("Discharge per metre"), "q", "m2/s", "scientific"),
        Derived("flow", _("Flow"), "Q", "m3/day"),
        Derived("drain_discharge", _("Of which into the drain"), "", "m2/s", "scientific"),
        Derived("exit_gradient", _("Exit gradient"), "i_e"),
        Derived("mean_exit_gradient", _("Mean exit gradient"), ""),
        Derived("fs_boiling", _("Safety against boiling"), "F"),
        Derived("fs_heave", _("Safety against heave"), "F"),
        Derived("fs_cover", _("Safety of the weakest prism"), "F"),
        Derived("uplift_force", _("Uplift per metre"), "U", "kN/m"),
        Derived("uplift_at", _("Where it acts, from the heel"), "x", "m"),
        Derived("wedge_force", _("Water's force on the trial wedge"), "", "kN/m"),
        Derived("exit_height", _("Top of the seepage face"), "", "m"),
    ),
    propose=propose,
    proposes_into="layers",
    proposes_whole=True,
    gives=SeepageResult,
)
