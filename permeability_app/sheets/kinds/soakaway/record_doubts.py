"""What can go wrong in the readings of one fill.

Layered ground bends a sound record any way, so no curve is expected of it. The checks ask only
that the level falls, that it does so without a leap, and that it was read while it mattered.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ....compute import soakaway
from ....compute.soakaway import LOWER, UPPER, Fall
from ....compute.straightness import is_too_small
from ...cautions import Caution, Doubt
from ...doubts.cells import duration_text, typed_like
from ...doubts.mends import MOST_REWRITTEN, excluding, setting
from ...doubts.records import CHANGE_TOO_SMALL, PER_INTERVAL, Record, per_interval_doubt
from ...in_the_field.sheet import COARSEST_TAPE
from ...results import Mend, ResultWarning
from ...typed.units import LENGTH
from .sheet import LEAST_WATER, SoakawaySheet
from .warnings import FILL_NOUN, in_metres

LOGGED = 60  # readings
NOISE = 3  # divisions of the tape
RISE_MATTERS, LEAP_MATTERS = 0.1, 0.12  # of the fall that gives the rate
# Times the speed on either side. A pit slows as it empties, and dry ground gulps at first.
LEAP, FIRST_LEAP = 1.4, 3
STRAY_MATTERS = 0.1  # its share in the rate
GAP_MATTERS = 0.15  # of the time from t75 to t25
SLOWING = 2.5  # times, from before a gap to within it

STRAY_READING = Doubt(
    "stray_reading",
    _("Reading %(number)s is out of step with those beside it, and changes the rate."),
    "soakaway",
    terms=FILL_NOUN,
    causes=_("A digit may have slipped in its value or its time."),
    advice=_("Check it against the paper sheet. Correct it, or exclude it."),
)
HARMLESS_STRAY = Caution(
    "stray_reading",
    _("Reading %(number)s is out of step with those beside it, but hardly changes the rate."),
    "soakaway_harmless",
    terms=FILL_NOUN,
)
LEVEL_ROSE = Doubt(
    "level_rose",
    _("The water had risen by %(rise)s at reading %(number)s."),
    terms=FILL_NOUN,
    causes=_("The pit may have been topped up, or rain or soil may have run into it."),
    advice=_("Enter each filling of the pit as a fill of its own, starting when it is full."),
)
ROSE_AFTERWARDS = Caution(
    "level_rose",
    _("The water rose again at reading %(number)s, after it had fallen to 25 percent."),
    "afterwards",
    terms=FILL_NOUN,
    advice=LEVEL_ROSE.advice,
)
ONLY_RISES = Doubt(
    "level_rose",
    _("By these readings, the water rose throughout."),
    "throughout",
    terms=FILL_NOUN,
    causes=_("Its height above the floor may have been entered instead of the depth down to it."),
    advice=_("Enter the depth down to the water at each reading."),
)
DROPS_FOR_DEPTHS = Doubt(
    "not_cumulative",
    _("The level falls steadily only if each reading is added to those before it."),
    "soakaway",
    terms=FILL_NOUN,
    causes=PER_INTERVAL.causes,
    advice=ONLY_RISES.advice,
)
LEVEL_LEAPS = Doubt(
    "level_leaps",
    _("The water dropped by %(drop)s at reading %(number)s, far faster than before or after."),
    terms=FILL_NOUN,
    causes=_("A reading or its time may be wrong, or the water may have broken into a void."),
    advice=_("Check the readings and their times against the paper sheet, or repeat the fill."),
)
NOT_WATCHED = Doubt(
    "readings_too_far_apart",
    _("The water passed 25 percent at some time in a gap of %(time)s between readings."),
    terms=FILL_NOUN,
    causes=_("It may have done so much earlier than was interpolated, so the rate may be too low."),
    advice=_("Repeat the fill, and read more often or use a logger."),
)
FALL_TOO_SMALL = Doubt(
    "change_too_small",
    _("The rate comes from a fall of only %(drop)s."),
    "soakaway",
    terms=FILL_NOUN,
    causes=CHANGE_TOO_SMALL.causes,
    advice=CHANGE_TOO_SMALL.advice,
)


def record_doubts(
    sheet: SoakawaySheet, index: int, sets_the_result: bool
) -> Iterator[ResultWarning]:
    fill = sheet.fills[index]
    times, heads = sheet.record_of(fill)
    places, rows = np.array(fill.timeline.places), f"fills.{index}.readings"
    record = Record(sheet, rows, fill.timeline, places, times, ("level",), LENGTH)
    division = min(record.division(sheet.floor_of(fill) - heads, COARSEST_TAPE), COARSEST_TAPE)
    division = max(division, _flutter(heads))
    draining = _Draining(sheet, record, heads, sheet.floor_of(fill), division)
    if found := draining.rise() or draining.leap() or draining.gap():
        yield found
        if found.get("variant") == HARMLESS_STRAY.variant:  # which must not hide a real fault
            kept = np.array([path not in found["marks"] for path in record.paths()])
            rest = replace(draining, record=record[kept], heads=heads[kept])
            yield from filter(None, [rest.leap() or rest.gap()])
    fall = draining.fall
    if sets_the_result and fall and is_too_small(fall.drop, division):
        yield FALL_TOO_SMALL(where=record.where, drop=in_metres(round(fall.drop, 4)), marks=[rows])


def _flutter(heads: np.ndarray) -> float:
    """A logger writes finer digits than it can measure, so its noise stands for a division."""
    if len(heads) < LOGGED:
        return 0.0
    # The median second difference of white noise is 1.65 standard deviations.
    return 1.7 * float(np.median(np.abs(np.diff(heads, 2))))


@dataclass(frozen=True, eq=False)
class _Draining:
    sheet: SoakawaySheet
    record: Record
    heads: np.ndarray
    floor: float  # as the tape reads it
    division: float

    @cached_property
    def fall(self) -> Fall | None:
        return soakaway.fall_used(self.record.times, self.heads)

    @cached_property
    def drained_at(self) -> int | None:
        return soakaway.first_at(self.heads, LOWER)

    def _least(self, share: float, divisions: float) -> float:
        """The smallest step that is neither noise nor too small to change the rate."""
        drop = min(self.fall.drop, float(np.median(self.heads))) if self.fall else 0.0
        return max(share * drop, divisions * self.division) + 1e-9

    def _number(self, index: int) -> int:
        return int(self.record.places[index]) + 1

    def _rises(self, heads: np.ndarray) -> np.ndarray:
        """Which readings stand clearly above the lowest before them."""
        return heads - np.minimum.accumulate(heads) > self._least(RISE_MATTERS, NOISE)

    def rise(self) -> ResultWarning | None:
        if not (rises := self._rises(self.heads)).any():
            return None
        heads, where, at = self.heads, self.record.where, int(np.argmax(rises))
        levels = self.floor - heads
        is_all_higher = len(levels) > 3 and levels[1:].max() < levels[0]
        if is_all_higher and levels.sum() <= self.floor + NOISE * self.division:
            added_up = per_interval_doubt(self.record, gettext("These are drops per interval"))
            mends = added_up.get("mends", [])
            return DROPS_FOR_DEPTHS(where=where, marks=self.record.paths(), mends=mends)
        lowest = int(np.argmin(heads[:at]))
        strays = [each for each in (at, lowest) if not self._rises(np.delete(heads, each)).any()]
        if strays and len(heads) > 3:
            return self._stray(max(strays, key=self._out_of_step))
        if self.drained_at and self.drained_at < at:
            return (
                self.leap() or self.gap() or ROSE_AFTERWARDS(where=where, number=self._number(at))
            )
        if not self._rises(-heads).any():
            return ONLY_RISES(where=where, marks=self.record.paths(), mends=[self._as_heights()])
        return LEVEL_ROSE(
            where=where,
            number=self._number(at),
            rise=in_metres(float(heads[at] - heads[lowest])),
            marks=self.record.paths(rises),
            mends=[self._one_fall(at)],
        )

    def _out_of_step(self, index: int) -> float:
        times, heads = np.delete(self.record.times, index), np.delete(self.heads, index)
        return abs(float(self.heads[index] - np.interp(self.record.times[index], times, heads)))

    def _stray(self, index: int) -> ResultWarning:
        times, heads = np.delete(self.record.times, index), np.delete(self.heads, index)
        is_readable = heads[0] >= LEAST_WATER
        without, pit = soakaway.fall_used(times, heads) if is_readable else None, self.sheet.pit
        is_harmless = (
            self.fall
            and without
            and abs(self.fall.rate(pit) / without.rate(pit) - 1) <= STRAY_MATTERS
            and bool(self.drained_at) == bool(soakaway.first_at(heads, LOWER))
        )
        paths = list(self.record.paths([index]))
        mend = excluding(
            gettext("Exclude this reading"), paths, gettext("Out of step with the others")
        )
        return (HARMLESS_STRAY if is_harmless else STRAY_READING)(
            where=self.record.where,
            number=self._number(index),
            marks=paths,
            mends=[mend] if is_readable else [],
        )

    def _as_heights(self) -> Mend | None:
        count = len(self.heads)
        if count > MOST_REWRITTEN or self.sheet.casing_height:
            return None
        cells = (self.record.cell(index) for index in range(count))
        levels = {
            cell[0]: typed_like(cell[1], float(head), 3 if cell[1].unit.name == "m" else 1)
            for cell, head in zip(cells, self.heads, strict=True)
            if cell
        }
        return setting(gettext("These are heights above the floor"), levels)

    def _one_fall(self, at: int) -> Mend | None:
        """Keep what came before a rise, or what came after the pit was being filled."""
        highest = int(np.argmax(self.heads))
        is_filling = not self._rises(-self.heads[: highest + 1]).any()
        is_in_the_pit = self.heads[highest] <= self.floor - (self.sheet.casing_height or 0)
        drains = self._rises(-self.heads[highest:]).any()
        if is_filling and is_in_the_pit and drains and 0 < highest < len(self.heads) - 2:
            earlier = self.record.paths(slice(highest))
            label = gettext("Start when the pit was full")
            return excluding(label, earlier, gettext("The pit was still being filled"))
        return self.record.ending_at(at, gettext("After the water rose")) if at > 2 else None

    def leap(self) -> ResultWarning | None:
        times, heads = self.record.times, self.heads
        if len(heads) < 4 or not self.fall:
            return None
        drops, steps = -np.diff(heads), np.diff(times)
        # Each neighbour is given the most that rounding could hide.
        fastest = (np.maximum(drops, 0) + self.division) / steps
        beside = np.maximum(np.append(fastest[1:], 0), np.insert(fastest[:-1], 0, 0))
        usual = beside * steps
        leaps = (drops > LEAP * usual) & (drops - usual > self._least(LEAP_MATTERS, NOISE))
        leaps[0] &= drops[0] > FIRST_LEAP * usual[0]
        if self.drained_at:
            leaps[self.drained_at :] = False
        else:
            leaps[times[1:] <= self.fall.start] = False
        if not leaps.any():
            return None
        at = int(np.argmax(leaps)) + 1
        if at in (1, len(heads) - 1):
            return self._stray(0 if at == 1 else at)
        return LEVEL_LEAPS(
            where=self.record.where,
            number=self._number(at),
            drop=in_metres(float(drops[at - 1])),
            marks=self.record.paths([at - 1, at]),
        )

    def gap(self) -> ResultWarning | None:
        """A pit that is found empty, as on the next morning, does not say when it emptied."""
        times, heads, at, fall = self.record.times, self.heads, self.drained_at, self.fall
        if not at or not fall or fall.end - times[at - 1] <= GAP_MATTERS * (fall.end - fall.start):
            return None
        gap = float(times[at] - times[at - 1])
        is_empty = heads[at] <= max(2 * self.division, 0.03 * heads[0])
        upper = soakaway.first_at(heads, UPPER) or at
        since = min(upper, at - 1) - 1
        has_slowed = since >= 0 and (
            (heads[since] - heads[at - 1] - self.division) / (times[at - 1] - times[since])
            > SLOWING * (heads[at - 1] - heads[at] + self.division) / gap
        )
        if not (is_empty or upper == at or (has_slowed and gap > times[at - 1] - times[since])):
            return None
        return NOT_WATCHED(
            where=self.record.where, time=duration_text(gap), marks=self.record.paths([at - 1, at])
        )
