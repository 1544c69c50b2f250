"""The points, the five laws, and the best one's prediction band."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext as _

from ..sheets.analyses.void_ratio_fit import LAW_NAMES
from ..sheets.problems import Json
from .canvas import COLOURS, FAINT, INK, Plot, logarithmic

DASHES = ("--", ":", "-.", (0, (5, 1, 1, 1, 1, 1)))


def figures(result: Json) -> Iterator[Plot]:
    plot = Plot("fit", _("k against void ratio"), _("Void ratio"), "k (cm/s)", (130, 80))
    axes, along = plot.axes, result["curve_void_ratios"]
    for rank, name in enumerate(result["ranking"]):
        look: Json = (
            {"linestyle": DASHES[rank - 1], "linewidth": 0.7} if rank else {"linewidth": 1.4}
        )
        curve = np.array(result["models"][name]["curve"]) * 100
        axes.plot(along, curve, color=COLOURS[rank], label=str(LAW_NAMES[name]), **look)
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
    for chosen, look in (
        ([each for each in points if not each["excluded"]], {"color": INK, "marker": "o"}),
        (
            [each for each in points if each["excluded"]],
            {"color": FAINT, "marker": "x", "label": _("Excluded")},
        ),
        (
            [each for each in points if each["outlier"]],
            {
                "color": COLOURS[4],
                "marker": "o",
                "markersize": 7,
                "fillstyle": "none",
                "label": _("Outlier"),
            },
        ),
    ):
        plot.points(
            [each["void_ratio"] for each in chosen], [each["k"] * 100 for each in chosen], **look
        )
    ks = [each["k"] * 100 for each in points]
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
