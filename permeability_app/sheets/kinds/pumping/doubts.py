"""What can go wrong in a pumping test."""

from collections.abc import Iterator
from itertools import combinations, islice

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import pumping
from ....compute.straightness import FEW_DIVISIONS, differ, is_too_small
from ....language.numbers import significant
from ....language.script import figure
from ...cautions import Doubt
from ...doubts.cells import column_paths, division_of, measure_at, typed_like
from ...doubts.mends import MOST_REWRITTEN, setting
from ...doubts.sizes import Usual
from ...in_the_field.sheet import COARSEST_TAPE
from ...parts import counted
from ...results import ResultWarning
from ...typed.units import LENGTH
from .fit_doubts import transient_doubts
from .rates import Rate
from .result import PumpingResult
from .sheet import PumpingSheet
from .single_well import single_well_doubts
from .wells import Reading, Well
from .wells_doubts import WELLS, in_the_fit, in_window, swapped

SIZES = (Usual(PumpingSheet, "rate", 1e-6, 0.6), Usual(PumpingSheet, "well_radius", 0.012, 4))
DISTANCE, DRAWDOWN = Usual(Well, "distance", 0.5, 3000), Usual(Reading, "drawdown", 0.05, 60)
RATES = Usual(Rate, "rate", 1e-6, 0.6)
TOO_MANY = MOST_REWRITTEN + 1  # cells, for a mend to be offered

DRAWDOWN_AT_START = Doubt(
    "drawdown_at_start",
    _("There is a drawdown of %(value)s before the pump starts."),
    terms=WELLS,
    causes=_("These may be depths to water, or the pump may have started earlier than stated."),
    advice=_("Take the static level off each reading, or correct the starting time."),
)
NO_SLOPE = Doubt(
    "change_too_small",
    _("The wells' drawdowns are too close to each other to define a slope."),
    "thiem",
    causes=_("The wells may be too near one another, or they may tap another layer."),
    advice=_("Use wells at distances that differ several times over."),
)
WELLS_OFF_THE_LINE = Doubt(
    "model_does_not_fit",
    _(
        "The wells do not lie on one line: pairs of them give values of k that differ %(ratio)s "
        "times."
    ),
    "thiem",
    causes=_("A distance or a drawdown may be wrong, or the aquifer may not be uniform."),
    advice=_("Check each well's distance against the site plan."),
)
NOT_READ_TOGETHER = Doubt(
    "not_steady",
    _("The wells' last readings were taken at different times, while the water was still falling."),
    advice=_("End the window at a time when every well was read."),
)
# Under these, limits from the scatter and a radius from the line would mislead.
VOIDS_THE_LIMITS = {"model_does_not_fit", "recovery_in_fit", "wells_out_of_order", "stray_reading"}


def doubts(sheet: PumpingSheet, result: PumpingResult) -> Iterator[ResultWarning]:
    wells = counted(sheet.wells)
    for usual in SIZES:
        yield from usual.doubts(sheet)
    if sheet.method == "single_well":
        yield from single_well_doubts(sheet)
        return
    if rates := [f"rates.{index}.rate" for index, row in counted(sheet.rates) if row.rate]:
        yield from RATES.doubts(sheet, rates)
    if sheet.method != "theis_recovery":  # which does not use them
        yield from DISTANCE.doubts(sheet, [f"wells.{index}.distance" for index, _well in wells])
    for index, well in wells[:10]:
        rows = (f"wells.{index}.readings.{place}" for place in well.timeline.places[:TOO_MANY])
        if np.ptp(well.drawdowns if len(well.drawdowns) else 0) > DRAWDOWN.high:
            yield from DRAWDOWN.doubts(sheet, [f"{row}.drawdown" for row in rows])
    division = division_read(sheet)
    yield from _start_doubts(sheet, division)
    check = _steady_doubts if sheet.method == "thiem" else transient_doubts
    yield from check(sheet, result, division)


def division_read(sheet: PumpingSheet) -> float:
    """How finely the levels were read, in m."""
    wells = counted(sheet.wells)
    cells = [f"wells.{index}.{name}" for index, _well in wells for name in ("drawdown", "head")]
    for index, well in wells[:10]:
        cells += column_paths(f"wells.{index}.readings", well.timeline.places, "drawdown")
    return min(division_of(sheet, cells, LENGTH), COARSEST_TAPE)


def _start_doubts(sheet: PumpingSheet, division: float) -> Iterator[ResultWarning]:
    """One mend serves every well, since no curve fits depths and drawdowns together."""
    starts, values = [], {}
    for index, well in counted(sheet.wells):
        at_rest = np.flatnonzero(sheet.times_of(well) <= 1e-6)
        level = float(well.drawdowns[at_rest[-1]]) if len(at_rest) else 0.0
        if level and abs(level) > max(FEW_DIVISIONS * division, 0.02 * abs(well.drawdowns).max()):
            rows, places = f"wells.{index}.readings", well.timeline.places
            starts.append((index, f"{significant(level)} m", f"{rows}.{places[at_rest[-1]]}"))
            if cell := measure_at(sheet, f"{starts[-1][2]}.drawdown", LENGTH):
                decimals = max(round(-np.log10(division / cell.unit.factor)), 0)
                for place, depth in islice(zip(places, well.drawdowns, strict=True), TOO_MANY):
                    values[f"{rows}.{place}.drawdown"] = typed_like(cell, depth - level, decimals)
    for index, shown, row in starts:
        label = gettext("The static level is %(level)s") % {"level": figure(shown)}
        if len(starts) > 1:
            label = gettext("Subtract each well's static level")
        mends = [setting(label, values)] if values and row == starts[0][2] else []
        yield DRAWDOWN_AT_START(where=f"wells.{index}", value=shown, marks=[row], mends=mends)


def _steady_doubts(
    sheet: PumpingSheet, result: PumpingResult, division: float
) -> Iterator[ResultWarning]:
    wells = sorted(result["wells"], key=lambda well: well["distance"])[:50]
    rows, fall = [well["source"] for well in wells], wells[0]["fitted"] or 0
    reach = result["radius_of_influence"]
    is_absurd = result["has_datum"] and not (reach and reach < pumping.WIDEST_INFLUENCE)
    if is_absurd or is_too_small(fall - (wells[-1]["fitted"] or 0), 1.5 * division):
        yield NO_SLOPE(marks=rows)
        return
    slopes = []
    for near, far in combinations(wells, 2):
        gap, spacing = (
            near["drawdown"] - far["drawdown"],
            np.log(far["distance"] / near["distance"]),
        )
        if gap < -FEW_DIVISIONS * division and spacing > 0.2:
            yield swapped(sheet, near["source"], far["source"])
            return
        if spacing > 0.3:
            nearer, farther = in_the_fit(sheet, np.array([near["drawdown"], far["drawdown"]]))
            gap = float(nearer - farther)
            slopes.append(((gap + 2 * division) / spacing, max(gap - 2 * division, 0) / spacing))
    if slopes:
        least, most = min(slope[0] for slope in slopes), max(slope[1] for slope in slopes)
        if least > 0 and most > 1.4 * least:
            yield WELLS_OFF_THE_LINE(ratio=significant(most / least, 2), marks=rows)
    records = [
        observed for observed in in_window(sheet, *sheet.window) if len(observed.drawdowns) > 1
    ]
    ends = [float(observed.record.times[-1]) for observed in records]
    if ends and differ(min(ends), max(ends)) > 0.1:
        earliest = records[ends.index(min(ends))]
        if earliest.drawdowns[-1] - earliest.drawdowns[-2] > division:
            yield NOT_READ_TOGETHER(marks=earliest.record.paths([-1]))
