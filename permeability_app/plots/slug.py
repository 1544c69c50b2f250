"""The recovery with its straight line, or with Cooper's type curve and the residuals."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext as _

from ..sheets.kinds.slug.result import SlugResult
from ..sheets.typed.units import Unit
from .canvas import COLOURS, FAINT, INK, Plot, axis_label, logarithmic, scaled, style, time_unit

SIZE = (76, 50)
LOWEST_SHOWN = 0.01  # of H0; on a log scale, the noise below it would fill the plot


def figures(result: SlugResult) -> Iterator[Plot]:
    """A sheet that was refused gives only its points."""
    clock = time_unit(max(result["points"]["time"] + result["unused_points"]["time"]))
    if result["method"] == "cooper":
        yield from _type_curve(result, clock)
    else:
        yield _straight_line(result, clock)
        yield _as_read(result, clock)


def _recovery(name: str, title: str, result: SlugResult, clock: Unit) -> Plot:
    share = _("Share of the initial displacement")
    plot = Plot(name, title, axis_label(_("Time"), clock), share, SIZE)
    used, unused = result["points"], result["unused_points"]
    hollow = {"marker": "o", "color": FAINT, "markerfacecolor": "white", "label": _("Not used")}
    plot.points(scaled(unused["time"], clock), unused["ratio"], **hollow)
    plot.points(scaled(used["time"], clock), used["ratio"], **style(0))
    return plot


def _straight_line(result: SlugResult, clock: Unit) -> Plot:
    plot = _recovery("record", _("Recovery on a log scale"), result, clock)
    used, unused = result["points"], result["unused_points"]
    times = scaled(used["time"] + unused["time"], clock)
    ratios = np.array(used["ratio"] + unused["ratio"])
    shown = ratios >= min([LOWEST_SHOWN, *used["ratio"]])
    low, high = ratios[shown].min(initial=0.1) / 1.2, ratios.max(initial=1) * 1.2
    end = times[shown].max(initial=0) * 1.05 or 1
    if "decay" in result:
        # The line runs on past its readings, to show how the others leave it.
        falls = result["intercept"] - np.log([high, low])
        ends = falls / result["decay"] / clock.factor
        plot.axes.plot(ends, [high, low], color=COLOURS[1], linewidth=0.7, label=_("Fit"))
        band = {"color": COLOURS[0], "alpha": 0.1, "linewidth": 0}
        plot.axes.axhspan(*result["head_range"], label=_("Range of the line"), **band)
    plot.axes.set_ylim(low, high)
    plot.axes.set_yscale("log", nonpositive="mask")
    plot.axes.set_xlim(0, end)
    logarithmic(plot.axes.yaxis, low, high)
    plot.show_window(result, clock)
    plot.legend("upper right")
    return plot


def _as_read(result: SlugResult, clock: Unit) -> Plot:
    """A log scale cannot show where the level comes to rest."""
    plot = _recovery("whole", _("The whole record"), result, clock)
    plot.axes.axhline(0, color=INK, linewidth=0.5)
    return plot


def _type_curve(result: SlugResult, clock: Unit) -> Iterator[Plot]:
    fit = _recovery("record", _("Recovery with the type curve"), result, clock)
    plots, used = [fit], result["points"]
    if "residuals" in result:
        curve = result["curve"]
        look = {"color": COLOURS[1], "linewidth": 0.7, "label": _("Fit")}
        fit.axes.plot(scaled(curve["time"], clock), curve["ratio"], **look)
        labels = axis_label(_("Time"), clock), axis_label(_("Measured less fitted"), "m")
        residuals = Plot("residuals", _("Residuals"), *labels, SIZE)
        residuals.points(scaled(used["time"], clock), result["residuals"], **style(0))
        reach = max(1e-3, *map(abs, result["residuals"])) * 1.15
        residuals.axes.set_ylim(-reach, reach)
        plots.append(residuals)
    times = scaled(used["time"] + result["unused_points"]["time"], clock)
    low, high = times[times > 0].min() / 1.3, times.max() * 1.3
    for plot in plots:
        plot.axes.axhline(0, color=INK, linewidth=0.5)
        plot.axes.set_xlim(low, high)
        plot.axes.set_xscale("log", nonpositive="mask")
        logarithmic(plot.axes.xaxis, low, high)
    fit.show_window(result, clock)
    fit.legend("upper right")
    yield from plots
