"""Doubts about a head that should die away exponentially, in a standpipe or a borehole."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...compute import straightness
from ...compute.fitting import straight_line
from ...compute.straightness import Rest, Trace
from ..cautions import DOUBT, Doubt
from ..results import ResultWarning
from ..typed.quantities import Measure
from .days import days_question
from .records import CHANGE_TOO_SMALL, RECORD_NOUN, Record, is_straighter, line_doubt, stray_warning

NEAR_REST = 3  # divisions of the scale
MOVES_K = 0.17  # of the larger; a fifth of the smaller, which leaves room for noise
LEAST_RECOVERY = 0.1  # of ln h; a record that stops sooner never had a sound start
SLIGHT_BEND = 0.08  # more than a day's change of temperature makes

NEAR_REST_RULES = Doubt(
    "readings_near_rest",
    _("Readings taken when the level had almost come to rest have a large effect on the result."),
    terms=RECORD_NOUN,
    causes=_("So small a head cannot be read precisely enough."),
    advice=_("Use only the earlier readings, or repeat the test with shorter intervals."),
)
LEVEL_TURNS_BACK = Doubt(
    "level_turns_back",
    _("The water level turns back instead of moving steadily towards rest."),
    terms=RECORD_NOUN,
    causes=_("Water may have been added or removed, or a reading may have been miscopied."),
    advice=_("Check the marked readings. After a refill, use only the readings before it."),
)


def logarithm(heads: Trace) -> Trace:
    return Trace(heads.times, np.log(heads.values), heads.errors / heads.values)


def decays_once_added_up(
    record: Record, added_up: np.ndarray, heads: np.ndarray, division: float
) -> bool:
    """`added_up` has the heads that would be left if each reading were one interval's fall."""
    clear = np.minimum(added_up, heads) > NEAR_REST * division
    if clear.sum() < 3:
        return False
    lines = (logarithm(record.trace(column, division)[clear]) for column in (added_up, heads))
    return is_straighter(*lines)


@dataclass(frozen=True, eq=False)
class Decay:
    """`heads` are above rest, in m; those at or past it are zero or negative."""

    record: Record
    heads: np.ndarray
    division: float
    head_of: Callable[[Measure, float], float]  # if that cell held another SI value
    rest_doubt: Callable[[Rest], ResultWarning | None]  # None, if the level cannot be resting there

    def warnings(self) -> Iterator[ResultWarning]:
        """One doubt at most about its shape: the one that names the likeliest cause."""
        record, heads = self.record, self.heads
        if straightness.is_too_small(float(np.ptp(heads)), self.division):
            yield CHANGE_TOO_SMALL(where=record.where, marks=record.paths())
            return
        trace = record.trace(heads, self.division)
        clear = np.flatnonzero(heads > NEAR_REST * self.division)
        if len(clear) < 2:
            yield NEAR_REST_RULES(where=record.where, marks=[record.rows])
            return
        line = logarithm(trace[clear])
        if question := days_question(record[clear], line):
            yield question
            if question["severity"] == DOUBT:
                return
        kept, note = np.arange(len(heads)), None
        stray = straightness.find_stray(line)
        if stray is not None and record.places[clear[stray]] >= 0:
            note = stray_warning(record[clear], line, stray, self._plotted)
            if note["severity"] == DOUBT:
                yield note
                return
            if not straightness.is_lone_end(line, stray):
                kept, clear = np.delete(kept, clear[stray]), np.delete(clear, stray)
                line = line.without(stray)
        warning = (
            self._turning_back(record[kept], trace[kept])
            or self._resting_elsewhere(trace[kept], line, record[clear])
            or line_doubt(record[clear], line)
            or self._ruled_by_the_tail(line, clear)
            or note
        )
        if warning:
            yield warning

    @property
    def _fitted_decay(self) -> float:
        """As the result has it: unweighted, over every head above rest."""
        moving = self.heads > 0
        return -straight_line(self.record.times[moving], np.log(self.heads[moving])).slope

    def _plotted(self, cell: Measure, value: float) -> float | None:
        head = self.head_of(cell, value)
        return math.log(head) if head > 0 else None

    def _turning_back(self, record: Record, heads: Trace) -> ResultWarning | None:
        risen = heads.values - np.minimum.accumulate(heads.values)
        noise = straightness.FEW_DIVISIONS * self.division * heads.noise
        turned = np.flatnonzero(risen > max(noise, 0.03 * float(np.ptp(heads.values))))
        if not len(turned):
            return None
        count = int(turned[0])
        reason = gettext("After the level turned back")
        is_usable = heads.values[count - 1] > 0 and straightness.is_defined(heads[:count])
        mends = [record.ending_at(count, reason)] if is_usable else []
        return LEVEL_TURNS_BACK(where=record.where, marks=record.paths(turned), mends=mends)

    def _resting_elsewhere(self, heads: Trace, line: Trace, record: Record) -> ResultWarning | None:
        rest = straightness.fit_rest(heads)
        if not rest or rest.misfit > straightness.WITHIN_NOISE * heads.noise:
            return None
        is_seen = abs(rest.level) > max(straightness.SIGNIFICANT * rest.level_error, self.division)
        if not is_seen or straightness.differ(rest.decay, self._fitted_decay) < MOVES_K:
            return None
        goes_past = heads.values[-1] < -NEAR_REST * self.division
        if not goes_past and not straightness.find_bend(line.as_noisy_as_seen(), SLIGHT_BEND):
            return None
        doubt = self.rest_doubt(rest)
        # A soil that clogs levels off in much the same way, so its mend is offered too.
        has_moved = np.ptp(line.values) > LEAST_RECOVERY
        if doubt and rest.level > 0 and has_moved and (bent := line_doubt(record, line)):
            doubt["mends"] = [*doubt.get("mends", []), *bent.get("mends", [])]
        return doubt

    def _ruled_by_the_tail(self, line: Trace, clear: np.ndarray) -> ResultWarning | None:
        if straightness.differ(-line.slope.value, self._fitted_decay) < MOVES_K:
            return None
        record = self.record
        count = max(int(np.sum(self.heads[clear] > 10 * self.division)), 2)
        end = int(clear[count - 1]) + 1
        mends = [record.ending_at(end, gettext("Too near rest"))] if end < len(self.heads) else []
        marks = [*record.paths(slice(end, None))] or [record.rows]
        return NEAR_REST_RULES(where=record.where, marks=marks, mends=mends)
