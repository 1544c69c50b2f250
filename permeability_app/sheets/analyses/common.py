"""What the analyses share: fields, and the record of which reports a value came from."""

import re
from collections.abc import Iterator
from statistics import geometric_mean
from typing import Annotated, Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ...compute.soil_names import main_soil
from ...language.letters import fold, latin_digits
from ...language.numbers import scientific
from ...language.script import figure, isolated, local_digits
from ..cautions import DOUBT_STATES
from ..fields import Choice, Number, Quantity, Text
from ..kind import NOTES_SECTION, Offer, Section
from ..parts import Derived, OneOf, Part, needed
from ..problems import Json, Problem
from ..typed.units import LENGTH, VELOCITY, WEIGHT_DENSITY


def permeability(label: StrOrPromise, symbol: str = "k", **more: Any) -> Quantity:
    return Quantity(label, VELOCITY, "cm/s", symbol=symbol, low=1e-16, high=10, **more)


def metres(label: StrOrPromise, low: float = 1e-3, **more: Any) -> Quantity:
    return Quantity(label, LENGTH, "m", low=low, high=5000, **more)


def k_figure(name: str, label: StrOrPromise, symbol: str = "k") -> Derived:
    return Derived(name, label, symbol, "cm/s", "scientific")


K = permeability(_("Coefficient of permeability"))
HEAD_LOSS = Quantity(_("Head loss"), LENGTH, "m", symbol="H", high=5000)
VOID_RATIO = Number(_("Void ratio"), symbol="e", low=0.01, high=30)
OptionalK = Annotated[float | None, K]
Kh = Annotated[float | None, permeability(_("Horizontal k"), "k_h")]
Kv = Annotated[float | None, permeability(_("Vertical k"), "k_v")]
VoidRatio = Annotated[float | None, VOID_RATIO]
SpecificGravity = Annotated[
    float | None, Number(_("Specific gravity"), symbol="G_s", low=1, high=6)
]
Reports = Annotated[str | None, Text(_("From reports"), longest=4000)]
SATURATED_WEIGHT = Quantity(
    _("Saturated unit weight"), WEIGHT_DENSITY, "kN/m3", symbol="γ_sat", low=10_000, high=35_000
)
REQUIRED_SAFETY = Number(
    _("Required factor of safety"), hint=_("As your design code has it."), low=1, high=20
)
Mesh = Annotated[
    str | None,
    Choice(
        _("Mesh"),
        {"coarse": _("Coarse: quick"), "normal": _("Normal"), "fine": _("Fine: slow")},
        default="normal",
    ),
]
AT_A_POINT = (
    Derived("head", _("Head"), "h", "m"),
    Derived("pore_pressure", _("Pore pressure"), "u", "kPa"),
)
ONE_K_OR_TWO = OneOf(
    _("k given as"), ((_("One value"), ("k",)), (_("Horizontal and vertical"), ("kh", "kv")))
)
NOTES = Section(NOTES_SECTION.title, ("tested_on", *NOTES_SECTION.fields), folded=True)
SOURCES = [{"row": str, "numbers": [str], "k": "m/s", "kh": "m/s", "void_ratio": ""}]


def needs_all(part: Part, *names: str) -> Iterator[Problem]:
    """Fields that are of no use without each other."""
    if any(getattr(part, name) is not None for name in names):
        yield from (needed(name) for name in names if getattr(part, name) is None)


def source_of(row: str, reports: str | None, k: float | None, **more: float | None) -> list[Json]:
    """That this k is said to be the geometric mean of those reports'. The records check it."""
    numbers = re.findall(r"[\w-]+", latin_digits(reports or "").upper())
    return [{"row": row, "numbers": list(dict.fromkeys(numbers)), "k": k, **more}] * bool(numbers)


def k_as_typed(k: float) -> str:
    return local_digits("{}e{}".format(*scientific(k * 100, 4))) + " cm/s"


def mean_of(tests: list[Json]) -> tuple[str, str]:
    """Their k and their numbers, as they would be typed."""
    return k_as_typed(geometric_mean(each["k"] for each in tests)), " ".join(
        each["number"] for each in tests
    )


def doubt_marks(tests: list[Json]) -> list[str]:
    """The words that go with a value from these tests, if any of them is doubted."""
    states = {test.get("doubt") for test in tests}
    return [str(label) for state, label in DOUBT_STATES.items() if state in states][:1]


def soil_of(description: str) -> str:
    """What tells one soil from another: its main kind, or else its whole description."""
    return main_soil(fold(description)) or fold(description)


def propose_any_k(given: Json) -> Iterator[Offer]:
    for test in given["tests"]:
        k, number = mean_of([test])
        names = (number, test["borehole"], test["sample"], test["description"][:60])
        words = [*map(isolated, filter(None, names)), figure(k), *doubt_marks([test])]
        yield Offer(words, {"k": k, "reports": number})
