"""Each layer's k, the head that is lost and the flow along it, against depth."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext as _

from ..sheets.analyses.layers import LayersResult
from .canvas import COLOURS, Plot, axis_label, logarithmic


def figures(result: LayersResult) -> Iterator[Plot]:
    layers, depth = result["layers"], axis_label(_("Depth"), "m")
    edges = np.cumsum([0.0] + [layer["thickness"] for layer in layers])
    plot = Plot("layers", _("k against depth"), "k (cm/s)", depth, (80, 60))
    kh = np.array([layer["kh"] * 100 for layer in layers])
    kv = np.array([layer["kv"] * 100 for layer in layers])
    for ks, equivalent_k, colour, dash, label in (
        (kh, result["kh"], COLOURS[1], "--", _("Horizontal k")),
        (kv, result["kv"], COLOURS[0], ":", _("Vertical k")),
    ):
        plot.axes.plot(np.repeat(ks, 2), np.repeat(edges, 2)[1:-1], color=colour)
        plot.axes.axvline(equivalent_k * 100, color=colour, linestyle=dash, label=label)
    plot.axes.set(xlim=(np.min([kh, kv]) / 3, np.max([kh, kv]) * 3), ylim=(edges[-1], 0))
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
    if head:
        losses = [layer["head_loss"] or 0.0 for layer in layers]
    else:
        losses = [layer["loss_percent"] for layer in layers]
    plot.axes.plot(np.cumsum([0.0, *losses]), edges, color=COLOURS[0], marker="o")
    plot.axes.set_ylim(edges[-1], 0)
    yield plot

    if flow := result.get("flow_along"):
        share = axis_label(_("Share of the flow"), "%")
        plot = Plot("flow", _("Flow along the layers"), share, depth, (80, 44))
        shares = [(layer["flow_along"] or 0.0) / flow * 100 for layer in layers]
        plot.axes.barh(
            edges[:-1], shares, np.diff(edges), align="edge", color=COLOURS[0], edgecolor="white"
        )
        plot.axes.set(xlim=(0, 100), ylim=(edges[-1], 0))
        yield plot
