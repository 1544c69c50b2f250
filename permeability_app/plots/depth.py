"""k against depth, for a borehole's log and for a project's results."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..sheets.cautions import DOUBT_STATES
from ..sheets.citations import ListedTest, Placed
from ..sheets.problems import Json
from ..sheets.registry import TESTS
from ..sheets.typed.units import UNITS
from .canvas import INK, style
from .lettering import power_of_ten
from .others import ARROWS, with_k

_RINGS: dict[str, Json] = {
    "open": {"marker": "o", "color": "#b4530a"},
    "accepted": {"marker": "s", "color": "#616e7c", "markeredgewidth": 0.6},
}


def middle_of(test: Placed) -> float:
    return ((test["top"] or 0) + (test["bottom"] or 0)) / 2


def _log_k(test: Placed, unit: str) -> float:
    assert test["k"]  # one without a k is not drawn
    return math.log10(UNITS[unit].from_si(test["k"]))


def draw_permeability(
    axes: Axes,
    ours: Sequence[ListedTest],
    others: Sequence[Placed],
    unit: str = "cm/s",
    boreholes: Sequence[str] = (),
) -> dict[str, Line2D]:
    """Draw log10 of k, and give the legend's keys. Unsigned results are hollow.

    Each kind of test has its own marker, unless `boreholes` are given to be told apart instead.
    """
    ours, theirs = [test for test in ours if test["k"]], list(with_k(others))
    drawn = [*ours, *(place for place, _label, _look in theirs)]
    logs = [_log_k(test, unit) for test in drawn] or [-5]
    low, high = math.floor(min(logs) - 0.1), math.ceil(max(logs) + 0.1)
    axes.set_xlim(low, high)
    powers = range(low, high + 1, math.ceil((high - low) / 7))
    axes.set_xticks(powers, [power_of_ten(power) for power in powers])

    def group_of(test: ListedTest) -> tuple[int, bool]:
        place = boreholes.index(test["borehole"]) if boreholes else list(TESTS).index(test["kind"])
        return place, not test["number"]

    labels = boreholes or [str(kind.label) for kind in TESTS.values()]
    keys: dict[str, Line2D] = {}
    for (index, is_unsigned), tests in groupby(sorted(ours, key=group_of), group_of):
        look = style(index)
        key = _draw(
            axes,
            list(tests),
            unit,
            **look,
            markerfacecolor="white" if is_unsigned else look["color"],
        )
        keys.setdefault(labels[index], key)
    if not all(test["number"] for test in ours):
        keys[_("Not signed yet")] = Line2D(
            [], [], color=INK, marker="o", markerfacecolor="white", linestyle="none"
        )
    for state, label in DOUBT_STATES.items():
        if doubted := [test for test in ours if test.get("doubt") == state]:
            keys[str(label)] = _ring(axes, doubted, unit, _RINGS[state])
    alike: dict[tuple[str, str], tuple[Json, list[Placed]]] = {}
    for place, words, marker in theirs:
        alike.setdefault((words, str(marker["marker"])), (marker, []))[1].append(place)
    for (words, _shape), (marker, places) in alike.items():
        keys.setdefault(words, _draw(axes, places, unit, **marker))
    return keys


def _ring(axes: Axes, tests: Sequence[Placed], unit: str, look: Json) -> Line2D:
    """A pumping test has no depth, so its line is ringed at the top of the plot."""
    look = {**look, "markersize": 9, "markerfacecolor": "none", "linestyle": "none"}
    for test in tests:
        place, frame = _log_k(test, unit), axes.transData
        if test["top"] is None:
            frame = axes.get_xaxis_transform()
        axes.plot(place, 0.96 if test["top"] is None else middle_of(test), transform=frame, **look)
    return Line2D([], [], **look)


def _draw(axes: Axes, tests: Sequence[Placed], unit: str, **look: Any) -> Line2D:
    placed = [test for test in tests if test["top"] is not None]
    logs = [_log_k(test, unit) for test in placed]
    tops, bottoms = [test["top"] or 0 for test in placed], [test["bottom"] or 0 for test in placed]
    axes.vlines(logs, tops, bottoms, look["color"], linewidth=0.8)
    look = {"markersize": 4, "linestyle": "none", **look}
    (key,) = axes.plot(logs, [middle_of(test) for test in placed], **look)
    for test in tests:
        if test["top"] is None:  # a pumping test draws on the whole aquifer
            line = axes.axvline(
                _log_k(test, unit), color=look["color"], linestyle="-.", linewidth=0.8
            )
            key = key if placed else line
            if look["marker"] in ARROWS.values():
                frame = axes.get_xaxis_transform()
                (key,) = axes.plot(_log_k(test, unit), 0.96, transform=frame, **look)
    return key
