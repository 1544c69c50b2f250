"""The entry form of a kind, worked out from the fields that the kind declares."""

from dataclasses import asdict, dataclass

from ..compute.steadiness import STEADY_WITHIN
from ..sheets.fields import Bounded, Field, RecordTime
from ..sheets.kind import Kind, Section
from ..sheets.parts import (
    Aids,
    OneOf,
    Part,
    Row,
    Rows,
    columns_of,
    fields_of,
    holds_lists,
    row_model,
)
from ..sheets.transcript import Column, derived_column
from ..sheets.typed.units import COMPRESSIBILITY, CONSOLIDATION, VELOCITY


@dataclass(frozen=True)
class Control:
    model: type[Part]
    name: str
    key: str  # its path without row numbers, under which a chosen unit is remembered
    is_question: bool = False  # a cell of a list that asks
    is_cell: bool = False

    @property
    def field(self) -> Field:
        return fields_of(self.model)[self.name]

    @property
    def required(self) -> bool:
        return self.model.model_fields[self.name].is_required()

    @property
    def keypad(self) -> bool:
        """A phone's keypad has no "e" for a power of ten, and a cell has no button for a minus."""
        needs_powers = getattr(self.field, "dimension", None) in (
            VELOCITY,
            CONSOLIDATION,
            COMPRESSIBILITY,
        )
        return (
            isinstance(self.field, Bounded)
            and not needs_powers
            and not (self.is_question and self.signed)
            and (self.is_cell or not self.takes_dates)  # a grid changes its own keyboard
        )

    @property
    def takes_dates(self) -> bool:
        return isinstance(self.field, RecordTime)

    @property
    def dated_column(self) -> str:
        """The name of this list's column that can hold dates, if it has one."""
        return next((child.name for child in self.children if child.takes_dates), "")

    @property
    def signed(self) -> bool:
        """Some phones' keypads have no minus sign, so the box gets a button for it."""
        return isinstance(self.field, Bounded) and self.field.low < 0

    @property
    def aids(self) -> dict[str, object] | None:
        assert isinstance(self.field, Rows)
        if self.field.aids == Aids():
            return None
        return {**asdict(self.field.aids), "within": STEADY_WITHIN}

    @property
    def template(self) -> str:
        if not isinstance(self.field, Rows):
            return (
                "entry/conversion.html" if self.field.widget == "conversion" else "entry/box.html"
            )
        return "entry/cards.html" if holds_lists(self.rows) else "entry/grid.html"

    @property
    def rows(self) -> type[Row]:
        return row_model(self.model, self.name)

    @property
    def alternatives(self) -> tuple[OneOf, ...]:
        return self.rows.alternatives

    @property
    def children(self) -> list["Control"]:
        assert isinstance(self.field, Rows)
        return [
            Control(self.rows, name, f"{self.key}.{name}", self.field.asks, is_cell=True)
            for name in columns_of(self.rows)
        ]

    @property
    def derived(self) -> list[tuple[str, Column]]:
        assert isinstance(self.field, Rows)
        return [(column.name, derived_column(column)) for column in self.field.derived]


def sections_of(kind: Kind) -> list[tuple[Section, list[Control]]]:
    return [
        (section, [Control(kind.model, name, name) for name in section.fields])
        for section in kind.sections
    ]
