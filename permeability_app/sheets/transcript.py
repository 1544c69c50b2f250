"""A sheet made ready to print: the digits that were typed, in tables, beside their results.

Nothing is fitted or corrected here, so a signed sheet always reads as it did. The only arithmetic
is subtraction: the time since the start, and a head above the outlet.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, NamedTuple, cast

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from ..compute.fitting import spread_indices
from ..language import numbers
from ..language.dates import date_in_words, reading_moment_in_words
from ..language.script import local_digits
from .cautions import doubted_rows
from .conversions import ConversionText, conversion_in_words
from .elapsed import ElapsedScale, elapsed_times
from .fields import Choice, Date, Field, Flag, Number, Quantity, RecordTime, WaterTable, is_blank
from .parts import Derived, Part, Row, Rows, columns_of, fields_of, holds_lists, row_model
from .problems import Drawable, Json, join_path
from .results import Result
from .typed import Unreadable
from .typed.numbers import leading_number
from .typed.quantities import Moment, read_measure
from .typed.units import UNITS

PRINTED_WHOLE = 200
THINNED_TO = 84


class Cell(NamedTuple):
    text: str = ""
    unit: str = ""
    power: int | None = None  # of ten
    numeric: bool = True


NO_VALUE = Cell("—")


class Column(NamedTuple):
    label: StrOrPromise
    symbol: str
    unit: str


Filled = tuple[Column, list[Cell]]


class Line(NamedTuple):
    number: int
    cells: list[Cell]
    excluded: bool
    reason: str
    is_doubted: bool = False


class Exclusion(NamedTuple):
    """Rows that follow one another and are excluded for one reason, from `number` to `last`."""

    number: int
    last: int
    reason: str


@dataclass(frozen=True)
class Table:
    field: Rows
    columns: list[Column]
    lines: list[Line]
    total: int
    total_excluded: int
    left_out: tuple[Exclusion, ...] = ()
    is_dated: bool = False

    @property
    def thinned(self) -> bool:
        return len(self.lines) < self.total

    @property
    def exclusions(self) -> list[Exclusion]:
        return list(self.left_out)

    @property
    def is_doubted(self) -> bool:
        return any(line.is_doubted for line in self.lines)

    def strips(self, height: int = 12) -> list["Table"]:
        """The table cut into short ones, to stand side by side."""
        if self.is_dated:  # it is too wide for many to stand abreast, so they are taller
            height = math.ceil(len(self.lines) / math.ceil(len(self.lines) / (2 * height)))
        starts = range(0, len(self.lines), height)
        return [replace(self, lines=self.lines[start : start + height]) for start in starts]


def measured(value: float | None, unit: str = "", style: str = "significant") -> Cell:
    """An SI value of a result, in the unit and the style in which it is printed."""
    if value is None:
        return NO_VALUE
    symbol = UNITS[unit].symbol if unit else ""
    value = UNITS[unit].from_si(value) if unit else value
    tiny = 0 < abs(value) < 1e-4
    if value and (style == "scientific" or tiny):
        mantissa, power = numbers.scientific(value, 5 if style == "trimmed" else 3)
        return Cell(
            mantissa.rstrip("0").rstrip(".") if style == "trimmed" else mantissa, symbol, power
        )
    if style == "trimmed":
        return Cell(numbers.trimmed(value), symbol)
    if style == "tenths":
        return Cell(numbers.fixed(value, 1), symbol)
    if style == "ratio":
        return Cell(numbers.fixed(value, 4), symbol)
    return Cell(numbers.significant(value), symbol)


def derived_cell(column: Derived, row_result: Mapping[str, Any] | None) -> Cell:
    value = row_result.get(column.name) if row_result else None
    return measured(value, column.unit, column.style)._replace(unit="")


def derived_column(column: Derived) -> Column:
    return Column(column.label, column.symbol, UNITS[column.unit].symbol if column.unit else "")


def typed_cell(field: Field, typed: object) -> Cell:
    if is_blank(typed):
        return Cell()
    try:
        if isinstance(field, WaterTable) and math.isinf(field.read(typed, {})):
            return Cell(_("Dry hole"), numeric=False)
        if isinstance(field, RecordTime) and isinstance(time := field.read_if_sound(typed), Moment):
            return _moment_cell(time, seconds=bool(time.when.second))
        if isinstance(field, Quantity):
            measure = read_measure(str(typed), field.dimension)
            return _number_cell(measure.number, measure.unit.symbol)
        if isinstance(field, Number):
            return _number_cell(leading_number(str(typed)).text, "%" if field.percent else "")
        if isinstance(field, Choice):
            typed = field.options[field.read(typed, {})]
        elif isinstance(field, Flag):
            typed = _("Yes") if field.read(typed, {}) else _("No")
    except Unreadable:
        pass  # An excluded row may hold anything, and is printed as it stands.
    return Cell(str(typed), numeric=False)


def _moment_cell(moment: Moment, seconds: bool) -> Cell:
    return Cell(reading_moment_in_words(moment.when, seconds), numeric=False)


def _number_cell(number: str, unit: str) -> Cell:
    mantissa, _e, power = number.partition("e")
    return Cell(mantissa.replace("-", "−"), unit, int(power) if power else None)


def results_by_row(result: Drawable) -> dict[str, Drawable]:
    """Each part of a result that names its `source` row, by that row's path."""

    def walk(node: Drawable) -> Iterator[tuple[str, Drawable]]:
        for value in node.values():
            if isinstance(value, list) and value and isinstance(value[0], dict):
                for item in value:
                    if "source" in item:
                        yield item["source"], item
                    yield from walk(item)

    return dict(walk(result))


class Transcript:
    """One part of a sheet that reduces: its `values`, its `tables` and its `cards`, by field."""

    def __init__(
        self,
        model: type[Part],
        typed: Json,
        results: dict[str, Drawable],
        path: str = "",
        sheet: Json | None = None,
    ) -> None:
        sheet = sheet or typed
        self.fields, self.typed = fields_of(model), typed
        self.result = results.get(path, {})
        self.number = int(path.rpartition(".")[2]) + 1 if path else 0
        self.excluded = typed.get("exclude") is True
        self.reason = typed.get("reason") or ""
        self.conversion = ""  # in words
        self.values: dict[str, Cell] = {}
        self.tables: dict[str, Table] = {}
        self.cards: dict[str, list[Transcript]] = {}
        for name, field in self.fields.items():
            given, place = typed.get(name, ""), join_path(path, name)
            if is_blank(given) or given == [] or name in Row.model_fields:
                continue
            if isinstance(field, ConversionText):
                self.conversion = conversion_in_words(str(given))
            elif isinstance(field, Date) and self.result.get(name):
                day = date.fromisoformat(str(self.result[name]))
                self.values[name] = Cell(date_in_words(day), numeric=False)
            elif not isinstance(field, Rows):
                self.values[name] = typed_cell(field, given)
            elif holds_lists(rows := row_model(model, name)):
                self.cards[name] = [
                    Transcript(rows, row, results, f"{place}.{index}", sheet)
                    for index, row in enumerate(given)
                ]
            else:
                self.tables[name] = _table(field, rows, given, results, place, typed, sheet)

    @classmethod
    def of(cls, model: type[Part], sheet: Json, result: Drawable) -> "Transcript":
        return cls(model, sheet, {"": result, **results_by_row(result)})

    @property
    def entries(self) -> list[tuple[Field, Cell]]:
        return [(self.fields[name], cell) for name, cell in self.values.items()]

    @property
    def conversions(self) -> list[str]:
        """Its own, and those of its wells or records, each after that one's name."""
        found = [self.conversion] if self.conversion else []
        for name, cards in self.cards.items():
            noun = cast(Rows, self.fields[name]).noun
            found += [
                f"{noun} {local_digits(card.number)}: {card.conversion}"
                for card in cards
                if card.conversion
            ]
        return found


def _table(
    field: Rows,
    model: type[Row],
    rows: list[Json],
    results: dict[str, Drawable],
    path: str,
    holder: Json,
    sheet: Json,
) -> Table:
    excluded = [index for index, row in enumerate(rows) if row.get("exclude") is True]
    shown: list[int] = list(range(len(rows)))
    if len(rows) > PRINTED_WHOLE:
        shown = sorted({*spread_indices(len(rows), THINNED_TO), *excluded[:THINNED_TO]})
        worked = [index for index in range(len(rows)) if f"{path}.{index}" in results]
        if len(worked) <= THINNED_TO:  # the few readings from which k was worked out
            shown = sorted({*shown, *worked})
    first = next((index for index, row in enumerate(rows) if row.get("exclude") is not True), 0)
    if is_dated := _has_a_date(model, rows[first]):
        shown = sorted({*shown, first})  # elapsed times count from it
    printed = [rows[index] for index in shown]
    filled = [
        *_typed_columns(model, printed, sheet, is_dated),
        *_worked_columns([model.worked_values(row, holder, sheet) for row in printed]),
    ]
    for derived in field.derived:
        found = [derived_cell(derived, results.get(f"{path}.{index}")) for index in shown]
        if any(cell != NO_VALUE for cell in found):
            filled.append((derived_column(derived), found))
    marks = doubted_rows(cast(Result | None, results.get("")))
    lines = [
        Line(
            index + 1,
            [cells[place] for _column, cells in filled],
            rows[index].get("exclude") is True,
            rows[index].get("reason") or "",
            f"{path}.{index}" in marks,
        )
        for place, index in enumerate(shown)
    ]
    columns = [column for column, _cells in filled]
    left_out = _exclusions(rows, excluded)
    return Table(field, columns, lines, len(rows), len(excluded), left_out, is_dated)


def _has_a_date(model: type[Row], row: Json) -> bool:
    field = fields_of(model).get("time")
    if not isinstance(field, RecordTime):
        return False
    return isinstance(field.read_if_sound(row.get("time")), Moment)


def _typed_columns(
    model: type[Row], rows: list[Json], sheet: Json, is_dated: bool
) -> Iterator[Filled]:
    for name, field in columns_of(model).items():
        if name == "time" and is_dated:
            yield from _dated_columns(model, field, rows, sheet)
            continue
        typed = [typed_cell(field, row.get(name)) for row in rows]
        if units := Counter(cell.unit for cell in typed if cell.text):
            unit = units.most_common(1)[0][0]
            cells = [cell._replace(unit="") if cell.unit == unit else cell for cell in typed]
            yield Column(field.label, field.symbol, unit), cells


def _dated_columns(
    model: type[Row], field: Field, rows: list[Json], sheet: Json
) -> Iterator[Filled]:
    """The dates and times, all to the minute or all to the second, and the time elapsed."""
    read = [field.read_if_sound(row.get("time")) for row in rows]
    seconds = any(isinstance(time, Moment) and time.when.second for time in read)
    dates = [
        _moment_cell(time, seconds)
        if isinstance(time, Moment)
        else typed_cell(field, row.get("time"))
        for time, row in zip(read, rows, strict=True)
    ]
    yield Column(_("Date and time"), "", ""), dates
    if times := elapsed_times(model, rows, sheet, only_dated=True):
        scale = ElapsedScale.of(times.values())
        cells = [Cell(scale.number(times[i])) if i in times else Cell() for i in range(len(rows))]
        yield Column(_("Elapsed time"), field.symbol, scale.unit.symbol), cells


def _worked_columns(rows: list[dict[Derived, float]]) -> Iterator[Filled]:
    for derived in dict.fromkeys(column for row in rows for column in row):
        values = [row.get(derived) for row in rows]
        unit = UNITS[derived.unit]
        texts = [numbers.trimmed(unit.from_si(value or 0), 6) for value in values]
        places = max(len(text.partition(".")[2]) for text in texts)
        cells = [
            Cell()
            if value is None
            else _number_cell(numbers.fixed(unit.from_si(value), places), "")
            for value in values
        ]
        yield derived_column(derived), cells


def _exclusions(rows: list[Json], excluded: list[int]) -> tuple[Exclusion, ...]:
    found: list[Exclusion] = []
    for index in excluded:
        reason = rows[index].get("reason") or ""
        if found and (found[-1].last, found[-1].reason) == (index, reason):
            found[-1] = found[-1]._replace(last=index + 1)
        else:
            found.append(Exclusion(index + 1, index + 1, reason))
    return tuple(found[:PRINTED_WHOLE])
