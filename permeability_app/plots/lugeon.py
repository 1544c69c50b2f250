"""The P–Q loop, and Houlsby's bars of each stage's Lugeon value."""

from collections.abc import Iterator
from itertools import pairwise

from django.utils.translation import gettext as _
from matplotlib.axes import Axes

from ..compute.lugeon import LITRE_A_MINUTE
from ..language.numbers import fixed, trimmed
from ..language.script import local_digits
from ..sheets.kinds.lugeon.result import LugeonResult, StageResult, lugeon_values
from ..sheets.results import place_of
from .canvas import COLOURS, INK, Plot, axis_label

RISING, RETURN = COLOURS[:2]


def figures(result: LugeonResult) -> Iterator[Plot]:
    """An unfinished sheet gives only its `stages`."""
    if stages := result["stages"]:
        yield loop(stages, size=(74, 50))
        if all(stage["lugeon"] is not None for stage in stages):
            yield _bars(stages, result.get("lugeon"))


def _peak(stages: list[StageResult]) -> int:
    pressures = [stage["pressure"] for stage in stages]
    return pressures.index(max(pressures))


def _number(stage: StageResult) -> str:
    return local_digits(place_of(stage) + 1)


def draw_loop(axes: Axes, stages: list[StageResult], arrow: float = 9) -> list[tuple[float, float]]:
    """Flow in L/min across and effective pressure in bar up, with the return dashed."""
    points = [
        (stage["flow"] / LITRE_A_MINUTE, stage["effective_pressure"] / 1e5) for stage in stages
    ]
    peak = _peak(stages)
    axes.plot(*zip(*points[peak:], strict=True), "s--", color=RETURN, markerfacecolor="white")
    axes.plot(*zip(*points[: peak + 1], strict=True), "o-", color=RISING)
    for index, ((x0, y0), (x1, y1)) in enumerate(pairwise(points)):
        look = {"color": RISING if index < peak else RETURN, "mutation_scale": arrow, "lw": 0}
        axes.annotate(
            "",
            (x0 + 0.7 * (x1 - x0), y0 + 0.7 * (y1 - y0)),
            (x0 + 0.3 * (x1 - x0), y0 + 0.3 * (y1 - y0)),
            arrowprops={"arrowstyle": "-|>", "shrinkA": 0, "shrinkB": 0, **look},
        )
    axes.set_xlim(0, max(x for x, _y in points) * 1.15 or 1)
    axes.set_ylim(0, max(y for _x, y in points) * 1.15 if max(y for _x, y in points) > 0 else 1)
    return points


def loop(
    stages: list[StageResult], size: tuple[float, float], name: str = "loop", title: str = ""
) -> Plot:
    x, y = axis_label(_("Flow"), "L/min"), axis_label(_("Effective pressure"), "bar")
    plot, peak = Plot(name, title or _("Pressure against flow"), x, y, size), _peak(stages)
    for index, (stage, point) in enumerate(zip(stages, draw_loop(plot.axes, stages), strict=True)):
        shift, colour = ((-6, 2), RISING) if index <= peak else ((3, -6), RETURN)
        plot.axes.annotate(_number(stage), point, shift, textcoords="offset points", color=colour)
    return plot


def _bars(stages: list[StageResult], chosen: float | None) -> Plot:
    y = axis_label(_("Gauge pressure"), "bar")
    plot = Plot("stages", _("Lugeon value of each stage"), _("Lugeon value"), y, (74, 50))
    values, places, peak = lugeon_values(stages), range(len(stages)), _peak(stages)
    bars = plot.axes.barh(
        places, values, 0.66, color=[RISING if i <= peak else RETURN for i in places]
    )
    behind = {"facecolor": "white", "edgecolor": "none", "pad": 0.5}
    plot.axes.bar_label(
        bars, [local_digits(fixed(value, 1)) for value in values], padding=2, bbox=behind
    )
    plot.axes.set_yticks(
        places, [local_digits(trimmed(stage["pressure"] / 1e5, 3)) for stage in stages]
    )
    plot.axes.set_ylim(len(stages) - 0.4, -1.5 if chosen is not None else -0.6)
    plot.axes.set_xlim(0, max([*values, chosen or 0]) * 1.2 or 1)
    plot.axes.grid(False, axis="y")
    if chosen is not None:
        plot.axes.vlines(chosen, -0.6, len(stages), INK, ":", zorder=2)
        plot.axes.text(
            chosen,
            -0.7,
            _("Value taken"),
            ha="center" if chosen > max(values) / 6 else "left",
            va="bottom",
        )
    return plot
