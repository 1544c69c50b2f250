"""A sketch that shows what each depth means. Depths keep their order, not their scale."""

import numpy as np
from django.utils.translation import gettext as _
from matplotlib.axes import Axes

from ..language.numbers import trimmed
from ..language.script import local_digits
from ..sheets.kinds.lefranc.result import Outline
from .canvas import COLOURS, FAINT, INK, Drawing

SOIL, WATER, BLUE = "#efe6d6", "#cfe5f3", COLOURS[0]
CENTRE, HALF_WIDTH = 19.0, 3.2


def _length(value: float | None, factor: float = 1, unit: str = "m") -> str:
    return "?" if value is None else local_digits(f"{trimmed(value * factor)} {unit}")


def sketch(given: Outline) -> Drawing:
    drawing = Drawing("sketch", _("Sketch, not to scale"), (60, 46))
    axes = drawing.figure.add_axes((0, 0, 1, 1), xlim=(0, 60), ylim=(46, 0))
    axes.set_axis_off()
    # Until a dimension is typed, a likely one stands in for it, labelled with a question mark.
    top = next((each for each in (given["top"], given["bottom"]) if each is not None), 5.0)
    is_open = given["geometry"] in ("section", "open_hole", None)
    bottom = max(top, top + is_open if given["bottom"] is None else given["bottom"])
    rim, table = -(given["casing_height"] or 0), given["water_table"]
    middle = bottom if given["geometry"] == "open_hole" else (top + bottom) / 2
    rest = min(middle, np.inf if table is None else table)
    water = {"constant_head": rim + (given["level"] or 0), "rising_head": (rest + bottom) / 2}.get(
        given["method"] or "", (rim + rest) / 2
    )
    marks = [(0.0, _("Ground"), ""), (bottom, _("Bottom of section"), _length(given["bottom"]))]
    if rim:
        marks.append((rim, _("Casing height"), _length(-rim)))
    if is_open:
        marks.append((top, _("Top of section"), _length(given["top"])))
    if table is not None:
        marks.append((table, _("Water table"), _length(table)))
    if water != rim:
        marks.append((water, _("Water level"), ""))
    depths = sorted({*(depth for depth, _words, _value in marks), water, rest})
    heights = np.linspace(6, 36, len(depths))

    def y(depth: float) -> float:
        return float(np.interp(depth, depths, heights))

    _hole(axes, given, y(0), y(rim), y(top if is_open else bottom), y(bottom), y(water))
    if table is not None:
        axes.hlines([y(table)] * 2, [6, CENTRE + 5], [CENTRE - 5, 28], BLUE, "--", linewidth=0.7)
        axes.plot(26, y(table) - 0.8, "v", color=BLUE, markersize=3.5)
    free = 0.0
    for depth, words, value in sorted(marks):
        free = max(free + 3.2, y(depth))
        axes.plot(
            [CENTRE + HALF_WIDTH, 28, 29.5], [y(depth), y(depth), free], color=FAINT, linewidth=0.3
        )
        axes.text(30, free, words, va="center", fontsize=6)
        axes.text(59.8, free, value, va="center", ha="right", fontsize=6, color=BLUE)
    _span(axes, 4, y(water), y(rest), "H")  # beside the ground, where no line crosses its letter
    axes.hlines([y(rest), y(water)], 3.5, CENTRE, INK, ":", linewidth=0.4)
    _span(axes, CENTRE, y(rim), y(water), "")
    axes.text(
        CENTRE, 3.5, "Ø " + _length(given["casing_diameter"], 1000, "mm"), ha="center", fontsize=6
    )
    if given["section_diameter"] and is_open:
        axes.text(
            CENTRE,
            41,
            "Ø " + _length(given["section_diameter"], 1000, "mm"),
            ha="center",
            fontsize=6,
        )
    if given["dry"]:
        axes.text(30, max(free + 3.2, 43), _("Dry hole"), va="center", fontsize=6)
    return drawing


def _hole(
    axes: Axes, given: Outline, ground: float, rim: float, shoe: float, bottom: float, water: float
) -> None:
    ratio = (given["section_diameter"] or 1) / (given["casing_diameter"] or 1)
    open_half = HALF_WIDTH * (
        min(max(ratio, 0.6), 1.5) if given["section_diameter"] and given["casing_diameter"] else 1
    )
    axes.fill_between([6, 28], ground, 44, color=SOIL, linewidth=0)
    axes.hlines(
        [ground] * 2, [6, CENTRE + HALF_WIDTH], [CENTRE - HALF_WIDTH, 28], INK, linewidth=0.6
    )
    for half, start, end in ((HALF_WIDTH, rim, shoe), (open_half, shoe, bottom)):
        sides = [CENTRE - half, CENTRE + half]
        axes.fill_between(
            sides, min(start, ground) if start == rim else start, end, color="white", linewidth=0
        )
        if water < end:
            axes.fill_between(sides, max(start, water), end, color=WATER, linewidth=0)
    walls = [CENTRE - HALF_WIDTH, CENTRE + HALF_WIDTH]
    axes.vlines(
        walls, rim, ground if given["geometry"] == "open_hole" else shoe, INK, linewidth=1.4
    )
    axes.vlines([CENTRE - open_half, CENTRE + open_half], shoe, bottom, INK, ":", linewidth=0.7)
    if given["geometry"] == "soil_plug":
        axes.fill_between(walls, bottom - 4, bottom, color="#d9c7a3", linewidth=0)
        axes.text(CENTRE, 41, "Lp " + _length(given["plug_length"]), ha="center", fontsize=6)


def _span(axes: Axes, x: float, start: float, end: float, symbol: str) -> None:
    if abs(end - start) > 1:
        look = {"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0, "lw": 0.6, "mutation_scale": 5}
        axes.annotate("", (x, start), (x, end), arrowprops={**look, "color": INK})
        axes.text(x - 1.2, (start + end) / 2, symbol, ha="right", va="center")
