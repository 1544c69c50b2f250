"""The toy test's drop against time."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from ..sheets.kinds.toy import ToyResult
from .canvas import Plot, axis_label, style


def figures(result: ToyResult) -> Iterator[Plot]:
    x, y = axis_label(_("Time"), "s"), axis_label(_("Drop"), "m")
    plot = Plot("drop", _("Drop against time"), x, y)
    plot.axes.plot([0, result["time"]], [0, result["drop"]], **style(0))
    yield plot
