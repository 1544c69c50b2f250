"""The head on a log scale with its fitted line, or the water taken against time."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext as _

from ..sheets.kinds.lefranc.result import LefrancResult
from ..sheets.typed.units import UNITS
from .canvas import COLOURS, FAINT, Drawing, Plot, axis_label, logarithmic, scaled, style, time_unit
from .lefranc_sketch import sketch


def figures(result: LefrancResult) -> Iterator[Drawing]:
    """An unfinished sheet gives only its outline, and its points once it has some."""
    yield from record(result)
    yield sketch(result)


def record(result: LefrancResult, name: str = "record") -> Iterator[Plot]:
    used, unused = result.get("points"), result.get("unused_points")
    if not used or not unused or not (times := used["time"] + unused["time"]):
        return
    clock, is_constant = time_unit(max(times)), result["method"] == "constant_head"
    unit = UNITS["L" if is_constant else "m"]
    title, words = (
        (_("Volume against time"), _("Volume"))
        if is_constant
        else (_("Head on a log scale"), _("Head"))
    )
    plot = Plot(name, title, axis_label(_("Time"), clock), axis_label(words, unit))
    hollow = {"marker": "o", "color": FAINT, "markerfacecolor": "white", "label": _("Not used")}
    plot.points(scaled(unused["time"], clock), scaled(unused["value"], unit), **hollow)
    line = {"linestyle": "-"} if is_constant else {}
    plot.points(scaled(used["time"], clock), scaled(used["value"], unit), **style(0), **line)
    if is_constant:
        plot.from_origin()
    else:
        if "decline" in result:
            ends = np.array(used["time"])[[0, -1]]
            heads = 10 ** (result["intercept"] - result["decline"] * ends)
            plot.axes.plot(ends / clock.factor, heads, color=COLOURS[0], label=_("Fit"))
        plot.axes.set_yscale("log")
        plot.axes.set_xlim(0, max(times) / clock.factor * 1.05 or 1)
        logarithmic(plot.axes.yaxis, *plot.axes.get_ylim())
    plot.show_window(result, clock)
    plot.legend("lower right" if is_constant else "upper right")
    yield plot
