"""Which of a file's results are repeats, which are given twice, and which are stored already."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from copy import copy
from itertools import count
from typing import Any

from django.utils.translation import gettext as _

from ...language.letters import fold
from ...language.script import figure
from ...models import Report, ReportedResult
from ...sheets.problems import Json
from .findings import Finding, Identity, is_given
from .reported_out import as_exported
from .sites_in import Sites
from .writer import MOST_PLACES

# Each of these is replaced as a whole, so that a new value never keeps an old one's "<".
_TOGETHER = (
    {"k": None, "k_limit": None, "k_bound": "", "k_is_median": False},
    {"lugeon": None, "lugeon_bound": ""},
    {"infiltration_rate": None, "infiltration_bound": ""},
)
_OUTCOMES = ("k", "k_limit", "lugeon", "infiltration_rate")
_REPEAT = re.compile(r" ?\(\d+\)$")
_MOST_COMPARED = 50  # repeats of one test, beyond which they are matched only by their order

Subject = tuple[int, int]  # the id() of a hole, and that of its sample
Slot = tuple[Subject, Identity]


def plan_findings(sites: Sites, findings: list[Finding]) -> None:
    project = sites.project
    reports = Report.objects.filter(run__project=project) if project.pk else None
    ours = set(reports.values_list("number", flat=True)) if reports is not None else set()
    slots: dict[Slot, list[Finding]] = defaultdict(list)
    for finding in findings:
        if not _is_ours(finding, ours):
            slots[(id(finding.hole), id(finding.sample)), _rounded(finding.identity)].append(
                finding
            )
    if own := sum(_is_ours(finding, ours) for finding in findings):
        message = _("Results that are this project's own reports were not read: %(count)s.")
        sites.plan.notes.append(message % {"count": figure(own)})
    matcher = _Matcher(sites, slots)
    for slot, alike in slots.items():
        matcher.plan(slot, _without_duplicates(sites, alike))


def _is_ours(finding: Finding, numbers: set[str]) -> bool:
    """A report with several rows numbers them after a slash."""
    reference = finding.identity.reference
    return reference in numbers or re.sub(r"/\d+$", "", reference) in numbers


def _rounded(identity: Identity) -> Identity:
    """Depths are compared as an export writes them."""
    top, bottom = (end and round(end, MOST_PLACES) for end in (identity.top, identity.bottom))
    return identity._replace(top=top, bottom=bottom)


def _without_duplicates(sites: Sites, alike: list[Finding]) -> list[Finding]:
    """Rows of one block without a test number are repeats, even if they agree."""
    kept: list[tuple[Finding, list[object]]] = []  # each with the blocks that gave it
    for finding in alike:
        block, is_numbered = finding.row.group, finding.identity.reference.strip()
        for earlier, blocks in kept[:_MOST_COMPARED]:
            if (is_numbered or block not in blocks) and _agree(earlier.values, finding.values):
                earlier.values = _joined(earlier.values, finding.values)
                blocks.append(block)
                sentence = _("This test is given twice, and the two rows were read as one.")
                sites.values.note(finding.row, sentence)
                break
        else:
            kept.append((finding, [block]))
    return [finding for finding, _blocks in kept]


def _agree(first: Json, second: Json) -> bool:
    outcomes = [_outcome(first), _outcome(second)]
    if all(map(any, outcomes)) and outcomes[0] != outcomes[1]:
        return False
    return all(
        _agree(value, second[name]) if isinstance(value, dict) else value == second[name]
        for name, value in first.items()
        if is_given(value) and is_given(second.get(name)) and name != "laboratory"
    )


def _outcome(values: Json) -> list[object]:
    return [values.get(name) for name in _OUTCOMES]


def _joined(first: Json, second: Json) -> Json:
    given = {name: value for name, value in first.items() if is_given(value)}
    both = {name: second[name] | first[name] for name in ("details", "ags_meanings")}
    return second | given | both


class _Matcher:
    def __init__(self, sites: Sites, in_file: dict[Slot, list[Finding]]) -> None:
        self.sites, self.in_file = sites, in_file
        # Both by the pk of the hole and of the sample.
        self.stored: dict[Slot, ReportedResult] = {}
        self.repeats: dict[Slot, list[Identity]] = defaultdict(list)
        if sites.project.pk and in_file:
            results = ReportedResult.objects.filter(borehole__project=sites.project)
            for result in results.select_related("borehole", "sample").order_by("pk"):
                identity = Identity(*(getattr(result, name) for name in Identity._fields))
                if result.family == result.Family.SOAKAWAY:  # whose depth is no part of its key
                    identity = identity._replace(top=None, bottom=None)
                subject, identity = (result.borehole_id, result.sample_id or 0), _rounded(identity)
                self.stored[subject, identity] = result
                if (first := _REPEAT.sub("", identity.reference)) != identity.reference:
                    self.repeats[subject, identity._replace(reference=first)].append(identity)

    def plan(self, slot: Slot, findings: list[Finding]) -> None:
        (subject, identity), first = slot, findings[0]
        pks = first.hole.pk or -1, (first.sample.pk or -1) if first.sample else 0
        repeats = [
            other for other in self.repeats[pks, identity] if (subject, other) not in self.in_file
        ]
        stored = [
            self.stored[pks, key] for key in (identity, *repeats) if (pks, key) in self.stored
        ]
        references = self._free_references(subject, pks, identity)
        for finding, result in zip(findings, _paired(findings, stored), strict=True):
            if not result:
                named = finding.identity._replace(reference=next(references))
                result = ReportedResult(borehole=first.hole, sample=first.sample, **named._asdict())
            if result.reference != identity.reference and not result.pk:
                sentence = _(
                    "Another test has the same place and test number. This one was kept as a "
                    "repeat, and numbered in brackets. Any readings stay with the first."
                )
                self.sites.values.note(finding.row, sentence)
            self._put(finding, result)
        second_stage = identity._replace(reference=f"{identity.reference}/2")
        if first.values.get("stages") and (pks, second_stage) in self.stored:
            sentence = _(
                "An earlier import stored the stages of this test as separate results. "
                "Delete those, whose references end in /2, /3 and so on."
            )
            self.sites.values.note(first.row, sentence)

    def _free_references(self, subject: Subject, pks: Subject, identity: Identity) -> Iterator[str]:
        if (pks, identity) not in self.stored:
            yield identity.reference
        for number in count(2):
            repeat = identity._replace(reference=f"{identity.reference} ({number})".lstrip())
            if (pks, repeat) not in self.stored and (subject, repeat) not in self.in_file:
                yield repeat.reference

    def _put(self, finding: Finding, result: ReportedResult) -> None:
        values = {name: value for name, value in finding.values.items() if is_given(value)}
        for together in _TOGETHER:
            if any(name in values for name in together if name in _OUTCOMES):
                values = together | values
            else:
                values = {name: value for name, value in values.items() if name not in together}
        name = f"{finding.hole} {finding.sample or ''} {result.reference}"
        step = self.sites.plan.put(result, name, {})
        if result.pk and self.sites.is_our_export and _changes_no_export(result, values):
            return
        before, after = _outcome(vars(result)), _outcome(vars(result) | values)
        if any(before) and before != after:
            sentence = _("Its value replaces the one that is stored for the same test.")
            self.sites.values.note(finding.row, sentence)
        declared: Any = result._meta
        for attribute, value in values.items():
            if getattr(result, attribute) != value:
                setattr(result, attribute, value)
                step.changes.append(str(declared.get_field(attribute).verbose_name))


def _changes_no_export(result: ReportedResult, values: Json) -> bool:
    """An export rounds, and gives a clock time to every reading. Neither is news to its source."""
    changed = copy(result)
    for attribute, value in values.items():
        setattr(changed, attribute, value)
    return as_exported(changed) == as_exported(result)


def _paired(findings: list[Finding], stored: list[ReportedResult]) -> list[ReportedResult | None]:
    """Return the stored result that each finding is: by its values, or else by its order."""
    pairs: list[ReportedResult | None] = [None] * len(findings)
    left = list(stored)
    for fits in (_is_unchanged, _has_its_outcome, _could_be_revised):
        for place, finding in enumerate(findings):
            candidates: Iterable[ReportedResult] = [] if pairs[place] else left[:_MOST_COMPARED]
            if match := next((result for result in candidates if fits(finding, result)), None):
                pairs[place] = match
                left.remove(match)
    return pairs


def _is_unchanged(finding: Finding, result: ReportedResult) -> bool:
    return all(getattr(result, name) == value for name, value in finding.values.items() if value)


def _has_its_outcome(finding: Finding, result: ReportedResult) -> bool:
    is_equal = _outcome(finding.values) == _outcome(vars(result))
    return is_equal and _could_be_revised(finding, result)


def _could_be_revised(finding: Finding, result: ReportedResult) -> bool:
    """Without a test number, another day or another method means another test."""
    if finding.identity.reference.strip():
        return True
    day, method = finding.values["tested_on"], finding.values["method"]
    is_another_day = day and result.tested_on and day != result.tested_on
    is_another_method = method and result.method and fold(method) != fold(result.method)
    return not (is_another_day or is_another_method)
