"""Darcy's line, with the case in hand on it, and the heads at two piezometers."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from ..language.script import local_digits
from ..sheets.analyses.darcy import DarcyResult
from .canvas import COLOURS, FAINT, Plot, axis_label, style


def figures(result: DarcyResult) -> Iterator[Plot]:
    if "piezometers" in result:
        yield _piezometers(result)
    plot = Plot(
        "darcy",
        _("Velocity against gradient"),
        _("Hydraulic gradient"),
        axis_label(_("Velocity"), "m/s"),
        (80, 52),
    )
    velocities = (
        (result["velocity"], _("Velocity")),
        (result["seepage_velocity"], _("Seepage velocity")),
    )
    for place, (velocity, label) in enumerate(velocities):
        if velocity is not None:
            plot.axes.plot(
                [0, result["gradient"]], [0, velocity], label=label, markevery=[1], **style(place)
            )
    plot.from_origin()
    plot.legend("upper left")
    yield plot


def _piezometers(result: DarcyResult) -> Plot:
    labels = axis_label(_("Distance along the flow path"), "m"), axis_label(_("Level"), "m")
    plot = Plot("piezometers", _("Heads at the piezometers"), *labels, (80, 52))
    piezometers, length = result["piezometers"], result["length"] or 0
    places = [0, length]
    tips = [piezometer["elevation"] for piezometer in piezometers]
    heads = [piezometer["total_head"] for piezometer in piezometers]
    plot.axes.vlines(places, tips, heads, color=COLOURS[0], alpha=0.3, linewidth=4)
    plot.axes.plot(places, heads, label=_("Total head"), linestyle="--", **style(0))
    plot.axes.plot(places, tips, color=FAINT, linewidth=0.5)
    plot.points(places, tips, label=_("Elevation of the tip"), **style(1))
    for place, head, piezometer in zip(places, heads, piezometers, strict=True):
        number = local_digits(int(piezometer["source"].removeprefix("piezometers.")) + 1)
        plot.axes.annotate(number, (place, head), (0, 4), textcoords="offset points", ha="center")
    if result["flows_from"]:
        shares = (0.35, 0.65) if heads[0] > heads[1] else (0.65, 0.35)
        tail, point = ((length * share, tips[0] + (tips[1] - tips[0]) * share) for share in shares)
        plot.axes.annotate("", point, tail, arrowprops={"arrowstyle": "-|>", "color": COLOURS[0]})
    plot.axes.margins(0.12, 0.3)
    plot.legend()
    return plot
