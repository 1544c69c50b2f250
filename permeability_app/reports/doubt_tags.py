"""Template filters for doubts, notes and deviations."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext

from ..sheets import cautions
from ..sheets.cautions import DOUBT_STATES, caution_of, doubts_in, open_doubts
from ..sheets.citations import ListedTest
from ..sheets.doubts.mends import united
from ..sheets.results import Mend, Result, ResultWarning

register = template.Library()

register.filter("doubt_state", cautions.doubt_state)
register.filter("doubted_rows", cautions.doubted_rows)


class Finding(NamedTuple):
    """The doubts of one code, which a signer accepts or leaves together."""

    code: str
    seen: list[str]
    causes: list[str]
    advice: list[str]
    marks: list[str]
    mends: list[Mend]
    reason: str  # the signer's, if it was accepted


@register.filter
def findings(result: Result | None, accepted: Mapping[str, str] | None = None) -> list[Finding]:
    return grouped(doubts_in(result), accepted)


@register.filter
def grouped(
    doubts: list[ResultWarning], accepted: Mapping[str, str] | None = None
) -> list[Finding]:
    by_code = defaultdict(list)
    for doubt in doubts:
        by_code[doubt["code"]].append(doubt)
    return [
        _finding(code, alike, (accepted or {}).get(code, "")) for code, alike in by_code.items()
    ]


def _finding(code: str, doubts: list[ResultWarning], reason: str) -> Finding:
    worded = [(doubt, caution_of(doubt)) for doubt in doubts]
    return Finding(
        code,
        _once(
            caution.seen(doubt["details"]) if caution else doubt["message"]
            for doubt, caution in worded
        ),
        _once(str(caution.causes) for _doubt, caution in worded if caution),
        _once(str(caution.advice) for _doubt, caution in worded if caution),
        _once(path for doubt in doubts for path in cautions.marks_of(doubt)),
        united([mend for doubt in doubts for mend in doubt.get("mends", [])]),
        reason,
    )


def _once(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(filter(None, texts)))


@register.filter
def notes(result: Result) -> list[ResultWarning]:
    warnings = result.get("warnings", [])
    return [warning for warning in warnings if cautions.severity_of(warning) == cautions.NOTE]


@register.filter
def other_notes(result: Result) -> list[ResultWarning]:
    """The notes that a report does not list among its deviations."""
    return [note for note in notes(result) if not cautions.is_deviation(note)]


@register.filter
def deviations(result: Result) -> list[str]:
    worded = ((warning, caution_of(warning)) for warning in result.get("warnings", []))
    return _once(
        caution.seen(warning["details"])
        for warning, caution in worded
        if caution and caution.is_deviation
    )


@register.filter
def mends_of(warning: ResultWarning) -> list[Mend]:
    return united(warning.get("mends", []))


def doubts_in_words(result: Result, accepted: Mapping[str, str] | None) -> str:
    """For a cell of an export."""
    sentences = []
    for finding in findings(result, accepted):
        sentences.append(f"{doubt_label('accepted' if finding.reason else 'open')}:")
        sentences += finding.seen
        if finding.reason:
            sentences += [gettext("The signer's reason") + ":", " ".join(finding.reason.split())]
    return " ".join(sentences)


@register.filter
def is_unsettled(result: Result, accepted: Mapping[str, str] | None = None) -> bool:
    """Whether a doubt keeps a factor of safety from counting as enough.

    That another factor is too low says nothing against this one.
    """
    return any(doubt["code"] != "safety_too_low" for doubt in open_doubts(result, accepted))


@register.filter
def any_doubted(tests: Iterable[ListedTest]) -> bool:
    return any(test.get("doubt") for test in tests)


@register.filter
def doubt_label(state: str) -> str:
    return str(DOUBT_STATES.get(state, ""))


@register.filter
def doubt_mark(state: str | None) -> SafeString:
    """What stands beside a doubted value, on a page or a report."""
    if not state:
        return SafeString()
    return format_html('<span class="doubt-mark {}">{}</span>', state, doubt_label(state))
