"""Each law of k against void ratio, on the axes that make it a straight line."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext_lazy as _
from matplotlib.ticker import MaxNLocator

from ..sheets.analyses.void_ratio_fit import LAW_NAMES
from ..sheets.analyses.void_ratio_types import VoidRatioFitResult
from .canvas import FAINT, INK, Plot, logarithmic

SIZE = (58, 42)
SCALES = {
    ("linear", "linear"): _("linear axes"),
    ("linear", "log"): _("semi-log axes"),
    ("log", "log"): _("log–log axes"),
}


class StraightAxes(NamedTuple):
    """`x` and `factor` are functions of the void ratio, and k is plotted times `factor`."""

    x_label: str
    x: Callable[[np.ndarray], np.ndarray]
    x_scale: str = "log"
    y_scale: str = "log"
    y_label: str = "k"
    factor: Callable[[np.ndarray], np.ndarray] = np.ones_like


AXES = {
    "taylor": StraightAxes("e", lambda e: e, "linear"),
    "kozeny_carman": StraightAxes("e³ ÷ (1 + e)", lambda e: e**3 / (1 + e), "linear", "linear"),
    "samarasinghe": StraightAxes("e", lambda e: e, y_label="k × (1 + e)", factor=lambda e: 1 + e),
    "juarez_badillo": StraightAxes("1 + e", lambda e: 1 + e),
    "power": StraightAxes("e", lambda e: e),
}


def straightened(result: VoidRatioFitResult, name: str, colour: str) -> Plot:
    straight = AXES[name]
    title = f"{LAW_NAMES[name]}: {SCALES[straight.x_scale, straight.y_scale]}"
    plot = Plot(name, title, straight.x_label, f"{straight.y_label} (cm/s)", SIZE)

    def placed(void_ratios: list[float], ks: list[float]) -> tuple[np.ndarray, np.ndarray]:
        e = np.array(void_ratios)
        return straight.x(e), np.array(ks) * 100 * straight.factor(e)

    curve = result["models"][name]["curve"]
    plot.axes.plot(*placed(result["curve_void_ratios"], curve), color=colour)
    for is_excluded, ink, marker in ((False, INK, "o"), (True, FAINT, "x")):
        points = [point for point in result["points"] if point["excluded"] == is_excluded]
        places = placed([point["void_ratio"] for point in points], [point["k"] for point in points])
        plot.points(*places, color=ink, marker=marker, markersize=2.2)
    if straight.y_scale == "linear":
        plot.from_origin()
        plot.axes.yaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))  # for short labels
    else:
        plot.axes.set_yscale("log")
        logarithmic(plot.axes.yaxis, *plot.axes.get_ylim())
    if straight.x_scale == "log":
        plot.axes.set_xscale("log")
        logarithmic(plot.axes.xaxis, *plot.axes.get_xlim())
    return plot
