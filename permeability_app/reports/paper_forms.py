"""Blank forms to fill in by hand at the bench or the rig, laid out from a kind's own fields."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from ..language.numbers import trimmed
from ..language.script import language_code, uses_persian_digits
from ..sheets.conversions import ConversionText
from ..sheets.fields import Choice, Field, Flag, Quantity, YesNo
from ..sheets.instruments import INSTRUMENT_TYPES
from ..sheets.kind import Kind
from ..sheets.paper import Grid, Paper
from ..sheets.parts import Part, Rows, columns_of, fields_of, holds_lists, row_model
from ..sheets.transcript import derived_column
from . import rendering
from .heading import Heading

BOX_PLACES = 6  # across the page
LETTERS_IN_A_PLACE = 25


@dataclass(frozen=True)
class Order:
    """One form, with what is known of its test beforehand."""

    kind: Kind
    heading: Heading
    known: dict[str, float] = field(default_factory=dict)  # in SI, by the sheet's field
    details: list[tuple[str, str]] = field(default_factory=list)
    instructions: str = ""
    qr: str = ""


class Box(NamedTuple):
    label: StrOrPromise
    symbol: str
    unit: str
    options: list[StrOrPromise]  # to tick
    value: str = ""
    places: int = 1


class BlankTable(NamedTuple):
    title: StrOrPromise
    is_numbered: bool
    above: list[Box]
    beside: list[Box]
    columns: list[Box]
    outer_rows: range
    lines: list[str]  # the time that each starts with, if any


def forms_pdf(orders: Sequence[Order], logo: str = "") -> bytes:
    return rendering.typeset(forms_html(orders, logo))


def forms_html(orders: Sequence[Order], logo: str = "") -> str:
    """`logo` is a PNG in base 64."""
    context = {
        "forms": [(order, *_laid_out(order)) for order in orders],
        "logo": logo,
        "language": language_code(),
        "persian_digits": uses_persian_digits(),
    }
    return render_to_string("reports/paper_forms.html", context)


def paper_of(kind: Kind) -> Paper:
    """A kind that declares no form gets one from the sections that its page shows unfolded."""
    if kind.paper:
        return kind.paper
    fields = fields_of(kind.model)
    names = [name for section in kind.sections if not section.folded for name in section.fields]
    boxes = [name for name in _single(kind.model) if name in names and name != "tested_on"]
    lists = [name for name in names if isinstance(fields[name], Rows)]
    return Paper(" ".join(boxes), tuple((_whole_grid(kind.model, name),) for name in lists))


def _single(model: type[Part]) -> list[str]:
    fields = fields_of(model).items()
    return [name for name, field in fields if not isinstance(field, Rows | ConversionText)]


def _whole_grid(model: type[Part], name: str) -> Grid:
    row = row_model(model, name)
    own = " ".join(column for column in _single(row) if column in columns_of(row))
    if not holds_lists(row):
        return Grid(name, own)
    inner = next(column for column, field in fields_of(row).items() if isinstance(field, Rows))
    return Grid(f"{name}.{inner}", _whole_grid(row, inner).columns, above=own)


def _laid_out(order: Order) -> tuple[list[list[Box]], list[list[BlankTable]], StrOrPromise]:
    model, paper = order.kind.model, paper_of(order.kind)
    tables = [[_table(model, grid) for grid in shelf] for shelf in paper.shelves]
    rows = _in_rows(_boxes(model, paper.boxes, order.known))
    instruments = [Box(INSTRUMENT_TYPES[name].label, "", "", []) for name in order.kind.instruments]
    return rows + _in_rows(instruments), tables, paper.note


def _boxes(model: type[Part], names: str, known: dict[str, float] | None = None) -> list[Box]:
    return [_box(fields_of(model)[name], (known or {}).get(name)) for name in names.split()]


def _box(declared: Field, value: float | None) -> Box:
    unit, text = "%" if getattr(declared, "percent", False) else "", ""
    if isinstance(declared, Quantity):
        usual = declared.dimension.by_name[declared.unit]
        unit, text = usual.symbol, "" if value is None else trimmed(usual.from_si(value), 9)
    options: list[StrOrPromise] = []
    if isinstance(declared, Choice):
        options = list(declared.options.values())
    elif isinstance(declared, Flag):
        options = [_("Yes"), _("No")] if isinstance(declared, YesNo) else [""]
    letters = sum(len(str(option)) + 5 for option in options)
    places = min(letters // LETTERS_IN_A_PLACE + 1, BOX_PLACES)
    return Box(declared.label, declared.symbol, unit, options, text, places)


def _in_rows(boxes: list[Box]) -> list[list[Box]]:
    """Fill each row in turn. Its last box takes whatever room is left."""
    rows: list[list[Box]] = []
    for box in boxes:
        if not rows or sum(other.places for other in rows[-1]) + box.places > BOX_PLACES:
            rows.append([])
        rows[-1].append(box)
    for row in rows:
        row[-1] = row[-1]._replace(places=BOX_PLACES - sum(box.places for box in row[:-1]))
    return rows


def _table(model: type[Part], grid: Grid) -> BlankTable:
    name, _dot, inner = grid.path.partition(".")
    declared, outer = fields_of(model)[name], row_model(model, name)
    assert isinstance(declared, Rows)
    times = [trimmed(time) for time in grid.times[: grid.lines]]
    return BlankTable(
        title=grid.title or declared.label,
        is_numbered=bool(grid.beside) or not (inner or times),
        above=_boxes(outer, grid.above),
        beside=_boxes(outer, grid.beside),
        columns=_boxes(row_model(outer, inner) if inner else outer, grid.columns)
        + [Box(*derived_column(column), options=[]) for column in grid.by_hand],
        outer_rows=range(1, grid.outer_rows + 1),
        lines=times + [""] * (grid.lines - len(times)),
    )
