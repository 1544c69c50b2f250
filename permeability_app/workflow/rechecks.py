"""Today's checks on tests that were stored earlier.

An unsigned test takes the new result. A signed one never changes: what the checks find is kept
beside it, for a supervisor to review.
"""

import logging
import time
from collections.abc import Iterator
from typing import cast

from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ..language.numbers import significant
from ..language.script import writing_in
from ..models import Borehole, Sample, Standing, Status, TestRun, User
from ..reports.record_doubts import SampleFacts, with_record_doubts
from ..sheets.cautions import Doubt, doubt_state, doubts_in, open_doubts
from ..sheets.citations import CompilationResult
from ..sheets.problems import SheetRefused
from ..sheets.reduction import CHECKS_EDITION, Unsolved
from ..sheets.registry import TESTS
from ..sheets.results import Detail, Result, ResultWarning, any_rate, headline_k
from . import guards
from .audit import Action, changing, log
from .drafts import RESULT_COLUMNS, set_result, stored_result
from .refusals import Invalid, NotAllowed, Refused

SAME_VALUE = 0.01

CANNOT_BE_CHECKED = Doubt(
    "cannot_be_checked",
    _("This sheet no longer gives a result, so its value cannot be confirmed."),
    advice=_("Open it as a draft or an amendment to see which entry is refused."),
)
VALUE_CORRECTED = Doubt(
    "value_corrected",
    _("The same readings now give %(ratio)s times the value that was signed."),
    causes=_("A fault in the calculation has been corrected since."),
    advice=_("Amend the report."),
)

logger = logging.getLogger(__name__)


def unchecked() -> QuerySet[TestRun]:
    return TestRun.objects.filter(checks_edition__lt=CHECKS_EDITION)


def catch_up(seconds: float) -> bool:
    """Checks stored tests for about so long, and says whether any are left."""
    end = time.monotonic() + seconds
    for run in _in_turn(unchecked()):
        check_again(run)
        if time.monotonic() > end:
            return unchecked().exists()
    return False


def check_queue() -> None:
    """Before the site opens, so that nobody starts to review a result that is about to change."""
    for run in _in_turn(unchecked().filter(status=Status.SUBMITTED)):
        check_again(run)


def _in_turn(runs: QuerySet[TestRun]) -> Iterator[TestRun]:
    """Tests come first, since an analysis depends on those that it cites."""
    for wanted in (runs.filter(kind__in=TESTS), runs):
        while batch := list(wanted.values_list("pk", flat=True)[:100]):
            yield from (TestRun.objects.get(pk=pk) for pk in batch)


def check_again(run: TestRun) -> TestRun:
    """The run as it is stored afterwards. Nothing is written unless something has changed."""
    is_behind = run.checks_edition < CHECKS_EDITION
    result = _reduced_again(run) if is_behind else run.result
    if not is_behind and (run.status == Status.SIGNED or not _differs(run, result)):
        return run
    with changing():
        now = guards.reloaded(run)
        if (now.version, now.checks_edition) != (run.version, run.checks_edition):
            return now
        if now.status == Status.SIGNED:
            _note_for_review(now, result)
        elif now.result == run.result:  # or else its job has just stored a solution
            _take_result(now, result)
    return now


def as_it_would_be_signed(run: TestRun) -> TestRun:
    """A submitted run's doubts also rest on its sample and its sources, which may have changed."""
    return check_again(run) if run.status == Status.SUBMITTED else run


def subject_changed(subject: Sample | Borehole) -> None:
    for run in subject.runs.exclude(status=Status.SIGNED).filter(checks_edition=CHECKS_EDITION):
        check_again(run)


def _reduced_again(run: TestRun) -> Result | None:
    stored = run.result
    if not stored or run.discarded or run.standing not in ("", Standing.CURRENT):
        return stored
    if run.definition.compiles:
        states = dict(run.cites.values_list("number", "run__doubt"))
        cited = [{**test, "doubt": states.get(test["number"], "")} for test in stored["cited"]]
        return stored | {"cited": cited}
    # The lab's order of day and month may have changed since the date was typed.
    sheet = run.sheet | ({"tested_on": stored["tested_on"]} if stored.get("tested_on") else {})
    try:
        return stored_result(sheet, stored)
    except Unsolved:
        return stored
    except Exception as error:
        if not isinstance(error, SheetRefused):  # one such sheet must not hold up all the others
            logger.exception("Could not check run %s", run.pk)
        with writing_in("en"):
            return {**stored, "warnings": [*stored["warnings"], CANNOT_BE_CHECKED()]}


def _differs(run: TestRun, result: Result | None) -> bool:
    """Whether someone who has read the stored result would have to read this one."""
    if not result or not run.result:
        return False
    if run.definition.compiles:
        return _doubted_citations(cast(CompilationResult, result)) != _doubted_citations(run.result)
    result = with_record_doubts(result, run.project, run.borehole, SampleFacts.of(run.sample))
    return _concerns(result) != _concerns(run.result) or _change(run.result, result) is not None


def _doubted_citations(result: CompilationResult) -> list[str]:
    return [test["number"] for test in result["cited"] if test.get("doubt")]


def _concerns(result: Result) -> list[tuple[str, dict[str, Detail]]]:
    from_records = [warning for warning in result["warnings"] if warning.get("from_records")]
    return [(doubt["code"], doubt["details"]) for doubt in (*doubts_in(result), *from_records)]


def _change(stored: Result, result: Result) -> float | None:
    """The new value over the old, if they differ."""
    before, after = (headline_k(each) or any_rate(each) for each in (stored, result))
    return after / before if before and after and abs(after / before - 1) > SAME_VALUE else None


def _take_result(run: TestRun, result: Result | None) -> None:
    """A submitted result changes only with the version, to which a signature is bound."""
    if run.status == Status.DRAFT or _differs(run, result):
        run.version += run.status == Status.SUBMITTED
        set_result(run, result)
    run.doubt, run.checks_edition = doubt_state(run.result), CHECKS_EDITION
    run.save(update_fields=[*RESULT_COLUMNS, "version"])


def _note_for_review(run: TestRun, result: Result | None) -> None:
    report, doubts = run.report, []
    accepted = report.heading.get("accepted", {})
    if result and run.standing == Standing.CURRENT:
        result = with_record_doubts(
            result, run.project, run.borehole, SampleFacts.as_signed(report.heading)
        )
        if ratio := _change(report.result, result):
            with writing_in("en"):
                result["warnings"].insert(0, VALUE_CORRECTED(ratio=significant(ratio, 2)))
        doubts = open_doubts(result, accepted | run.doubts_reviewed)
    set_doubts_of_signed(run, accepted, doubts)
    run.save(update_fields=["doubt", "doubts_to_review", "checks_edition"])


def set_doubts_of_signed(
    run: TestRun, accepted: dict[str, str], to_review: list[ResultWarning]
) -> None:
    kept = ("code", "severity", "variant", "message", "details", "marks")
    brief = [{name: value for name, value in doubt.items() if name in kept} for doubt in to_review]
    run.doubt, run.doubts_to_review = doubt_state(run.result, accepted), brief or None
    run.checks_edition = CHECKS_EDITION


def to_review(runs: QuerySet[TestRun]) -> QuerySet[TestRun]:
    return runs.filter(standing=Standing.CURRENT, doubts_to_review__isnull=False)


def is_in_words(reason: str) -> bool:
    """A full stop or a single letter explains nothing."""
    return sum(map(str.isalpha, reason)) > 1


def against_marking(user: User) -> Refused | None:
    message = gettext("Only a supervisor can review a signed test.")
    return None if user.can_sign else NotAllowed(message)


@changing()
def mark_reviewed(actor: User, run: TestRun, reason: str) -> None:
    """Takes a test off the list, and leaves its report as it is."""
    guards.enforce(against_marking(actor))
    run = guards.reloaded(run)
    if not run.doubts_to_review:
        raise Refused(gettext("This test has no doubt that awaits review."))
    if not is_in_words(reason := reason.strip()):
        raise Invalid(gettext("Say why the report can stay as it is."), "reason")
    run.doubts_reviewed |= {doubt["code"]: reason for doubt in run.doubts_to_review}
    doubts = " ".join(doubt["message"] for doubt in run.doubts_to_review)
    run.doubts_to_review = None
    run.save(update_fields=["doubts_to_review", "doubts_reviewed"])
    log(actor, Action.REVIEWED, run, {}, {"doubts": doubts, "reason": reason})
