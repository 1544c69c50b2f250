"""k against depth, for a borehole's log and for a project's results."""

import math
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..sheets.cautions import DOUBT_STATES
from ..sheets.problems import Json
from ..sheets.registry import TESTS
from .canvas import COLOURS, INK, MARKERS, power_of_ten

_RINGS: dict[str, Json] = {
    "open": {"marker": "o", "color": "#b4530a"},
    "accepted": {"marker": "s", "color": "#616e7c", "markeredgewidth": 0.6},
}


def middle_of(test: Json) -> float:
    return (test["top"] + test["bottom"]) / 2


def draw_permeability(axes: Axes, ours: list[Json], others: list[Json]) -> dict[str, Any]:
    """Drawn as log10 of k in cm/s, and gives the legend's keys. Unsigned results are hollow."""
    ours, others = ([each for each in tests if each["k"]] for tests in (ours, others))
    logs = [math.log10(each["k"] * 100) for each in ours + others] or [-5]
    low, high = math.floor(min(logs) - 0.1), math.ceil(max(logs) + 0.1)
    axes.set_xlim(low, high)
    powers = range(low, high + 1, math.ceil((high - low) / 7))
    axes.set_xticks(powers, [power_of_ten(power) for power in powers])

    def group_of(test: Json) -> tuple[int, bool]:
        return list(TESTS).index(test["kind"]), not test["number"]

    keys: dict[str, Any] = {}
    for (index, is_unsigned), tests in groupby(sorted(ours, key=group_of), group_of):
        look = {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)]}
        key = _draw(
            axes, list(tests), **look, markerfacecolor="white" if is_unsigned else look["color"]
        )
        keys.setdefault(str(list(TESTS.values())[index].label), key)
    if not all(each["number"] for each in ours):
        keys[_("Not signed yet")] = Line2D(
            [], [], color=INK, marker="o", markerfacecolor="white", linestyle="none"
        )
    for state, label in DOUBT_STATES.items():
        if doubted := [each for each in ours if each.get("doubt") == state]:
            keys[str(label)] = _ring(axes, doubted, _RINGS[state])
    if others:
        keys[_("Reported by others")] = _draw(axes, others, color=INK, marker="x")
    return keys


def _ring(axes: Axes, tests: list[Json], look: Json) -> Line2D:
    """A pumping test has no depth, so its line is ringed at the top of the plot."""
    look = {**look, "markersize": 9, "markerfacecolor": "none", "linestyle": "none"}
    for each in tests:
        place, frame = math.log10(each["k"] * 100), axes.transData
        if each["top"] is None:
            frame = axes.get_xaxis_transform()
        axes.plot(place, 0.96 if each["top"] is None else middle_of(each), transform=frame, **look)
    return Line2D([], [], **look)


def _draw(axes: Axes, tests: list[Json], **look: Any) -> Line2D:
    placed = [each for each in tests if each["top"] is not None]
    logs = [math.log10(each["k"] * 100) for each in placed]
    tops, bottoms = ([each[end] for each in placed] for end in ("top", "bottom"))
    axes.vlines(logs, tops, bottoms, look["color"], linewidth=0.8)
    (key,) = axes.plot(
        logs, [middle_of(each) for each in placed], linestyle="none", markersize=4, **look
    )
    for each in tests:
        if each["top"] is None:  # a pumping test draws on the whole aquifer
            line = axes.axvline(
                math.log10(each["k"] * 100), color=look["color"], linestyle="-.", linewidth=0.8
            )
            key = key if placed else line
    return key
