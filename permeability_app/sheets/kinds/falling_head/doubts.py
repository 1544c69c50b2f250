"""What can go wrong in a falling-head test."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute.straightness import Rest, is_too_small
from ....language.numbers import fixed, trimmed
from ....language.script import figure, local_digits
from ...cautions import Doubt
from ...doubts.cells import division_of
from ...doubts.decay import NEAR_REST, Decay, decays_once_added_up
from ...doubts.mends import excluding, setting
from ...doubts.records import RECORD_NOUN, Record, per_interval_doubt
from ...doubts.sizes import Usual
from ...laboratory.doubts import specimen_doubts, trial_doubts
from ...laboratory.preparation_warnings import disagreement
from ...parts import counted
from ...results import Mend, ResultWarning
from ...typed.quantities import Measure
from ...typed.units import LENGTH
from .result import FallingHeadResult
from .sheet import LEAST_HEAD, FallingHeadSheet, Series

STANDPIPES = (
    Usual(FallingHeadSheet, "standpipe_diameter", 1.5e-3, 0.045),
    Usual(FallingHeadSheet, "standpipe_area", 1.7e-6, 1.6e-3),
)
COARSEST_SCALE = 0.01  # m
LARGEST_DATUM_ERROR = 1.5  # m
TALLEST_CYLINDER = 1.0  # m
COLLECTIONS_AGREE = 0.2
HEIGHT_AGREES = 0.05

ODD_STANDPIPE = Doubt(
    "unusual_size",
    _("The volume collected gives a standpipe %(value)s wide, which is no ordinary size."),
    "collected",
    causes=_("The volume or the drop may have been entered under the wrong unit."),
    advice=_("Check both against the paper sheet."),
)
LENGTH_NOT_HEIGHT = Doubt(
    "length_not_height",
    _("The length L is %(length)s, but the depths to the plate give a height of %(height)s."),
    causes=_("A falling head is lost over the whole specimen, so k may be too low."),
    advice=_("Check L, which may be left over from another test."),
)
COLLECTIONS_DISAGREE = Doubt(
    "standpipe_scatter",
    _("The volumes collected give areas of the standpipe that differ by over 20 percent."),
    causes=_("A volume or a drop may have been miscopied, and k is in proportion to this area."),
    advice=ODD_STANDPIPE.advice,
)
WRONG_DATUM = Doubt(
    "level_rests_elsewhere",
    _("The head is levelling off at %(level)s on the scale instead of at the outlet's level."),
    "outlet",
    terms=RECORD_NOUN,
    causes=_(
        "Heads may have been read from the bench instead of the outlet, or the specimen may be "
        "clogging."
    ),
    advice=_("Measure the height of the outlet on the same scale before you choose a correction."),
)


def doubts(sheet: FallingHeadSheet, result: FallingHeadResult) -> Iterator[ResultWarning]:
    yield from specimen_doubts(sheet, result)
    yield from _standpipe_doubts(sheet, result)
    yield from disagreement(COLLECTIONS_DISAGREE, sheet.collected_areas, COLLECTIONS_AGREE)
    yield from _length_doubts(sheet)
    yield from trial_doubts(sheet, _small_falls(sheet))
    for index, series in counted(sheet.series):
        yield from _record_warnings(sheet, index, series)


def _length_doubts(sheet: FallingHeadSheet) -> Iterator[ResultWarning]:
    if sheet.placed_height and sheet.placed_height > (1 + HEIGHT_AGREES) * sheet.length:
        length, height = (
            f"{trimmed(size * 100, 4)} cm" for size in (sheet.length, sheet.placed_height)
        )
        label = gettext("Take %(value)s") % {"value": figure(height)}
        mend = setting(label, {"length": local_digits(height)})
        yield LENGTH_NOT_HEIGHT(length=length, height=height, marks=["length"], mends=[mend])


def _standpipe_doubts(
    sheet: FallingHeadSheet, result: FallingHeadResult
) -> Iterator[ResultWarning]:
    # Sand is sometimes tested in an open cylinder, which is its own standpipe.
    is_open = math.isclose(sheet.standpipe, result["area"], rel_tol=0.03)
    if is_open and _highest_head(sheet) <= TALLEST_CYLINDER:
        return
    by_diameter, by_area = STANDPIPES
    yield from (by_diameter if sheet.standpipe_diameter else by_area).doubts(sheet)
    if (sheet.standpipe_volume or sheet.collected_areas) and not by_area.holds(sheet.standpipe):
        width = f"{fixed(math.sqrt(4 * sheet.standpipe / math.pi) * 1000, 1)} mm"
        marks = list(sheet.collected_areas) or ["standpipe_volume", "standpipe_drop"]
        yield ODD_STANDPIPE(value=width, marks=marks)


def _highest_head(sheet: FallingHeadSheet) -> float:
    starts = [trial.head_start for _index, trial in counted(sheet.trials)]
    starts += [series.points[1][0] for _index, series in counted(sheet.series)]
    return max(starts) - sheet.outlet


def _small_falls(sheet: FallingHeadSheet) -> list[str]:
    """The trials whose fall, or whose last head, is lost in the scale's divisions."""
    trials = counted(sheet.trials)
    cells = (
        f"trials.{index}.head_{end}" for index, _row in trials[:20] for end in ("start", "end")
    )
    division = min(division_of(sheet, cells, LENGTH), COARSEST_SCALE)
    division = max(division, sheet.head_uncertainty or 0)
    return [
        f"trials.{index}"
        for index, trial in trials
        if is_too_small(trial.head_start - trial.head_end, division)
        or trial.head_end - sheet.outlet <= division
    ]


def _record_warnings(
    sheet: FallingHeadSheet, index: int, series: Series
) -> Iterator[ResultWarning]:
    timeline = series.timeline
    times, levels = series.times_at_20, np.array(series.points[1])
    places = np.array([-1] * (len(times) - len(timeline.places)) + timeline.places)
    rows = f"series.{index}.readings"
    record = Record(sheet, rows, timeline, places, times, ("head", "drop"), LENGTH)
    division = max(record.division(levels, COARSEST_SCALE), sheet.head_uncertainty or 0)
    heads, is_by_drop = levels - sheet.outlet, timeline.rows[-1].drop is not None
    if all(row.drop is not None for row in timeline.rows):
        start = (series.initial_head or 0) - sheet.outlet
        added_up = start - np.cumsum(start - heads)
        if added_up.min() > LEAST_HEAD and decays_once_added_up(record, added_up, heads, division):
            yield per_interval_doubt(record, gettext("These are drops per interval"))
            return

    def head_of(_cell: Measure, value: float) -> float:
        return ((series.initial_head or 0) - value if is_by_drop else value) - sheet.outlet

    wrong_datum = partial(_wrong_datum, sheet, record, levels, division)
    yield from Decay(record, heads, division, head_of, wrong_datum).warnings()


def _wrong_datum(
    sheet: FallingHeadSheet, record: Record, levels: np.ndarray, division: float, rest: Rest
) -> ResultWarning | None:
    if abs(rest.level) > LARGEST_DATUM_ERROR:
        return None
    places = 1 if rest.level_error < 0.001 else 0
    level = f"{fixed((sheet.outlet + rest.level) * 100, places)} cm"
    lowest = sheet.outlet + rest.level + NEAR_REST * max(division, 10.0**-places / 100)
    return WRONG_DATUM(
        where=record.where,
        level=level,
        marks=record.paths(slice(len(levels) // 2, None)),
        mends=[_moving_the_outlet(sheet, level, lowest)],
    )


def _moving_the_outlet(sheet: FallingHeadSheet, level: str, lowest: float) -> Mend | None:
    """The outlet is the whole sheet's, so readings below `lowest` are left out of every record."""
    if any(trial.head_end < lowest for _index, trial in counted(sheet.trials)):
        return None
    at_rest = []
    for index, series in counted(sheet.series):
        places = [place for place, row in counted(series.readings) if series.head_at(row) < lowest]
        if len(series.timeline.rows) - len(places) < 2:
            return None
        at_rest += [f"series.{index}.readings.{place}" for place in places]
    label = gettext("The outlet is at %(level)s") % {"level": figure(level)}
    mend = setting(label, {"outlet_level": local_digits(level)})
    if mend and at_rest:
        return {**mend, **excluding(label, at_rest, gettext("Too near rest"))}
    return mend
