"""The parts of a sheet: groups of fields, and lists of rows that can be excluded."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Annotated, Any, ClassVar, Self, TypeVar, get_args

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from pydantic import (
    BaseModel,
    ConfigDict,
    GetCoreSchemaHandler,
    ModelWrapValidatorHandler,
    PrivateAttr,
    ValidationError,
    model_validator,
)
from pydantic_core import core_schema

from .fields import Date, Field, Flag, Text
from .problems import Json, Problem


class Inconsistent(ValueError):
    """Fields that read well one by one contradict each other. Paths are relative."""

    def __init__(self, problems: list[Problem]) -> None:
        self.problems = problems


def needed(name: str) -> Problem:
    return Problem(name, gettext("This is needed."), missing=True)


def unused(name: str) -> Problem:
    return Problem(name, gettext("This does not apply to what was chosen. Empty it."), unused=True)


@dataclass(frozen=True)
class OneOf:
    """Ways of giving one value, each a label and its fields. Exactly one must be used."""

    label: StrOrPromise
    ways: tuple[tuple[StrOrPromise, tuple[str, ...]], ...]

    def check(self, part: "Part") -> Iterator[Problem]:
        given = vars(part)
        used = [names for _label, names in self.ways if any(given[n] is not None for n in names)]
        if len(used) > 1:
            yield Problem(used[1][0], gettext("This is also given another way. Keep only one."))
        else:
            names = used[0] if used else self.ways[0][1]
            yield from (needed(name) for name in names if given[name] is None)


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)

    alternatives: ClassVar[tuple[OneOf, ...]] = ()

    def check(self) -> Iterable[Problem]:
        """Faults between fields. Called once each field, and each alternative, is sound."""
        return ()

    @property
    def spoilt(self) -> bool:
        """Excluded and unreadable: the row stays on the sheet, but has no values."""
        return not self.model_fields_set and getattr(self, "exclude", False)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.spoilt:
            return self
        problems = [
            problem for alternative in self.alternatives for problem in alternative.check(self)
        ]
        if problems := problems or list(self.check()):
            raise Inconsistent(problems)
        return self


class Row(Part):
    exclude: Annotated[bool, Flag(_("Excluded"))] = False
    reason: Annotated[str | None, Text(_("Reason"), longest=300)] = None

    @classmethod
    def worked_values(cls, row: Json, holder: Json, sheet: Json) -> "dict[Derived, float]":
        """Steps of the calculation to print beside a row, from the values as they were typed."""
        return {}


class Sheet(Part):
    kind: str
    tested_on: Annotated[date | None, Date(_("Date of test"))] = None
    tested_at: Annotated[str | None, Text(_("Place of test"), hint=_("If not the usual one."))] = (
        None
    )
    deviation: Annotated[
        str | None, Text(_("Deviations from the method"), longest=2000, lines=2)
    ] = None
    client_supplied: Annotated[
        str | None, Text(_("Values supplied by the client"), hint=_("Name them, if any."))
    ] = None
    remarks: Annotated[str | None, Text(_("Remarks"), longest=4000, lines=3)] = None

    _typed: Any = PrivateAttr(default=None)

    @classmethod
    def known_levels(cls, typed: Json) -> dict[str, float]:
        """Depths below the casing's top, by name, against which a logger's record is plotted."""
        return {}

    @classmethod
    def deepest_level(cls, typed: Json) -> float | None:
        """The bottom of the hole, below the casing's top."""
        return None

    @property
    def as_typed(self) -> Any:
        """The JSON that was read. Only it has the units, and the digits that show a resolution."""
        return self._typed

    @model_validator(mode="wrap")
    @classmethod
    def _keep_typed(cls, typed: Any, read: ModelWrapValidatorHandler[Self]) -> Self:
        sheet = read(typed)
        if isinstance(typed, dict):
            sheet._typed = typed
        return sheet


def unused_fields(part: Part, sheet: Sheet) -> Iterator[Problem]:
    """Refuse what was typed for another choice, which would otherwise be dropped unseen."""
    for name, field in fields_of(type(part)).items():
        if field.when and getattr(part, name, None) not in (None, []):
            choice, answers = field.when
            if getattr(sheet, choice) not in answers:
                yield unused(name)


@dataclass(frozen=True)
class Derived:
    """A value of the result that is shown beside the row it came from."""

    name: str
    label: StrOrPromise
    symbol: str
    unit: str = ""
    style: str = "significant"  # or "scientific", "trimmed", "tenths", "ratio"


@dataclass(frozen=True)
class Aids:
    """What a grid offers while it is typed in. A suggested value is kept once its row is used."""

    times: tuple[float, ...] = ()  # minutes to suggest for `time`; the last step then repeats
    repeat: tuple[str, str] | None = None  # a field that copies the row above, and its first value
    carry: tuple[str, str] | None = None  # a field that starts at another of the row above
    steady: tuple[str, tuple[str, ...]] | bool = False  # check the flow; or only `when` so


@dataclass(frozen=True, eq=False)
class Rows(Field):
    """A list: a grid, or one card for each row when the rows hold lists themselves."""

    widget = "rows"

    noun: StrOrPromise
    derived: tuple[Derived, ...] = ()
    stopwatch: tuple[str, str] | None = None  # the time's field, and "interval" or "elapsed"
    aids: Aids = Aids()
    asks: bool = False  # each row is a place, often negative, and its derived cells are the answer
    picked_by: str = ""  # the sheet's field that holds a card's number, and must follow that card
    # The columns that are shown on request, parted by spaces, and the request.
    optional: tuple[str, StrOrPromise] | None = None

    def __get_pydantic_core_schema__(
        self, source: Any, handler: GetCoreSchemaHandler
    ) -> core_schema.CoreSchema:
        (model,) = get_args(source)

        def spare_excluded(rows: Any, info: core_schema.ValidationInfo) -> Any:
            if not isinstance(rows, list):
                return [] if rows is None else rows
            return [
                _read_excluded(model, row, info.context)
                if isinstance(row, dict) and row.get("exclude") is True
                else row
                for row in rows
            ]

        return core_schema.with_info_before_validator_function(spare_excluded, handler(source))


def _read_excluded(model: type[Row], row: dict[str, Any], context: Any) -> Any:
    """A spoilt reading is often why a row is excluded, so only its shape must be right."""
    try:
        return model.model_validate(row, context=context)
    except ValidationError as error:
        for fault in error.errors():
            if fault["type"] not in ("value_error", "missing") or fault["loc"] == ("reason",):
                return row
        return model.model_construct(set(), exclude=True, reason=row.get("reason"))


AnyRow = TypeVar("AnyRow", bound=Row)


def readable(rows: Sequence[AnyRow]) -> list[tuple[int, AnyRow]]:
    """The rows that have values, excluded or not, each with its place on the sheet."""
    return [(index, row) for index, row in enumerate(rows) if not row.spoilt]


def counted(rows: Sequence[AnyRow]) -> list[tuple[int, AnyRow]]:
    return [(index, row) for index, row in enumerate(rows) if not row.exclude]


def fields_of(model: type[Part]) -> dict[str, Field]:
    return _declared_fields(model)


@cache  # apart from `fields_of`, because the cache would hide the type of its argument
def _declared_fields(model: type[Part]) -> dict[str, Field]:
    return {
        name: field
        for name, info in model.model_fields.items()
        for field in info.metadata
        if isinstance(field, Field)
    }


def row_model(model: type[Part], name: str) -> type[Row]:
    return get_args(model.model_fields[name].annotation)[0]


def columns_of(model: type[Row]) -> dict[str, Field]:
    """A row's own fields, without the two that every row has."""
    return {name: field for name, field in fields_of(model).items() if name not in Row.model_fields}


def holds_lists(model: type[Part]) -> bool:
    return any(isinstance(field, Rows) for field in fields_of(model).values())
