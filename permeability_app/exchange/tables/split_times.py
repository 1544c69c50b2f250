"""Times that are not in one of a sheet's units: minutes beside seconds, or milliseconds."""

from contextlib import suppress
from decimal import Decimal

from ...sheets.typed import Unreadable
from ...sheets.typed.numbers import leading_number
from ...sheets.typed.units import TIME
from .grid import Exact, is_empty

MILLISECOND = ("ms", "msec", "millis", "millisecond", "milliseconds")
_NEXT_UNIT = {"day": ("h", 24), "h": ("min", 60), "min": ("s", 60)}


def _number(cell: str) -> Decimal | None:
    if is_empty(cell):
        return Decimal(0)
    with suppress(Unreadable):
        number = leading_number(cell)
        return None if number.rest else Decimal(number.text)
    return None


def _pairs(larger: list[str], smaller: list[str]) -> list[tuple[Decimal, Decimal]]:
    numbers = zip(map(_number, larger), map(_number, smaller), strict=True)
    return [(one, other) for one, other in numbers if one is not None and other is not None]


def are_the_same(first: list[str], second: list[str], units: tuple[str, str]) -> bool:
    """Whether two columns give one time in two units, to the digits that they show."""
    if not all(unit in TIME.by_name for unit in units) or not (pairs := _pairs(first, second)):
        return False
    factors = [TIME.by_name[unit].factor for unit in units]
    return all(
        abs(float(one) * factors[0] - float(other) * factors[1]) <= 0.051 * max(factors)
        for one, other in pairs
    )


def are_parts(larger: list[str], smaller: list[str], units: tuple[str, str]) -> bool:
    """Whether they are whole minutes and the seconds that remain, or hours and minutes."""
    unit, count = _NEXT_UNIT.get(units[0], ("", 0))
    pairs = _pairs(larger, smaller)
    is_split = all(whole == whole.to_integral() and 0 <= rest < count for whole, rest in pairs)
    return unit == units[1] and bool(pairs) and is_split


def added(larger: list[str], smaller: list[str], unit: str) -> list[str]:
    """In the smaller column's unit. A cell that is no number is left to be refused."""
    smaller_unit, count = _NEXT_UNIT.get(unit, ("", 0))
    totals = []
    for first, second in zip(larger, smaller, strict=True):
        whole, rest = _number(first), _number(second)
        if whole is None or rest is None or not count or is_empty(first + second):
            totals.append(f"{first} {second}".strip())
        else:
            totals.append(Exact(f"{whole * count + rest:f} {smaller_unit}"))
    return totals


def from_milliseconds(cells: list[str]) -> list[str]:
    numbers = (None if is_empty(cell) else _number(cell) for cell in cells)
    return [
        cell if number is None else Exact(f"{number / 1000:f} s")
        for cell, number in zip(cells, numbers, strict=True)
    ]
