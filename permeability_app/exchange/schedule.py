"""A client's schedule as requests. Tables and AGS files both come through here."""

import re
from collections.abc import Mapping
from functools import cache

from django.utils.translation import gettext as _

from ..language.letters import fold
from ..language.script import isolated, writing_in
from ..models import Borehole, Project, RequestState, Sample, TestRequest
from ..sheets.kind import Kind
from ..sheets.registry import TESTS
from ..workflow.importing import Plan

Section = tuple[float | None, float | None]

# A constant head in a Rowe cell is another method than the permeameter's.
_OTHER_APPARATUS = re.compile(r"rowe|hydraulic cell")
_PERMEABILITY = re.compile(r"permeab|conductiv|نفوذ ?پذیری|تراوایی")


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", fold(text.replace("\u200c", " "))))


@cache
def _names(kind: str) -> set[str]:
    names = {kind, *TESTS[kind].also_called}
    for language in ("en", "fa"):
        with writing_in(language):
            names.add(str(TESTS[kind].label))
    return {_words(name) for name in names}


def kind_named(text: str) -> Kind | None:
    """The one test that a schedule's words name. "Lefranc falling head" is a field test."""
    words = _words(text)
    if _OTHER_APPARATUS.search(words):
        return None
    named = [
        kind
        for kind in TESTS.values()
        if any(_is_called(words, name) for name in _names(kind.name))
    ]
    if named or is_about_permeability(text):  # "triaxial" alone is a test of strength
        named = [kind for kind in TESTS.values() if _is_in_apparatus(words, kind)] or named
    named = [kind for kind in named if kind.subject != "sample"] or named
    return named[0] if len(named) == 1 else None


def _is_in_apparatus(words: str, kind: Kind) -> bool:
    joined = words.replace(" ", "")
    return any(_words(name).replace(" ", "") in joined for name in kind.apparatus_called)


def _is_called(words: str, name: str) -> bool:
    """Initials count only alone: CH is also a kind of clay."""
    return words == name.replace(" ", "") or (len(name) > 2 and f" {name} " in f" {words} ")


def is_about_permeability(text: str) -> bool:
    return bool(_PERMEABILITY.search(_words(text)))


def why_not_requested(text: str) -> str:
    if is_about_permeability(text) and not _OTHER_APPARATUS.search(_words(text)):
        message = _(
            "“%(test)s” does not say which permeability test is wanted. Request it on the "
            "project's page."
        )
    else:
        message = _("“%(test)s” is not a test that Tarava reports.")
    return message % {"test": isolated(text.strip()[:80])}


class Schedule:
    """A test that was requested before is matched, so importing a file twice adds nothing."""

    def __init__(self, project: Project, plan: Plan) -> None:
        self.project, self.plan = project, plan
        stored = project.requests.select_related("borehole", "sample") if project.pk else []
        # If a test was requested again, the open request is the one that a new date is for.
        self.requests = {
            _key(
                request.kind, request.borehole, request.sample, (request.top, request.bottom)
            ): request
            for request in sorted(stored, key=lambda request: request.is_open)
        }

    def ask(
        self,
        kind: Kind,
        subject: Sample | Borehole,
        values: Mapping[str, object],
        section: Section = (None, None),
    ) -> TestRequest | None:
        """Return None for a sample that is marked as unsuitable."""
        sample = subject if isinstance(subject, Sample) else None
        hole = subject.borehole if isinstance(subject, Sample) else subject
        key = _key(kind.name, hole, sample, section)
        if key not in self.requests:
            if sample and sample.unsuitable_reason:
                return None
            self.requests[key] = TestRequest(
                kind=kind.name, borehole=hole, sample=sample, top=section[0], bottom=section[1]
            )
        request = self.requests[key]
        is_closed = request.state in (RequestState.REPORTED, RequestState.CANCELLED)
        self.plan.put(request, str(request), {} if is_closed else values)
        return request


def _key(kind: str, hole: Borehole, sample: Sample | None, section: Section) -> tuple[object, ...]:
    return kind, fold(hole.name), sample and fold(sample.name), *section
