"""The grading curve."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from ..sheets.estimated import SieveResult
from .canvas import Plot, axis_label, logarithmic, style


def grading_curve(sieves: list[SieveResult]) -> Iterator[Plot]:
    if len(sieves) < 2:
        return
    plot = Plot(
        "grading",
        _("Grading curve"),
        axis_label(_("Sieve size"), "mm"),
        axis_label(_("Passing"), "%"),
    )
    sizes = [sieve["size"] * 1000 for sieve in sieves]
    plot.axes.plot(sizes, [sieve["passing"] for sieve in sieves], **style(0))
    plot.axes.set_xscale("log")
    plot.axes.set_ylim(0, 104)
    logarithmic(plot.axes.xaxis, sizes[0], sizes[-1] * 3)
    yield plot
