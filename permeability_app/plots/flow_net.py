"""The head along the net, and the uplift on the base."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext as _

from ..sheets.analyses.flow_net import FlowNetResult
from ..sheets.analyses.seepage.types import SeepageResult
from .canvas import COLOURS, INK, Plot, axis_label, style


def figures(result: FlowNetResult) -> Iterator[Plot]:
    plot = Plot(
        "head",
        _("Head along the net"),
        _("Drops from upstream"),
        axis_label(_("Head"), "m"),
        (80, 52),
    )
    tailwater, points = result["downstream_level"], result["points"]
    plot.axes.plot(
        [0, result["potential_drops"]],
        [tailwater + result["head_loss"], tailwater],
        color=COLOURS[0],
    )
    plot.points(
        [point["drops"] for point in points], [point["head"] for point in points], **style(1)
    )
    yield plot
    if result["uplift_at"] is not None:
        yield uplift_plot(result, (80, 52))


def uplift_plot(
    result: FlowNetResult | SeepageResult, size: tuple[float, float], marker: str = "o"
) -> Plot:
    labels = axis_label(_("Distance along the base"), "m"), axis_label(_("Pore pressure"), "kPa")
    plot = Plot("uplift", _("Uplift on the base"), *labels, size)
    x, pressures = np.array(result["base"]).T
    plot.axes.plot(x, pressures / 1000, color=COLOURS[0], marker=marker)
    plot.axes.fill_between(x, pressures / 1000, color=COLOURS[0], alpha=0.12, linewidth=0)
    if (acts_at := result["uplift_at"]) is not None:
        plot.axes.axvline(acts_at, color=INK, linestyle="--", label=_("Where the uplift acts"))
    plot.legend("upper right")
    return plot
