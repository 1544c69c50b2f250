"""Every result of a project against depth."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from ..sheets.problems import Json
from .canvas import Plot, axis_label
from .depth import draw_permeability


def figures(result: Json) -> Iterator[Plot]:
    ours, others = result["cited"], result.get("others", [])
    if not any(each["k"] for each in ours + others):
        return
    plot = Plot("depth", _("k against depth"), "k (cm/s)", axis_label(_("Depth"), "m"), (150, 80))
    keys = draw_permeability(plot.axes, ours, others)
    plot.axes.set_ylim(max(1, *(each["bottom"] or 0 for each in ours + others)) * 1.06, 0)
    plot.axes.legend(keys.values(), keys, loc="best")
    yield plot
