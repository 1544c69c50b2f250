"""A barometer's record, or a table of tape readings, on the clock of the logger's own record."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from ....language.letters import fold
from ....language.script import isolated, listed
from ....sheets.fields import Field, Quantity
from ....sheets.problems import Problem, SheetRefused, refusal
from ....sheets.timeline import READING_TIME
from ..files import read_grids
from ..headers import CLOCK, DATE, IGNORE, MILLISECONDS, SUBJECT, Vocabulary, unit_in
from ..layout import Column, Corrections, Layout, find_layout
from ..table import Table
from ..tiers import starts_as_number
from ..values import Values
from . import headings
from .answers import Companion
from .clock import Clock, read_clock
from .outline import OtherFile, Outline

_NO_VALUE = re.compile(r"temp|batt|volt|cond|دما")


class Series(NamedTuple):
    times: np.ndarray
    values: np.ndarray  # in metres of water
    texts: list[str]  # the values as they would be typed


def read_companion(
    path: str, file: Companion, main: Clock, date_order: str | None, outline: Outline
) -> Series:
    """`path` is "barometer" or "dips_file". It names the answer in any refusal."""
    try:
        return _read(path, file, main, date_order, outline)
    except SheetRefused as refused:
        raise SheetRefused(
            Problem(path, f"{isolated(file.name)}: {problem.message}", problem.missing)
            for problem in refused.problems[:5]
        ) from None


def _read(
    path: str, file: Companion, main: Clock, date_order: str | None, outline: Outline
) -> Series:
    level = Quantity(_("Water level"), headings.WATER_COLUMN, "m", low=-1e5, high=1e5)
    fields: dict[str, Field] = {"time": READING_TIME, "level": level}
    grids, vocabulary = read_grids(file.data), Vocabulary(fields)
    layout = find_layout(grids, vocabulary, Corrections())
    offered = {column.letter: column for column in layout.columns if _has_values(column, layout)}
    chosen = _chosen(offered, file.column, is_air=path == "barometer")
    names = {letter: column.heading for letter, column in offered.items()}
    outline.other_files[path] = OtherFile(names, "", "")
    if not chosen:
        if not offered or not layout.column_of("time"):
            raise _no_readings()
        message = _("Say which column holds its readings: %(columns)s.")
        words = {"columns": listed([column.in_words for column in offered.values()])}
        raise SheetRefused([Problem("", message % words, missing=True)])
    ignored = {column.index: IGNORE for column in layout.columns if column.field in ("", "level")}
    corrections = Corrections(
        header_row=layout.header_row, fields=ignored | {chosen.index: "level"}
    )
    if file.unit:
        unit = unit_in(file.unit, level) or file.unit
        corrections = replace(corrections, units={chosen.index: unit})
    layout = find_layout(grids, vocabulary, corrections)
    unit = next((column.unit for column in layout.columns if column.field == "level"), "")
    outline.other_files[path] = OtherFile(names, chosen.letter, unit)
    return _series(Table(layout, fields, [{} for _row in layout.rows]), main, date_order)


def _no_readings() -> SheetRefused:
    return refusal("", _("No times with readings were found in it."))


def _has_values(column: Column, layout: Layout) -> bool:
    is_spoken_for = column.field in ("time", DATE, CLOCK, MILLISECONDS, SUBJECT)
    is_counter = column.field == IGNORE and not column.is_passed_over
    return not (is_spoken_for or is_counter or _NO_VALUE.search(fold(column.heading))) and any(
        map(starts_as_number, column.cells(layout.rows[:50]))
    )


def _chosen(offered: dict[str, Column], said: str, is_air: bool) -> Column | None:
    columns = list(offered.values())
    if said:
        by_heading = (column for column in columns if fold(column.heading) == fold(said))
        return next(by_heading, offered.get(said.upper()))
    of_air = [
        column
        for column in columns
        if is_air and headings.level_said_by(column.heading) == headings.AIR
    ]
    likely = of_air or [column for column in columns if column.field == "level"] or columns
    return likely[0] if len(likely) == 1 else None


def _series(table: Table, main: Clock, date_order: str | None) -> Series:
    if table.layout.parts:
        message = _("It holds more than one well: %(names)s. Keep only this well's rows.")
        raise SheetRefused([Problem("", message % {"names": listed(table.layout.parts[:12])})])
    values = Values(table, "", date_order)
    clock = read_clock(values, main.days if main.stamps else None) if table.rows else None
    levels = values.read("level", has_gaps=True) if "level" in values.columns else []
    if table.problems:
        raise SheetRefused(table.problems)
    if not clock or not levels:
        raise _no_readings()
    if (bool(clock.stamps), clock.is_time_of_day) != (bool(main.stamps), main.is_time_of_day):
        raise SheetRefused(
            [Problem("", _("Both files need dates and times, so that they can be lined up."))]
        )
    times = clock.times
    if clock.offset is not None and main.offset is not None:
        times = times + main.offset - clock.offset
    numbers = np.array(levels, dtype=float)
    places = np.flatnonzero(np.isfinite(times) & np.isfinite(numbers))
    places = places[np.argsort(times[places], kind="stable")]
    if not len(places):
        raise _no_readings()
    return Series(times[places], numbers[places], [table.rows[place]["level"] for place in places])
