"""What every result is made of: numbers with their SI units, warnings, and a headline value.

Each kind declares its own result as a TypedDict that extends `Result`, and the API's schema derives
from it. Stored results are never rewritten, so a key that is added later must be `NotRequired`.
"""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal, NamedTuple, NotRequired, overload

from pydantic import WithJsonSchema
from typing_extensions import TypedDict  # the only one that pydantic reads on Python 3.11


def in_unit(symbol: str) -> WithJsonSchema:
    return WithJsonSchema({"type": "number", "description": symbol})


Metres = Annotated[float, in_unit("m")]
SquareMetres = Annotated[float, in_unit("m²")]
CubicMetres = Annotated[float, in_unit("m³")]
Seconds = Annotated[float, in_unit("s")]
PerSecond = Annotated[float, in_unit("1/s")]
MetresPerSecond = Annotated[float, in_unit("m/s")]
SquareMetresPerSecond = Annotated[float, in_unit("m²/s")]
CubicMetresPerSecond = Annotated[float, in_unit("m³/s")]
Pascals = Annotated[float, in_unit("Pa")]
Kilograms = Annotated[float, in_unit("kg")]
KilogramsPerCubicMetre = Annotated[float, in_unit("kg/m³")]
Celsius = Annotated[float, in_unit("°C")]
Degrees = Annotated[float, in_unit("degrees")]
Percent = Annotated[float, in_unit("%")]
Lugeons = Annotated[float, in_unit("Lu")]

# What one cell of a sheet can hold.
Typed = str | int | float | bool | None
# A figure, a name or a row's path that a warning's sentence is filled with.
Detail = str | int | float | Sequence[str | int | float]


class RowSpan(TypedDict):
    rows: str  # the path of the list, like "series.0.readings"
    first: int
    last: int


class Mend(TypedDict):
    """An edit to the sheet that a person can make with one press."""

    label: str
    set: NotRequired[dict[str, Typed]]  # by path; null empties the cell
    exclude: NotRequired[list[RowSpan]]
    reason: NotRequired[str]


class ResultWarning(TypedDict):
    """A note or a doubt. Its code and details let it be worded again in any language."""

    code: str
    message: str
    details: dict[str, Detail]
    severity: NotRequired[Literal["note", "doubt"]]
    variant: NotRequired[str]
    advice: NotRequired[str]
    is_deviation: NotRequired[bool]
    is_check: NotRequired[bool]
    from_records: NotRequired[bool]
    marks: NotRequired[list[str]]
    mends: NotRequired[list[Mend]]
    offer_to_exclude: NotRequired[list[str]]


class Result(TypedDict):
    # A kind gives the warnings. `reduce_sheet` adds the rest.
    warnings: list[ResultWarning]
    kind: NotRequired[str]
    tested_on: NotRequired[str | None]
    started_at: NotRequired[str]
    ended_at: NotRequired[str]
    fingerprint: NotRequired[str]


class RowResult(TypedDict):
    source: str  # the path of the sheet's row, like "trials.0"
    excluded: bool


def place_of(row: RowResult) -> int:
    """The index of this row in its list on the sheet."""
    return int(row["source"].rpartition(".")[2])


class Source(TypedDict):
    """The signed reports that a value of an analysis is said to come from."""

    row: str
    numbers: list[str]
    k: MetresPerSecond | None
    kh: NotRequired[MetresPerSecond | None]
    void_ratio: NotRequired[float | None]


class HasK(TypedDict):
    k: MetresPerSecond


class Infiltration(TypedDict):
    """How fast a pit soaks away. It has the unit of k, but must never be compared with one."""

    infiltration_rate: MetresPerSecond | None
    indicative_rate: MetresPerSecond | None  # in its place, if the pit did not drain


def any_rate(rates: Mapping[str, Any]) -> float | None:
    """The infiltration rate, or else the indicative one. Whoever shows it must say which."""
    return rates.get("infiltration_rate") or rates.get("indicative_rate")


class Headline(NamedTuple):
    """The values that lists, logs and specifications take from a result of any kind."""

    k: float | None
    lugeon: float | None
    lugeon_reported: str
    top: float | None
    bottom: float | None
    infiltration: Infiltration | None = None


@overload
def headline_k(result: HasK) -> float: ...
@overload
def headline_k(result: Mapping[str, object]) -> float | None: ...
def headline_k(result: Mapping[str, Any]) -> float | None:
    """k at 20 °C where the result has it, or else k as it was measured. In m/s."""
    return result.get("k20") or result.get("k")


def headline_of(result: Mapping[str, Any] | None) -> Headline:
    values = result or {}
    rates: Infiltration = {
        "infiltration_rate": values.get("infiltration_rate"),
        "indicative_rate": values.get("indicative_rate"),
    }
    return Headline(
        k=headline_k(values),
        lugeon=values.get("lugeon"),
        lugeon_reported=values.get("lugeon_reported", ""),
        top=values.get("top"),
        bottom=values.get("bottom"),
        infiltration=rates if "infiltration_rate" in values else None,
    )
