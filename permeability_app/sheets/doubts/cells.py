"""Cells as they were typed: their units, and how finely they were read."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

from ...compute.fitting import spread_indices
from ...language.numbers import fixed, trimmed
from ...language.script import local_digits
from ..parts import Sheet
from ..typed import Unreadable
from ..typed.quantities import Measure, read_measure
from ..typed.units import TIME, Dimension

MOST_SAMPLED = 40  # cells of a column; a logger writes them all alike


def typed_at(sheet: Sheet, path: str) -> Any:
    """What stands at a path like `trials.0.head`, or None."""
    node: Any = sheet.as_typed
    try:
        for step in path.split("."):
            node = node[int(step)] if isinstance(node, list) else node[step]
    except (KeyError, IndexError, TypeError):
        return None
    return node


def measure_at(sheet: Sheet, path: str, dimension: Dimension) -> Measure | None:
    if (typed := typed_at(sheet, path)) is not None:
        with suppress(Unreadable):
            return read_measure(str(typed), dimension)
    return None


def column_paths(rows: str, places: Sequence[int], *names: str) -> list[str]:
    """The paths of enough of a column's cells to tell how it was typed."""
    sampled = spread_indices(len(places), MOST_SAMPLED)
    return [f"{rows}.{places[index]}.{name}" for index in sampled for name in names]


def decimal_places(measure: Measure) -> int:
    mantissa, _e, power = measure.number.partition("e")
    return min(len(mantissa.partition(".")[2]) - int(power or 0), 12)


def division_of(sheet: Sheet, paths: Iterable[str], dimension: Dimension) -> float:
    """The finest digit typed in any of these cells, in SI. Zero if none can be read."""
    steps = []
    for path in paths:
        if measure := measure_at(sheet, path, dimension):
            sixtieths = 60 ** measure.number.count(":")
            steps.append(measure.unit.factor / sixtieths / 10.0 ** max(decimal_places(measure), 0))
    return min(steps, default=0.0)


def typed_like(model: Measure, value: float, places: int | None = None) -> str:
    """An SI value in the unit of another cell, and to as many places."""
    places = max(decimal_places(model), 0) if places is None else places
    return f"{local_digits(fixed(model.unit.from_si(value), places))} {model.unit.name}"


def duration_text(seconds: float) -> str:
    """A time in the unit in which a laboratory would say it."""
    limits = (("s", 120), ("min", 3 * 3600), ("h", 10 * 86400))
    unit = TIME.by_name[next((name for name, limit in limits if abs(seconds) < limit), "day")]
    return f"{trimmed(unit.from_si(seconds), 4)} {unit.symbol}"
