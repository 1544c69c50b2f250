"""Numbers, in Latin, Persian or Arabic digits and with any usual separators."""

import math
import re
from typing import NamedTuple

from django.utils.translation import gettext as _

from ...language.letters import INVISIBLE, latin_digits
from ...language.script import isolated
from . import Unreadable

LONGEST_TEXT = 100
PADDING = " \t\r\n\u00a0\u2007\u2009\u202f" + INVISIBLE

# One character for one, so that positions in the typed text still hold.
_MARKS = str.maketrans("−–،\u00a0\u2007\u2009\u202f", "--,    ")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_POWER = r"10(?:\^\(?(?P<caret>[-+]?[0-9]+)\)?|(?P<raised>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))"
_BARE_POWER = re.compile(_POWER)
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?)[{INVISIBLE}]*"
    r"(?P<digits>[.,٫]?[0-9](?:[0-9.,٫٬/]| (?=[0-9]))*)"
    rf"(?:[eE](?P<power>[-+]?[0-9]+)| ?[×xX*·] ?{_POWER})?"
)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([ ,.٬])[0-9]{3}(?:\1[0-9]{3})*")
_FRACTION = re.compile(r"[0-9]*|(?:[0-9]{3} )+[0-9]{1,3}")


class Number(NamedTuple):
    value: float
    text: str  # in Latin digits with a point, and the trailing zeros that were typed
    rest: str  # whatever followed it
    slashed: bool = False


def not_a_number(text: str) -> Unreadable:
    return Unreadable(_("“%(text)s” is not a number.") % {"text": isolated(text)})


def slash_is_unclear(text: str) -> Unreadable:
    return Unreadable(
        _("“%(text)s” could be a fraction or a decimal. Write it with a decimal point.")
        % {"text": isolated(text)}
    )


def trim(typed: str) -> str:
    text = typed.strip(PADDING)
    if len(text) > LONGEST_TEXT:
        raise Unreadable(_("This is too long to be a value."))
    return text


def leading_number(typed: str) -> Number:
    """Read the number that `typed` starts with."""
    typed = trim(typed)
    text = latin_digits(typed).translate(_MARKS)
    match = _BARE_POWER.match(text) or _NUMBER.match(text)
    if not match:
        raise not_a_number(typed)
    parts = match.groupdict("")
    rest = text[match.end() :].strip(PADDING)
    if rest and (rest[0].isdigit() or rest[0] in "+-*×^:.,/()⁻"):
        raise not_a_number(typed)
    digits = parts.get("digits", "1")
    slashed = "/" in digits
    if slashed and re.search("[0-9]", typed[slice(*match.span("digits"))]):
        raise slash_is_unclear(typed)
    plain = _without_separators(digits, typed)
    power = parts.get("power") or parts["caret"] or parts["raised"].translate(_SUPERSCRIPTS)
    canonical = parts.get("sign", "").strip("+") + plain + (f"e{int(power)}" if power else "")
    value = float(canonical)
    if not math.isfinite(value) or (abs(value) < 1e-100 and float(plain) != 0):
        raise Unreadable(_("“%(text)s” is out of any possible range.") % {"text": isolated(typed)})
    return Number(value, canonical, rest, slashed)


def read_number(typed: str, suffixes: tuple[str, ...] = ()) -> float:
    """Read a pure number, which only one of `suffixes` may follow."""
    number = leading_number(typed)
    if number.rest and number.rest not in suffixes:
        raise Unreadable(_("Give a plain number here, with no unit."))
    return number.value


def _without_separators(digits: str, typed: str) -> str:
    whole, mark, fraction = _split_at_decimal_mark(digits)
    if mark == "," and (grouped := _GROUPED.fullmatch(digits)) and grouped[1] == ",":
        raise Unreadable(
            _("“%(text)s” could mean %(large)s or %(small)s. Write one of those.")
            % {
                "text": isolated(digits),
                "large": isolated(whole + fraction),
                "small": isolated(f"{whole}.{fraction}"),
            }
        )
    if mark == "/" and (" " in digits or not fraction):
        raise slash_is_unclear(typed)
    whole_is_sound = not whole or whole.isdigit() or _GROUPED.fullmatch(whole)
    if not whole_is_sound or not _FRACTION.fullmatch(fraction):
        raise not_a_number(typed)
    whole = re.sub("[^0-9]", "", whole) or "0"
    return f"{whole}.{fraction.replace(' ', '')}" if fraction else whole


def _split_at_decimal_mark(digits: str) -> tuple[str, str, str]:
    """The decimal mark is the last mark, unless that one repeats and so groups thousands."""
    marks = [character for character in digits if character in ".,٫/"]
    if not marks or marks.count(marks[-1]) > 1:
        return digits, "", ""
    return digits.rpartition(marks[-1])
