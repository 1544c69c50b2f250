"""The failure mechanism and the design chart."""

from collections.abc import Iterator

import numpy as np
from django.utils.translation import gettext as _

from ..language.script import local_digits
from ..sheets.analyses.heave.sheet import SWEPT
from ..sheets.analyses.heave.types import HeaveResult
from ..sheets.analyses.heave.words import MECHANISMS
from .canvas import COLOURS, FAINT, INK, Plot, axis_label, style
from .section import SOILS, WATER, SectionPlot, draw_dimension, draw_prism

SIZE = (80, 56)
WIDEST_DRAWN = 6  # pile depths; of a wider pit, only one row is drawn


def figures(result: HeaveResult) -> Iterator[Plot]:
    yield _mechanism(result)
    if result["sweep"]:
        yield _design_chart(result)
        if any(step["required_depth_lower"] for step in result["sweep"]):
            yield _depths(result)


def _mechanism(result: HeaveResult) -> Plot:
    depth, thickness = result["pile_depth"], result["layer_thickness"] or np.inf
    bottom = -min(thickness, max(1.35 * depth, 1.1 * result["mechanism_depth"]))
    side = max(1.9 * depth, 1.1 * result["mechanism_width"], -1.4 * bottom)
    title = ": ".join([_("Failure mechanism"), str(MECHANISMS[result["mechanism"]])])
    width = result.get("pit_width", np.inf)
    far = side + width if width < WIDEST_DRAWN * depth else side
    plot = SectionPlot("mechanism", title, [-side, bottom, far, depth / 20], key_rows=1)
    (left, right), (below, top) = plot.axes.get_xlim(), plot.axes.get_ylim()

    def band(
        start: float, low: float, high: float, end: float = right
    ) -> list[list[tuple[float, float]]]:
        return [[(start, low), (end, low), (end, high), (start, high)]]

    plot.shapes(band(left, 0, top, end=0), WATER)
    plot.shapes(band(0, 0, top / 5), WATER)
    plot.shapes(band(left, below, 0), SOILS[0])
    if thickness < -below:
        plot.shapes(band(left, below, -thickness), "white", edgecolor=FAINT, hatch="//////")
    plot.lines([[(left, 0), (right, 0)]], color=FAINT, linewidth=0.6)
    look = {"edgecolor": COLOURS[1], "linewidth": 0.7, "label": _("Sand that moves")}
    outlines = [np.array(outline) for outline in result["moving_soil"]]
    movements = np.reshape(result["movements"], (-1, 4))
    if width < right:
        outlines += [outline * (-1, 1) + (width, 0) for outline in outlines]
        movements = np.vstack([movements, movements * (-1, 1, -1, 1) + (width, 0, 0, 0)])
        plot.shapes(band(width, 0, top), WATER)
        plot.lines([[(width, top), (width, -depth)]], color=INK, linewidth=2.2, zorder=8)
        draw_dimension(plot, np.array([0, top / 4]), np.array([width, top / 4]))
    plot.shapes(outlines, "#efc79c", **look)
    if len(movements):
        x, z, along, up = movements.T
        step = result["mechanism_depth"] / 9 / np.hypot(along, up).max()
        plot.axes.quiver(
            x,
            z,
            along * step,
            up * step,
            color=INK,
            zorder=5,
            angles="xy",
            scale_units="xy",
            scale=1,
            width=0.0015,
            pivot="middle",
        )
    draw_prism(plot, 0, 0, min(depth, width) / 2, depth)
    plot.lines([[(0, top), (0, -depth)]], color=INK, linewidth=2.2, zorder=8)
    plot.words(left / 2, top / 2, _("Upstream"), ha="center", bbox=None)
    plot.key()
    return plot


def _against_the_sweep(
    result: HeaveResult, name: str, title: str, y: str
) -> tuple[Plot, np.ndarray]:
    swept = result["swept"]
    assert swept
    is_weight = swept == "saturated_unit_weight"
    plot = Plot(name, title, axis_label(SWEPT[swept], "kN/m³" if is_weight else "°"), y, SIZE)
    return plot, np.array([step["value"] for step in result["sweep"]]) / (1000 if is_weight else 1)


def _design_chart(result: HeaveResult) -> Plot:
    plot, x = _against_the_sweep(result, "design", _("Critical head over pile depth"), "H ÷ D")
    sweep, depth = result["sweep"], result["pile_depth"]
    upper = [step["critical_head_upper"] / depth for step in sweep]
    lower = [step["critical_head_lower"] / depth for step in sweep]
    terzaghi = [step["critical_head_terzaghi"] / depth for step in sweep]
    boiling = [step["critical_head_boiling"] / depth for step in sweep]
    plot.axes.plot(x, upper, label=_("Upper bound"), **style(2))
    plot.axes.plot(x, lower, label=_("Lower bound"), **style(0))
    plot.axes.plot(x, terzaghi, label=_("Terzaghi's prism"), color=COLOURS[4], linestyle="--")
    plot.axes.plot(x, boiling, label=_("Exit gradient"), color=COLOURS[5], linestyle=":")
    plot.legend("lower right")
    return plot


def _depths(result: HeaveResult) -> Plot:
    factor = local_digits(f"{result['required_safety']:g}")
    title = _("Pile depth needed for a factor of %(factor)s") % {"factor": factor}
    plot, x = _against_the_sweep(result, "depth", title, axis_label(_("Pile depth"), "m"))
    # Where no depth is enough, None becomes NaN and leaves a gap in the line.
    lower = np.array([step["required_depth_lower"] for step in result["sweep"]], dtype=float)
    terzaghi = np.array([step["required_depth_terzaghi"] for step in result["sweep"]], dtype=float)
    plot.axes.plot(x, lower, label=_("Lower bound"), **style(0))
    plot.axes.plot(x, terzaghi, label=_("Terzaghi's prism"), color=COLOURS[4], linestyle="--")
    plot.legend("upper right")
    return plot
