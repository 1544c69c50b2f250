"""Doubts about Hvorslev's or Bouwer and Rice's line. A bend outside its range is none."""

import math

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import slug, straightness
from ....compute.fitting import spread_indices, straight_line
from ....compute.straightness import Trace, differ
from ....language.numbers import significant
from ....language.script import figure
from ...cautions import Doubt
from ...doubts.decay import logarithm
from ...doubts.mends import setting
from ...doubts.records import RECORD_BENDS, Record
from ...in_the_field.head_range import typed_range
from ...results import ResultWarning
from .doubts import record_of, rest_doubt, start_doubt, trace_of
from .recovery import Recovery
from .shape import stray_doubt, stray_in, turn_doubt, turn_in
from .sheet import SlugSheet

MOVES_K = 0.13
WELL_DEFINED = 0.03  # the slope's standard error, as a share of it
ILL_DEFINED = 0.08
AROUND = 2.0  # the readings within this factor of the range are its neighbours
LEVELLED_OFF = 0.3  # d ln H ÷ d ln t; storage alone never gives under 0.5 so late

RANGE_TOO_NARROW = Doubt(
    "line_ill_defined",
    _("The readings in the range of the line do not fix its slope."),
    causes=_("They are too few or too coarse for so small a change, or one of them is wrong."),
    advice=_("Check them on the plot. Widen the range, or repeat the test with a larger slug."),
)


def line_doubt(sheet: SlugSheet, recovery: Recovery, used: np.ndarray) -> ResultWarning | None:
    """One at most: the one that names the likeliest cause."""
    whole = record_of(sheet, recovery)
    window = np.flatnonzero(recovery.in_window)
    record, trace = whole[window], trace_of(whole, recovery)[window]
    used = np.searchsorted(window, used)
    span = sheet.head_range or slug.HEAD_RANGES[sheet.method]
    decay = _decay(trace, used)
    if (stray := stray_in(trace)) is not None:
        others = trace.without(stray)
        without = _decay(others, slug.in_head_range(others.values, *span)[0])
        if differ(decay, without) > MOVES_K:
            return stray_doubt(record, stray)
    if doubt := start_doubt(sheet, recovery, whole):
        return doubt
    turn = turn_in(trace)
    if turn is not None and used[0] < turn <= used[-1] + 1:
        return turn_doubt(record, turn)
    end = turn if turn is not None and turn > used[-1] else len(trace)
    later = np.arange(int(trace.values[: used[0] + 1].argmax()), end)
    if turn is not None and turn <= used[0]:
        later = later[later >= turn]
    sound = later[later != stray]
    rest = _rest(trace[sound], float(np.median(trace.values[used])))
    if rest is not None:
        return rest_doubt(sheet, recovery, whole, rest)
    return _slope_doubt(record, trace, used, np.union1d(sound, used), span)


def _decay(trace: Trace, used: np.ndarray) -> float:
    if len(used) < 2:
        return 0.0
    return -straight_line(trace.times[used], np.log(trace.values[used])).slope


def _rest(trace: Trace, middle: float) -> float | None:
    """The H/H0 at which the level is coming to rest, if that tilts the line at `middle`."""
    if len(trace) < 5:
        return None
    tail = trace[trace.times >= 0.7 * trace.times[-1]]
    tail = tail if len(tail) > 2 else trace[-3:]
    level = float(np.median(tail.values))
    reach = (abs(tail.slope.value) + 2 * tail.slope.error) * tail.times.mean()
    is_clear = abs(level) > max(MOVES_K * middle, 3 * tail.errors[-1] / math.sqrt(len(tail)))
    if is_clear and reach < LEVELLED_OFF * abs(level) and level < middle:
        return level
    rest = straightness.fit_rest(trace)
    if not rest or rest.misfit > straightness.WITHIN_NOISE:
        return None
    if abs(rest.level) < max(MOVES_K * middle, 3 * rest.level_error):
        return None
    # Storage also slows the end of a recovery, but along Cooper's curve.
    timed = trace[trace.times > 0]
    timed = timed[spread_indices(len(timed), straightness.MOST_SEARCHED)]
    off = (timed.values - slug.fit_cooper(timed.times, timed.values).ratios) / timed.errors
    is_storage = off @ off < rest.misfit**2 * (len(timed) - 3) + 4
    return None if rest.level > 0 and is_storage else rest.level


def _slope_doubt(
    record: Record, trace: Trace, used: np.ndarray, sound: np.ndarray, span: tuple[float, float]
) -> ResultWarning | None:
    line, decay = logarithm(trace[used]), _decay(trace, used)
    if len(line) > 5 and (bend := straightness.find_bend(line, 0.25)) and bend.early.value:
        ratio = significant(bend.late.value / bend.early.value, 2)
        return RECORD_BENDS(ratio=ratio, marks=record.paths(used))
    # The line is unweighted, so its noisiest readings count in full.
    from_middle = line.times - line.times.mean()
    error = float(np.linalg.norm(from_middle * line.errors) / (from_middle @ from_middle))
    error *= max(line.misfit, 1) / decay
    if error < WELL_DEFINED:
        return None
    # A slope that its own readings leave loose still stands if their neighbours bear it out.
    low = min(span[0] / AROUND, trace.values[used].min())
    high = min(max(span[1] * AROUND, trace.values[used].max()), 1)
    near = sound[(trace.values[sound] >= low) & (trace.values[sound] <= high)]
    wide = logarithm(trace[np.union1d(near, used)])
    wide_error = wide.slope.error * max(wide.misfit, 1) / decay
    agrees = differ(decay, -wide.slope.value) < MOVES_K + (WELL_DEFINED * 2 - wide_error)
    if agrees and wide_error < ILL_DEFINED:
        return None
    wider = typed_range(span[0] / AROUND, min(span[1] * AROUND, 1))
    label = gettext("Widen the range to %(range)s") % {"range": figure(wider)}
    mends = [setting(label, {"head_range": wider})] if len(wide) > len(line) else []
    return RANGE_TOO_NARROW(marks=record.paths(used), mends=mends)
