"""Darcy's line, with the case in hand on it."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from ..sheets.problems import Json
from .canvas import Plot, axis_label, style


def figures(result: Json) -> Iterator[Plot]:
    plot = Plot(
        "darcy",
        _("Velocity against gradient"),
        _("Hydraulic gradient"),
        axis_label(_("Velocity"), "m/s"),
        (80, 52),
    )
    for place, (name, label) in enumerate(
        (("velocity", _("Velocity")), ("seepage_velocity", _("Seepage velocity")))
    ):
        if result[name] is not None:
            plot.axes.plot(
                [0, result["gradient"]],
                [0, result[name]],
                label=label,
                markevery=[1],
                **style(place),
            )
    plot.from_origin()
    plot.legend("upper left")
    yield plot
