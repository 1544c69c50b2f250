"""The conditions that the standard sets for a Lefranc test."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from ....language.numbers import trimmed
from ...cautions import Caution, Doubt
from ...in_the_field.preparation import flushing_notes
from ...results import ResultWarning
from .sheet import LefrancSheet

MOVES_HEAD = 0.25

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
NOT_SEALED = Caution(
    "casing_not_sealed",
    _("The foot of the casing was not sealed."),
    causes=_("Any water that passed outside the casing has raised the result."),
    is_deviation=True,
)
DRILLED_WITH_MUD = Doubt(
    "drilled_with_mud",
    _("The hole was drilled with mud, which the standard does not allow."),
    causes=_("Mud cakes the wall of the hole, so k may be far too low."),
    advice=_("Drill the section with clear water, and repeat the test."),
    is_deviation=True,
)
LEVEL_BEFORE_ELSEWHERE = Caution(
    "level_before_differs",
    _(
        "The level before saturation is %(gap)s from the resting level in the calculation, which "
        "is over a quarter of the head."
    ),
    causes=_("The hole may not have come to rest after drilling, or the water table may be wrong."),
)


def preparation_warnings(sheet: LefrancSheet, head: float) -> Iterator[ResultWarning]:
    """`head` is the one that was held, or else the first that was read."""
    if sheet.seal == "none" and sheet.geometry == "section":
        yield NOT_SEALED()
    if sheet.drilling_mud:
        yield DRILLED_WITH_MUD(marks=["drilling_mud"])
    yield from flushing_notes(sheet)
    if sheet.level_before_saturation is not None:
        depth = sheet.level_before_saturation - (sheet.casing_height or 0)
        gap = abs(sheet.resting_level_with(depth) - sheet.resting_level)
        if gap > MOVES_HEAD * head:
            yield LEVEL_BEFORE_ELSEWHERE(gap=f"{trimmed(gap, 3)} m")
