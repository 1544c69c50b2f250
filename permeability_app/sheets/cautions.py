"""Warnings. A result keeps each one's code and figures, so any reader gets their own language."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django_stubs_ext import StrOrPromise

from ..language.script import figure, listed
from .problems import Json

MOST_LISTED = 12

_CATALOGUE: dict[tuple[str, str], "Caution"] = {}


@dataclass(frozen=True)
class Caution:
    code: str
    template: StrOrPromise
    variant: str = ""  # tells apart two wordings of one code
    terms: Mapping[str, StrOrPromise] = field(default_factory=dict)

    def __post_init__(self) -> None:
        _CATALOGUE[self.code, self.variant] = self

    def __call__(self, **details: Any) -> Json:
        warning = {"code": self.code, "message": self.words(details), "details": details}
        return {**warning, "variant": self.variant} if self.variant else warning

    def words(self, details: Json) -> str:
        return str(self.template) % {name: self._word(value) for name, value in details.items()}

    def _word(self, value: Any) -> str:
        if isinstance(value, list):
            words = [self._word(each) for each in value[:MOST_LISTED]]
            return listed(words + ["…"] * (len(value) > MOST_LISTED))
        if value in self.terms:
            return str(self.terms[value])
        rows, _dot, index = str(value).partition(".")
        if rows in self.terms:  # a row's path, like "trials.0"
            return f"{self.terms[rows]} {figure(int(index) + 1)}"
        return figure(value)


def in_words(warning: Json) -> str:
    """A stored warning in the active language."""
    caution = _CATALOGUE.get((warning["code"], warning.get("variant", "")))
    return caution.words(warning["details"]) if caution else warning["message"]
