"""How full the pit was against time, with the fall that gives each fill's rate."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext as _

from ..compute.soakaway import LOWER, UPPER
from ..language.script import local_digits
from ..sheets.kinds.soakaway.result import SoakawayResult
from ..sheets.results import place_of
from .canvas import INK, Plot, axis_label, scaled, style, time_unit


def figures(result: SoakawayResult) -> Iterator[Plot]:
    fills = result["fills"]
    clock = time_unit(max(fill["duration"] for fill in fills))
    axes = axis_label(_("Time"), clock), axis_label(_("Depth of water left"), "%")
    plot = Plot("draining", _("Draining of the pit"), *axes, (96, 64))
    for share in (UPPER, LOWER):
        plot.axes.axhline(share * 100, color=INK, linestyle="--", linewidth=0.5)
    for fill in fills:
        look, full = style(place_of(fill)), fill["effective_depth"] / 100
        times, heads = scaled(fill["points"]["time"], clock), np.array(fill["points"]["head"])
        label = f"{_('Fill')} {local_digits(place_of(fill) + 1)}"
        plot.points(times, heads / full, **look, linestyle="-", label=label)
        if fall := fill["fall"]:
            ends = scaled([fall["start"], fall["end"]], clock)
            shares = [fall["first_head"] / full, fall["last_head"] / full]
            plot.axes.plot(ends, shares, "o", color=look["color"], markersize=6, fillstyle="none")
    plot.axes.plot(
        [], [], "o", color=INK, markersize=6, fillstyle="none", label=_("Ends of the fall used")
    )
    plot.from_origin()
    if plot.axes.get_ylim()[1] < 120:
        plot.axes.set_yticks(range(0, 101, 25))
    plot.legend()
    yield plot
