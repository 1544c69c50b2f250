"""Which of the rows under a table's headings are readings, and whose they are."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from ...language.letters import fold
from ...language.script import figure, isolated, listed
from . import doubts, summaries
from .grid import Calculated, Grid, Summary, cell_at, is_empty
from .headers import Vocabulary, unit_in
from .summaries import Numbered
from .tiers import Headings, caption_in, fields_named, is_all_words, starts_as_number
from .times import is_moment

MOST_NAMED = 12


def rows_in_words(numbers: Iterable[int]) -> str:
    """Like 5–9, 12."""
    runs: list[list[int]] = []
    for number in sorted(numbers):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    texts = [figure("–".join(map(str, dict.fromkeys(run)))) for run in runs[:MOST_NAMED]]
    return listed(texts + ["…"] * (len(runs) > MOST_NAMED))


@dataclass
class Body:
    """Each method takes some kind of row out of `rows`, and says so in `notes`."""

    grid: Grid
    headings: Headings
    rows: list[Numbered] = field(init=False)
    summaries: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    captions: dict[int, str] = field(default_factory=dict)  # by row; they name a sample
    repeated: list[int] = field(default_factory=list)  # rows where the headings come again

    def __post_init__(self) -> None:
        number, row, above, units = self.headings
        upper = self.grid.rows[number - 2] if above else []
        self.rows = []
        for place, cells in enumerate(self.grid.rows[number:], number + 1):
            if cells == row and cells:  # each printed page may repeat them
                self.repeated.append(place)
            elif cells not in (units, upper) and not is_empty("".join(cells)):
                self.rows.append((place, cells))
        for place, cells in enumerate(self.grid.rows[: max(number - 1, 0)], 1):
            self._note_caption(place, cells)

    def _note_caption(self, number: int, cells: list[str]) -> None:
        if line := caption_in(cells):
            self.captions[number] = line

    def _take_out(self, numbers: Iterable[int], message: str = "") -> None:
        if not (numbers := set(numbers)):
            return
        self.rows = [row for row in self.rows if row[0] not in numbers]
        if message:
            self.notes.append(message % {"rows": rows_in_words(numbers)})

    def drop_hidden(self) -> None:
        hidden = (number for number, _row in self.rows if number in self.grid.hidden)
        self._take_out(hidden, _("These rows are hidden, and were not read: %(rows)s."))

    def drop_struck(self, read: set[int]) -> None:
        struck = {number for number, index in self.grid.struck if index in read}
        message = _("These rows are struck through, and were not read: %(rows)s.")
        self._take_out((number for number, _row in self.rows if number in struck), message)

    def drop_labelled_summaries(self, texts: set[int]) -> None:
        """`texts` are the columns in which a word is a value."""
        labels = {}
        for number, row in self.rows:
            if row[0][:1].isdigit():
                continue
            index, cell = _first_cell(row)
            if index not in texts and doubts.is_summary(cell):
                labels[number] = cell
        # An operator called Max stands in one row after another.
        found = [
            number
            for number, label in labels.items()
            if label not in (labels.get(number - 1), labels.get(number + 1))
        ]
        self.summaries += found
        self._take_out(found)

    def drop_calculated_summaries(self, measured: list[int]) -> None:
        if not self.grid.encoding:
            found = [number for number, row in self.rows if holds_a_summary(row, measured)]
            self.summaries += found
            self._take_out(found)

    def drop_unlabelled_summaries(self, measured: list[int], counter: int | None) -> None:
        if not 2 < len(self.rows) <= summaries.MOST_SUMMARISED:
            return
        count, is_certain = summaries.unlabelled(self.rows, self.rows, measured, counter)
        if not count and (self.grid.hidden or self.grid.merged):
            count, is_certain = summaries.unlabelled(self.rows, self._stored(), measured, counter)
        found = [number for number, _row in self.rows[len(self.rows) - count :]]
        if is_certain:
            self.summaries += found
            self._take_out(found)
        elif found:
            message = _(
                "Row %(row)s equals the average of the rows above it. It was read; delete it if it "
                "is not a reading."
            )
            self.notes.append(message % {"row": figure(found[0])})
        elif counter is not None:
            *numbered, last = (not is_empty(cell_at(row, counter)) for _number, row in self.rows)
            if all(numbered) and not last:
                message = _(
                    "Row %(row)s has no number, unlike those above it. It was read; delete it if "
                    "it is not a reading."
                )
                self.notes.append(message % {"row": figure(self.rows[-1][0])})

    def _stored(self) -> list[Numbered]:
        """The rows as a formula sees them: the hidden ones too, and a merged value only once."""
        first, grid = self.headings.number, self.grid
        numbers = {number for number, _row in self.rows}
        numbers |= {number for number in grid.hidden if first < number < self.rows[-1][0]}
        return [
            (number, ["" if (number, i) in grid.merged else cell for i, cell in enumerate(row)])
            for number in sorted(numbers)[: summaries.MOST_SUMMARISED]
            for row in [grid.rows[number - 1]]
        ]

    def drop_words(self, measured: list[int], kept: int | None, vocabulary: Vocabulary) -> None:
        """Captions, closing lines and any later table. `kept` is the column of exclusions."""
        words: list[int] = []
        for place, (number, row) in enumerate(self.rows):
            if row[0][:1].isdigit() or not _is_words(row, measured):
                continue
            if kept is not None and not is_empty(cell_at(row, kept)):
                continue
            named = fields_named(row, vocabulary) if is_all_words(row) else set()
            is_apart = place and self.rows[place - 1][0] < number - 1
            if place > len(words) and (len(named) > 1 or (named == {"time"} and is_apart)):
                message = _(
                    "Another table begins in row %(row)s, and was not read. To read it instead, "
                    "give that row as the row of headings."
                )
                self.notes.append(message % {"row": figure(number)})
                del self.rows[place:]
                break
            if place > len(words) and any(unit_in(cell_at(row, index)) for index in measured):
                continue  # the unit changes here, so the row stays and is refused
            words.append(number)
            self._note_caption(number, row)
        if words:
            first = isolated(_first_cell(self.grid.rows[words[0] - 1])[1].strip()[:50])
            message = _(
                "These rows hold only text, such as “%(text)s”, and were not read: %(rows)s."
            )
            self.notes.append(message % {"text": first, "rows": rows_in_words(words)})
        self._take_out(words)

    def drop_empty(self, read: list[int]) -> None:
        """Rows of a form that were numbered in advance, where a formula may give 0 or an error."""
        suspects = self.rows
        for index in read:
            suspects = [row for row in suspects if _is_nothing(cell_at(row[1], index))]
        empty = [number for number, _row in suspects]
        if empty and suspects[0] is self.rows[0] and any(cell_at(self.rows[0][1], i) for i in read):
            del empty[0]  # a record's first row may well be worked out as zeros
        self._take_out(empty, _("These rows have no values, and were not read: %(rows)s."))

    def owners(self, subjects: list[int], counters: list[int]) -> list[str]:
        """The name of each row's sample or test: from its columns, or else its block's caption."""
        if subjects:
            names, latest = [], dict.fromkeys(subjects, "")
            for _number, row in self.rows:
                latest |= {i: cell for i in subjects if (cell := cell_at(row, i).strip()[:60])}
                names.append(" ".join(filter(None, latest.values())))
            if len(set(map(fold, set(names)))) > 1:
                return names
        return self._blocks(counters)

    def _blocks(self, counters: list[int]) -> list[str]:
        breaks = sorted({*self.captions, *self.repeated}, reverse=True)
        names: list[str] = []
        first: list[str] = []  # the counts in the block's first row
        name, caption = "", set[str]()
        for number, row in self.rows:
            passed = []
            while breaks and breaks[-1] < number:
                passed.append(breaks.pop())
            if passed or not names:
                lines = [self.captions[line] for line in passed if line in self.captions]
                counts = [cell_at(row, index) for index in counters]
                if not caption.issuperset(lines):
                    name, caption, first = " ".join(lines)[:180], set(lines), counts
                elif not names or (counts and counts == first):
                    name, first = _("From row %(row)s") % {"row": number}, counts
            names.append(name)
        return names

    def only(self, wanted: str, owners: list[str]) -> None:
        theirs = {name for name in set(owners) if fold(name) == fold(wanted)}
        self.rows = [row for row, name in zip(self.rows, owners, strict=True) if name in theirs]
        message = _("Only the rows of “%(name)s” were read.")
        self.notes.append(message % {"name": isolated(wanted)})


def holds_a_summary(row: list[str], measured: list[int]) -> bool:
    return any(isinstance(cell_at(row, index), Summary) for index in measured)


def _is_words(row: list[str], measured: list[int]) -> bool:
    """A spoilt reading has a word in it too, but most of its cells are numbers."""
    index, first = _first_cell(row)
    if not measured or starts_as_number(first) or first.startswith(("=", "#")):
        return False
    cells = [cell_at(row, index) for index in measured]
    numbers = sum(starts_as_number(cell) or is_moment(cell) for cell in cells)
    is_a_name = index < measured[0] and not first.rstrip().endswith((":", "="))
    # After a sample's name, even one number is a reading that was left unfinished.
    return 2 * numbers < len(measured) and not (is_a_name and numbers)


def _first_cell(row: list[str]) -> tuple[int, str]:
    return next((pair for pair in enumerate(row) if not is_empty(pair[1])), (0, ""))


def _is_nothing(cell: str) -> bool:
    if isinstance(cell, Calculated):
        return not cell.strip("0.:")
    return is_empty(cell) or cell.startswith(("#DIV", "#VALUE", "#NUM"))
