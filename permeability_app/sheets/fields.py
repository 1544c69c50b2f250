"""The types of field. Each reads what was typed, and tells forms and reports how to show it."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, field
from datetime import date
from typing import Any, ClassVar

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise
from pydantic import GetCoreSchemaHandler
from pydantic_core import core_schema

from ..language.letters import fold
from ..language.numbers import trimmed
from ..language.script import figure, isolated, listed
from .typed import Unreadable
from .typed.dates import holds_a_date, read_date, read_moment
from .typed.numbers import PADDING, read_number
from .typed.quantities import Moment, read_measure, read_quantity
from .typed.units import Dimension


class Blank(ValueError):
    """A required field was sent empty."""


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip(PADDING))


@dataclass(frozen=True, eq=False)
class Field:
    """Goes in a model's `Annotated[...]`. `symbol` marks a subscript with an underscore.

    `when` names a choice at the top of the sheet, and the answers for which this field is asked.
    `also_called` has its other headings in people's tables, parted by |.
    """

    widget: ClassVar[str]

    label: StrOrPromise
    _: KW_ONLY
    symbol: str = ""
    hint: StrOrPromise = ""
    when: tuple[str, tuple[str, ...]] | None = None
    also_called: str = ""

    def read(self, value: Any, context: Mapping[str, Any]) -> Any:
        raise NotImplementedError

    def read_if_sound(self, value: Any) -> Any:
        """None, if it is empty or cannot be read."""
        if not is_blank(value):
            with suppress(Unreadable):
                return self.read(value, {})
        return None

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> core_schema.CoreSchema:
        optional = type(None) in getattr(source, "__args__", ())

        def validate(value: Any, info: core_schema.ValidationInfo) -> Any:
            if not is_blank(value):
                return self.read(value, info.context or {})
            if optional or source is bool:
                return None if optional else False
            raise Blank

        return core_schema.with_info_plain_validator_function(validate)


@dataclass(frozen=True, eq=False, kw_only=True)
class Bounded(Field):
    """`low` and `high` are in SI. They are wide: they catch a slip, not an unusual soil."""

    low: float = 0.0
    high: float = math.inf

    def limit_text(self, limit: float) -> str:
        return trimmed(limit)

    def within_range(self, value: float) -> float:
        if self.low <= value <= self.high:
            return value
        if math.isclose(value, self.low) or math.isclose(value, self.high):
            return value
        if value <= 0 < self.low < 1:
            raise Unreadable(_("This must be more than zero."))
        if value < self.low:
            limit = figure(self.limit_text(self.low))
            raise Unreadable(_("This must be at least %(limit)s.") % {"limit": limit})
        limit = figure(self.limit_text(self.high))
        raise Unreadable(_("This must be at most %(limit)s.") % {"limit": limit})


@dataclass(frozen=True, eq=False)
class Quantity(Bounded):
    widget = "quantity"

    dimension: Dimension
    unit: str  # the one that forms start with

    def limit_text(self, limit: float) -> str:
        unit = self.dimension.by_name[self.unit]
        return f"{trimmed(unit.from_si(limit))} {unit.symbol}"

    def read(self, value: Any, context: Mapping[str, Any]) -> Any:
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            raise Unreadable(_("Give a number with its unit, as text."))
        return self.within_range(read_quantity(str(value), self.dimension))

    def read_beside_unit(self, typed: str) -> float:
        """For a record's number, where a bare one is in the unit that its label gives."""
        si = read_measure(typed, self.dimension, self.dimension.by_name[self.unit]).si
        return round(self.within_range(si), 9)


@dataclass(frozen=True, eq=False)
class WaterTable(Quantity):
    """A depth, or the word "dry", which reads as infinitely deep."""

    takes_dry: ClassVar[bool] = True

    def read(self, value: Any, context: Mapping[str, Any]) -> Any:
        if isinstance(value, str) and fold(value) in ("dry", "خشک"):
            return math.inf
        return super().read(value, context)


@dataclass(frozen=True, eq=False, kw_only=True)
class RecordTime(Quantity):
    """When a reading was taken: the time elapsed, the time of day, or a date with its time."""

    takes_dates: ClassVar[bool] = True

    counts_from: str = ""  # the sheet's field that holds time zero, if the first reading is not

    def read(self, value: Any, context: Mapping[str, Any]) -> Any:
        if isinstance(value, str) and holds_a_date(value):
            return Moment.of(read_moment(value))
        return super().read(value, context)


@dataclass(frozen=True, eq=False)
class TrialTime(Quantity):
    """How long a trial lasted."""

    def read(self, value: Any, context: Mapping[str, Any]) -> Any:
        if isinstance(value, str) and holds_a_date(value):
            raise Unreadable(
                _("Enter how long the trial lasted. Dates and times go in a running record.")
            )
        return super().read(value, context)


@dataclass(frozen=True, eq=False, kw_only=True)
class Number(Bounded):
    widget = "number"

    percent: bool = False

    def read(self, value: Any, context: Mapping[str, Any]) -> float:
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            raise Unreadable(_("Give a plain number here, with no unit."))
        suffixes = ("%", "٪", "درصد") if self.percent else ()
        return self.within_range(read_number(str(value), suffixes))


class Count(Number):
    def read(self, value: Any, context: Mapping[str, Any]) -> int:
        number = super().read(value, context)
        if number % 1:
            raise Unreadable(_("This must be a whole number."))
        return int(number)


@dataclass(frozen=True, eq=False)
class Choice(Field):
    widget = "choice"

    options: Mapping[str, StrOrPromise]
    default: str = ""  # what an empty answer means
    former_labels: Mapping[str, str] = field(default_factory=dict)  # still read from old workbooks

    def read(self, value: Any, context: Mapping[str, Any]) -> str:
        if isinstance(value, str) and fold(value) in self.options:
            return fold(value)
        options = listed([isolated(option) for option in self.options])
        raise Unreadable(_("Choose one of: %(options)s.") % {"options": options})


@dataclass(frozen=True, eq=False)
class Flag(Field):
    widget = "flag"

    def read(self, value: Any, context: Mapping[str, Any]) -> bool:
        if not isinstance(value, bool):
            raise Unreadable(_("This must be true or false."))
        return value


@dataclass(frozen=True, eq=False)
class YesNo(Flag):
    """A flag that can also be left unanswered."""

    widget = "yes_no"


@dataclass(frozen=True, eq=False, kw_only=True)
class Text(Field):
    widget = "text"

    longest: int = 200
    lines: int = 1

    def read(self, value: Any, context: Mapping[str, Any]) -> str:
        if not isinstance(value, str):
            raise Unreadable(_("This must be text."))
        if len(value) > self.longest:
            limit = figure(self.longest)
            raise Unreadable(_("Use at most %(limit)s characters.") % {"limit": limit})
        return value.strip()


@dataclass(frozen=True, eq=False)
class Date(Field):
    widget = "date"

    def read(self, value: Any, context: Mapping[str, Any]) -> date:
        return read_date(str(value), context.get("date_order"))
