"""Every result of a project against depth."""

import math
from collections.abc import Iterator
from typing import NotRequired, TypedDict

from django.utils.translation import gettext as _

from ..language.letters import in_natural_order
from ..sheets.citations import ListedTest, Placed, ResultByOthers
from .canvas import COLOURS, MARKERS, Plot, axis_label
from .depth import draw_permeability
from .others import with_k

MOST_BOREHOLES = len(COLOURS) * len(MARKERS)  # after which the markers would repeat
IN_A_LINE = 6


class Listing(TypedDict):
    """A signed summary, or the results that a project's page lists."""

    cited: list[ListedTest]
    others: NotRequired[list[ResultByOthers]]
    unit: NotRequired[str]
    by_borehole: NotRequired[bool]


def figures(result: Listing) -> Iterator[Plot]:
    ours, others = result["cited"], result.get("others", [])
    tests: list[Placed] = [*ours, *others]
    if not any(test["k"] for test in ours) and not any(with_k(others)):
        return
    unit = result.get("unit", "cm/s")
    boreholes = sorted({test["borehole"] for test in ours if test["k"]}, key=in_natural_order)
    if not (result.get("by_borehole") and len(boreholes) <= MOST_BOREHOLES):
        boreholes = []
    key_height = 3.2 * math.ceil((len(boreholes) + 3) / IN_A_LINE) + 3 if boreholes else 0
    axes = f"k ({unit})", axis_label(_("Depth"), "m")
    plot = Plot("depth", _("k against depth"), *axes, (150, 80), key_height)
    keys = draw_permeability(plot.axes, ours, others, unit, boreholes)
    plot.axes.set_ylim(max(1, *(test["bottom"] or 0 for test in tests)) * 1.06, 0)
    if boreholes:
        labels = [label if len(label) <= 22 else f"{label[:21]}…" for label in keys]
        plot.figure.legend(keys.values(), labels, loc="lower center", ncols=IN_A_LINE)
    else:
        plot.axes.legend(keys.values(), keys, loc="best")
    yield plot
