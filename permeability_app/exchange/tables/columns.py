"""What each of a table's columns holds, judged by its heading, its neighbours and its cells."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from ...language.letters import fold
from ...language.script import isolated
from ...sheets.fields import Quantity
from . import doubts, times
from .corrections import Corrections
from .grid import cell_at, column_letter, is_empty
from .headers import CLOCK, DATE, IGNORE, SUBJECT, Meaning, Vocabulary, key_of, unit_in
from .loggers import headings as logged
from .summaries import Numbered
from .tiers import Headings

SAMPLED = 50  # rows by which a column is judged
_BEST_LEVEL_FIRST = (
    *(logged.DRAWDOWN, logged.DEPTH, logged.HEIGHT, "", logged.LEVEL),
    *(logged.ABSOLUTE, logged.SOME_PRESSURE),
)


@dataclass
class Column:
    index: int
    heading: str
    field: str
    unit: str
    is_passed_over: bool = False  # ignored without anyone having said so
    doubt: str = ""
    is_said: bool = False  # a person chose its field
    is_unit_said: bool = False
    below: str = ""  # its cell in a row of units

    @property
    def letter(self) -> str:
        return column_letter(self.index)

    @property
    def in_words(self) -> str:
        words = {"letter": self.letter, "heading": isolated(self.heading[:40])}
        return (
            _("Column %(letter)s (%(heading)s)") if self.heading else _("Column %(letter)s")
        ) % words

    def cells(self, rows: list[Numbered]) -> list[str]:
        index = self.index
        return [row[index] if index < len(row) else "" for _number, row in rows]

    def pass_over(self) -> None:
        self.field, self.is_passed_over = IGNORE, True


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
    if vocabulary.is_record:
        _choose_time(columns, sample)
        _choose_level(columns, vocabulary)
    unfilled = set(vocabulary.fields) - {column.field for column in columns}
    if vocabulary.water and vocabulary.water not in unfilled:
        unfilled.discard("meter")  # a record has one or the other
    unfilled -= _other_ways(columns, rows, vocabulary)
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


def _other_ways(columns: list[Column], rows: list[Numbered], vocabulary: Vocabulary) -> set[str]:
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


def _choose_time(columns: list[Column], sample: list[Numbered]) -> None:
    """Beside a clock, the time elapsed is the better: it does not jump in spring."""
    timed = [column for column in columns if column.field == "time"]
    if len(timed) != 2:
        return
    clocks = [column for column in timed if all(":" in cell for cell in column.cells(sample[:2]))]
    if len(clocks) == 2:
        clocks = [column for column in clocks if "elapsed" not in fold(column.heading)]
    if len(clocks) == 1 and not clocks[0].is_said:
        clocks[0].field = CLOCK


def _choose_level(columns: list[Column], vocabulary: Vocabulary) -> None:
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


def _counts_rows(column: Column, rows: list[Numbered]) -> bool:
    """Only a first column that counts the rows can be passed over without asking."""
    if column.index or len(rows[0][1]) < 3:
        return False
    counts = [cell.strip() for cell in column.cells(rows)]
    return counts in ([str(n + start) for n in range(len(rows))] for start in (0, 1))
