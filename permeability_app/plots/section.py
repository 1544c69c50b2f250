"""A section to scale: soils, water, the structure and its dimensions. A flow net goes on top."""

from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.ticker import MaxNLocator

from ..language.numbers import trimmed
from ..language.script import figure, local_digits
from ..sheets.analyses.seepage.types import SectionDrawing
from .canvas import COLOURS, FAINT, INK, Plot, axis_label, tick_text

WIDTH, MARGINS = 178, (15, 10)  # mm
HEIGHTS = (30, 84)
KEY_ROW = 4
WATER, WATER_LINE, CONCRETE, DRAIN = "#d5e9f5", "#2f7fb0", "#b4bcc4", "#2c7a4b"
SOILS = ("#f4ecdb", "#e8dcc3", "#f0e6e0", "#e2e0cb")
FILLS = {"shell": "#f1e6cf", "core": "#cdb596", "blanket": "#cdb596"}
PAPER = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.8}


class SectionPlot(Plot):
    """Only a section too long to read at true scale has its heights exaggerated, and it says so."""

    is_wide = True

    def __init__(self, name: str, title: str, window: list[float], key_rows: int = 0) -> None:
        left, bottom, right, top = window
        room = (top - bottom) * 0.09
        bottom, top = bottom - room / 3, top + room
        height = (WIDTH - MARGINS[0]) * (top - bottom) / (right - left)
        if height > HEIGHTS[1]:
            more = (right - left) * (height / HEIGHTS[1] - 1) / 2
            left, right, height = left - more, right + more, HEIGHTS[1]
        times = 1 if height > HEIGHTS[0] * 0.7 else int(np.ceil(HEIGHTS[0] / height))
        if times > 1:
            title += " – " + _("heights drawn %(times)s times too large") % {"times": figure(times)}
        size = WIDTH, height * times + MARGINS[1]
        labels = axis_label("x", "m"), axis_label(_("Level"), "m")
        super().__init__(name, title, *labels, size, key_height=KEY_ROW * key_rows)
        self.axes.set(xlim=(left, right), ylim=(bottom, top))
        self.axes.xaxis.set_major_locator(MaxNLocator(12, steps=[1, 2, 5, 10]))
        self.axes.grid(False)
        self.per_mm = (right - left) / (WIDTH - MARGINS[0]), (top - bottom) / (height * times)

    def lines(self, lines: list[Any], **look: Any) -> None:
        if lines:
            self.axes.add_collection(LineCollection(lines, **look), autolim=False)

    def shapes(self, outlines: list[Any], colour: str, **look: Any) -> None:
        look = {"facecolor": colour, "edgecolor": colour, "linewidth": 0.2, **look}
        self.axes.add_collection(PolyCollection(outlines, **look), autolim=False)

    def words(self, x: float, z: float, text: str, **look: Any) -> None:
        self.axes.text(
            x, z, text, **{"va": "center", "color": INK, "zorder": 9, "bbox": PAPER, **look}
        )

    def water(self, pool: list[list[float]], labelled_at: float) -> None:
        (start, level), (end, _level) = pool[:2]
        self.shapes([pool], WATER, zorder=0.5)
        self.lines([pool[:2]], color=WATER_LINE, linewidth=0.7, zorder=3)
        x = min(start + (end - start) * labelled_at, self.axes.get_xlim()[1] - 12 * self.per_mm[0])
        self.axes.plot(x, level + 0.7 * self.per_mm[1], "v", color=WATER_LINE, markersize=3.5)
        self.words(x + 1.5 * self.per_mm[0], level + 1.5 * self.per_mm[1], metres(level), bbox=None)

    def key(self) -> None:
        self.figure.legend(
            loc="lower center", ncols=6, borderaxespad=0, handlelength=2.2, frameon=False
        )


def metres(value: float) -> str:
    return local_digits(trimmed(value, 4)).replace("-", "−") + " m"


def draw_section(plot: SectionPlot, section: SectionDrawing) -> None:
    left, bottom, right, _top = section["window"]
    for pool, place in zip(section["waters"], (0.12, 0.7, 0.8), strict=False):
        plot.water(pool, place)
    _soils(plot, section)
    plot.shapes(section["dry"], "white", alpha=0.5, linewidth=0, zorder=1.5)
    if section["is_cut_off"]:
        plot.words(
            right, bottom, _("The ground goes deeper."), ha="right", va="bottom", fontsize=5.5
        )
    else:
        (left, right), below = plot.axes.get_xlim(), plot.axes.get_ylim()[0]
        base = [(left, bottom), (right, bottom), (right, below), (left, below)]
        plot.shapes([base], "white", edgecolor=FAINT, hatch="//////", linewidth=0)
        plot.lines([base[:2]], color=INK, linewidth=0.8)
    plot.shapes(section["solids"], CONCRETE, edgecolor=INK, linewidth=0.5, zorder=5)
    plot.shapes(section["rock"], "#e3efe7", edgecolor=DRAIN, hatch="oooo", zorder=1)
    plot.lines(section["drains"], color=DRAIN, linewidth=2, zorder=6, label=_("Drain"))
    plot.lines(section["piles"], color=INK, linewidth=2, zorder=6)
    for start, end in section["dimensions"]:
        draw_dimension(plot, np.array(start), np.array(end))


def draw_prism(plot: SectionPlot, x: float, top: float, width: float, depth: float) -> None:
    corners = [(x, top), (x + width, top), (x + width, top - depth), (x, top - depth)]
    look = {"edgecolor": COLOURS[4], "linewidth": 0.9, "zorder": 7}
    plot.shapes([corners], "#a3243b1a", label=_("Terzaghi's prism"), **look)


def _soils(plot: SectionPlot, section: SectionDrawing) -> None:
    soils = list(dict.fromkeys((soil["kh"], soil["kv"]) for soil in section["soils"]))
    labelled = set()
    for soil in section["soils"]:
        ks = soil["kh"], soil["kv"]
        plot.shapes(soil["outlines"], FILLS.get(soil["name"], SOILS[soils.index(ks) % len(SOILS)]))
        corners = np.array(min(soil["outlines"], key=lambda line: min(x for x, _z in line)))
        (left, low), (_right, high) = corners.min(axis=0), corners.max(axis=0)
        is_layer = soil["name"] == "layer"
        if ks != (1, 1) and is_layer and ks not in labelled and high - low > 2.6 * plot.per_mm[1]:
            labelled.add(ks)
            plot.words(
                left + plot.per_mm[0], low + 1.6 * plot.per_mm[1], _k_text(*ks), fontsize=5.5
            )
    plot.lines(section["edges"], color="#8a7b5c", linewidth=0.45, zorder=2)


def _k_text(kh: float, kv: float) -> str:
    along, across = (tick_text(float(f"{k * 100:.3g}")) for k in (kh, kv))
    return f"k = {along} cm/s" if kh == kv else f"kh = {along}, kv = {across} cm/s"


def draw_dimension(plot: SectionPlot, start: np.ndarray, end: np.ndarray) -> None:
    is_upright = start[0] == end[0]
    aside = np.array([-2.5, 0] if is_upright else [0, 2.2]) * plot.per_mm
    arrow = {"arrowstyle": "<->", "linewidth": 0.4, "shrinkA": 0, "shrinkB": 0, "color": INK}
    plot.axes.annotate(
        "", start + aside, end + aside, arrowprops=arrow | {"mutation_scale": 5}, zorder=8
    )
    x, z = (start + end) / 2 + aside * (1.25 if is_upright else 1)
    length = metres(float(np.abs(end - start).max()))
    plot.words(x, z, length, ha="right" if is_upright else "center", fontsize=6)
