"""What each of a table's columns holds, judged by its heading, its neighbours and its cells."""

import re

from ...language.letters import fold
from ...sheets.fields import Quantity
from . import doubts, rivals, times
from .column import SAMPLED, Column
from .corrections import Corrections
from .grid import cell_at, is_empty
from .headers import DATE, IGNORE, SUBJECT, Meaning, Vocabulary, key_of, unit_in
from .loggers import headings as logged
from .summaries import Numbered
from .tiers import Headings, starts_as_number

_OF_A_SAMPLE = re.compile(r"sample|specimen|borehole|\blab\b|نمونه|گمانه")


def by_headings(
    headings: Headings, width: int, vocabulary: Vocabulary, corrections: Corrections
) -> list[Column]:
    columns = []
    texts = [headings.text(index) for index in range(width)]
    for index, heading in enumerate(texts):
        below = cell_at(headings.units, index)
        meant = Meaning() if is_empty(heading) else headings.meaning(index, vocabulary)
        meant = _one_of_a_pair(heading, texts, below, vocabulary) or meant
        name = corrections.fields.get(index, meant.field)
        own_unit = meant.unit if name == meant.field else vocabulary.unit_for(name, heading, below)
        unit = corrections.units.get(index, own_unit)
        column = Column(index, heading, name, unit, below=below)
        column.is_said = index in corrections.fields
        column.is_unit_said = index in corrections.units
        columns.append(column)
    return columns


def _one_of_a_pair(
    heading: str, texts: list[str], below: str, vocabulary: Vocabulary
) -> Meaning | None:
    """Our h₁ is the end of a fall that starts at h₀, but many books count from h₁ to h₂."""
    keys = [key_of(text)[:2] for text in texts]
    if "head_start" not in vocabulary.fields or "h0" in keys or not {"h1", "h2"} <= set(keys):
        return None
    name = {"h1": "head_start", "h2": "head_end"}.get(key_of(heading)[:2])
    return Meaning(name, vocabulary.unit_for(name, heading, below)) if name else None


def take_units_from_above(
    columns: list[Column], rows_above: list[list[str]], vocabulary: Vocabulary
) -> list[Column]:
    """Returns those that got one. A unit that names no column can only be the level's."""
    stated = list(logged.stated_units(rows_above))
    named = [(vocabulary.meaning(name).field, name, spelt) for name, spelt in stated]
    is_one_for_all = len(named) == 1 and named[0][0] in ("", IGNORE)
    changed = []
    for column in columns:
        field = vocabulary.fields.get(column.field)
        if column.unit or column.is_unit_said or not isinstance(field, Quantity):
            continue
        own = [spelt for _field, name, spelt in named if key_of(name) == key_of(column.heading)]
        own = own or [spelt for meant, _name, spelt in named if meant == column.field]
        if not own and column.field == vocabulary.water and is_one_for_all:
            own = [named[0][2]]
        if len(units := {unit_in(spelt, field) for spelt in own} - {""}) == 1:
            column.unit = units.pop()
            changed.append(column)
    return changed


def settle(columns: list[Column], rows: list[Numbered], vocabulary: Vocabulary) -> None:
    """Decides about the columns that a heading alone leaves open."""
    sample = rows[:SAMPLED]
    if vocabulary.is_of_readings:
        rivals.join_times(columns, sample, vocabulary)
    if vocabulary.is_record:
        rivals.choose_time(columns, sample)
        rivals.choose_level(columns, vocabulary)
    unfilled = set(vocabulary.fields) - {column.field for column in columns}
    if vocabulary.water and vocabulary.water not in unfilled:
        unfilled -= {"meter", logged.DISPLACEMENT}  # a record has one or the other
    elif logged.DISPLACEMENT not in unfilled and logged.DISPLACEMENT in vocabulary.fields:
        unfilled.discard(vocabulary.water)
    unfilled -= rivals.other_ways(columns, rows, vocabulary)
    for column in columns:
        if column.is_said:
            continue
        cells = column.cells(sample)
        if column.field == DATE and "time" in unfilled and any(map(times.is_moment, cells[:2])):
            column.field = "time"  # it is headed "Date", but has the times of day too
        is_counter = len(set(cells)) == len(cells) and all(map(str.isdecimal, cells))
        if column.field == SUBJECT and vocabulary.is_record and is_counter:
            column.field = IGNORE  # a logger's "sample" is one reading
        if not column.heading and not column.field:
            column.field = IGNORE if _counts_rows(column, rows) else ""
        elif not column.field and not vocabulary.could_be(column.heading, cells, unfilled):
            column.pass_over()
        else:
            column.doubt = doubts.running_total(
                vocabulary.fields, column.field, column.heading, cells
            )
            column.field = "" if column.doubt else column.field
        if (
            vocabulary.is_of_readings
            and column.field == IGNORE
            and _names_samples(column, cells, vocabulary)
        ):
            column.field, column.is_passed_over = SUBJECT, False


def _names_samples(column: Column, cells: list[str], vocabulary: Vocabulary) -> bool:
    """Whether a column that would be ignored tells one sample's rows from another's."""
    labels = [cell for cell in cells if not is_empty(cell) and not doubts.is_summary(cell)]
    are_words, heading = not any(map(starts_as_number, labels)), fold(column.heading)
    if not column.is_passed_over:  # it is headed like a counter, but a counter does not repeat
        return are_words and 1 < len(set(labels)) < len(cells)
    is_depth = re.match(r"(sample |specimen )?depth|عمق", heading) and not vocabulary.is_record
    return bool(is_depth or (are_words and _OF_A_SAMPLE.search(heading)))


def _counts_rows(column: Column, rows: list[Numbered]) -> bool:
    """Only a first column that counts the rows can be passed over without asking."""
    if column.index or len(rows[0][1]) < 3:
        return False
    counts = [cell.strip() for cell in column.cells(rows)]
    return counts in ([str(n + start) for n in range(len(rows))] for start in (0, 1))
