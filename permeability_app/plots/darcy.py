"""Darcy's line, with the case in hand on it."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from ..sheets.analyses.darcy import DarcyResult
from .canvas import Plot, axis_label, style


def figures(result: DarcyResult) -> Iterator[Plot]:
    plot = Plot(
        "darcy",
        _("Velocity against gradient"),
        _("Hydraulic gradient"),
        axis_label(_("Velocity"), "m/s"),
        (80, 52),
    )
    velocities = (
        (result["velocity"], _("Velocity")),
        (result["seepage_velocity"], _("Seepage velocity")),
    )
    for place, (velocity, label) in enumerate(velocities):
        if velocity is not None:
            plot.axes.plot(
                [0, result["gradient"]], [0, velocity], label=label, markevery=[1], **style(place)
            )
    plot.from_origin()
    plot.legend("upper left")
    yield plot
