"""What the analyses share: fields, and the record of which reports a value came from."""

import re
from collections.abc import Iterator
from statistics import geometric_mean
from typing import Annotated, Unpack

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from pydantic import Field
from typing_extensions import TypedDict

from ...compute.soil_names import main_soil
from ...language.letters import fold, latin_digits
from ...language.numbers import scientific
from ...language.script import figure, isolated, local_digits
from ..cautions import DOUBT_STATES
from ..evidence import Evidence, SignedTest
from ..fields import Choice, Number, Quantity, Text
from ..kind import NOTES_SECTION, Offer, Section
from ..parts import Derived, OneOf, Part, needed
from ..problems import Problem
from ..results import MetresPerSecond, Result, Source, in_unit
from ..typed.units import LENGTH, VELOCITY, WEIGHT_DENSITY

NewtonsPerMetre = Annotated[float, in_unit("N/m")]
Fraction = Annotated[float, in_unit("a fraction")]
Line = list[Annotated[list[float], Field(description="x, then z upwards, in m")]]
BasePressures = list[Annotated[list[float], Field(description="x in m, then Pa")]]


class AddedLater:
    """Marks a field that a slow sheet has gained since its first release.

    While that field is empty it stays out of the fingerprint, so stored solutions still match.
    """


class SourcedResult(Result):
    """The result of an analysis whose values can be taken from signed reports."""

    sources: list[Source]


class _FieldOptions(TypedDict, total=False):
    hint: StrOrPromise
    when: tuple[str, tuple[str, ...]]


class _OtherSourceValues(TypedDict, total=False):
    kh: MetresPerSecond | None
    void_ratio: float | None


def permeability(label: StrOrPromise, symbol: str = "k", **more: Unpack[_FieldOptions]) -> Quantity:
    return Quantity(label, VELOCITY, "cm/s", symbol=symbol, low=1e-16, high=10, **more)


def metres(
    label: StrOrPromise, low: float = 1e-3, *, symbol: str = "", **more: Unpack[_FieldOptions]
) -> Quantity:
    return Quantity(label, LENGTH, "m", symbol=symbol, low=low, high=5000, **more)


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


def needs_all(part: Part, *names: str) -> Iterator[Problem]:
    """If any of the named fields is filled in, ask for those that are empty."""
    if any(getattr(part, name) is not None for name in names):
        yield from (needed(name) for name in names if getattr(part, name) is None)


def source_of(
    row: str, reports: str | None, k: float | None, **more: Unpack[_OtherSourceValues]
) -> list[Source]:
    """Record that a row's k is said to be the geometric mean of the k in the named reports.

    The list is empty if no report is named. `reports/sources.py` checks the claim.
    """
    numbers = re.findall(r"[\w-]+", latin_digits(reports or "").upper())
    if not numbers:
        return []
    return [{"row": row, "numbers": list(dict.fromkeys(numbers)), "k": k, **more}]


def k_as_typed(k: float) -> str:
    return local_digits("{}e{}".format(*scientific(k * 100, 4))) + " cm/s"


def mean_of(tests: list[SignedTest]) -> tuple[str, str]:
    """Return the tests' geometric mean k and their report numbers, as they would be typed."""
    k = geometric_mean(test["k"] for test in tests)
    return k_as_typed(k), " ".join(test["number"] for test in tests)


def doubt_marks(tests: list[SignedTest]) -> list[str]:
    """Return the label of the gravest doubt among these tests, or none if they have no doubt."""
    states = {test.get("doubt") for test in tests}
    for state, label in DOUBT_STATES.items():
        if state in states:
            return [str(label)]
    return []


def soil_of(description: str) -> str:
    """Identify a soil by its main type, or by its whole description if that names no type."""
    return main_soil(fold(description)) or fold(description)


def propose_any_k(given: Evidence) -> Iterator[Offer]:
    for test in given["tests"]:
        k, number = mean_of([test])
        names = (number, test["borehole"], test["sample"], test["description"][:60])
        words = [isolated(name) for name in names if name]
        words += [figure(k), *doubt_marks([test])]
        yield Offer(words, {"k": k, "reports": number})
