"""Whether a stage may stop: the warnings that more readings could clear."""

from collections.abc import Iterator
from statistics import fmean, median

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import flexible_wall
from ....compute.flexible_wall import UNCONFIRMED
from ....compute.permeameter import odd_one_out
from ....compute.straightness import is_too_small, scale_step
from ....language.numbers import fixed, trimmed
from ....language.script import figure, local_digits
from ...cautions import Caution, Doubt
from ...doubts.cells import column_paths, division_of
from ...doubts.mends import excluding, setting
from ...laboratory.reduction import compared_k
from ...results import Mend, ResultWarning
from ...typed.units import LENGTH, TIME, VOLUME
from .intervals import Readings
from .result import CellDetermination, StageResult
from .sheet import FlexibleWallSheet
from .stage import USUALLY_AVERAGED, Stage
from .stages import used_in

STAGE_NOUN = {"stages": _("Stage")}
LOGGED_FROM = 40  # readings
LEAST_SHARE_USED = 0.1  # of a logger's record
GROUPS_OFFERED = 8
COARSEST_SCALE = {"inflow": 1e-6, "outflow": 1e-6}  # m³; for a level it is 1 cm
_ROUND_MINUTES = (0.5, 1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 480, 720, 1440, 2880)

_TOO_FEW = _("Determinations averaged: %(count)s. At least %(least)s are needed.")
TOO_FEW = Caution("too_few_determinations", _TOO_FEW, terms=STAGE_NOUN, is_deviation=True)
ONLY_ONE = Doubt(
    "too_few_determinations",
    _TOO_FEW,
    "one",
    terms=STAGE_NOUN,
    causes=_("One determination cannot show that the flow is steady."),
    advice=_("Take more readings."),
    is_deviation=True,
)
_IMBALANCE = _("Outflow is %(ratio)s times inflow, which is outside %(limits)s.")
OUTFLOW_SHORT = Doubt(
    "flow_imbalance",
    _IMBALANCE,
    terms=STAGE_NOUN,
    causes=_("The specimen may still be swelling or taking up water, or a line may leak."),
    advice=_("Keep the test running. If the two do not come together, look for a leak."),
    is_deviation=True,
)
OUTFLOW_OVER = Doubt(
    "flow_imbalance",
    _IMBALANCE,
    "over",
    terms=STAGE_NOUN,
    causes=_("The specimen may still be consolidating, or cell water may leak past the membrane."),
    advice=OUTFLOW_SHORT.advice,
    is_deviation=True,
)
NOTHING_WENT_IN = Doubt(
    "flow_imbalance",
    _("Water came out of the specimen while none went in."),
    "no_inflow",
    terms=STAGE_NOUN,
    causes=OUTFLOW_OVER.causes,
    advice=OUTFLOW_SHORT.advice,
    is_deviation=True,
)
NOT_STEADY = Doubt(
    "k_not_steady",
    _("A determination is %(off)s from the mean, and the limit is %(limit)s."),
    terms=STAGE_NOUN,
    causes=_("The flow may not have settled, or a reading may have been miscopied."),
    advice=_("Check the readings against the paper sheet, and keep the test running."),
    is_deviation=True,
)
FALLING = Doubt(
    "k_trending",
    _("k has fallen in every determination, by %(change)s in all."),
    terms=STAGE_NOUN,
    causes=_("The specimen may still be consolidating or swelling, or it may be clogging."),
    advice=_("Keep the test running until k levels off."),
    is_deviation=True,
)
RISING = Doubt(
    "k_trending",
    _("k has risen in every determination, by %(change)s in all."),
    "rising",
    terms=STAGE_NOUN,
    causes=_("Air may still be leaving the specimen, or water may be opening a path through it."),
    advice=FALLING.advice,
    is_deviation=True,
)
TOO_LITTLE_FLOW = Doubt(
    "change_too_small",
    _("The water that passed in a determination is within five divisions of the scale."),
    "cell",
    terms=STAGE_NOUN,
    causes=_("Rounding can then be much of what was measured."),
    advice=_("Leave longer between readings, or group the readings into longer determinations."),
)
TOO_BRIEF = Doubt(
    "determinations_too_brief",
    _("The determinations that are averaged cover under a tenth of the record."),
    terms=STAGE_NOUN,
    causes=_("So short a time cannot show that the flow is steady."),
    advice=_("Group the readings into longer determinations."),
)


def where_of(sheet: FlexibleWallSheet, stage: StageResult) -> str | None:
    """A stage is named only if there are others."""
    return stage["source"] if len(sheet.stages) > 1 else None


def percent(share: float) -> str:
    return f"{fixed(abs(share) * 100, 0)} %"


def steadiness_warnings(sheet: FlexibleWallSheet, stage: StageResult) -> Iterator[ResultWarning]:
    used, where = used_in(stage), where_of(sheet, stage)
    least = flexible_wall.least_determinations(sheet.is_astm, sheet.has_mercury)
    if len(used) < least:
        yield (TOO_FEW if len(used) > 1 else ONLY_ONE)(where=where, count=len(used), least=least)
    yield from _resolution_doubts(sheet, stage, where)
    yield from _balance_doubts(used, where)
    ks = compared_k(used)
    mean = fmean(ks)
    limit = flexible_wall.steady_within(mean, sheet.has_mercury)
    offsets = [abs(k / mean - 1) for k in ks]
    if round(max(offsets), 9) > limit:
        marks = [row["source"] for row, off in zip(used, offsets, strict=True) if off > limit]
        yield NOT_STEADY(
            where=where,
            off=percent(max(offsets)),
            limit=percent(limit),
            marks=marks,
            mends=[_leaving_out(used, ks)],
        )
    if abs(change := flexible_wall.trend(ks)) > flexible_wall.TREND:
        marks = [row["source"] for row in used]
        yield (RISING if change > 0 else FALLING)(where=where, change=percent(change), marks=marks)


def _balance_doubts(used: list[CellDetermination], where: str | None) -> Iterator[ResultWarning]:
    low, high = UNCONFIRMED.flow_ratios
    ratios = {row["source"]: row["flow_ratio"] for row in used}
    outside = {
        row: ratio
        for row, ratio in ratios.items()
        if ratio is not None and not low <= round(ratio, 9) <= high
    }
    if outside:
        worst = max(outside.values(), key=lambda ratio: abs(ratio - 1))
        doubt = OUTFLOW_SHORT if worst < 1 else OUTFLOW_OVER
        yield doubt(where=where, ratio=fixed(worst, 2), limits=f"{low}–{high}", marks=outside)
    elif dry := [row["source"] for row in used if row["inflow"] == 0 and row["outflow"]]:
        yield NOTHING_WENT_IN(where=where, marks=dry)


def _leaving_out(used: list[CellDetermination], ks: list[float]) -> Mend | None:
    """One wrong trial is odd alone. One wrong reading lifts one k and lowers the next."""
    if min(ks) <= 0:
        return None
    if not used[0]["since"]:
        if (odd := odd_one_out(ks)) is None:
            return None
        label, reason = gettext("Exclude the odd one"), gettext("Far from the other trials")
        return excluding(label, [used[odd]["source"]], reason)
    for index in range(len(used) - 1 if len(used) > 3 else 0):
        pair, others = used[index : index + 2], [*ks[:index], *ks[index + 2 :]]
        joined = np.average(ks[index : index + 2], weights=[row["time"] for row in pair])
        usual = median(others)
        agree = all(abs(k / usual - 1) < flexible_wall.TREND for k in (*others, joined))
        is_odd = max(abs(k / usual - 1) for k in ks[index : index + 2]) > flexible_wall.TREND
        if agree and is_odd and pair[1]["since"] == pair[0]["source"]:
            label, reason = gettext("Exclude this reading"), gettext("Off the line of the others")
            return excluding(label, [pair[0]["source"]], reason)
    return None


def _resolution_doubts(
    sheet: FlexibleWallSheet, stage: StageResult, where: str | None
) -> Iterator[ResultWarning]:
    typed, used = sheet.stages[stage["number"] - 1], used_in(stage)
    division = _division(sheet, typed, stage)
    mends = [] if typed.has_trials else [_grouping(typed, stage)]
    if small := [row["source"] for row in used if is_too_small(row["volume"], division)]:
        yield TOO_LITTLE_FLOW(where=where, marks=small, mends=mends)
    elif len(typed.timeline.rows) >= LOGGED_FROM:
        covered, whole = sum(row["time"] for row in used), typed.timeline.elapsed[-1]
        is_even = len(typed.timeline.rows) * covered / len(used) > whole / 2
        if covered < LEAST_SHARE_USED * whole and is_even and not typed.use_last:
            yield TOO_BRIEF(where=where, marks=[f"{stage['source']}.interval"], mends=mends)


def _division(sheet: FlexibleWallSheet, typed: Stage, stage: StageResult) -> float:
    """The least volume that the scales show. Of two that are averaged, the finer counts."""
    if typed.has_trials:
        cells = [f"{row['source']}.{name}" for row in used_in(stage) for name in COARSEST_SCALE]
        return min(division_of(sheet, cells, VOLUME), 1e-7)
    readings = Readings(sheet, typed, stage["source"])
    areas = {"inlet_level": sheet.inlet_area, "outlet_level": sheet.outlet_area}
    if sheet.method == "mercury_falling_head":
        areas, columns = {"mercury_difference": sheet.standpipe}, ["mercury_difference"]
    elif sheet.is_falling:
        columns = ["inlet_level", *(["outlet_level"] * (sheet.method == "rising_tail"))]
    else:
        columns = [side.column for side in (readings.inflow, readings.outflow) if side]
    steps = []
    for name in columns:
        paths = column_paths(f"{stage['source']}.readings", readings.places, name)
        digit = division_of(sheet, paths, LENGTH if name in areas else VOLUME)
        if not digit:
            continue
        step = min(scale_step(readings.column(name), digit), COARSEST_SCALE.get(name, 0.01))
        steps.append(step * (areas.get(name) or 1))
    return min(steps, default=0.0)


def _grouping(typed: Stage, stage: StageResult) -> Mend | None:
    """Longer determinations, if the record has enough readings to fill them."""
    times, count = typed.timeline.elapsed, typed.use_last or USUALLY_AVERAGED
    longest = (times[-1] - times[0]) / max(GROUPS_OFFERED, 2 * count)
    seconds = max((60 * each for each in _ROUND_MINUTES if 60 * each <= longest), default=0)
    if seconds < 2 * fmean(row["time"] for row in used_in(stage)):
        return None
    unit = TIME.by_name["h" if seconds >= 3600 else "min"]
    text = f"{trimmed(unit.from_si(seconds))} {unit.name}"
    label = gettext("Make a determination every %(time)s") % {"time": figure(text)}
    return setting(label, {f"{stage['source']}.interval": local_digits(text)})
