"""Warnings. A result keeps each one's code and figures, so any reader gets their own language.

A note is worth knowing, and the value stands. A doubt says that the headline value may be wrong by
more than about a quarter, or that the design is unsafe.
"""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from datetime import date
from itertools import islice
from typing import ClassVar, Final, Literal

from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from ..language.dates import date_in_words
from ..language.script import figure, listed
from .results import Detail, Mend, Result, ResultWarning

Severity = Literal["note", "doubt"]
NOTE: Final = "note"
DOUBT: Final = "doubt"
# The mark that a doubted value carries wherever it is shown.
DOUBT_STATES = {"open": gettext_lazy("In doubt"), "accepted": gettext_lazy("Doubt accepted")}
MOST_LISTED = 12
MOST_MARKED = 300  # a logger's rows would swell the result

_DAY = "day:"
_CATALOGUE: dict[tuple[str, str], "Caution"] = {}


@dataclass(frozen=True)
class Caution:
    """A note. `template` says what was seen; the detail `where` puts a row's name before it."""

    severity: ClassVar[Severity] = NOTE

    code: str
    template: StrOrPromise
    variant: str = ""  # tells apart two wordings of one code
    terms: Mapping[str, StrOrPromise] = field(default_factory=dict)
    _: KW_ONLY
    causes: StrOrPromise = ""
    advice: StrOrPromise = ""  # for the laboratory, so a report leaves it out
    is_deviation: bool = False  # from the standard

    def __post_init__(self) -> None:
        _CATALOGUE[self.code, self.variant] = self

    def __call__(
        self,
        *,
        marks: Iterable[str] = (),
        mends: Iterable[Mend | None] = (),
        **details: Detail | None,
    ) -> ResultWarning:
        """`marks` are the paths of the rows and fields at fault, if the detail `rows` is not."""
        given = {name: value for name, value in details.items() if value is not None}
        warning: ResultWarning = {
            "code": self.code,
            "severity": self.severity,
            "message": self.words(given),
            "details": given,
        }
        if self.variant:
            warning["variant"] = self.variant
        if advice := str(self.advice):
            warning["advice"] = advice
        if self.is_deviation:
            warning["is_deviation"] = True
        if marked := list(islice(marks, MOST_MARKED)):
            warning["marks"] = marked
        if offered := [mend for mend in mends if mend]:
            warning["mends"] = offered
        return warning

    def words(self, details: Mapping[str, Detail]) -> str:
        return f"{self.seen(details)} {self.causes}".strip()

    def seen(self, details: Mapping[str, Detail]) -> str:
        words = {name: self._word(value) for name, value in details.items()}
        sentence = str(self.template) % words
        return f"{words['where']}: {sentence}" if "where" in words else sentence

    def _word(self, value: Detail) -> str:
        if isinstance(value, list):
            words = [self._word(item) for item in value[:MOST_LISTED]]
            if len(value) > MOST_LISTED:
                words.append("…")
            return listed(words)
        if isinstance(value, str) and value in self.terms:
            return str(self.terms[value])
        if isinstance(value, str) and value.startswith(_DAY):
            return date_in_words(date.fromisoformat(value.removeprefix(_DAY)))
        rows, _dot, index = str(value).partition(".")
        if rows in self.terms:  # a row's path, like "trials.0"
            return f"{self.terms[rows]} {figure(int(index) + 1)}"
        return figure(value)


class Doubt(Caution):
    severity = DOUBT


def day_detail(iso_date: str) -> str:
    """A date among a warning's details, which each reader then sees in their own calendar."""
    return _DAY + iso_date


def caution_of(warning: ResultWarning) -> Caution | None:
    return _CATALOGUE.get((warning["code"], warning.get("variant", "")))


def in_words(warning: ResultWarning) -> str:
    """A stored warning in the active language."""
    caution = caution_of(warning)
    return caution.words(warning["details"]) if caution else warning["message"]


def severity_of(warning: ResultWarning) -> Severity:
    """A warning that was stored without a severity takes it from its code."""
    caution = caution_of(warning)
    return warning.get("severity") or (caution.severity if caution else NOTE)


def with_severity(warning: ResultWarning) -> ResultWarning:
    return {**warning, "severity": severity_of(warning)}


def is_deviation(warning: ResultWarning) -> bool:
    caution = caution_of(warning)
    return bool(caution and caution.is_deviation)


def marks_of(warning: ResultWarning) -> list[str]:
    rows = warning.get("details", {}).get("rows")
    return warning.get("marks") or (rows if isinstance(rows, list) else [])


def doubts_in(result: Result | None) -> list[ResultWarning]:
    warnings = result.get("warnings", []) if result else []
    return [warning for warning in warnings if severity_of(warning) == DOUBT]


def doubted_rows(result: Result | None) -> set[str]:
    """The paths that the doubts mark, with the row of each marked cell."""
    marks = {mark for doubt in doubts_in(result) for mark in marks_of(doubt)}
    return marks | {mark.rpartition(".")[0] for mark in marks if not mark[-1:].isdigit()}


def open_doubts(
    result: Result | None, accepted: Mapping[str, str] | None = None
) -> list[ResultWarning]:
    """`accepted` holds the signer's reason for each code that was accepted."""
    return [doubt for doubt in doubts_in(result) if doubt["code"] not in (accepted or {})]


def doubt_state(result: Result | None, accepted: Mapping[str, str] | None = None) -> str:
    """A key of DOUBT_STATES, or nothing if the result has no doubt."""
    if open_doubts(result, accepted):
        return "open"
    return "accepted" if doubts_in(result) else ""
