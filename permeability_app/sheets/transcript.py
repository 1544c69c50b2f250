"""A sheet made ready to print: the digits that were typed, in tables, beside their results.

Nothing is computed here, so a signed sheet always reads as it did.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from ..compute.fitting import spread_indices
from ..language import numbers
from ..language.dates import date_in_words
from .fields import Choice, Date, Field, Flag, Number, Quantity, WaterTable, is_blank
from .parts import Derived, Part, Row, Rows, columns_of, fields_of, holds_lists, row_model
from .problems import Json, join_path
from .typed import Unreadable
from .typed.numbers import leading_number
from .typed.quantities import read_measure
from .typed.units import UNITS

PRINTED_WHOLE = 200
THINNED_TO = 84


class Cell(NamedTuple):
    text: str = ""
    unit: str = ""
    power: int | None = None  # of ten
    numeric: bool = True


class Column(NamedTuple):
    label: StrOrPromise
    symbol: str
    unit: str


class Line(NamedTuple):
    number: int
    cells: list[Cell]
    excluded: bool
    reason: str


@dataclass(frozen=True)
class Table:
    field: Rows
    columns: list[Column]
    lines: list[Line]
    total: int
    total_excluded: int

    @property
    def thinned(self) -> bool:
        return len(self.lines) < self.total

    @property
    def exclusions(self) -> list[Line]:
        return [line for line in self.lines if line.excluded]

    def strips(self, height: int = 12) -> list["Table"]:
        """The table cut into short ones, to stand side by side."""
        starts = range(0, len(self.lines), height)
        return [replace(self, lines=self.lines[start : start + height]) for start in starts]


def measured(value: float | None, unit: str = "", style: str = "significant") -> Cell:
    """An SI value of a result, in the unit and the style in which it is printed."""
    if value is None:
        return Cell("—")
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


def derived_cell(column: Derived, row_result: Json | None) -> Cell:
    value = row_result.get(column.name) if row_result else None
    return measured(value, column.unit, column.style)._replace(unit="")


def derived_column(column: Derived) -> Column:
    return Column(column.label, column.symbol, UNITS[column.unit].symbol if column.unit else "")


def typed_cell(field: Field, typed: Any) -> Cell:
    if is_blank(typed):
        return Cell()
    try:
        if isinstance(field, WaterTable) and math.isinf(field.read(typed, {})):
            return Cell(_("Dry hole"), numeric=False)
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


def _number_cell(number: str, unit: str) -> Cell:
    mantissa, _e, power = number.partition("e")
    return Cell(mantissa.replace("-", "−"), unit, int(power) if power else None)


def results_by_row(result: Json) -> dict[str, Json]:
    """Each part of a result that names its `source` row, by that row's path."""

    def walk(node: Json) -> Iterator[tuple[str, Json]]:
        for value in node.values():
            if isinstance(value, list) and value and isinstance(value[0], dict):
                for each in value:
                    if "source" in each:
                        yield each["source"], each
                    yield from walk(each)

    return dict(walk(result))


class Transcript:
    """One part of a sheet that reduces: its `values`, its `tables` and its `cards`, by field."""

    def __init__(
        self, model: type[Part], typed: Json, results: dict[str, Json], path: str = ""
    ) -> None:
        self.fields = fields_of(model)
        self.result = results.get(path, {})
        self.number = int(path.rpartition(".")[2]) + 1 if path else 0
        self.excluded = typed.get("exclude") is True
        self.reason = typed.get("reason") or ""
        self.values: dict[str, Cell] = {}
        self.tables: dict[str, Table] = {}
        self.cards: dict[str, list[Transcript]] = {}
        for name, field in self.fields.items():
            given, place = typed.get(name, ""), join_path(path, name)
            if is_blank(given) or given == [] or name in Row.model_fields:
                continue
            if isinstance(field, Date) and self.result.get(name):
                day = date.fromisoformat(self.result[name])
                self.values[name] = Cell(date_in_words(day), numeric=False)
            elif not isinstance(field, Rows):
                self.values[name] = typed_cell(field, given)
            elif holds_lists(rows := row_model(model, name)):
                self.cards[name] = [
                    Transcript(rows, row, results, f"{place}.{index}")
                    for index, row in enumerate(given)
                ]
            else:
                self.tables[name] = _table(field, rows, given, results, place)

    @classmethod
    def of(cls, model: type[Part], sheet: Json, result: Json) -> "Transcript":
        return cls(model, sheet, {"": result, **results_by_row(result)})

    @property
    def entries(self) -> list[tuple[Field, Cell]]:
        return [(self.fields[name], cell) for name, cell in self.values.items()]


def _table(
    field: Rows, model: type[Row], rows: list[Json], results: dict[str, Json], path: str
) -> Table:
    excluded = [index for index, row in enumerate(rows) if row.get("exclude") is True]
    shown: list[int] = list(range(len(rows)))
    if len(rows) > PRINTED_WHOLE:
        shown = sorted({*spread_indices(len(rows), THINNED_TO), *excluded[:THINNED_TO]})
    columns: list[Column] = []
    cells: list[list[Cell]] = []
    for name, column in columns_of(model).items():
        typed = [typed_cell(column, rows[index].get(name)) for index in shown]
        if units := Counter(cell.unit for cell in typed if cell.text):
            unit = units.most_common(1)[0][0]
            columns.append(Column(column.label, column.symbol, unit))
            cells.append([cell._replace(unit="") if cell.unit == unit else cell for cell in typed])
    for derived in field.derived:
        columns.append(derived_column(derived))
        cells.append([derived_cell(derived, results.get(f"{path}.{index}")) for index in shown])
    lines = [
        Line(
            index + 1,
            [column[place] for column in cells],
            rows[index].get("exclude") is True,
            rows[index].get("reason") or "",
        )
        for place, index in enumerate(shown)
    ]
    return Table(field, columns, lines, len(rows), len(excluded))
