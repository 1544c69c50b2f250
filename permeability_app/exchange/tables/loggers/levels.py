"""From what a logger measured to the depth, drawdown or head that a sheet asks for."""

from dataclasses import dataclass, field

import numpy as np
from django.utils.translation import gettext as _

from ....language.script import figure
from ....sheets.conversions import NOTABLE_DRIFT, Conversion, drift_in_words
from ....sheets.fields import Quantity
from ....sheets.problems import Problem, SheetRefused
from ....sheets.typed import Unreadable
from ....sheets.typed.units import LENGTH
from . import rest
from .answers import AT_THE_END, AT_THE_START, BEFORE_THE_SLUG, RESTS, Answers
from .clock import Clock
from .companions import read_companion
from .headings import ABSOLUTE, DEPTH, DRAWDOWN, GROUND, HEIGHT, NEGATIVE
from .outline import Outline
from .window import displaced_at

SHORT_TEST = 2 * 3600  # s; in longer, the weather can move an absolute pressure by a centimetre
LEAST_REACH = 60.0  # s by which another instrument's reading may lie outside a record
LONGEST_GAP_IN_AIR = 6 * 3600
_DEPTH = Quantity("", LENGTH, "m", low=-1000, high=5000)


@dataclass
class Levels:
    """Converts `outline.values`. `used` marks the readings between the start and the end."""

    outline: Outline
    used: np.ndarray
    clock: Clock
    answers: Answers
    date_order: str | None
    conversion: Conversion
    notes: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    def converted(self) -> np.ndarray | None:
        """None while an answer is wrong or lacking."""
        holds, logged = self.outline.level_is, self.outline.values
        if holds in (DRAWDOWN, NEGATIVE):
            return logged if holds == DRAWDOWN else -logged
        if holds == GROUND:
            casing = self._casing_height()
            return None if self.problems else logged + casing
        heights = -logged if holds == DEPTH else logged
        if holds == ABSOLUTE:
            heights = heights - self._air()
        if self.outline.name == "head":
            return None if self.problems else heights
        if self.outline.is_displacement:
            return self._displacements(heights)
        static = self._static_level() if self.outline.name == "drawdown" else 0.0
        is_taped = self.answers.dips or self.answers.dips_file  # which still shows the drift
        datum = self._datum(heights) if static is not None or is_taped else 0.0
        if self.problems:
            return None
        if static is None:
            static = datum - heights[self._place_of_start()]
        return datum - heights - static

    def _ask(self, path: str, message: str) -> None:
        self.problems.append(Problem(path, message, missing=True))

    def _depth(self, path: str, label: str, typed: str) -> float:
        try:
            return _DEPTH.read(typed, {})
        except Unreadable as error:
            self.problems.append(Problem(path, f"{label}: {error}"))
            return 0.0

    def _casing_height(self) -> float:
        self.outline.asked.add("casing_height")
        typed = self.conversion.casing_height = self.answers.casing_height.strip()
        if typed:
            return self._depth("casing_height", _("Casing height"), typed)
        self._ask(
            "casing_height",
            _("Give the casing's height, since a sheet's levels are below its top."),
        )
        return 0.0

    def _place_of_start(self) -> int:
        times, start = self.outline.times, self.outline.first
        return max(int(np.searchsorted(times, start + 1e-6)) - 1, 0) if start is not None else 0

    def _air(self) -> np.ndarray | float:
        self.outline.asked.add("barometer")
        file, times = self.answers.barometer, self.outline.times
        if not file:
            if self.outline.name == "head":
                self._ask("barometer", _("An absolute pressure needs a barometer's record."))
            elif np.ptp(times[self.used]) > SHORT_TEST:
                self.notes.append(
                    _(
                        "This test is long enough for the weather to move the readings. "
                        "Add a barometer's record if there is one."
                    )
                )
            return 0.0
        try:
            air = read_companion("barometer", file, self.clock, self.date_order, self.outline)
        except SheetRefused as refused:
            self.problems += refused.problems
            return 0.0
        self.conversion.barometer = file.name
        reach = _reach(air.times)
        is_covered = (times >= air.times[0] - reach) & (times <= air.times[-1] + reach)
        if not is_covered[self.used].all():
            message = _(
                "The barometer's record runs from %(first)s to %(last)s, which does not cover the "
                "test. Choose another file, or another start and end."
            )
            self.problems.append(Problem("barometer", message % self.outline.span_of(air.times)))
        ends = times[self.used][[0, -1]]
        is_during = (air.times[1:] > ends[0]) & (air.times[:-1] < ends[1])
        if (np.diff(air.times)[is_during] > LONGEST_GAP_IN_AIR).any():
            self.notes.append(
                _(
                    "The barometer's record has a gap of more than six hours, which was "
                    "bridged with a straight line."
                )
            )
        return np.where(is_covered, np.interp(times, air.times, air.values), np.nan)

    def _static_level(self) -> float | None:
        """None for the level at the start, which needs no datum."""
        self.outline.asked.add("static_level")
        typed = self.conversion.static_level = self.answers.static_level.strip()
        if typed == AT_THE_START:
            return None
        if typed:
            return self._depth("static_level", _("Static level"), typed)
        self._ask("static_level", _("Give the static level, from which drawdown is measured."))
        return 0.0

    def _displacements(self, heights: np.ndarray) -> np.ndarray | None:
        """Above the level at rest. Any datum that is given later makes depths of them instead."""
        outline, said = self.outline, self.answers.static_level.strip() or BEFORE_THE_SLUG
        has_sensor = outline.level_is == HEIGHT or bool(self.answers.barometer)
        outline.asked |= {"static_level", "dips", "dips_file", *["sensor_depth"] * has_sensor}
        if said not in RESTS:
            message = _("A depth needs the sensor's depth too. Otherwise give “before” or “end”.")
            self.problems.append(Problem("static_level", message))
        if self.problems:
            return None
        # Rows that are excluded, or that the barometer does not cover, say nothing of rest.
        used = np.flatnonzero(self.used)
        places = np.append(np.flatnonzero(np.isfinite(heights[: used[0]])), used)
        known, start = heights[places], len(places) - len(used)
        if (moved := float(np.ptp(known[start:]))) < rest.LEAST_SLUG:
            message = _("The level moves by only %(size)s, which is too little for a slug test.")
            self.notes.append(message % {"size": figure(f"{moved * 1000:.0f} mm")})
        before, end = rest.before_the_slug(known, start), rest.at_the_end(known)
        if steady := end if said == AT_THE_END else before:
            self.conversion.rest_time = outline.text_of(outline.times[places[steady][-1]])
            static = np.median(known[steady])
            gap = abs(np.median(known[before]) - static) if before else 0.0
            if gap > rest.NOTABLE_GAP * moved:
                message = _("The level before the slug is %(size)s from the level at the end.")
                self.notes.append(message % {"size": figure(f"{gap:.3f} m")})
            return heights - static
        if outline.first is None:
            outline.likely_start = displaced_at(outline.times[used], heights[used])
        if outline.likely_start is not None:
            self._ask("start", _("Choose the start: the moment when the slug had its full effect."))
        else:
            message = _(
                "The record shows no steady level before a slug. Check the start, or take the "
                "level at the end as static."
            )
            self._ask("static_level", message)
        return None

    def _datum(self, heights: np.ndarray) -> float:
        """The depth at which the height would be zero."""
        holds, answers = self.outline.level_is, self.answers
        has_sensor = holds == HEIGHT or (holds == ABSOLUTE and bool(answers.barometer))
        if holds != DEPTH or not answers.is_interview:
            self.outline.asked |= {"dips", "dips_file", *["sensor_depth"] * has_sensor}
        typed = answers.sensor_depth.strip() if has_sensor else ""
        stated = self._depth("sensor_depth", _("Sensor's depth"), typed) if typed else None
        has_dips = "dips" in self.outline.asked and (answers.dips or answers.dips_file)
        if has_dips and (datum := self._by_tape(heights)) is not None:
            if has_sensor:
                self.conversion.sensor_depth = f"{datum:.3f} m"
            if stated is not None and abs(stated - datum) > NOTABLE_DRIFT:
                message = _(
                    "The tape puts the sensor at %(found)s, not %(given)s. The tape was used."
                )
                self.notes.append(
                    message % {"found": figure(f"{datum:.3f} m"), "given": figure(typed)}
                )
            return datum
        if stated is not None:
            self.conversion.sensor_depth = typed
            if (heights[self.used] <= 0).any():
                self.notes.append(_("At some readings there was no water above the sensor."))
        elif has_sensor and not has_dips:
            self._ask("sensor_depth", _("Give the sensor's depth, or a tape reading."))
        elif holds == ABSOLUTE and not has_dips:
            message = _(
                "An absolute pressure needs a barometer's record or, for a short test, a tape "
                "reading."
            )
            self._ask("barometer", message)
        return stated or 0.0

    def _by_tape(self, heights: np.ndarray) -> float | None:
        """The first tape reading fixes the depths. Later ones show how far the logger drifted."""
        dips, has_height = self._dips(), np.isfinite(heights)
        if self.problems or not has_height.any():
            return None
        times, heights = self.outline.times[has_height], heights[has_height]
        reach = _reach(times)
        inside = [dip for dip in dips if times[0] - reach <= dip[0] <= times[-1] + reach]
        if not inside or (len(inside) < len(dips) and not self.answers.dips_file):
            message = _(
                "A tape reading must be from the time of the record: %(first)s to %(last)s."
            )
            self.problems.append(Problem("dips", message % self.outline.span_of(times)))
            return None
        if len(inside) < len(dips):
            self.notes.append(_("Tape readings from before or after the record were not used."))
        self.outline.dips = [(time, depth) for time, depth, _typed in inside]
        datums = [depth + float(np.interp(time, times, heights)) for time, depth, _typed in inside]
        readings = [
            (self.outline.text_of(time), typed, datums[0] - datum)
            for (time, _depth, typed), datum in zip(inside, datums, strict=True)
        ]
        self.conversion.tape_time, self.conversion.tape_level, _none = readings[0]
        if readings[1:]:
            time, typed, drift = max(readings[1:], key=lambda reading: abs(reading[2]))
            self.conversion.check_time, self.conversion.check_level = time, typed
            self.conversion.drift = f"{round(drift * 1000)} mm"
            self.notes.append(drift_in_words(self.conversion))
        return datums[0]

    def _dips(self) -> list[tuple[float, float, str]]:
        """Each one's time, depth and typed depth, in order of time."""
        dips, label = [], _("Tape reading")
        for time, level in self.answers.dips:
            try:
                when = self.clock.read(time) if time.strip() else float(self.outline.times[0])
                dips.append((when, self._depth("dips", label, level), level.strip()))
            except Unreadable as error:
                self.problems.append(Problem("dips", f"{label}: {error}"))
        if file := self.answers.dips_file:
            try:
                tape = read_companion("dips_file", file, self.clock, self.date_order, self.outline)
                dips += zip(tape.times.tolist(), tape.values.tolist(), tape.texts, strict=True)
            except SheetRefused as refused:
                self.problems += refused.problems
        return sorted(dips)


def _reach(times: np.ndarray) -> float:
    """A record speaks for one of its own intervals beyond each end."""
    return max(LEAST_REACH, float(np.median(np.diff(times))) if len(times) > 1 else 0.0)
