"""The time elapsed at readings that were typed as dates or times of day."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from types import SimpleNamespace
from typing import Any, NamedTuple

from ..language.numbers import fixed
from .fields import RecordTime
from .parts import Part, Rows, counted, fields_of, holds_lists, row_model
from .problems import Json, join_path
from .timeline import Timeline
from .typed.quantities import Moment
from .typed.units import TIME, Unit

MOST_TIMED = 2000  # rows of a record; nobody reads a logger's one by one


class ElapsedScale(NamedTuple):
    """The unit and the decimal places in which one record's elapsed times are shown."""

    unit: Unit
    places: int

    @classmethod
    def of(cls, times: Iterable[float]) -> "ElapsedScale":
        """The largest unit in which the shortest step still shows."""
        seconds = sorted({0.0, *times})
        step = min((after - before for before, after in pairwise(seconds)), default=3600)
        unit = TIME.by_name["h" if step >= 1800 else "min" if step >= 30 else "s"]
        is_whole = all(time % unit.factor == 0 for time in seconds)
        return cls(unit, 0 if is_whole else 2)

    def number(self, seconds: float) -> str:
        return fixed(self.unit.from_si(seconds), self.places)


def elapsed_times(
    model: type[Part], rows: list[Any], sheet: Json, only_dated: bool = False
) -> dict[int, float]:
    """Seconds from the start, by each row's place. The rest of the sheet need not be readable."""
    field = fields_of(model).get("time")
    if not isinstance(field, RecordTime):
        return {}
    places: list[int] = []
    read: list[SimpleNamespace] = []
    for place, row in enumerate(rows):
        is_counted = isinstance(row, dict) and not row.get("exclude")
        if is_counted and (time := field.read_if_sound(row.get("time"))) is not None:
            if only_dated and read and not isinstance(time, Moment):
                continue  # it is being typed, or is refused by name
            places.append(place)
            read.append(SimpleNamespace(time=time, exclude=False))
            first = Timeline.of(read) if len(read) == 1 else None
            if first and not (first.is_dated if only_dated else first.starts_on_the_clock):
                return {}
    timeline = Timeline.of(read)
    if not read or timeline.is_mixed:
        return {}
    start = timeline.times[0]
    if field.counts_from:
        start = field.read_if_sound(sheet.get(field.counts_from))
    if start is None:
        return {}
    return dict(zip(places, timeline.since(start), strict=True))


def elapsed_by_row(model: type[Part], part: Json, sheet: Json, path: str = "") -> dict[str, float]:
    """The elapsed times of every record of a draft, by each row's path."""
    return {
        f"{place}.{index}": seconds
        for place, inner, rows in lists_in(model, part, path)
        for index, seconds in elapsed_times(inner, rows, sheet).items()
    }


def dated_records(model: type[Part], sheet: Json) -> Iterator[tuple[str, dict[int, float]]]:
    """The path of each list of a draft that has dates, with its rows' elapsed times."""
    for place, inner, rows in lists_in(model, sheet, ""):
        if times := elapsed_times(inner, rows[:MOST_TIMED], sheet, only_dated=True):
            yield place, times


def lists_in(
    model: type[Part], part: Json, path: str
) -> Iterator[tuple[str, type[Part], list[Any]]]:
    """The path, the model and the rows of each list of a draft."""
    for name, field in fields_of(model).items():
        if not isinstance(field, Rows) or not isinstance(rows := part.get(name), list):
            continue
        inner, place = row_model(model, name), join_path(path, name)
        yield place, inner, rows
        for index, row in enumerate(rows if holds_lists(inner) else []):
            if isinstance(row, dict):
                yield from lists_in(inner, row, f"{place}.{index}")


def dated_span(sheet: Part) -> tuple[str, str] | None:
    """When a test began and ended, in ISO form, if its readings are dated."""
    moments = sorted(_outer_moments(sheet))
    if not moments:
        return None
    return moments[0].when.isoformat(), moments[-1].when.isoformat()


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
