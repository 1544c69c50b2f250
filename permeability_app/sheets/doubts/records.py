"""A running record as the checks see it, and the doubts about one that is not straight."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

import numpy as np
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ...compute import straightness
from ...compute.fitting import straight_line
from ...compute.straightness import Trace
from ...language.numbers import significant
from ...language.script import figure, local_digits
from ..cautions import Caution, Doubt
from ..parts import Sheet
from ..results import Mend, ResultWarning
from ..timeline import Timeline
from ..typed.quantities import Measure
from ..typed.units import TIME, Dimension
from .cells import column_paths, division_of, duration_text, measure_at, typed_like
from .mends import MOST_REWRITTEN, excluding, setting

RECORD_NOUN = {"series": _("Record"), "wells": _("Well")}
STRAY_MATTERS = 0.10  # its share in the slope
FIRST_FEW = 5
STOPWATCH_ERROR = 1.0  # s

CHANGE_TOO_SMALL = Doubt(
    "change_too_small",
    _("The whole change is within five divisions of the scale."),
    terms=RECORD_NOUN,
    causes=_("Rounding alone could account for much of the result."),
    advice=_("Run the test for longer, or read the scale more finely and enter every digit."),
)
RECORD_BENDS = Doubt(
    "record_not_straight",
    _(
        "The readings do not lie on a straight line: the later ones give %(ratio)s times the k of "
        "the earlier ones."
    ),
    terms=RECORD_NOUN,
    causes=_(
        "Clogging, trapped air, a leak, a wrong reference level or a change of the clock can do "
        "this."
    ),
    advice=_("Look at the plot. Keep only the steady part, or repeat the test."),
)
RECORD_SCATTERS = Doubt(
    "record_not_straight",
    _("The readings scatter too widely about their line for its slope to be trusted."),
    "scatter",
    terms=RECORD_NOUN,
    causes=_("Some may have been misread, or the test may have been disturbed."),
    advice=_("Check the readings and their times against the paper sheet, or repeat the test."),
)
RECORD_JUMPS = Doubt(
    "record_not_straight",
    _("The record jumps at reading %(number)s, and then goes on at the same rate as before."),
    "step",
    terms=RECORD_NOUN,
    causes=_("Some time may have been left out, or the clock or the scale may have been reset."),
    advice=_("Check the times against the paper sheet, or use only the readings before the jump."),
)
STRAY_READING = Doubt(
    "stray_reading",
    _("Reading %(number)s lies far from the line of the others, and changes the result."),
    terms=RECORD_NOUN,
    causes=_("A digit may have slipped in its value or its time."),
    advice=_("Check it against the paper sheet. Correct it, or exclude it."),
)
HARMLESS_STRAY = Caution(
    "stray_reading",
    _("Reading %(number)s lies off the line of the others, but hardly changes the result."),
    "harmless",
    terms=RECORD_NOUN,
)
PER_INTERVAL = Doubt(
    "not_cumulative",
    _("The readings lie on a straight line only if each is added to those before it."),
    terms=RECORD_NOUN,
    causes=_("Each interval's own amount seems to have been entered instead of the running total."),
    advice=_("Enter the total since the start at each reading."),
)


@dataclass(frozen=True, eq=False)
class Record:
    """The readings that count. A place of −1 is a starting value that is not a row."""

    sheet: Sheet
    rows: str  # the path of its list
    timeline: Timeline
    places: np.ndarray
    times: np.ndarray  # from its start
    columns: tuple[str, ...]  # those that can hold the reading
    dimension: Dimension

    def __getitem__(self, kept: np.ndarray) -> "Record":
        return replace(self, places=self.places[kept], times=self.times[kept])

    @property
    def where(self) -> str | None:
        """The row that holds the list, such as `series.0`."""
        return self.rows.rpartition(".")[0] or None

    def paths(self, kept: slice | np.ndarray | list[int] = slice(None)) -> Iterator[str]:
        return (f"{self.rows}.{place}" for place in self.places[kept] if place >= 0)

    def cell(self, index: int) -> tuple[str, Measure] | None:
        for name in self.columns if self.places[index] >= 0 else ():
            path = f"{self.rows}.{self.places[index]}.{name}"
            if measure := measure_at(self.sheet, path, self.dimension):
                return path, measure
        return None

    def division(self, values: np.ndarray, coarsest: float) -> float:
        """People leave off trailing zeros, so a digit coarser than `coarsest` is believed only
        where it has kept two readings alike."""
        paths = column_paths(self.rows, self.timeline.places, *self.columns)
        typed = max(division_of(self.sheet, paths, self.dimension), 1e-12)
        step = straightness.scale_step(values, typed)
        return step if (np.diff(values) == 0).any() else min(step, coarsest)

    def trace(self, values: np.ndarray, division: float) -> Trace:
        """Each reading's error is that of the scale, with what moved while it was being timed."""
        timing = min(STOPWATCH_ERROR, float(np.diff(self.times).min()) / 2)
        if self.timeline.starts_on_the_clock:
            first = column_paths(self.rows, self.timeline.places[:5], "time")
            timing = max(timing, min(division_of(self.sheet, first, TIME) or 60, 60) / 3)
            timing = min(timing, float(np.median(np.diff(self.times))) / 10)
        # The slower side of each reading, so that a slip does not excuse itself.
        speeds = np.abs(np.diff(values) / np.diff(self.times))
        speeds = np.minimum(np.append(speeds, speeds[-1]), np.insert(speeds, 0, speeds[0]))
        if len(speeds) > 3:
            speeds[[0, -1]] = np.minimum(speeds[[0, -1]], 2 * speeds[[2, -3]])
        errors = np.hypot(straightness.READING_ERROR * division, speeds * timing)
        return Trace(self.times, values, errors)

    def ending_at(self, count: int, reason: str) -> Mend | None:
        """The mend that keeps the first `count` readings: by the fit's window, if it has one."""
        time = duration_text(float(self.times[count - 1]))
        label = gettext("Use the first %(time)s") % {"time": figure(time)}
        if "fit_to" in type(self.sheet).model_fields:
            return setting(label, {"fit_to": window_edge(float(self.times[count - 1]))})
        return excluding(label, self.paths(slice(count, None)), reason)


def window_edge(seconds: float) -> str:
    """A time as it would be typed for a fit's window, with nothing lost to rounding."""
    unit = TIME.by_name["s" if seconds % 30 else "min"]
    return f"{local_digits(f'{unit.from_si(seconds):.12g}')} {unit.name}"


Plotted = Callable[[Measure, float], float | None]


def stray_warning(record: Record, line: Trace, index: int, plotted: Plotted) -> ResultWarning:
    """`plotted` gives where the line's axis would put a cell if it held another SI value."""
    others = line.without(index)
    moved = straightness.differ(straight_line(line.times, line.values).slope, others.slope.value)
    paths = list(record.paths([index]))
    mends = [
        _corrected_digit(record, line, index, plotted),
        excluding(gettext("Exclude this reading"), paths, gettext("Off the line of the others")),
    ]
    caution = STRAY_READING if moved > STRAY_MATTERS else HARMLESS_STRAY
    number = int(record.places[index]) + 1
    return caution(where=record.where, number=number, marks=paths, mends=mends)


def _corrected_digit(record: Record, line: Trace, index: int, plotted: Plotted) -> Mend | None:
    """Offered only for a slip that can be named, so that no reading is made up to fit."""
    if not (cell := record.cell(index)):
        return None
    path, measure = cell
    others = line.without(index)
    expected = others.slope.intercept + others.slope.value * line.times[index]
    neighbour = line.errors[index - 1 if index else 1]
    for number in _slips_of(measure.number):
        value = plotted(measure, measure.unit.to_si(float(number)))
        if value is not None and abs(value - expected) < 4 * neighbour * max(others.misfit, 1):
            shown = figure(f"{number} {measure.unit.symbol}")
            label = gettext("Did you mean %(value)s?") % {"value": shown}
            return setting(label, {path: f"{local_digits(number)} {measure.unit.name}"})
    return None


def _slips_of(number: str) -> Iterator[str]:
    """What may have been meant, if the decimal point moved or two digits changed places."""
    for factor in (10, 0.1, 100, 0.01):
        yield f"{float(number) * factor:.10g}"
    digits = [
        place for place, character in enumerate(number) if character.isdigit() and "e" not in number
    ]
    for one, other in pairwise(digits):
        swapped = list(number)
        swapped[one], swapped[other] = swapped[other], swapped[one]
        yield "".join(swapped)


def line_doubt(record: Record, line: Trace) -> ResultWarning | None:
    """The doubt about a line that jumps, bends or scatters, if it does."""
    noisy = line.as_noisy_as_seen()
    reason = gettext("After the record leaves its straight line")
    if step := straightness.find_step(noisy):
        mends = [record.ending_at(step, reason)] if straightness.is_defined(noisy[:step]) else []
        number, marks = int(record.places[step]) + 1, record.paths(slice(step, None))
        return RECORD_JUMPS(where=record.where, number=number, marks=marks, mends=mends)
    if bend := straightness.find_bend(noisy) or straightness.find_speeding_up(noisy):
        count = straightness.straight_start(noisy)
        mends = [record.ending_at(count, reason)] if count else []
        marks = record.paths(slice(count or bend.at + 1, None))
        if bend.early.differs_from(bend.late, straightness.BENT_BY) and bend.early.value:
            ratio = significant(bend.late.value / bend.early.value, 2)
            return RECORD_BENDS(where=record.where, ratio=ratio, marks=marks, mends=mends)
        return RECORD_SCATTERS(where=record.where, marks=marks, mends=mends)
    if straightness.is_scattered(line):
        return RECORD_SCATTERS(where=record.where, marks=[record.rows])
    return None


def is_straighter(added_up: Trace, as_typed: Trace) -> bool:
    """Whether readings that were added up fit a line, where as typed they plainly do not."""
    # Each reading's own rounding adds up too.
    summed = replace(added_up, errors=added_up.errors * np.sqrt(np.arange(len(added_up)) + 1))
    if straightness.find_bend(summed):
        return False
    # Where the intervals double, both are straight but for their first few readings.
    if as_typed[:FIRST_FEW].misfit > max(straightness.WITHIN_NOISE, 3 * summed[:FIRST_FEW].misfit):
        return not straightness.is_scattered(summed)
    is_poor = straightness.find_bend(as_typed) or straightness.is_scattered(as_typed)
    fits = summed.misfit < straightness.WITHIN_NOISE
    return fits and bool(is_poor or as_typed.misfit > 2 * straightness.WITHIN_NOISE)


def per_interval_doubt(record: Record, label: str) -> ResultWarning:
    """The amounts of excluded rows would be missing from the totals, so they leave no mend."""
    places = record.timeline.places
    mends = []
    if len(places) <= MOST_REWRITTEN and places == list(range(len(places))):
        cells = [cell for index in range(len(record.places)) if (cell := record.cell(index))]
        finest = max((measure for _path, measure in cells), key=_digits)
        totals = accumulate(measure.si for _path, measure in cells)
        paths = (path for path, _measure in cells)
        values = {
            path: typed_like(finest, total) for path, total in zip(paths, totals, strict=True)
        }
        mends.append(setting(label, values))
    return PER_INTERVAL(where=record.where, marks=record.paths(), mends=mends)


def _digits(measure: Measure) -> float:
    return 10.0 ** len(measure.number.partition(".")[2]) / measure.unit.factor
