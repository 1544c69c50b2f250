"""Drawdown with its fit and residuals, against time or distance; and a single well's yield."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from ..language.numbers import trimmed
from ..language.script import local_digits
from ..sheets.kinds.pumping.result import PumpingResult
from ..sheets.typed.units import UNITS
from .canvas import COLOURS, FAINT, INK, Plot, axis_label, logarithmic, scaled, style
from .pumping_diagnosis import derivative_plot, has_derivative, recovery_plot

SIZE, THREE_ABREAST = (76, 50), (59, 50)
MINUTE = UNITS["min"]


def figures(result: PumpingResult) -> Iterator[Plot]:
    if result["method"] == "single_well":
        return _single_well(result)
    return _steady(result) if result["method"] == "thiem" else _transient(result)


def _pair(
    x: str,
    y: str,
    title: str,
    low: float,
    high: float,
    size: tuple[float, float] = SIZE,
    is_log: bool = True,
) -> tuple[Plot, Plot]:
    plots = (
        Plot("drawdown", title, x, axis_label(y, "m"), size),
        Plot("residuals", _("Residuals"), x, axis_label(_("Measured less fitted"), "m"), size),
    )
    for plot in plots:
        if is_log:
            plot.axes.set_xscale("log")
            plot.axes.set_xlim(low / 1.3, high * 1.3)
            logarithmic(plot.axes.xaxis, low / 1.3, high * 1.3)
        else:
            plot.axes.set_xlim(0, high * 1.04)
    plots[1].axes.axhline(0, color=INK, linewidth=0.5)
    return plots


def _centre(residuals: Plot, values: list[float]) -> None:
    reach = max(1e-3, *map(abs, values)) * 1.15
    residuals.axes.set_ylim(-reach, reach)


def _transient(result: PumpingResult) -> Iterator[Plot]:
    wells = result["wells"]
    times = [t for well in wells for t in well["points"]["time"] + well["unused_points"]["time"]]
    if not times:
        return
    is_corrected = result["aquifer"] != "confined" and result["method"] != "neuman"
    words = _("Corrected drawdown") if is_corrected else _("Drawdown")
    has_line = "storage_ratio" in result
    size = THREE_ABREAST if has_derivative(result) else SIZE
    x, title = axis_label(_("Time"), MINUTE), _("Drawdown against time")
    changes = [setting["time"] / 60 for setting in result.get("rates", [])[1:]]
    # A log axis would squeeze a recovery, or the later steps, into its last few millimetres.
    fit, residuals = _pair(x, words, title, min(times) / 60, max(times) / 60, size, not changes)
    for change in changes:
        for plot in (fit, residuals):
            plot.axes.axvline(change, color=FAINT, linewidth=0.6, linestyle=":")
    for index, well in enumerate(wells):
        look, used, unused = style(index), well["points"], well["unused_points"]
        label = local_digits(f"r = {trimmed(well['distance'])} m")
        fit.points(scaled(used["time"], MINUTE), used["drawdown"], label=label, **look)
        fit.points(
            scaled(unused["time"], MINUTE), unused["drawdown"], markerfacecolor="white", **look
        )
        if curve := well.get("curve"):
            fit.axes.plot(scaled(curve["time"], MINUTE), curve["drawdown"], color=look["color"])
            residuals.points(scaled(used["time"], MINUTE), well["residuals"], **look)
    levels = [
        s for well in wells for s in well["points"]["drawdown"] + well["unused_points"]["drawdown"]
    ]
    fit.axes.set_ylim(min(0, min(levels) * 1.12) if changes else 0, max(max(levels) * 1.12, 1e-3))
    fit.show_window(result, MINUTE)
    fit.legend("best" if changes else "upper left")
    yield fit
    if has_line:
        yield recovery_plot(result, words, size)
    if has_derivative(result):
        yield derivative_plot(result, size)
    values = [value for well in wells for value in well.get("residuals", [])]
    if values and not has_line:  # a straight line shows its own
        _centre(residuals, values)
        yield residuals


def _steady(result: PumpingResult) -> Iterator[Plot]:
    wells, has_datum = result["wells"], result["has_datum"]
    distances, sign = [well["distance"] for well in wells], 1 if has_datum else -1
    x, y = axis_label(_("Distance"), "m"), _("Drawdown") if has_datum else _("Head")
    fit, residuals = _pair(x, y, _("Water level against distance"), min(distances), max(distances))
    fit.points(distances, [sign * well["drawdown"] for well in wells], **style(0))
    radii = [radius for radius, _level in result["curve"]]
    levels = [sign * level for _radius, level in result["curve"]]
    fit.axes.plot(radii, levels, color=COLOURS[0])
    if has_datum:
        fit.axes.invert_yaxis()
    yield fit
    fitted = [(well, well["fitted"]) for well in wells if well["fitted"] is not None]
    if len(fitted) > 2:  # a line passes through any two
        values = [sign * (well["drawdown"] - level) for well, level in fitted]
        residuals.points([well["distance"] for well, _level in fitted], values, **style(0))
        _centre(residuals, values)
        yield residuals


def _single_well(result: PumpingResult) -> Iterator[Plot]:
    litres, drawdown = UNITS["L/s"], axis_label(_("Drawdown"), "m")
    rate = axis_label(_("Pumping rate"), litres)
    plot = Plot("yield", _("Pumping rate against drawdown"), drawdown, rate, SIZE)
    curve = result["yield_curve"]
    plot.axes.plot(curve["drawdown"], scaled(curve["rate"], litres), color=COLOURS[0])
    tested = scaled([result["rate"]], litres)
    plot.points([result["well_drawdown"]], tested, label=_("As tested"), **style(0))
    if wanted := result["rate_for_wanted_drawdown"]:
        look = {"label": _("Wanted drawdown"), "fillstyle": "none", "markersize": 4, **style(1)}
        plot.points([result["wanted_drawdown"]], scaled([wanted], litres), **look)
    plot.from_origin()
    plot.legend("upper left")
    yield plot
    if result["curve"]:
        distances, drawdowns = zip(*result["curve"], strict=True)
        distance = axis_label(_("Distance"), "m")
        cone = Plot("cone", _("Assumed cone of depression"), distance, drawdown, SIZE)
        cone.axes.plot(distances, drawdowns, color=COLOURS[0], linestyle="--")
        cone.points(distances[:1], drawdowns[:1], **style(0))
        cone.axes.set_xscale("log")
        logarithmic(cone.axes.xaxis, distances[0], distances[-1])
        cone.axes.invert_yaxis()
        yield cone
