"""Sizes that nobody makes, which are mostly the right number under the wrong unit."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ...language.numbers import trimmed
from ...language.script import isolated, local_digits
from ..cautions import Doubt
from ..fields import Quantity
from ..parts import Part, Sheet, fields_of
from ..results import Mend, ResultWarning
from ..typed.units import Unit
from .cells import measure_at
from .mends import setting

# The units that people mistake for one another.
_EVERYDAY = {
    "mm",
    "cm",
    "m",
    "mm2",
    "cm2",
    "m2",
    "mL",
    "L",
    "m3",
    "s",
    "min",
    "h",
    "kPa",
    "bar",
    "MPa",
    "psi",
    "L/s",
    "L/min",
    "m3/h",
    "m3/day",
    "m3/s",
}
_RARER = {"psi"}
_LABELS: dict[str, StrOrPromise] = {}

_SEEN = _("%(field)s is %(value)s, which is far outside the usual range.")
UNUSUAL_SIZE = Doubt(
    "unusual_size",
    _SEEN,
    terms=_LABELS,
    causes=_("The figure or its unit may have been entered wrongly."),
    advice=_("Check it against the apparatus and the paper sheet."),
)
WRONG_UNIT = Doubt(
    "unusual_size",
    _("%(field)s is %(value)s, which is far outside the usual range. In %(unit)s it is ordinary."),
    "unit",
    terms=_LABELS,
    causes=_("The figure may have been entered under the wrong unit."),
    advice=UNUSUAL_SIZE.advice,
)


@dataclass(frozen=True)
class Usual:
    """The range, in SI, that ordinary work keeps a field within."""

    model: type[Part]
    name: str
    low: float
    high: float

    def __post_init__(self) -> None:
        _LABELS[self.name] = self.field.label

    @property
    def field(self) -> Quantity:
        field = fields_of(self.model)[self.name]
        assert isinstance(field, Quantity)
        return field

    def holds(self, value: float) -> bool:
        return self.low * (1 - 1e-9) <= abs(value) <= self.high * (1 + 1e-9)

    def doubts(self, sheet: Sheet, paths: Sequence[str] = ()) -> Iterator[ResultWarning]:
        """The cells at `paths` are one column, and are judged by the largest."""
        dimension = self.field.dimension
        found = {path: measure_at(sheet, path, dimension) for path in paths or [self.name]}
        cells = {path: measure for path, measure in found.items() if measure}
        largest = max(cells.values(), key=lambda measure: abs(measure.si), default=None)
        if not largest or not largest.si or self.holds(largest.si):
            return
        number = largest.unit.from_si(largest.si)
        value = f"{trimmed(number)} {largest.unit.symbol}"
        # One cell far above the rest of its column is a slip of its own, not the column's unit.
        sizes = sorted(abs(measure.si) for measure in cells.values())
        stands_alone = len(sizes) > 2 and sizes[-1] > 3 * sizes[-2]
        if stands_alone or not (units := self._likely_units(number)):
            yield UNUSUAL_SIZE(marks=cells, field=self.name, value=value)
            return
        numbers = {
            path: local_digits(measure.number)
            for path, measure in cells.items()
            if measure.unit is largest.unit and ":" not in measure.number
        }
        mends = [_relabelling(numbers, unit) for unit in units if numbers]
        yield WRONG_UNIT(
            marks=cells, mends=mends, unit=units[0].symbol, field=self.name, value=value
        )

    def _likely_units(self, number: float) -> list[Unit]:
        """Those in which it is ordinary, the likeliest first. Only a person can tell which."""
        middle = math.sqrt(self.low * self.high) or self.high / 10
        units = (unit for unit in self.field.dimension.units if unit.name in _EVERYDAY)
        return sorted(
            (unit for unit in units if self.holds(unit.to_si(number))),
            key=lambda unit: (unit.name in _RARER, abs(math.log(abs(unit.to_si(number)) / middle))),
        )[:3]


def _relabelling(numbers: dict[str, str], unit: Unit) -> Mend | None:
    label = gettext("Did you mean %(value)s?") % {"value": isolated(unit.symbol)}
    return setting(label, {path: f"{number} {unit.name}" for path, number in numbers.items()})
