"""Doubts about the depths that a test in a borehole is given."""

import math
from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from ...language.numbers import trimmed
from ..cautions import Doubt
from ..results import ResultWarning

LONGEST_SECTION = 20  # m; four times what the standard allows a Lugeon test
FAR_BELOW = 200  # m

SECTION_TOO_LONG = Doubt(
    "unusual_size",
    _("The section is %(length)s long, which is far more than is usually tested."),
    "section",
    causes=_("One of its depths may have been entered wrongly."),
    advice=_("Check both depths against the driller's log."),
)
WATER_TABLE_TOO_DEEP = Doubt(
    "unusual_size",
    _("The water table is %(depth)s deep, which is far below the section."),
    "water_table",
    causes=_("Its elevation may have been entered instead of its depth."),
    advice=_("Enter its depth below the ground, or say that the hole is dry."),
)


def depth_doubts(
    top: float, bottom: float, water_table: float | None, longest: float = LONGEST_SECTION
) -> Iterator[ResultWarning]:
    """In metres. A dry hole's water table is infinitely deep."""
    if bottom - top > longest:
        yield SECTION_TOO_LONG(length=f"{trimmed(bottom - top)} m", marks=["top", "bottom"])
    if water_table and bottom + FAR_BELOW < water_table < math.inf:
        yield WATER_TABLE_TOO_DEEP(depth=f"{trimmed(water_table)} m", marks=["water_table"])
