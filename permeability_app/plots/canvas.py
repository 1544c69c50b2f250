"""The look that all charts share. Lines differ in marker as well as colour, for grey printers."""

import io
from collections.abc import Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib import font_manager
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from ..language import fonts
from ..language.numbers import scientific, trimmed
from ..language.script import local_digits
from ..language.xml_text import xml_safe
from ..sheets.in_the_field.sheet import FitWindow
from ..sheets.problems import Json
from ..sheets.typed.units import UNITS, Unit
from .lettering import Renderer, power_of_ten

INK, FAINT, GRID = "#1c2733", "#7b8794", "#dde3e9"
COLOURS = ("#0b5c8a", "#b4530a", "#2c7a4b", "#7a3e9d", "#a3243b", "#4d5b68")
MARKERS = "os^Dv<"
MM = 1 / 25.4
MOST_IN_LEGEND = 12

font_manager.fontManager.addfont(fonts.REGULAR)
matplotlib.rcParams.update(
    {
        "font.family": [fonts.FAMILY, "DejaVu Sans"],
        "font.size": 6.5,
        "text.parse_math": False,  # users' text may hold dollar signs
        "svg.fonttype": "path",  # WeasyPrint draws right-to-left SVG text backwards
        "svg.hashsalt": "tarava",
        "axes.edgecolor": FAINT,
        "axes.linewidth": 0.5,
        "axes.grid": True,
        "axes.axisbelow": True,
        "axes.labelpad": 2,
        "grid.color": GRID,
        "grid.linewidth": 0.4,
        "lines.linewidth": 0.9,
        "lines.markersize": 2.8,
        "lines.markeredgewidth": 0.7,
        "legend.fontsize": 6,
        "legend.framealpha": 0.85,
        "legend.edgecolor": "none",
        "legend.handlelength": 1.4,
        "legend.labelspacing": 0.2,
        "xtick.bottom": False,  # even at size 0, each tick would be drawn
        "ytick.left": False,
        "xtick.major.size": 0,
        "ytick.major.size": 0,
        "xtick.major.pad": 2.5,
        "ytick.major.pad": 2.5,
    }
)


def tick_text(value: float, _position: object = None) -> str:
    if value and not 1e-3 <= abs(value) < 1e6:
        mantissa, power = scientific(value)
        factor = mantissa.rstrip("0").rstrip(".") + "×"
        return local_digits(factor.removeprefix("1×")) + power_of_ten(power)
    return local_digits(trimmed(value, 6))


def axis_label(words: object, unit: Unit | str) -> str:
    symbol = unit.symbol if isinstance(unit, Unit) else unit
    return f"{words} \u202a({symbol})\u202c"


def time_unit(longest: float) -> Unit:
    return UNITS["s" if longest <= 240 else "min" if longest <= 4 * 3600 else "h"]


def scaled(values: Sequence[float], unit: Unit) -> np.ndarray:
    return np.asarray(values, dtype=float) / unit.factor


def style(index: int, excluded: bool = False) -> dict[str, Any]:
    return {
        "color": FAINT if excluded else COLOURS[index % len(COLOURS)],
        "marker": "x" if excluded else MARKERS[(index + index // len(COLOURS)) % len(MARKERS)],
    }


def logarithmic(axis: Axis, low: float, high: float) -> None:
    """Plain-number ticks for a log axis: as many as its span has room for."""
    span = high / low
    if span < 4:
        axis.set_major_locator(MaxNLocator(5))
    else:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if span < 150 else (1,), numticks=8))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(tick_text))


class Drawing:
    """A blank figure, sized in mm."""

    is_wide = False  # it needs a page's whole width

    def __init__(self, name: str, title: str, size: tuple[float, float]) -> None:
        self.name, self.title = name, title
        self.window: Json | None = None
        self.lookup: Json | None = None
        self.figure = Figure(figsize=(size[0] * MM, size[1] * MM))

    def svg(self) -> bytes:
        for label in self.figure.findobj(Text):
            label.set_text(xml_safe(label.get_text()))
        buffer = io.StringIO()
        blank = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        self.figure.set_dpi(72)  # an SVG is measured in points
        width, height = self.figure.get_size_inches() * 72
        renderer = Renderer(width, height, buffer, metadata=blank)
        self.figure.draw(renderer)
        renderer.finalize()
        return xml_safe(buffer.getvalue()).encode()  # ticks get their labels only while drawing


class Plot(Drawing):
    """One pair of axes. Margins are fixed because fitting them would double the drawing time."""

    def __init__(
        self,
        name: str,
        title: str,
        x: str,
        y: str,
        size: tuple[float, float] = (60, 46),
        key_height: float = 0,
    ) -> None:
        width, height = size[0], size[1] + key_height
        super().__init__(name, title, (width, height))
        left, bottom = 12.5 / width, (8.5 + key_height) / height
        self.axes = self.figure.add_axes(
            (left, bottom, 1 - left - 2.5 / width, 1 - bottom - 1.5 / height)
        )
        self.axes.set_xlabel(x)
        self.axes.set_ylabel(y)
        self.axes.xaxis.set_label_coords(0.5, -5 / (size[1] - 10))
        self.axes.yaxis.set_label_coords(-9.3 / (width - 15), 0.5)
        for axis in (self.axes.xaxis, self.axes.yaxis):
            axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
            axis.set_major_formatter(FuncFormatter(tick_text))

    def points(self, x: Any, y: Any, **look: Any) -> None:
        if len(x) > 60:  # a logger's markers would merge into a smear
            look |= {"marker": ".", "markersize": 1.2}
        if len(x):
            self.axes.plot(x, y, **{"linestyle": "none", **look})

    def from_origin(self) -> None:
        self.axes.set_xlim(0, self.axes.dataLim.x1 * 1.06 or 1)
        self.axes.set_ylim(0, self.axes.dataLim.y1 * 1.1 or 1)

    def show_window(self, result: FitWindow, clock: Unit) -> None:
        """Shade the time that the fit leaves out. Call it once the x axis is final."""
        low, high = self.axes.get_xlim()
        first = max(low, (result["fit_from"] or 0) / clock.factor)
        last = min(high, result["fit_to"] / clock.factor if result["fit_to"] else high)
        for start, end in ((low, first), (last, high)):
            if start < end:
                self.axes.axvspan(start, end, color=GRID, alpha=0.55, linewidth=0, zorder=0)
        self.axes.set_xlim(low, high)
        frame = self.axes.get_position()
        self.window = {
            "left": frame.x0,
            "right": frame.x1,
            "low": low,
            "high": high,
            "first": first,
            "last": last,
            "unit": clock.name,
            "log": self.axes.get_xscale() == "log",
        }

    def legend(self, place: Any = "best") -> None:
        handles, labels = self.axes.get_legend_handles_labels()
        if 0 < len(labels) <= MOST_IN_LEGEND:
            self.axes.legend(handles, labels, loc=place, ncols=1 + (len(labels) > 6))
