"""The conditions that the standard sets for a Lefranc test."""

from django.utils.translation import gettext_lazy as _

from ...cautions import Caution

FLOW_NOT_STABLE = Caution(
    "flow_not_stable",
    _("The flows in the last two intervals differ by over 10 percent."),
    is_deviation=True,
)
ONE_INTERVAL = Caution(
    "flow_not_stable",
    _("One interval cannot show that the flow was steady."),
    "one_interval",
    is_deviation=True,
)
READINGS_AT_EQUILIBRIUM = Caution(
    "readings_at_equilibrium", _("Readings left out because they are at or past rest: %(count)s.")
)
SHORT_SECTION = Caution(
    "short_section",
    _("The section is under ten radii long, so Hvorslev's formula replaces the standard's."),
    is_deviation=True,
)
