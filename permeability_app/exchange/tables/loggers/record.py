"""Reading a record: its gaps, its start and end, and its levels as the sheet wants them."""

import math
import re
from collections.abc import Mapping

import numpy as np
from django.utils.translation import gettext as _

from ....language.dates import date_in_words, reading_moment_in_words
from ....sheets.conversions import Conversion
from ....sheets.fields import Bounded, Field, RecordTime
from ....sheets.problems import Problem
from ....sheets.timeline import YEAR
from ....sheets.typed.quantities import Moment
from ..body import rows_in_words
from ..headers import MILLISECONDS, PARENT
from ..times import LONG_TEST, MOST_DATED
from ..values import Values
from . import meaning, window
from .answers import Answers
from .clock import Clock, read_clock
from .headings import ABSOLUTE, DEPTH, DISPLACEMENT, DRAWDOWN, HEIGHT, water_field
from .levels import Levels
from .outline import Outline
from .sequence import in_order
from .writing import check_levels, write_levels, write_times

_NINES = re.compile(r"\s*(99[.,]9+|9{3,}([.,](9+|0+))?)\s*")


class RecordReader:
    """Reads every row when it is made. `finish` then works on those of one well or record."""

    def __init__(self, values: Values, declared: Mapping[str, Field], answers: Answers) -> None:
        self.values, self.table = values, values.table
        self.declared, self.answers, self.water = declared, answers, water_field(declared)
        self.clock = read_clock(values)
        self.read = {
            name: values.read(name, has_gaps=isinstance(declared[name], Bounded))
            for name in values.columns
            if name in declared and name != "time"
        }
        self.measured = [
            name
            for name in self.read
            if isinstance(declared[name], Bounded) and name != "temperature"
        ]
        for name in self.measured:
            self._blank_nines(name)
        self.excluded = np.array(values.excluded)
        self.outline, self.conversion = Outline(), Conversion()

    def _blank_nines(self, name: str) -> None:
        """Some loggers write 99.999 for a gap. It is a reading only among others of its size."""
        read, texts = self.read[name], self.values.texts[name]
        nines = {text for text in set(texts) if _NINES.fullmatch(text)}
        if not nines:
            return
        others = [
            abs(value)
            for value, text in zip(read, texts, strict=True)
            if value and text not in nines
        ]
        limit = 10 * max(others, default=math.inf)
        for place, text in enumerate(texts):
            if text in nines and (read[place] or 0) > limit:
                read[place] = None

    def finish(self, wanted: list[int]) -> list[int]:
        """The places of the rows that are kept, in their order."""
        places = self._without_gaps(np.array(wanted, dtype=int))
        if self.clock and np.isfinite(self.clock.times[places]).any():
            places = self._timed(self.clock, places)
        elif self.water in self.read and not self.table.problems:
            self._untimed(places)
        if not self.answers.is_interview and not self.table.problems:
            meaning.refuse_unused(self.table, self.outline, self.answers)
        if self.conversion != Conversion():
            self.conversion.file = self.answers.file_name
            self.table.conversion = self.conversion.as_line()
        return places.tolist()

    def _without_gaps(self, places: np.ndarray) -> np.ndarray:
        if not self.measured:
            return places
        has_value = self.excluded.copy()
        for name in self.measured:
            has_value |= np.array([value is not None for value in self.read[name]])
        if len(gaps := places[~has_value[places]]):
            rows = rows_in_words(self.values.numbers[place] for place in gaps)
            message = _("These rows have a gap instead of a reading, and were not read: %(rows)s.")
            self.table.notes.append(message % {"rows": rows})
        if len(gaps) == len(places):
            self.table.problems.append(Problem("file", _("No rows were found under the headings.")))
        return places[has_value[places]]

    def _untimed(self, places: np.ndarray) -> None:
        column = self.values.columns[self.water]
        if meaning.needs_converting(self.table, column, self.answers):
            self.table.ask_about(column, _("These levels need a column of times beside them."))
        else:
            check_levels(self.values, self.declared[self.water], self.water, places)

    def _timed(self, clock: Clock, places: np.ndarray) -> np.ndarray:
        table, outline = self.table, self.outline
        table.record, table.is_stamped = outline, bool(clock.stamps)
        outline.is_dated, outline.is_time_of_day = bool(clock.stamps), clock.is_time_of_day
        if clock.stamps and clock.stamps.is_unsure:
            outline.date_order = clock.stamps.order or ""
            message = _(
                "The dates could be read in another order. The first was taken as %(date)s."
            )
            table.notes.append(message % {"date": date_in_words(Moment(clock.first).when.date())})
        is_several = PARENT in table.rows[0] or any(
            path == "only" for path, *_rest in table.problems
        )
        if clock.written and not is_several:
            places, asks = in_order(self.values, clock, places, self.answers.clock_changed)
            outline.asked |= {"clock_changed"} if asks else set()
        kept = window.between_start_and_end(table, outline, clock, self.answers, places)
        if outline.first is not None:
            self.conversion.start = outline.text_of(outline.first)
        if outline.last is not None and kept[-1] != places[-1]:
            self.conversion.end = outline.text_of(outline.last)
        if self.measured:
            self._read_values(clock, places, kept)
        self._write_times(clock, kept)
        return kept

    def _read_values(self, clock: Clock, places: np.ndarray, kept: np.ndarray) -> None:
        outline = self.outline
        outline.name = self.water if self.water in self.measured else self.measured[0]
        read = [math.nan if value is False else value for value in self.read[outline.name]]
        logged = np.array(read, dtype=float)
        shown = places[np.isfinite(logged[places]) & np.isfinite(clock.times[places])]
        outline.times, outline.values = clock.times[shown], logged[shown]
        counts = ~self.excluded[shown]
        used = np.isin(shown, kept) & counts
        if outline.name == self.water and used.any() and self._convert(clock, used):
            logged[:] = math.nan
            logged[shown] = outline.values
            name = DISPLACEMENT if outline.is_displacement else self.water
            write_levels(self.values, self.declared[name], self.water, kept, logged, name)
        elif outline.name == self.water and outline.is_converted:
            check_levels(self.values, self.declared[self.water], self.water, kept)
        outline.times, outline.values = outline.times[counts], outline.values[counts]

    def _convert(self, clock: Clock, used: np.ndarray) -> bool:
        """Whether the outline's values were changed."""
        table, outline, column = self.table, self.outline, self.values.columns[self.water]
        if self.water == "head" and not meaning.needs_converting(table, column, self.answers):
            return False
        meaning.decide(table, column, outline, self.answers)
        answers = self.answers
        outline.is_displacement = (
            DISPLACEMENT in self.declared
            and outline.level_is in (HEIGHT, ABSOLUTE)
            and not (answers.sensor_depth or answers.dips or answers.dips_file)
        )
        levels = Levels(outline, used, clock, self.answers, self.values.date_order, self.conversion)
        converted = levels.converted() if outline.level_is else None
        table.notes += levels.notes
        table.problems += levels.problems
        outline.is_converted = converted is not None
        as_the_sheet = {"level": DEPTH, "drawdown": DRAWDOWN}.get(self.water)
        if converted is None or (outline.level_is == as_the_sheet and not outline.dips):
            return False
        self.conversion.holds, outline.values = outline.level_is, converted
        self.conversion.pressure_unit = column.unit if meaning.is_pressure(table, column) else ""
        return True

    def _write_times(self, clock: Clock, kept: np.ndarray) -> None:
        table, outline, zero = self.table, self.outline, self.outline.first
        seconds = clock.times[kept][np.isfinite(clock.times[kept])]
        if seconds.max() - (seconds.min() if zero is None else zero) > YEAR:
            message = _("This record runs for more than a year. Choose the test's start and end.")
            table.problems.append(Problem("start", message, missing=True))
            return
        if zero is None and clock.stamps and clock.zero is None:
            if self._keeps_dates(seconds):
                write_times(table, clock, kept, None)
                return
            # Several wells in one table share a start, and a gap at the top does not move it.
            zero = min(clock.first, float(seconds[0]))
            message = _("Times are counted from the first row, at %(time)s.")
            table.notes.append(message % {"time": reading_moment_in_words(Moment(zero).when, True)})
        elif zero is None and MILLISECONDS in self.values.columns and clock.zero is None:
            zero = seconds[0] if clock.is_time_of_day else 0.0
        if zero is not None:
            write_times(table, clock, kept, zero)
        if outline.first is None and outline.is_converted:
            window.doubt_the_start(table, outline, clock, kept)
        elif self.conversion.static_level and outline.is_converted:
            window.doubt_the_static_level(table, outline)

    def _keeps_dates(self, seconds: np.ndarray) -> bool:
        """A long test keeps them for the report. A pumping test's would need the pump's start."""
        time = self.declared["time"]
        is_long = len(seconds) <= MOST_DATED and np.ptp(seconds) >= LONG_TEST.total_seconds()
        counts_from_the_pump = isinstance(time, RecordTime) and time.counts_from
        return self.table.keeps_dates or (bool(is_long) and not counts_from_the_pump)
