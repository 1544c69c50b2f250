"""Rows of averages, totals, minima and maxima, which would otherwise pass for readings."""

import re
import statistics
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from ...sheets.typed import Unreadable
from ...sheets.typed.numbers import leading_number
from .grid import cell_at, is_empty

Numbered = tuple[int, list[str]]
MOST_SUMMARISED = 2000  # rows; nobody averages a logger's
MOST_SUMMARIES = 6
_STATISTICS: dict[str, Callable[[list[float]], float]] = {
    "mean": statistics.fmean,
    "min": min,
    "max": max,
    "sum": sum,
    "median": statistics.median,
    "deviation": statistics.stdev,
}


class _Figure(NamedTuple):
    value: float
    places: int


def _figure(cell: str) -> _Figure | None:
    with suppress(Unreadable):
        number = leading_number(cell)
        if abs(number.value) < 1e100:
            return _Figure(number.value, len(re.sub("e.*", "", number.text).partition(".")[2]))
    return None


def unlabelled(
    rows: list[Numbered], above: list[Numbered], measured: list[int], counter: int | None
) -> tuple[int, bool]:
    """How many of the last `rows` are statistics of those `above` them, and whether that is sure.

    A real trial can equal the mean of those before it, so its figures alone prove nothing.
    """
    figures, basis = (
        [[_figure(cell_at(row, index)) for index in measured] for _number, row in some]
        for some in (rows[-MOST_SUMMARIES:], above)
    )
    for count in range(min(MOST_SUMMARIES, len(rows) - 2), 0, -1):
        earlier = basis[: sum(number < rows[-count][0] for number, _row in above)]
        columns = [list(filter(None, column)) for column in zip(*earlier, strict=True)]
        names = [_statistic(row, columns) for row in figures[-count:]]
        if not all(names) or len(set(names)) < count:
            continue
        varying = sum(len({figure.value for figure in column}) > 1 for column in columns)
        is_finer = any(
            figure and figure.places > max(other.places for other in column)
            for row in figures[-count:]
            for figure, column in zip(row, columns, strict=True)
        )
        has_number = (
            []
            if counter is None
            else [not is_empty(cell_at(row, counter)) for _number, row in rows]
        )
        if any(has_number[-count:]):
            continue
        is_unnumbered = bool(has_number) and all(has_number[:-count])
        is_set_apart = rows[-count][0] - rows[-count - 1][0] > rows[1][0] - rows[0][0]
        is_telling = varying > 1 and len(rows) - count > 2
        is_no_repeat = count > 1 and any(row not in earlier for row in figures[-count:])
        if is_unnumbered or (is_set_apart and (is_finer or varying > 1)):
            return count, True
        if is_telling and (is_finer or is_no_repeat):
            return count, True
        if is_telling and names[0] in ("mean", "sum"):
            return count, names[0] == "sum"
    return 0, False


def _statistic(row: list[_Figure | None], columns: list[list[_Figure]]) -> str:
    given = [(figure, column) for figure, column in zip(row, columns, strict=True) if figure]
    if not given or any(len(column) < 2 for _figure, column in given):
        return ""
    for name, statistic in _STATISTICS.items():
        if all(
            abs(statistic([other.value for other in column]) - figure.value)
            <= 0.51 * 10.0 ** -max(figure.places, *(other.places for other in column))
            + 1e-9 * abs(figure.value)
            for figure, column in given
        ):
            return name
    return ""
