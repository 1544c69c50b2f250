"""A logger's record on the page that imports it: its plots, and the questions that it raises."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from django.utils.translation import gettext as _

from ..exchange.tables.loggers.answers import LEVELS, RESTS, Answers
from ..exchange.tables.loggers.headings import DEPTH, WATER_COLUMN
from ..exchange.tables.loggers.outline import Outline
from ..exchange.tables.table import Table
from ..language.dates import date_in_words
from ..models import TestRun
from ..plots import Chart, charts_of
from ..sheets.conversions import conversion_in_words
from ..sheets.fields import Date, Quantity
from ..sheets.typed.dates import holds_a_date
from ..sheets.typed.quantities import Moment
from ..sheets.typed.units import LENGTH


def record_preview(table: Table, answers: Answers, run: TestRun) -> dict[str, object]:
    if not (outline := table.record):
        return {}
    has_start = outline.likely_start is not None and not table.start
    first_row, last_row = (
        map(outline.text_of, outline.times[[0, -1]]) if len(outline.times) else ("", "")
    )
    return {
        "record": outline,
        "answers": answers,
        "charts": _charts(table, outline, run.definition.model.known_levels(run.sheet)),
        "conflicts": list(_conflicts(outline, run)),
        "restarts_time": bool(table.conversion or outline.is_dated)
        and not any(holds_a_date(row.get("time", "")) for row in table.rows[:1]),
        "levels": {name: LEVELS[name] for name in outline.choices},
        "rests": RESTS,
        "likely_start": outline.text_of(outline.likely_start or 0) if has_start else "",
        "first_row": first_row,
        "start_if_empty": first_row if outline.first is None else outline.text_of(outline.first),
        "end_if_empty": last_row,
        "conversion": "" if table.problems else conversion_in_words(table.conversion),
        "depth_units": [LENGTH.by_name[name] for name in ("m", "cm", "ft")],
        "water_units": WATER_COLUMN.units,
    }


def _conflicts(outline: Outline, run: TestRun) -> Iterator[str]:
    """What the record says against the sheet that it is for."""
    if not len(outline.times):
        return
    start = outline.times[0] if outline.first is None else outline.first
    end = outline.times[-1] if outline.last is None else outline.last
    levels = outline.values[(outline.times >= start) & (outline.times <= end)]
    deepest = run.definition.model.deepest_level(run.sheet)
    if outline.is_depth and deepest and (levels > deepest).any():
        yield _(
            "Some of these levels are below the bottom of the hole. Check the datum and the units."
        )
    if outline.is_dated:
        first, last = (Moment(time).when.date() for time in (start, end))
        tested_on = Date("").read_if_sound(run.sheet.get("tested_on"))
        if tested_on and not first <= tested_on <= last:
            message = _("The record is from %(date)s. Check the date of test on the sheet.")
            yield message % {"date": date_in_words(first)}


def _charts(table: Table, outline: Outline, guides: Mapping[str, float]) -> list[Chart]:
    field, column = table.fields.get(outline.name), table.layout.column_of(outline.name)
    if len(outline.times) < 2 or not isinstance(field, Quantity) or not column:
        return []
    as_logged = field.dimension.by_name.get(column.unit) or field.dimension.by_name[field.unit]
    is_depth = outline.is_depth
    label = _("Depth to water") if is_depth else str(table.fields[outline.fills].label)
    shown = {
        "times": outline.times,
        "values": outline.values,
        "label": label if outline.is_converted else _("As logged"),
        "unit": field.dimension.by_name[field.unit] if outline.is_converted else as_logged,
        "is_downwards": outline.fills in ("level", "drawdown")
        if outline.is_converted
        else outline.level_is == DEPTH,
        "first": outline.first,
        "last": outline.last,
        "guides": guides if is_depth else {},
        "dips": outline.dips if is_depth else [],
    }
    return [_with_times_as_typed(chart, outline) for chart in charts_of("logger_record", shown)]


def _with_times_as_typed(chart: Chart, outline: Outline) -> Chart:
    window = chart.window or {}
    return replace(chart, window={**window, "times": list(map(outline.text_of, window["times"]))})
