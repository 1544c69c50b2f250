"""The flow net on its section, and the pressures and gradients along the structure."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext as _

from ..language.numbers import significant
from ..language.script import figure, local_digits
from ..sheets.analyses.seepage.types import SeepageOutline, SeepageResult
from .canvas import COLOURS, INK, Plot, axis_label
from .flow_net import uplift_plot
from .section import SectionPlot, draw_prism, draw_section

SIZE = (80, 48)
BLUE, ORANGE, _GREEN, PURPLE, RED = COLOURS[:5]


def figures(result: SeepageResult | SeepageOutline) -> Iterator[Plot]:
    if "net" not in result:
        plot = SectionPlot("section", _("Cross-section"), result["section"]["window"])
        draw_section(plot, result["section"])
        yield plot
        return
    yield _net(result)
    if result["uplift_at"] is not None:
        yield uplift_plot(result, SIZE, marker="")
    if result["pile_pressures"]:
        yield _on_the_pile(result)
    if result["exit_profile"]:
        yield _exit_gradient(result)


def _net(result: SeepageResult) -> Plot:
    section, net = result["section"], result["net"]
    counts = f"Nf = {significant(result['flow_channels'])}, Nd = {result['potential_drops']}"
    plot = SectionPlot(
        "section", ": ".join([_("Flow net"), figure(counts)]), section["window"], key_rows=1
    )
    plot.lines(net["flow_lines"], color=BLUE, linewidth=0.6, zorder=3, label=_("Flow line"))
    look = {"linewidth": 0.6, "linestyle": (0, (4, 1.5)), "zorder": 3}
    plot.lines(net["equipotentials"], color=ORANGE, label=_("Equipotential"), **look)
    plot.lines(net["free_surface"], color=BLUE, linewidth=1.4, zorder=4, label=_("Free surface"))
    draw_section(plot, section)
    if prism := result["prism"]:
        draw_prism(plot, prism["x"], prism["top"], prism["width"], prism["depth"])
    if result["wedge"]:
        plot.lines(
            [result["wedge"]], color=PURPLE, linestyle="-.", zorder=7, label=_("Trial wedge")
        )
    for probe in result["probes"]:
        x, z, number = probe["x"], -probe["depth"], int(probe["source"].partition(".")[2]) + 1
        plot.axes.plot(x, z, "o", color=INK, zorder=8)
        plot.words(x + plot.per_mm[0], z - 1.5 * plot.per_mm[1], local_digits(number), clip_on=True)
    plot.key()
    frame = plot.axes.get_position()
    plot.lookup = {
        "frame": [frame.x0, frame.y0, frame.x1, frame.y1],
        "limits": [*plot.axes.get_xlim(), *plot.axes.get_ylim()],
        "dry": section["dry"],
        **result["field"],
    }
    return plot


def _on_the_pile(result: SeepageResult) -> Plot:
    labels = axis_label(_("Pore pressure"), "kPa"), axis_label(_("Depth"), "m")
    plot = Plot("pile", _("Water pressure on the pile"), *labels, SIZE)
    faces = ((_("Upstream face"), BLUE, "-"), (_("Downstream face"), ORANGE, "--"))
    for pressures, (label, colour, dash) in zip(result["pile_pressures"], faces, strict=True):
        depths, values = np.array(pressures).T
        plot.axes.plot(values / 1000, depths, color=colour, linestyle=dash, label=label)
    plot.axes.invert_yaxis()
    plot.legend("lower left")
    return plot


def _exit_gradient(result: SeepageResult) -> Plot:
    distance = axis_label(_("Distance from the structure"), "m")
    plot = Plot("exit", _("Exit gradient along the ground"), distance, _("Exit gradient"), SIZE)
    x, gradients = np.array(result["exit_profile"]).T
    plot.axes.plot(x, gradients, color=BLUE)
    critical, required = result["critical_gradient"], result["required_safety"]
    allowed = critical / required if critical and required else None
    for limit, label, dash in ((critical, _("Critical"), "-"), (allowed, _("Allowed"), "--")):
        if limit and limit < 6 * gradients.max():  # further up, it would flatten the curve
            plot.axes.plot([0, x[-1]], [limit] * 2, color=RED, linestyle=dash, label=label)
    length, mean = result["exit_length"], result["mean_exit_gradient"]
    if length and mean is not None:
        plot.axes.plot(
            [0, length], [mean, mean], color=INK, linestyle=":", label=_("Mean exit gradient")
        )
    plot.from_origin()
    plot.legend("center right")
    return plot
