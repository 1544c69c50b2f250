"""A record that is being imported: all of it, and the part that will be taken."""

from collections.abc import Iterator, Mapping

import numpy as np
from django.utils.translation import gettext as _
from typing_extensions import TypedDict

from ..sheets.typed.units import UNITS, Unit
from .canvas import COLOURS, GRID, Plot, axis_label, style, time_unit

SIZE = (84, 50)
STRIPS = 300  # across the plot; each shows its lowest and its highest reading
DAYS_FROM = 4 * 86400


class Shown(TypedDict):
    times: np.ndarray
    values: np.ndarray
    label: str
    unit: Unit
    is_downwards: bool
    first: float | None
    last: float | None
    guides: Mapping[str, float]  # levels that the sheet gives, by their names
    dips: list[tuple[float, float]]


def figures(record: Shown) -> Iterator[Plot]:
    times, first, last = record["times"], record["first"], record["last"]
    everything = np.ones(len(times), bool)
    whole = _plot("whole", _("The whole record"), _("Time from the first row"), record, everything)
    yield whole
    if first is not None or last is not None:
        low = -np.inf if first is None else first - 1e-4
        is_taken = (times >= low) & (times <= (np.inf if last is None else last + 1e-4))
        if is_taken.any():
            yield _plot("taken", _("The test"), _("Time from the start"), record, is_taken)


def _outlining(times: np.ndarray, values: np.ndarray) -> np.ndarray:
    """The places of few enough readings to draw, among them every peak."""
    if len(times) <= 2 * STRIPS:
        return np.arange(len(times))
    strips = ((times - times.min()) / (np.ptp(times) or 1) * (STRIPS - 1)).astype(int)
    order = np.lexsort((values, strips))
    edges = np.flatnonzero(np.diff(strips[order])) + 1
    return np.unique(np.r_[0, order[np.r_[0, edges]], order[np.r_[edges - 1, -1]], len(times) - 1])


def _plot(name: str, title: str, x_label: str, record: Shown, is_shown: np.ndarray) -> Plot:
    times, values = record["times"][is_shown], record["values"][is_shown]
    places = _outlining(times, values)
    times, unit, first = times[places], record["unit"], record["first"]
    zero = first if name == "taken" and first is not None else times.min()
    span = times.max() - zero
    clock = UNITS["day"] if span > DAYS_FROM else time_unit(span)
    plot = Plot(name, title, axis_label(x_label, clock), axis_label(record["label"], unit), SIZE)
    x = (times - zero) / clock.factor
    marker = style(0) if len(x) <= 60 else {"color": COLOURS[0]}
    plot.axes.plot(x, values[places] / unit.factor, **marker)
    for words, level in record["guides"].items():
        plot.axes.axhline(level / unit.factor, color=COLOURS[2], linestyle="--", label=words)
    if dips := record["dips"] if name == "whole" else []:
        at, depths = np.array(dips).T
        look = {**style(1), "markersize": 4, "label": _("Tape reading")}
        plot.points((at - zero) / clock.factor, depths / unit.factor, **look)
    if record["is_downwards"]:
        plot.axes.invert_yaxis()
    low, high = plot.axes.get_xlim()
    if name == "whole":
        for edge, end in ((first, low), (record["last"], high)):
            if edge is not None:
                plot.axes.axvspan(end, (edge - zero) / clock.factor, color=GRID, alpha=0.7, lw=0)
        plot.axes.set_xlim(low, high)
    frame = plot.axes.get_position()
    across = frame.x0 + (x - low) / (high - low) * frame.width
    bottom, top = plot.axes.get_ylim()
    down = 1 - frame.y0 - (values[places] / unit.factor - bottom) / (top - bottom) * frame.height
    shares = np.round(np.c_[across, down], 4).tolist()  # of the picture's width and height
    plot.window = {"points": shares, "times": times.tolist()}
    plot.legend()
    return plot
