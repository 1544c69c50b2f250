"""The points, the five laws, and the best one's prediction band; then each law by itself."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext as _

from ..sheets.analyses.void_ratio_fit import LAW_NAMES
from ..sheets.analyses.void_ratio_types import FittedPoint, VoidRatioFitResult
from .canvas import COLOURS, FAINT, INK, Plot, logarithmic
from .straightened_laws import straightened

DASHES = ("--", ":", "-.", (0, (5, 1, 1, 1, 1, 1)))


def figures(result: VoidRatioFitResult) -> Iterator[Plot]:
    plot = Plot("fit", _("k against void ratio"), _("Void ratio"), "k (cm/s)", (130, 72))
    axes, along = plot.axes, result["curve_void_ratios"]
    for rank, name in enumerate(result["ranking"]):
        curve = np.array(result["models"][name]["curve"]) * 100
        dash, width = (DASHES[rank - 1], 0.7) if rank else ("-", 1.4)
        label = str(LAW_NAMES[name])
        axes.plot(along, curve, color=COLOURS[rank], label=label, linestyle=dash, linewidth=width)
    if result["band"]:
        lower, upper = np.array(result["band"]) * 100
        axes.fill_between(
            along,
            lower,
            upper,
            color=COLOURS[0],
            alpha=0.1,
            linewidth=0,
            label=_("95 percent limits"),
        )
    points = result["points"]
    used = [point for point in points if not point["excluded"]]
    excluded = [point for point in points if point["excluded"]]
    outliers = [point for point in points if point["outlier"]]
    plot.points(*_coordinates(used), color=INK, marker="o")
    plot.points(*_coordinates(excluded), color=FAINT, marker="x", label=_("Excluded"))
    plot.points(
        *_coordinates(outliers),
        color=COLOURS[4],
        marker="o",
        markersize=7,
        fillstyle="none",
        label=_("Outlier"),
    )
    ks = [point["k"] * 100 for point in points]
    if result["prediction"]:
        ks.append(result["prediction"] * 100)
        plot.points(
            [result["predict_at"]],
            ks[-1:],
            color=COLOURS[1],
            marker="*",
            markersize=8,
            label=_("Predicted k"),
        )
    axes.set_yscale("log")
    axes.set_ylim(min(ks) / 2, max(ks) * 2)
    logarithmic(axes.yaxis, *axes.get_ylim())
    plot.legend()
    yield plot
    for rank, name in enumerate(result["ranking"]):
        yield straightened(result, name, COLOURS[rank])


def _coordinates(points: list[FittedPoint]) -> tuple[list[float], list[float]]:
    """Return the points' void ratios, and their k in cm/s."""
    return [point["void_ratio"] for point in points], [point["k"] * 100 for point in points]
