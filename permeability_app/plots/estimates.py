"""Estimates, each with its usual factor of 3, beside the measured k."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from ..sheets.analyses.estimates import GrainSizeResult, OedometerResult
from ..sheets.estimated import METHODS
from .canvas import COLOURS, INK, Plot, logarithmic

USUAL_FACTOR = 3


def comparison(result: GrainSizeResult | OedometerResult) -> Iterator[Plot]:
    estimates: dict[str, float | None]
    if "k" in result:
        estimates = {"k": result["k"]}
    else:
        estimates = {"hazen": result["hazen"], "chapuis": result["chapuis"]}
    ks = {str(METHODS[method]): k * 100 for method, k in estimates.items() if k}
    if not ks:
        return
    plot = Plot(
        "estimates", _("Estimates, with a factor of 3 either way"), "k (cm/s)", "", (80, 46)
    )
    for place, (label, k) in enumerate(ks.items()):
        look = {"color": COLOURS[place], "fillstyle": "none", "markersize": 5}
        plot.axes.plot(
            [k / USUAL_FACTOR, k * USUAL_FACTOR], [place] * 2, color=COLOURS[place], marker="|"
        )
        plot.points([k], [place], marker="os"[place], label=label, **look)
    shown = list(ks.values())
    if result["measured_k"]:
        shown.append(result["measured_k"] * 100)
        plot.axes.axvline(shown[-1], color=INK, label=_("Measured k"))
    plot.axes.set_xscale("log")
    plot.axes.set(xlim=(min(shown) / 12, max(shown) * 12), ylim=(len(ks) - 0.4, -1.4), yticks=[])
    logarithmic(plot.axes.xaxis, 1, 1000)
    plot.legend("upper left")
    yield plot
