"""The time elapsed at readings that were typed as dates or times of day."""

from collections.abc import Iterator
from contextlib import suppress
from types import SimpleNamespace
from typing import Any

from .fields import RecordTime, is_blank
from .parts import Part, Rows, counted, fields_of, holds_lists, row_model
from .problems import Json, join_path
from .timeline import Timeline
from .typed import Unreadable
from .typed.quantities import Moment


def _read(field: RecordTime, typed: Any) -> float | None:
    if not is_blank(typed):
        with suppress(Unreadable):
            return field.read(typed, {})
    return None


def elapsed_times(
    model: type[Part], rows: list[Any], sheet: Json, only_dated: bool = False
) -> dict[int, float]:
    """Seconds from the start, by each row's place. The rest of the sheet need not be readable."""
    field = fields_of(model).get("time")
    if not isinstance(field, RecordTime):
        return {}
    places, read = [], []
    for place, row in enumerate(rows):
        is_counted = isinstance(row, dict) and not row.get("exclude")
        if is_counted and (time := _read(field, row.get("time"))) is not None:
            places.append(place)
            read.append(SimpleNamespace(time=time, exclude=False))
            first = Timeline.of(read) if len(read) == 1 else None
            if first and not (first.is_dated if only_dated else first.starts_on_the_clock):
                return {}
    timeline = Timeline.of(read)
    if not read or timeline.is_mixed:
        return {}
    start = _read(field, sheet.get(field.counts_from)) if field.counts_from else timeline.times[0]
    if start is None:
        return {}
    return dict(zip(places, timeline.since(start), strict=True))


def elapsed_by_row(model: type[Part], part: Json, sheet: Json, path: str = "") -> dict[str, float]:
    """The elapsed times of every record of a draft, by each row's path."""
    found: dict[str, float] = {}
    for name, field in fields_of(model).items():
        if not isinstance(field, Rows) or not isinstance(rows := part.get(name), list):
            continue
        inner, place = row_model(model, name), join_path(path, name)
        times = elapsed_times(inner, rows, sheet)
        found |= {f"{place}.{index}": seconds for index, seconds in times.items()}
        for index, row in enumerate(rows if holds_lists(inner) else []):
            if isinstance(row, dict):
                found |= elapsed_by_row(inner, row, sheet, f"{place}.{index}")
    return found


def dated_span(sheet: Part) -> Json:
    """When a test with dated readings began and ended, as its result holds it."""
    moments = sorted(_outer_moments(sheet))
    if not moments:
        return {}
    return {"started_at": moments[0].when.isoformat(), "ended_at": moments[-1].when.isoformat()}


def _outer_moments(part: Part) -> Iterator[Moment]:
    for name, field in fields_of(type(part)).items():
        value = getattr(part, name)
        if isinstance(value, Moment):
            yield value
        elif isinstance(field, Rows):
            rows = counted(value)
            if not holds_lists(row_model(type(part), name)):
                rows = rows[:1] + rows[-1:]  # times rise, and a logger has many
            for _index, row in rows:
                yield from _outer_moments(row)
