"""A planned test: the fall of the head, its time in each standpipe, and head against flow."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext as _

from ..compute.planning import LONGEST_FALL, SHORTEST_FALL, Specimen
from ..sheets.analyses.planning.types import PlanResult
from ..sheets.analyses.planning.words import unit_for
from ..sheets.typed.units import UNITS
from .canvas import COLOURS, Plot, axis_label, logarithmic, scaled, style

SIZE = (58, 48)
CM, MM, MINUTE, FLOW = (UNITS[name] for name in ("cm", "mm", "min", "mL/min"))


def figures(result: PlanResult) -> Iterator[Plot]:
    if (standpipe_area := result["standpipe_area"]) and (head_start := result["head_start"]):
        yield _fall(result, standpipe_area, head_start)
    if result["standpipes"]:
        yield _standpipes(result)
    if (flow := result["flow"]) and (head := result["head_for_flow"]):
        labels = axis_label(_("Flow"), FLOW), axis_label(_("Head"), CM)
        plot = Plot("flow", _("Head against flow"), *labels, SIZE)
        plot.axes.plot(scaled([0, flow], FLOW), scaled([0, head], CM), markevery=[1], **style(0))
        plot.from_origin()
        yield plot


def _fall(result: PlanResult, standpipe_area: float, head_start: float) -> Plot:
    specimen = Specimen(result["k_given"], result["length"], result["area"])
    longest = max(result["time_to_fall"] or 0, result["time"] or 0)
    clock = UNITS[unit_for(longest)]
    labels = axis_label(_("Time"), clock), axis_label(_("Head"), CM)
    plot = Plot("fall", _("Expected fall of the head"), *labels, SIZE)
    times = np.linspace(0, longest, 100).tolist()
    heads = [specimen.head_after(standpipe_area, head_start, time) for time in times]
    plot.axes.plot(scaled(times, clock), scaled(heads, CM), color=COLOURS[0])
    answers = (
        (result["time_to_fall"], result["head_end"], _("Head at end")),
        (result["time"], result["head_after"], _("Head after the time given")),
    )
    for place, (time, head, label) in enumerate(answers):
        if time and head is not None:
            plot.points(scaled([time], clock), scaled([head], CM), label=label, **style(place))
    plot.from_origin()
    plot.legend()
    return plot


def _standpipes(result: PlanResult) -> Plot:
    labels = axis_label(_("Standpipe diameter"), MM), axis_label(_("Time"), MINUTE)
    plot = Plot("standpipes", _("Time for the fall"), *labels, SIZE)
    bores = scaled([pipe["diameter"] for pipe in result["standpipes"]], MM)
    times = scaled([pipe["time_to_fall"] for pipe in result["standpipes"]], MINUTE)
    band = scaled([SHORTEST_FALL, LONGEST_FALL], MINUTE)
    plot.axes.axhspan(*band, color=COLOURS[2], alpha=0.13, linewidth=0, label=_("Convenient"))
    plot.axes.plot(bores, times, **style(0))
    plot.axes.set(xscale="log", yscale="log")
    logarithmic(plot.axes.xaxis, *plot.axes.get_xlim())
    logarithmic(plot.axes.yaxis, *plot.axes.get_ylim())
    plot.legend()
    return plot
