"""Every result of a project against depth."""

from collections.abc import Iterator
from typing import NotRequired, TypedDict

from django.utils.translation import gettext as _

from ..sheets.citations import ListedTest, Placed, ResultByOthers
from .canvas import Plot, axis_label
from .depth import draw_permeability


class Listing(TypedDict):
    """A signed summary, or the results that a project's page lists."""

    cited: list[ListedTest]
    others: NotRequired[list[ResultByOthers]]


def figures(result: Listing) -> Iterator[Plot]:
    ours, others = result["cited"], result.get("others", [])
    tests: list[Placed] = [*ours, *others]
    if not any(test["k"] for test in tests):
        return
    plot = Plot("depth", _("k against depth"), "k (cm/s)", axis_label(_("Depth"), "m"), (150, 80))
    keys = draw_permeability(plot.axes, ours, others)
    plot.axes.set_ylim(max(1, *(test["bottom"] or 0 for test in tests)) * 1.06, 0)
    plot.axes.legend(keys.values(), keys, loc="best")
    yield plot
