"""Appendix 1's chart of the drop against time, and the head on a log scale."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from ..language.script import local_digits
from ..sheets.kinds.falling_head.result import (
    FallingHeadDetermination,
    FallingHeadResult,
    HeadRecord,
)
from ..sheets.results import place_of
from ..sheets.typed.units import UNITS, Unit
from .canvas import Plot, axis_label, logarithmic, scaled, style, time_unit
from .grading import grading_curve

CM = UNITS["cm"]


class Fall(NamedTuple):
    """A trial or a running record, as points and the line ln h = intercept + slope·t."""

    label: str
    record: HeadRecord


def figures(result: FallingHeadResult) -> Iterator[Plot]:
    """An unfinished sheet gives only its `series`."""
    determinations = result.get("determinations", []) + result.get("excluded", [])
    falls = [_trial(row) for row in determinations if "head_start" in row][:60]
    falls += [Fall(f"{_('Record')} {local_digits(row['number'])}", row) for row in result["series"]]
    if falls:
        clock = time_unit(max(fall.record["points"]["time"][-1] for fall in falls))
        yield _drop(falls, clock)
        head = _("Head above the outlet") if result.get("outlet_level") else _("Head")
        yield _log_head(falls, clock, head)
    yield from grading_curve(result.get("grading", []))


def _trial(trial: FallingHeadDetermination) -> Fall:
    number = place_of(trial) + 1
    record: HeadRecord = {
        "number": number,
        "excluded": trial["excluded"],
        "points": {"time": [0, trial["time"]], "head": [trial["head_start"], trial["head_end"]]},
        "excluded_points": {"time": [], "head": []},
        "slope": -trial["decay"],
        "intercept": np.log(trial["head_start"]),
        "r_squared": 1,
    }
    return Fall(f"{_('Trial')} {local_digits(number)}", record)


def _fitted(record: HeadRecord) -> tuple[np.ndarray, np.ndarray]:
    times = np.linspace(record["points"]["time"][0], record["points"]["time"][-1], 25)
    return times, np.exp(record["intercept"] + record["slope"] * times)


def _drop(falls: list[Fall], clock: Unit) -> Plot:
    plot = Plot(
        "drop", _("Drop against time"), axis_label(_("Time"), clock), axis_label(_("Drop"), CM)
    )
    for index, (label, record) in enumerate(falls):
        look, points = style(index, record["excluded"]), record["points"]
        start = points["head"][0]
        drops = [start - head for head in points["head"]]
        plot.points(scaled(points["time"], clock), scaled(drops, CM), label=label, **look)
        times, heads = _fitted(record)
        plot.axes.plot(times / clock.factor, (start - heads) / CM.factor, color=look["color"])
    plot.from_origin()
    plot.legend("lower right")
    return plot


def _log_head(falls: list[Fall], clock: Unit, head: str) -> Plot:
    plot = Plot(
        "head", _("Head on a log scale"), axis_label(_("Time"), clock), axis_label(head, CM)
    )
    for index, (_label, record) in enumerate(falls):
        look = style(index, record["excluded"])
        for points, mark in ((record["points"], look), (record["excluded_points"], style(0, True))):
            plot.points(scaled(points["time"], clock), scaled(points["head"], CM), **mark)
        times, heads = _fitted(record)
        plot.axes.plot(times / clock.factor, heads / CM.factor, color=look["color"])
    plot.axes.set_yscale("log")
    plot.axes.set_xlim(left=0)
    logarithmic(plot.axes.yaxis, *plot.axes.get_ylim())
    return plot
