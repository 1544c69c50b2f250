"""Thiem's method."""

import math

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import pumping
from ...cautions import Caution
from ...parts import counted
from ...problems import SheetRefused, refusal
from .result import Fit
from .sheet import PumpingSheet, Well

LAST_READING_TAKEN = Caution(
    "last_reading_taken",
    _("The last reading is taken as steady in: %(rows)s."),
    terms={"wells": _("Well")},
)
WELL_RUNS_DRY = Caution("well_runs_dry", _("By this fit the pumped well would be dry."))


def reduce_steady(sheet: PumpingSheet) -> Fit:
    thickness, confined = sheet.saturated_thickness, sheet.is_confined
    wells = counted(sheet.wells)
    by_head = any(well.head is not None for _index, well in wells)
    # In a confined aquifer only differences matter, so drawdowns need no datum.
    rest = thickness if not confined else sheet.static_head if by_head else 0.0
    heads = [
        (rest or 0) - _drawdown(sheet, index, well) if well.head is None else well.head
        for index, well in wells
    ]
    distances = [well.distance for _index, well in wells]
    try:
        potentials = [pumping.potential(head, thickness, confined) for head in heads]
        fit = pumping.fit_steady(sheet.schedule.last_rate, distances, potentials)
    except pumping.NoFit:
        message = gettext("Drawdown must lessen with distance, over two distances or more.")
        raise refusal("wells", message) from None

    def level_at(distance: float) -> float | None:
        """A drawdown; without a head at rest, the head with its sign turned."""
        head = pumping.head_of(fit.potential_at(distance), thickness, confined)
        return None if head is None else (rest or 0) - head

    reach = None if rest is None else fit.distance_of(pumping.potential(rest, thickness, confined))
    at_well = level_at(sheet.well_radius) if sheet.well_radius and rest is not None else None
    curve = [(r, level_at(r)) for r in np.geomspace(min(distances) / 1.5, max(distances) * 1.5, 30)]
    warnings = []
    if unsteady := [
        f"wells.{i}" for i, well in wells if well.head is None and well.drawdown is None
    ]:
        warnings.append(LAST_READING_TAKEN(rows=unsteady))
    if sheet.well_radius and not confined and at_well is None:
        warnings.append(WELL_RUNS_DRY())
    return {
        "k": fit.k,
        "transmissivity": fit.k * thickness,
        "k_limits": list(fit.k_limits) if fit.k_limits else None,
        "transmissivity_limits": [k and k * thickness for k in fit.k_limits]
        if fit.k_limits
        else None,
        "slope": -fit.slope / thickness if confined else 2 * fit.slope,  # of s or h², on ln r
        "radius_of_influence": reach,
        "well_drawdown": at_well,
        "wanted_drawdown": sheet.wanted_drawdown,
        "rate_for_wanted_drawdown": _rate_for_wanted(sheet, fit.k, rest, reach),
        "has_datum": rest is not None,
        "curve": [[float(r), level] for r, level in curve if level is not None],
        "wells": [
            {
                "source": f"wells.{index}",
                "name": well.name,
                "distance": well.distance,
                "drawdown": (rest or 0) - head,
                "fitted": level_at(well.distance),
            }
            for (index, well), head in zip(wells, heads, strict=True)
        ],
        "warnings": warnings,
    }


def _drawdown(sheet: PumpingSheet, index: int, well: Well) -> float:
    if well.drawdown is not None:
        return well.drawdown
    (first, last), times = sheet.window, sheet.times_of(well)
    inside = well.drawdowns[(times >= first) & (times <= last)]
    if not len(inside):
        raise SheetRefused([sheet.too_few_readings(f"wells.{index}.readings")])
    return float(inside[-1])


def _rate_for_wanted(
    sheet: PumpingSheet, k: float, rest: float | None, reach: float | None
) -> float | None:
    """With the radius of influence held as it was in the test."""
    if not (sheet.wanted_drawdown and sheet.well_radius and reach) or rest is None:
        return None
    if reach <= sheet.well_radius:
        return None
    outer, inner = (
        pumping.potential(head, sheet.saturated_thickness, sheet.is_confined)
        for head in (rest, rest - sheet.wanted_drawdown)
    )
    return 2 * math.pi * k * (outer - inner) / math.log(reach / sheet.well_radius)
