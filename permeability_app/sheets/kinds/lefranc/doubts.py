"""What can go wrong in a Lefranc test."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import straightness
from ....compute.straightness import Rest, Slope, Trace, is_too_small
from ....language.numbers import fixed, significant, trimmed
from ....language.script import figure, local_digits
from ...cautions import Doubt
from ...doubts.cells import typed_at
from ...doubts.decay import NEAR_REST, Decay, decays_once_added_up
from ...doubts.mends import setting
from ...doubts.records import (
    CHANGE_TOO_SMALL,
    Record,
    is_straighter,
    per_interval_doubt,
    window_edge,
)
from ...doubts.sizes import Usual
from ...in_the_field.doubts import depth_doubts
from ...in_the_field.sheet import COARSEST_METER, COARSEST_TAPE
from ...results import ResultWarning
from ...typed.units import LENGTH, VOLUME
from .result import LefrancResult
from .sheet import LefrancSheet

BORES = (
    Usual(LefrancSheet, "casing_diameter", 0.018, 0.5),
    Usual(LefrancSheet, "section_diameter", 0.025, 0.6),
)
HEIGHTS = (Usual(LefrancSheet, "casing_height", 0, 8), Usual(LefrancSheet, "plug_length", 0, 5))
INSIDE = 0.1  # of the section's length
INSIDE_OF_HEAD = 0.05  # of the head that there is with the level at the section's top
LEAST_HEAD = 0.1  # m; a water table is seldom known to better than 2 cm
MOST_RECOVERY = 0.35  # at which the mean speed is a fifth below the first
SETTLING = 0.25  # the share of a constant-head test in which the flow may still be settling
STILL_FALLING = 0.07  # from the third quarter of a test to the fourth

RESTS_ELSEWHERE = Doubt(
    "level_rests_elsewhere",
    _("The level is coming to rest at %(level)s, but the water table puts it at %(expected)s."),
    causes=_(
        "The water table or the casing's height may be wrong, the water may be perched, or the "
        "section may be clogging."
    ),
    advice=_("Measure the level at rest before you choose a correction."),
)
WATER_TABLE_IN_SECTION = Doubt(
    "section_partly_dry",
    _("The water table lies inside the test section."),
    causes=_("The formula takes the whole section to be on one side of it."),
    advice=_("Test a section that is wholly below the water table, or wholly above it."),
)
LEVEL_IN_SECTION = Doubt(
    "section_partly_dry",
    _("The water level in the hole is inside the test section."),
    "level",
    causes=_("The formula takes the whole section to be full of water."),
    advice=_("Keep the level above the top of the section."),
)
POINT_HAS_LENGTH = Doubt(
    "point_has_length",
    _("The test is calculated as a point, but its section is %(length)s long."),
    causes=_("If the hole was open over that length, k is far too high."),
    advice=_("Choose an open section, or enter the depth of the casing's foot as both depths."),
)
RECOVERED_TOO_FAR = Doubt(
    "window_too_long",
    _("The readings used span %(percent)s percent of the hole's recovery."),
    causes=_("An uncased hole's formula needs the early speed, so k comes out too low."),
    advice=_("Use only the first readings."),
)
HEAD_TOO_SMALL = Doubt(
    "change_too_small",
    _("The head is only %(head)s."),
    "lefranc",
    causes=_("A small error in the water table would change k greatly."),
    advice=_("Hold the level further from the water table."),
)
FLOW_STILL_CHANGING = Doubt(
    "flow_not_stable",
    _("The flow was not steady: at the end it was %(ratio)s times what it had been."),
    "changing",
    causes=_("The section may be clogging or washing out, or a meter reading may be wrong."),
    advice=_("Check the last readings, and go on until the flow is steady."),
    is_deviation=True,
)


def doubts(sheet: LefrancSheet, result: LefrancResult) -> Iterator[ResultWarning]:
    for usual in BORES:
        widest = 3 if sheet.geometry == "open_hole" and sheet.top < 5 else 1  # it may be a pit
        yield from replace(usual, high=usual.high * widest).doubts(sheet)
    for usual in HEIGHTS:
        yield from usual.doubts(sheet)
    yield from depth_doubts(sheet.top, sheet.bottom, sheet.water_table)
    if sheet.geometry == "point" and sheet.bottom - sheet.top > sheet.casing_diameter / 2:
        mends = [
            setting(gettext("It was an open section"), {"geometry": "section"}),
            setting(gettext("It was cased to the bottom"), {"top": typed_at(sheet, "bottom")}),
        ]
        length = f"{trimmed(sheet.bottom - sheet.top)} m"
        yield POINT_HAS_LENGTH(length=length, marks=["geometry", "top", "bottom"], mends=mends)
    timeline, (first, last) = sheet.timeline, sheet.window
    is_constant = sheet.method == "constant_head"
    times = np.array(timeline.elapsed)
    column, dimension = ("meter", VOLUME) if is_constant else ("level", LENGTH)
    values = np.array([getattr(row, column) for row in timeline.rows])
    places = np.array(timeline.places)
    record = Record(sheet, "readings", timeline, places, times, (column,), dimension)
    used = (times >= first) & (times <= last)
    yield from _section_doubts(sheet, record[used], None if is_constant else values[used])
    check = _constant_head_doubts if is_constant else _variable_head_warnings
    yield from check(sheet, record[used], values[used])


def _section_doubts(
    sheet: LefrancSheet, record: Record, levels: np.ndarray | None
) -> Iterator[ResultWarning]:
    if sheet.geometry != "section":
        return
    margin = INSIDE * sheet.intake.length
    if sheet.top + margin < sheet.water_table < sheet.bottom - margin:
        yield WATER_TABLE_IN_SECTION(marks=["water_table"])
        return
    top = (sheet.casing_height or 0) + sheet.top
    deepest = top + min(margin, INSIDE_OF_HEAD * abs(sheet.excess_head(top)))
    if levels is None:
        if (sheet.level or 0) > deepest:
            yield LEVEL_IN_SECTION(marks=["level"])
    elif (inside := levels > deepest).any():
        above = np.flatnonzero(~inside)
        mends = []
        if len(above) > 2 and inside[0]:
            start = {"fit_from": window_edge(float(record.times[above[0]]))}
            mends.append(setting(gettext("Use the readings above the section"), start))
        elif (count := int(np.argmax(inside))) > 2 and not is_too_small(
            float(np.ptp(levels[:count])), COARSEST_TAPE
        ):
            mends.append(record.ending_at(count, ""))
        yield LEVEL_IN_SECTION(marks=record.paths(inside), mends=mends)


def _constant_head_doubts(
    sheet: LefrancSheet, record: Record, meters: np.ndarray
) -> Iterator[ResultWarning]:
    if (head := abs(sheet.excess_head(sheet.level or 0))) < LEAST_HEAD:
        yield HEAD_TOO_SMALL(head=f"{significant(head, 2)} m", marks=["level", "water_table"])
    division = record.division(meters, COARSEST_METER)
    line = record.trace(np.abs(meters - meters[0]), division)
    is_from_zero = not meters[0] and 3 < len(meters) == len(sheet.timeline.rows)
    if is_from_zero and is_straighter(record.trace(np.cumsum(meters), division), line):
        yield per_interval_doubt(record, gettext("These are volumes per interval"))
        return
    last_rows = list(record.paths(slice(-3, None)))
    if is_too_small(float(np.ptp(line.values[-3:])), division):
        yield CHANGE_TOO_SMALL(marks=last_rows)
        return
    for earlier, later in _flows_to_compare(line):
        if earlier.value and later.differs_from(earlier, straightness.BENT_BY):
            ratio = significant(later.value / earlier.value, 2)
            yield FLOW_STILL_CHANGING(ratio=ratio, marks=last_rows)
            return


def _flows_to_compare(as_read: Trace) -> Iterator[tuple[Slope, Slope]]:
    """Pairs of an earlier and a later flow that a steady test would have alike."""
    line = as_read.as_noisy_as_seen()
    used, span = line[-3:], np.ptp(line.times)
    settled = int(np.searchsorted(line.times, line.times[0] + SETTLING * span, "right"))
    steady = line[max(min(settled - 1, len(line) - 5), 0) :]
    if len(used) > 2:
        yield used[:2].slope, used[1:].slope
    if len(steady) > 3:
        yield steady[:-2].slope, used.slope
    # Settling excuses only a flow that falls, and only if it has stopped falling by the end.
    for bend in (straightness.find_bend(steady), straightness.find_speeding_up(line)):
        if bend:
            yield bend.early, bend.late
    tail = straightness.find_bend(as_read[(len(line) - 1) // 2 :], STILL_FALLING)
    if tail and tail.late.value < tail.early.value:
        yield line[: max(settled, 2)].slope, used.slope


def _variable_head_warnings(
    sheet: LefrancSheet, record: Record, levels: np.ndarray
) -> Iterator[ResultWarning]:
    direction = 1 if sheet.method == "falling_head" else -1
    heads = direction * np.round(sheet.excess_head(0) - levels, 9)
    division = record.division(levels, COARSEST_TAPE)
    if _has_drops_for_levels(sheet, record, levels, division):
        yield per_interval_doubt(record, gettext("These are drops per interval"))
        return
    yield from Decay(
        record,
        heads,
        division,
        lambda _cell, level: direction * sheet.excess_head(level),
        partial(_rests_elsewhere, sheet, record, heads, division),
    ).warnings()
    recovered = 1 - np.maximum(heads, 0) / heads.max()
    if sheet.geometry == "open_hole" and recovered[-1] > MOST_RECOVERY:
        count = int(np.argmax(recovered > MOST_RECOVERY * 0.7))
        mends = [record.ending_at(count, "")] if count > 1 else []
        percent = fixed(recovered[-1] * 100, 0)
        yield RECOVERED_TOO_FAR(
            percent=percent, marks=record.paths(slice(count, None)), mends=mends
        )


def _has_drops_for_levels(
    sheet: LefrancSheet, record: Record, levels: np.ndarray, division: float
) -> bool:
    """Whether the first reading is a level, and each of the others only the fall since the last."""
    totals, rest = np.cumsum(levels), sheet.excess_head(0)
    deepest = min(rest + NEAR_REST * division, (sheet.casing_height or 0) + sheet.bottom)
    is_whole = len(levels) == len(sheet.timeline.rows)
    if sheet.method != "falling_head" or not is_whole or totals[-1] > deepest:
        return False
    return decays_once_added_up(record, rest - totals, rest - levels, division)


def _rests_elsewhere(
    sheet: LefrancSheet, record: Record, heads: np.ndarray, division: float, rest: Rest
) -> ResultWarning | None:
    if sheet.geometry == "open_hole" and rest.level < 0 < heads[-1]:
        return None  # an uncased hole's rise is not exponential, and always seems to aim too high
    shift = rest.level if sheet.method == "rising_head" else -rest.level
    level = round(sheet.excess_head(0) + shift, 2)
    water_table = round(sheet.resting_level + level - sheet.excess_head(0), 2)
    water_table -= sheet.casing_height or 0
    # Below the middle of the section, the head no longer depends on the water table.
    middle = sheet.bottom if sheet.geometry == "open_hole" else (sheet.top + sheet.bottom) / 2
    if water_table > middle + 3 * rest.level_error + 0.05:
        return None
    values = {"water_table": local_digits(f"{fixed(water_table, 2)} m")}
    clear = heads - rest.level > 3 * NEAR_REST * max(division, COARSEST_TAPE)
    if 2 < (count := int(clear.sum())) < len(heads):
        values["fit_to"] = window_edge(float(record.times[count - 1]))
    shown = f"{fixed(level, 2)} m"
    label = gettext("The level rests at %(level)s") % {"level": figure(shown)}
    return RESTS_ELSEWHERE(
        level=shown,
        expected=f"{fixed(sheet.excess_head(0), 2)} m",
        marks=[*record.paths(slice(len(heads) // 2, None)), "water_table"],
        mends=[setting(label, values)] if count > 2 else [],
    )
