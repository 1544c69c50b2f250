"""The methods of Theis and of Cooper and Jacob."""

from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import pumping
from ....language.numbers import significant
from ...cautions import Caution, Doubt
from ...parts import counted
from ...problems import Problem, SheetRefused
from ...timeline import thinned
from .result import Drawdowns, Fit, WellResult
from .sheet import PumpingSheet, Well

EARLY_TIME = Caution(
    "early_time",
    _("Some readings are too early for a straight line (u > 0.05). Start the fit after %(time)s."),
)
STORATIVITY_IMPLAUSIBLE = Doubt(
    "storativity_implausible",
    _("No aquifer has this storativity."),
    causes=_("A distance, the times or the static level may be wrong, or the method may not suit."),
    advice=_("Check the distances, the times and the method."),
)
PLAUSIBLE_STORATIVITY = pumping.PLAUSIBLE_STORATIVITY


class Observed(NamedTuple):
    """One well's readings after the pump started, with drawdowns as the fit takes them."""

    place: int
    well: Well
    times: np.ndarray
    drawdowns: np.ndarray
    used: np.ndarray


def reduce_transient(sheet: PumpingSheet) -> Fit:
    wells = [_observed(sheet, index, well) for index, well in counted(sheet.wells)]
    times = np.concatenate([observed.times[observed.used] for observed in wells])
    drawdowns = np.concatenate([observed.drawdowns[observed.used] for observed in wells])
    distances = np.concatenate(
        [np.full(observed.used.sum(), observed.well.distance) for observed in wells]
    )
    try:
        if len(times) < 2:
            raise pumping.NoFit
        fit = pumping.fit_transient(sheet.method, sheet.rate, times, distances, drawdowns)
    except pumping.NoFit:
        message = gettext("These drawdowns do not grow with time as the method assumes.")
        problem = sheet.too_few_readings("wells") if len(times) < 2 else Problem("wells", message)
        partial = {"wells": [_well(sheet, observed, None) for observed in wells]}
        raise SheetRefused([problem], partial) from None
    aquifer, thickness = fit.aquifer, sheet.saturated_thickness
    largest_u, warnings = float(aquifer.u(times, distances).max()), []
    if sheet.method == "cooper_jacob" and largest_u > pumping.LATE_TIME_U:
        late = float(aquifer.u(np.ones(1), distances.max())[0]) / pumping.LATE_TIME_U
        warnings.append(EARLY_TIME(time=f"{significant(late / 60)} min"))
    if not PLAUSIBLE_STORATIVITY[0] <= aquifer.storativity <= PLAUSIBLE_STORATIVITY[1]:
        warnings.append(STORATIVITY_IMPLAUSIBLE())
    limits = fit.transmissivity_limits
    return {
        "k": aquifer.transmissivity / thickness,
        "transmissivity": aquifer.transmissivity,
        "storativity": aquifer.storativity,
        "rmse": fit.rmse,
        "k_limits": [end and end / thickness for end in limits] if limits else None,
        "transmissivity_limits": list(limits) if limits else None,
        "storativity_limits": list(fit.storativity_limits) if fit.storativity_limits else None,
        "slope": sheet.rate / (4 * np.pi * aquifer.transmissivity),
        "zero_drawdown_at": aquifer.storativity / (2.25 * aquifer.transmissivity),  # t/r²
        "largest_u": largest_u,
        "readings_used": len(times),
        "wells": [_well(sheet, observed, aquifer) for observed in wells],
        "warnings": warnings,
    }


def _observed(sheet: PumpingSheet, index: int, well: Well) -> Observed:
    times, drawdowns = sheet.times_of(well), well.drawdowns
    if not sheet.is_confined:
        drawdowns = pumping.jacob_corrected(drawdowns, sheet.saturated_thickness)
    pumped, (first, last) = times > 1e-6, sheet.window
    times = times[pumped]
    return Observed(index, well, times, drawdowns[pumped], (times >= first) & (times <= last))


def _on_log_scale(times: np.ndarray) -> np.ndarray:
    """A logger's early readings fill half of a log plot, so thin evenly in log time."""
    if len(times) <= 300:
        return np.arange(len(times))
    wanted = np.geomspace(times[0], times[-1], 300)
    return np.unique(np.minimum(np.searchsorted(times, wanted), len(times) - 1))


def _points(times: np.ndarray, drawdowns: np.ndarray) -> Drawdowns:
    return {"time": thinned(times), "drawdown": thinned(drawdowns)}


def _well(sheet: PumpingSheet, observed: Observed, aquifer: pumping.Aquifer | None) -> WellResult:
    shown = _on_log_scale(observed.times)
    times, drawdowns, used = observed.times[shown], observed.drawdowns[shown], observed.used[shown]
    well: WellResult = {
        "source": f"wells.{observed.place}",
        "name": observed.well.name,
        "distance": observed.well.distance,
        "readings_used": int(observed.used.sum()),
        "points": _points(times[used], drawdowns[used]),
        "unused_points": _points(times[~used], drawdowns[~used]),
    }
    if aquifer and len(times):
        along = np.geomspace(times[0], times[-1], 40)
        curve, fitted = (
            aquifer.drawdown(sheet.method, sheet.rate, moments, observed.well.distance)
            for moments in (along, times[used])
        )
        well["curve"] = _points(along, curve)
        well["residuals"] = (drawdowns[used] - fitted).tolist()
    return well
