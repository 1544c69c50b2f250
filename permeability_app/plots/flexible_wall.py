"""The volumes and k of a flexible-wall test against time, and k against the effective stress."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from ..language.script import local_digits
from ..sheets.kinds.flexible_wall.result import FlexibleWallResult, StageResult
from ..sheets.results import headline_k
from ..sheets.typed.units import UNITS, Unit
from .canvas import FAINT, Plot, axis_label, logarithmic, scaled, style, time_unit
from .grading import grading_curve

CM3, CM_PER_S, KPA = UNITS["cm3"], UNITS["cm/s"], UNITS["kPa"]
LEAST_SPAN = 4  # of the k axis, so that a steady k looks steady


def figures(result: FlexibleWallResult) -> Iterator[Plot]:
    """An unfinished sheet gives only the stages that are whole."""
    if stages := result["stages"]:
        clock = time_unit(max(stage["volumes"]["time"][-1] for stage in stages))
        yield _volumes(stages, clock)
        yield _ks(stages, clock)
    stressed = [stage for stage in stages if stage["effective_stress"]]
    if len(stressed) > 1:
        yield _against_stress(stressed)
    yield from grading_curve(result.get("grading", []))


def _volumes(stages: list[StageResult], clock: Unit) -> Plot:
    x, y = axis_label(_("Time"), clock), axis_label(_("Volume"), CM3)
    plot = Plot("volume", _("Volume against time"), x, y)
    for index, stage in enumerate(stages):
        volumes, look = stage["volumes"], style(index)
        for label, passed, line in (
            (_("Inflow"), volumes["inflow"], {"linestyle": "-"}),
            (_("Outflow"), volumes["outflow"], {"linestyle": "--", "markerfacecolor": "white"}),
        ):
            if passed:
                drawn: dict[str, Any] = look | line | ({"marker": ""} if len(passed) > 40 else {})
                times = scaled(volumes["time"], clock)
                plot.axes.plot(times, scaled(passed, CM3), label=None if index else label, **drawn)
    plot.axes.set_xlim(left=0)
    plot.legend("upper left")
    return plot


def _ks(stages: list[StageResult], clock: Unit) -> Plot:
    """A determination that is not averaged is hollow."""
    x = axis_label(_("Time"), clock)
    plot = Plot("k", _("k against time"), x, axis_label(_k_name(stages), CM_PER_S))
    for index, stage in enumerate(stages):
        rows = [row for row in stage["determinations"] if row["k"] > 0 and not row["excluded"]]
        look, label = style(index), f"{_('Stage')} {local_digits(stage['number'])}"
        for is_used, mark in (
            (False, {"markerfacecolor": "white"}),
            (True, {"label": label if len(stages) > 1 else _("Averaged")}),
        ):
            shown = [row for row in rows if row["is_used"] is is_used]
            times = scaled([row["elapsed"] for row in shown], clock)
            plot.points(times, scaled([headline_k(row) for row in shown], CM_PER_S), **look | mark)
        used = [row for row in rows if row["is_used"]]
        span = scaled([used[0]["elapsed"] - used[0]["time"], used[-1]["elapsed"]], clock)
        plot.axes.plot(span, [headline_k(stage) / CM_PER_S.factor] * 2, color=look["color"])
    plot.axes.set_xlim(left=0)
    if any(not row["is_used"] for stage in stages for row in stage["determinations"]):
        plot.axes.plot([], [], "o", color=FAINT, markerfacecolor="white", label=_("Not averaged"))
    _k_axis(plot, room_above=0.12 * (len(stages) + 1))
    plot.legend("upper right")
    return plot


def _against_stress(stages: list[StageResult]) -> Plot:
    x, y = axis_label(_("Mean effective stress"), KPA), axis_label(_k_name(stages), CM_PER_S)
    plot = Plot("stress", _("k against effective stress"), x, y)
    stresses = scaled([stage["effective_stress"] or 0 for stage in stages], KPA)
    ks = scaled([headline_k(stage) for stage in stages], CM_PER_S)
    plot.axes.plot(stresses, ks, color=FAINT)
    for index, (stress, k) in enumerate(zip(stresses, ks, strict=True)):
        plot.points([stress], [k], **style(index))
    plot.axes.set_xlim(0, max(stresses) * 1.1)
    _k_axis(plot)
    return plot


def _k_name(stages: list[StageResult]) -> str:
    return _("k at 20 °C") if all(stage["k20"] for stage in stages) else "k"


def _k_axis(plot: Plot, room_above: float = 0) -> None:
    """`room_above` is for a legend, as a share of the axis that the points take."""
    low, high = plot.axes.dataLim.y0, plot.axes.dataLim.y1
    margin = max((LEAST_SPAN * low / high) ** 0.5, 1.3) * 1.01
    low, high = low / margin, high * margin
    high *= (high / low) ** room_above
    plot.axes.set_yscale("log")
    plot.axes.set_ylim(low, high)
    logarithmic(plot.axes.yaxis, low, high)
