"""The digits and the direction in which the current page or report is written."""

import re
from collections.abc import Iterable
from contextlib import AbstractContextManager

from django.utils import translation

from .letters import PERSIAN_DIGITS
from .numbers import trimmed

# Sentences hold digits too, so Persian with Latin digits is a catalogue of its own.
PERSIAN, PERSIAN_WITH_LATIN_DIGITS = "fa", "fa-latn"

_TO_PERSIAN = str.maketrans("0123456789.", PERSIAN_DIGITS + "٫")
# Latin words and figures that belong together, such as BH 15, 2-B, 12+500, -5 and 2-3 mm.
_WORD = "[A-Za-zÀ-ÖØ-öø-ɏµ0-9۰-۹]+"
_LATIN_RUN = re.compile(
    rf"(?:(?<![\w-])[-−+])?{_WORD}(?:(?:[-–_.,:/+×#&'°]+| ){_WORD})*(?: ?[%°²³]C?)?"
)


def writing_in(language: str, digits: str = "persian") -> AbstractContextManager[None]:
    """Activate a language. English always has Latin digits; Persian has the lab's choice."""
    latin = language == PERSIAN and digits == "latin"
    return translation.override(PERSIAN_WITH_LATIN_DIGITS if latin else language)


def language_code() -> str:
    return translation.get_language()[:2]


def is_persian() -> bool:
    return language_code() == PERSIAN


def uses_persian_digits() -> bool:
    return translation.get_language() == PERSIAN


def local_digits(number: object) -> str:
    return str(number).translate(_TO_PERSIAN) if uses_persian_digits() else str(number)


def isolated(text: object) -> str:
    """Keep a number with its unit, or a code, in one piece inside a Persian sentence."""
    if not is_persian():
        return str(text)
    return "\u2066" + str(text).replace(" ", "\u00a0") + "\u2069"


def figure(text: object) -> str:
    """A number, perhaps with its unit, ready to stand in a sentence."""
    return isolated(local_digits(text))


def section_in_words(top: float | None, bottom: float | None) -> str:
    """A field test's depths, ready to stand in a sentence. Empty if they are not known."""
    ends = dict.fromkeys(trimmed(end) for end in (top, bottom) if end is not None)
    return figure(f"{'–'.join(ends)} m") if ends else ""


def listed(items: list[str]) -> str:
    return ("، " if is_persian() else ", ").join(items)


def separator() -> str:
    """What parts the items of one line. Beside a Persian digit, a raised dot reads as a zero."""
    return "—" if is_persian() else "·"


def parted(items: Iterable[object]) -> str:
    return f" {separator()} ".join(str(item) for item in items if item)


def with_latin_in_order(persian: str, opening: str = "\u2066", closing: str = "\u2069") -> str:
    """Enclose each Latin name or figure of a Persian text, so that it is not turned round."""

    def enclosed(run: re.Match[str]) -> str:
        is_latin = any(letter.isascii() and letter.isalnum() for letter in run[0])
        return opening + run[0] + closing if is_latin else run[0]

    return _LATIN_RUN.sub(enclosed, persian)
