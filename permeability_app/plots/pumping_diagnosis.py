"""A pumping test's derivative, whose shape tells the type of aquifer, and its recovery line."""

import numpy as np
from django.utils.translation import gettext as _

from ..compute.pumping_rates import INSTANT, Schedule
from ..sheets.kinds.pumping.result import PumpingResult
from ..sheets.typed.units import UNITS
from .canvas import INK, Plot, axis_label, logarithmic, scaled, style

MINUTE = UNITS["min"]
FEWEST_DERIVATIVES = 3


def _drawable(result: PumpingResult) -> list[tuple[float, float]]:
    """Each time and derivative that a log axis can show. Older results have none."""
    return [
        (time, value)
        for well in result["wells"]
        for period in well.get("derivatives", [])
        for time, value in zip(period["time"], period["measured"], strict=True)
        if value > 0
    ]


def has_derivative(result: PumpingResult) -> bool:
    return len(_drawable(result)) >= FEWEST_DERIVATIVES


def derivative_plot(result: PumpingResult, size: tuple[float, float]) -> Plot:
    x = _("Time since the change of rate") if "rates" in result else _("Time")
    y = axis_label(_("Derivative"), "m")
    plot = Plot("derivative", _("Derivative of the drawdown"), axis_label(x, MINUTE), y, size)
    plot.axes.set_xscale("log")
    plot.axes.set_yscale("log", nonpositive="mask")
    plateau, (times, values) = result["slope"] or 1, np.array(_drawable(result)).T
    # The plateau stays in view, with room to tell noise from a doubling.
    low = max(min(values.min() / 1.3, plateau / 5), plateau / 300)
    high = max(values.max() * 1.3, plateau * 3)
    first, last = times.min() / 60 / 1.3, times.max() / 60 * 1.3
    plot.axes.set_xlim(first, last)
    plot.axes.set_ylim(low, high)
    logarithmic(plot.axes.xaxis, first, last)
    logarithmic(plot.axes.yaxis, low, high)
    plot.axes.axhline(plateau, color=INK, linewidth=0.5, linestyle="--", label=_("Radial flow"))
    for index, well in enumerate(result["wells"]):
        for period in well.get("derivatives", []):
            look, minutes = style(index), scaled(period["time"], MINUTE)
            fill = {"markerfacecolor": "white"} if period["since"] else {}
            plot.points(minutes, period["measured"], **look, **fill)
            plot.axes.plot(minutes, period["fitted"], color=look["color"], linewidth=0.6)
    plot.legend("upper left")
    return plot


def recovery_plot(result: PumpingResult, words: str, size: tuple[float, float]) -> Plot:
    schedule = Schedule.of([(setting["time"], setting["rate"]) for setting in result["rates"]])
    title, x = _("Residual drawdown"), axis_label(_("Time ratio"), "t ÷ t′")
    plot = Plot("recovery", title, x, axis_label(words, "m"), size)
    largest = 2.0
    for index, well in enumerate(result["wells"]):
        for points, fill in ((well["points"], {}), (well["unused_points"], {"mfc": "white"})):
            times = np.array(points["time"])
            after = times > schedule.times[-1] + INSTANT
            ratios = np.exp(np.minimum(schedule.log_time(times[after]), 50))
            plot.points(ratios, np.array(points["drawdown"])[after], **style(index), **fill)
            largest = ratios.max(initial=largest)
    ends = np.array([1, largest * 1.3])
    line = (result["slope"] or 0) * np.log(ends / result["storage_ratio"])
    plot.axes.plot(ends, line, color=INK, linewidth=0.7)
    plot.axes.set_xscale("log")
    plot.axes.set_xlim(*ends)
    logarithmic(plot.axes.xaxis, *ends)
    return plot
