"""The P–Q loop, Houlsby's bars of each stage's Lugeon value, and the rig's friction."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from django.utils.translation import gettext as _
from matplotlib.axes import Axes

from ..compute.lugeon import LITRE_A_MINUTE, REFERENCE_PRESSURE, friction_loss
from ..language.numbers import fixed, trimmed
from ..language.script import local_digits
from ..sheets.kinds.lugeon.result import FrictionResult, LugeonResult, StageResult, lugeon_values
from ..sheets.results import place_of
from .canvas import COLOURS, FAINT, INK, Plot, axis_label

RISING, RETURN, GROUTING = COLOURS[:3]
FRACTURE = COLOURS[4]
MOST_STRETCH = 1.8  # of an axis, to bring a point of figure 10 into view


def figures(result: LugeonResult) -> Iterator[Plot]:
    """An unfinished sheet gives only its `stages` and its `friction_loss`."""
    calibration = result.get("friction_loss")
    size = (54, 41) if calibration else (72, 44)
    if stages := result["stages"]:
        plot = loop(stages + result.get("backflow", []), size)
        name_pressure(plot, result)
        if result.get("lugeon") is not None:
            _constructions(plot, result)
        yield plot
        if all(stage["lugeon"] is not None for stage in stages):
            yield _bars(stages, result.get("lugeon"), size)
    if calibration:
        yield _friction(calibration, stages)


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
    flows = [flow for flow, _pressure in points]
    axes.set_xlim(min(flows) - 0.1 * max(flows) if min(flows) < 0 else 0, max(flows) * 1.15 or 1)
    axes.set_ylim(0, max(y for _x, y in points) * 1.15 if max(y for _x, y in points) > 0 else 1)
    return points


def loop(
    stages: list[StageResult], size: tuple[float, float], name: str = "loop", title: str = ""
) -> Plot:
    x, y = axis_label(_("Flow"), "L/min"), axis_label(_("Effective pressure"), "bar")
    stages = sorted(stages, key=place_of)
    plot, peak = Plot(name, title or _("Pressure against flow"), x, y, size), _peak(stages)
    for index, (stage, point) in enumerate(zip(stages, draw_loop(plot.axes, stages), strict=True)):
        shift, colour = ((-6, 2), RISING) if index <= peak else ((3, -6), RETURN)
        plot.axes.annotate(_number(stage), point, shift, textcoords="offset points", color=colour)
    return plot


def name_pressure(plot: Plot, result: LugeonResult) -> None:
    if result.get("water_column", 0) is None:
        plot.axes.set_ylabel(axis_label(_("Gauge pressure"), "bar"))


def _constructions(plot: Plot, result: LugeonResult) -> None:
    """Figure 10: lines from the origin, whose flows at 10 bar give the values for design."""
    axes, reference = plot.axes, REFERENCE_PRESSURE / 1e5
    lines = [("a", _("Tangent"), result["lugeon_seepage"], INK, (4.0, 2.0, 4.0, 2.0), (-5, 3))]
    if (at_grouting := result.get("lugeon_at_grouting_pressure")) is not None:
        lines.append(("b", _("Grouting"), at_grouting, GROUTING, (6, 1.5, 1, 1.5), (2, -7)))
        flow = (result["grouting_flow"] or 0) / LITRE_A_MINUTE
        axes.plot(flow, result["grouting_pressure"] / 1e5, "D", color=GROUTING, zorder=3)
    (left, right), top = axes.get_xlim(), axes.get_ylim()[1]
    reach_x, reach_y = right * MOST_STRETCH, top * MOST_STRETCH
    for letter, words, value, colour, dashes, shift in lines:
        flow = (value or 0) * result["length"]
        axes.axline((0, 0), (flow, reference), color=colour, lw=0.5, ls=(0, dashes), label=words)
        if flow < reach_x and reference < reach_y:
            right, top = max(right, flow * 1.12), max(top, reference * 1.15)
            axes.plot(flow, reference, "+", color=colour, markersize=5)
            axes.annotate(
                letter, (flow, reference), shift, textcoords="offset points", color=colour
            )
    axes.axhline(reference, color=FAINT, linewidth=0.4, zorder=1)
    if count := result.get("unbroken_stages"):
        last = result["stages"][count - 1]
        critical = result["critical_pressure"] + last["effective_pressure"] - last["pressure"]
        axes.axhline(critical / 1e5, color=FRACTURE, lw=0.6, ls=":", label=_("Critical pressure"))
    axes.set(xlim=(left, right), ylim=(0, top))
    plot.legend("lower right")


def _friction(calibration: list[FrictionResult], stages: list[StageResult]) -> Plot:
    """Figure 6b, with the loss that was taken off each stage."""
    x, y = axis_label(_("Flow"), "L/min"), axis_label(_("Pressure lost"), "bar")
    plot = Plot("friction", _("Friction calibration"), x, y, (48, 41))
    flows, losses = ([point[name] for point in calibration] for name in ("flow", "pressure"))
    plot.axes.plot(
        np.array([0, *flows]) / LITRE_A_MINUTE,
        np.array([0, *losses]) / 1e5,
        "o-",
        color=INK,
        markevery=slice(1, None),
    )
    if (fastest := max((stage["flow"] for stage in stages), default=0)) > flows[-1]:
        beyond = np.linspace(flows[-1], fastest, 12)
        lost = [friction_loss(flow, flows, losses) / 1e5 for flow in beyond]
        plot.axes.plot(beyond / LITRE_A_MINUTE, lost, ":", color=INK)
    if corrected := [stage for stage in stages if stage["friction"]]:
        plot.points(
            [stage["flow"] / LITRE_A_MINUTE for stage in corrected],
            [stage["friction"] / 1e5 for stage in corrected],
            marker="s",
            color=RETURN,
            markerfacecolor="white",
            label=_("Stages"),
        )
    plot.from_origin()
    plot.legend("upper left")
    return plot


def _bars(stages: list[StageResult], chosen: float | None, size: tuple[float, float]) -> Plot:
    y = axis_label(_("Gauge pressure"), "bar")
    plot = Plot("stages", _("Lugeon value of each stage"), _("Lugeon value"), y, size)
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
