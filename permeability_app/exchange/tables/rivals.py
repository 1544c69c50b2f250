"""Choosing among columns that give the same thing in different forms."""

from itertools import pairwise

from ...language.letters import fold
from . import split_times
from .column import SAMPLED, Column
from .grid import is_empty
from .headers import CLOCK, DATE, MILLISECONDS, REST, Vocabulary, unit_in
from .loggers import headings as logged
from .summaries import Numbered

_BEST_LEVEL_FIRST = (
    *(logged.DRAWDOWN, logged.DEPTH, logged.GROUND, logged.HEIGHT, "", logged.LEVEL),
    *(logged.ABSOLUTE, logged.SOME_PRESSURE),
)


def other_ways(columns: list[Column], rows: list[Numbered], vocabulary: Vocabulary) -> set[str]:
    """Passes over the fields that give a value a second way, as manometers do beside a head."""
    spare: set[str] = set()
    for alternative in vocabulary.alternatives:
        ways = [set(names) for _label, names in alternative.ways]
        full = {
            column.field
            for column in columns
            if any(column.field in way for way in ways)
            and not any(map(is_empty, column.cells(rows[:SAMPLED] + rows[-SAMPLED:])))
        }
        said = {column.field for column in columns if column.is_said}
        whole = sorted((way for way in ways if way <= full), key=lambda way: not way & said)
        spare |= set().union(*ways) - whole[0] if whole else set()
    for column in columns:
        if column.field in spare and not column.is_said:
            column.pass_over()
    return spare


def choose_time(columns: list[Column], sample: list[Numbered]) -> None:
    """Beside a clock, the time elapsed is the better: it does not jump in spring."""
    timed = [column for column in columns if column.field == "time"]
    if len(timed) != 2:
        return
    clocks = [column for column in timed if all(":" in cell for cell in column.cells(sample[:2]))]
    if len(clocks) == 2:
        clocks = [column for column in clocks if "elapsed" not in fold(column.heading)]
    if len(clocks) == 1 and not clocks[0].is_said:
        clocks[0].field = CLOCK


def choose_level(columns: list[Column], vocabulary: Vocabulary) -> None:
    """A logger may give one level in several forms. The one that needs least is read."""

    def rank(column: Column) -> int:
        said = logged.level_said_by(column.heading)
        is_ranked = not column.is_said and said in _BEST_LEVEL_FIRST
        return _BEST_LEVEL_FIRST.index(said) if is_ranked else -1

    levels = [column for column in columns if column.field and column.field == vocabulary.water]
    best = min(map(rank, levels), default=0)
    has_other_values = any(column.field in ("meter", "drop") for column in columns)
    for column in levels:
        is_usual = vocabulary.is_usual_name(column.heading, column.below)
        is_spare = has_other_values and not (is_usual or column.is_said)
        if rank(column) > best or is_spare:
            column.pass_over()
    displacements = [column for column in columns if column.field == logged.DISPLACEMENT]
    if displacements and levels:
        is_level_wanted = any(column.is_said for column in levels)
        for column in displacements if is_level_wanted else levels:
            if not column.is_said:
                column.pass_over()


def join_times(columns: list[Column], sample: list[Numbered], vocabulary: Vocabulary) -> None:
    """Minutes in one column and seconds in the next are one time. So is a time given twice."""
    name = "time" if "time" in vocabulary.fields else "duration"
    for first, second in pairwise(columns):
        if first.field != name or second.is_said or (second.heading and second.field != name):
            continue
        units = first.unit, second.unit or unit_in(second.below)
        cells = first.cells(sample), second.cells(sample)
        if split_times.are_the_same(*cells, units):
            second.pass_over()
        elif split_times.are_parts(*cells, units):
            second.field = REST
    if all(column.field not in (name, DATE) for column in columns):
        for column in columns:
            if column.field == MILLISECONDS and not column.is_said:
                column.field, column.unit = name, "ms"  # with no clock beside it, it is the time
