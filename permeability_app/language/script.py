"""The digits and the direction in which the current page or report is written."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.utils import translation

from .letters import PERSIAN_DIGITS

_persian_digits = ContextVar("persian_digits", default=False)
_TO_PERSIAN = str.maketrans("0123456789.", PERSIAN_DIGITS + "٫")


@contextmanager
def writing_in(language: str, digits: str = "latin") -> Iterator[None]:
    """Activate a language. English always has Latin digits; Persian has the lab's choice."""
    token = _persian_digits.set(language == "fa" and digits == "persian")
    try:
        with translation.override(language):
            yield
    finally:
        _persian_digits.reset(token)


def is_persian() -> bool:
    return translation.get_language() == "fa"


def uses_persian_digits() -> bool:
    return _persian_digits.get()


def local_digits(number: object) -> str:
    return str(number).translate(_TO_PERSIAN) if _persian_digits.get() else str(number)


def isolated(text: object) -> str:
    """Keep a number with its unit, or a code, in one piece inside a Persian sentence."""
    if not is_persian():
        return str(text)
    return "\u2066" + str(text).replace(" ", "\u00a0") + "\u2069"


def figure(text: object) -> str:
    """A number, perhaps with its unit, ready to stand in a sentence."""
    return isolated(local_digits(text))


def listed(items: list[str]) -> str:
    return ("، " if is_persian() else ", ").join(items)
