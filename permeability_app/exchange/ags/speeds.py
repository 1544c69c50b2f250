"""A permeability or an infiltration rate, in the many ways in which laboratories write one."""

import re
from typing import NamedTuple

from django.utils.translation import gettext as _

from ...language.letters import latin_digits
from ...language.script import isolated
from ...sheets.fields import Quantity
from ...sheets.typed import Unreadable
from ...sheets.typed.numbers import leading_number, not_a_number, trim
from ...sheets.typed.units import LENGTH, TIME, VELOCITY

PERMEABILITY = Quantity("", VELOCITY, "m/s", high=100)
_SLOWEST = 1e-30  # m/s

# The last four are Cyrillic letters, which look the same and lie under the typist's fingers.
_PLAIN = str.maketrans("−–—‐‑×*·∙X\u00a0хХеЕ", "-----xxxxx xxee")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_BOUND = re.compile(r"(?P<below>=?<=?|≤|less than)|=?>=?|≥|(?:greater|more) than", re.I)
_MANTISSA = r"(?P<mantissa>[.,٫]?\d[\d.,٫]*)"
_POWER = r"\(? ?(?P<power>[-+]? ?\d{1,3})(?!\d) ?\)?"
_TEN = r"10 ?(?:\^|xx|[eE]|(?=\(?[-+])) ?"
_TIMES_TEN = re.compile(rf"{_MANTISSA} ?x ?{_TEN}{_POWER}")
_LETTER_E = re.compile(rf"{_MANTISSA} ?x? ?[eEdD] ?\^?{_POWER}")
_TEN_ALONE = re.compile(rf"10 ?(?:\^|xx|(?=\(?-)) ?{_POWER}")
_SCALE = re.compile(r"\(?x? ?(?:10 ?[\^eE]?|1?[eE]) ?- ?(?P<power>\d{1,2})\)?")
_PER = re.compile(r"(?P<length>[^/]+)/(?P<time>.+)|(?P<short>[cm]?m|ft)[ .x]?(?P<per>\w+)\^?-1")


class Speed(NamedTuple):
    value: float  # m/s
    bound: str = ""  # "<" or ">", if the value is only a limit
    is_unclear: bool = False  # 10E-8 is 1E-7, but some who write it mean 1E-8


def split_bound(text: str) -> tuple[str, str]:
    """Return "<", ">" or nothing, and the rest of the text."""
    if not (found := _BOUND.match(text)):
        return "", text
    return "<" if found["below"] else ">", text[found.end() :].strip()


def read_speed(written: str, unit: str) -> Speed:
    """`unit` is the column's. One that is written beside the number prevails."""
    bound, text = split_bound(trim(written).lstrip("# "))
    number, rest = _number(_plain(text), written)
    factor, is_scaled = _factor(rest or _plain(unit) or "m/s")
    if is_scaled and "e" in number:
        message = _("“%(text)s” and its unit “%(unit)s” both have a power of ten.")
        raise Unreadable(message % {"text": isolated(written), "unit": isolated(rest or unit)})
    value = PERMEABILITY.within_range(float(f"{leading_number(number).value * factor:.13g}"))
    if 0 < value < _SLOWEST:
        message = _("“%(text)s” is out of any possible range.")
        raise Unreadable(message % {"text": isolated(written.strip())})
    return Speed(value, bound, bool(re.match(r"10 ?[eE]", text)))


def _plain(text: str) -> str:
    text = re.sub(r"\^?([⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+)", lambda power: "^" + power[1].translate(_RAISED), text)
    return " ".join(latin_digits(text).translate(_PLAIN).split())


def _number(text: str, written: str) -> tuple[str, str]:
    """Return the number as the usual reader takes it, and the unit that follows it."""
    found = _TIMES_TEN.match(text) or _LETTER_E.match(text) or _TEN_ALONE.match(text)
    try:
        if found:
            mantissa, power = found.groupdict().get("mantissa", "1"), found["power"]
            text = f"{mantissa}e{int(power.replace(' ', ''))} {text[found.end() :]}"
        number = leading_number(text)
    except Unreadable:
        if found and "," in found[0]:  # the usual reader says what the comma could mean
            raise
        raise not_a_number(written.strip()) from None
    if re.match(r"x|[eE]\b", number.rest):  # what is left of a power of ten
        raise not_a_number(written.strip())
    return number.text, number.rest


def _factor(unit: str) -> tuple[float, bool]:
    """Return the unit in m/s, and whether it has a power of ten, as "x10-6 m/s" has."""
    scale = _SCALE.search(unit)
    bare = _SCALE.sub("", unit, 1).strip(" ()x")
    if parts := _PER.fullmatch(bare):
        length = LENGTH.find(parts["length"] or parts["short"])
        time = TIME.find(parts["time"] or parts["per"])
        if length and time:
            power = int(scale["power"]) if scale else 0
            return length.factor / time.factor / 10**power, bool(scale)
    if known := VELOCITY.find(unit):
        return known.factor, False
    message = _("“%(unit)s” is not a known unit. Use one such as %(examples)s.")
    raise Unreadable(message % {"unit": isolated(unit[:40]), "examples": isolated("m/s")})
