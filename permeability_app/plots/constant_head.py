"""Appendix 1's volume–time chart, and velocity against gradient."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext as _

from ..language.script import local_digits
from ..sheets.kinds.constant_head import PHASES
from ..sheets.kinds.constant_head.result import (
    ConstantHeadDetermination,
    ConstantHeadResult,
    VolumeRecord,
)
from ..sheets.typed.units import UNITS
from .canvas import FAINT, Plot, axis_label, scaled, style, time_unit
from .grading import grading_curve


def figures(result: ConstantHeadResult) -> Iterator[Plot]:
    """An unfinished sheet gives only its `series`."""
    determinations = result.get("determinations", []) + result.get("excluded", [])
    trials = [row for row in determinations if "volume" in row]
    if trials or result["series"]:
        yield _volume_against_time(trials, result["series"])
    if determinations:
        yield _velocity_against_gradient(result)
    yield from grading_curve(result.get("grading", []))


def _volume_against_time(
    trials: list[ConstantHeadDetermination], records: list[VolumeRecord]
) -> Plot:
    ends = [(trial["time"], trial["volume"]) for trial in trials]
    ends += [(record["points"]["time"][-1], record["points"]["volume"][-1]) for record in records]
    clock = time_unit(max(time for time, _volume in ends))
    jug = UNITS["L" if records and max(volume for _time, volume in ends) >= 1e-4 else "cm3"]
    plot = Plot(
        "volume",
        _("Volume against time"),
        axis_label(_("Time"), clock),
        axis_label(_("Volume"), jug),
    )
    for index, record in enumerate(records):
        look = style(index + 1, record["excluded"])
        times = np.array(record["points"]["time"])
        number = f" {local_digits(record['number'])}" if len(records) > 1 else ""
        plot.points(
            scaled(record["points"]["time"], clock),
            scaled(record["points"]["volume"], jug),
            label=f"{PHASES[record['phase']]}{number}",
            linestyle="none" if "slope" in record else ":",
            **look,
        )
        if "slope" in record:
            fitted = record["intercept"] + record["slope"] * times[[0, -1]]
            plot.axes.plot(times[[0, -1]] / clock.factor, fitted / jug.factor, color=look["color"])
        left_out = record["excluded_points"]
        plot.points(
            scaled(left_out["time"], clock), scaled(left_out["volume"], jug), **style(0, True)
        )
    for index, trial in enumerate(trials[:60]):
        plot.axes.plot(
            scaled([0, trial["time"]], clock),
            scaled([0, trial["volume"]], jug),
            markevery=[1],
            linewidth=0.6,
            label=_("Trials") if records and index == 0 else None,
            **style(0, trial["excluded"]),
        )
    plot.from_origin()
    plot.legend("lower right")
    return plot


def _velocity_against_gradient(result: ConstantHeadResult) -> Plot:
    speed = UNITS["cm/s"]
    plot = Plot(
        "velocity",
        _("Velocity against gradient"),
        _("Hydraulic gradient"),
        axis_label(_("Velocity"), speed),
    )
    for rows, is_excluded in ((result["determinations"], False), (result["excluded"], True)):
        plot.points(
            [row["gradient"] for row in rows],
            scaled([row["velocity"] for row in rows], speed),
            label=_("Excluded") if is_excluded else None,
            **style(0, is_excluded),
        )
    plot.from_origin()
    slope = result["k"] / speed.factor
    steepest = plot.axes.get_xlim()[1]
    plot.axes.plot([0, steepest], [0, slope * steepest], color=FAINT, zorder=1, label="v = k × i")
    plot.legend("upper left")
    return plot
