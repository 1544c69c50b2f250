"""Each layer's k, and the head that is left, against depth."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext as _

from ..sheets.problems import Json
from .canvas import COLOURS, Plot, axis_label, logarithmic


def figures(result: Json) -> Iterator[Plot]:
    layers, depth = result["layers"], axis_label(_("Depth"), "m")
    edges = np.cumsum([0, *(each["thickness"] for each in layers)])
    plot = Plot("layers", _("k against depth"), "k (cm/s)", depth, (80, 60))
    ks = {name: np.array([each[name] * 100 for each in layers]) for name in ("kh", "kv")}
    for colour, dash, name, label in (
        (COLOURS[1], "--", "kh", _("Horizontal k")),
        (COLOURS[0], ":", "kv", _("Vertical k")),
    ):
        plot.axes.plot(np.repeat(ks[name], 2), np.repeat(edges, 2)[1:-1], color=colour)
        plot.axes.axvline(result[name] * 100, color=colour, linestyle=dash, label=label)
    plot.axes.set(
        xlim=(np.min([*ks.values()]) / 3, np.max([*ks.values()]) * 3), ylim=(edges[-1], 0)
    )
    plot.axes.set_xscale("log")
    logarithmic(plot.axes.xaxis, 1, 1000)
    plot.legend()
    yield plot

    head = result["head_loss"]
    plot = Plot(
        "head",
        _("Head lost across the layers"),
        axis_label(_("Head loss"), "m" if head else "%"),
        depth,
        (80, 60),
    )
    lost = np.cumsum([0, *(each["head_loss" if head else "loss_percent"] for each in layers)])
    plot.axes.plot(lost, edges, color=COLOURS[0], marker="o")
    plot.axes.set_ylim(edges[-1], 0)
    yield plot
