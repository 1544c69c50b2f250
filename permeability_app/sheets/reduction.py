"""Sheet in, result out: the path that forms, the API and the command line all take."""

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, suppress
from difflib import get_close_matches
from hashlib import sha256
from itertools import islice
from typing import Any, TypeVar

from django.utils.translation import gettext, gettext_lazy
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ..compute.progress import NotConverged, TooIntricate, Watcher, watched_by
from ..language.script import figure, isolated, listed
from .analyses.common import AddedLater
from .cautions import Caution, with_severity
from .documents import check_limits
from .doubts.days import date_warnings
from .doubts.dotted_times import dotted_time_doubts
from .elapsed import dated_span
from .fields import Blank, is_blank
from .kind import Kind
from .parts import Inconsistent, Part, Rows, Sheet, fields_of, holds_lists, needed, row_model
from .problems import Drawable, Json, Problem, SheetRefused, join_path, refusal
from .registry import KINDS
from .results import Result, ResultWarning
from .typed import Unreadable

# Stored with every run. Raise it, with a migration, if a field ever changes its meaning.
SHEET_FORMAT = 1
# Raise it when a check is added or changed, so that stored tests are checked again.
CHECKS_EDITION = 2
# The release in which a solver last changed. Stored solutions from before it are solved again.
SOLVERS_LAST_CHANGED = "0.1.0"
MOST_PROBLEMS = 200
MOST_OUTLINED = 100  # rows of a list
WHILE_WAITING = 25  # seconds that a request may spend on solving

AnyPart = TypeVar("AnyPart", bound=Part)

EXCLUSION_WITHOUT_REASON = Caution(
    "exclusion_without_reason", gettext_lazy("Excluded rows with no reason given: %(count)s.")
)


class Unsolved(SheetRefused):
    """A sound sheet that takes too long for anyone to wait on, and has no result yet."""

    def __init__(self, fingerprint: str) -> None:
        self.fingerprint = fingerprint
        super().__init__([Problem("", gettext("This sheet has not been solved yet."))])


def reduce_sheet(sheet: object, date_order: str | None = None) -> Result:
    """The result of a sheet, in SI. Raises SheetRefused with every problem found."""
    return _reduced(*_read(sheet, date_order))


def reduce_quickly(sheet: object, date_order: str | None, earlier: Result | None) -> Result:
    """The earlier result if it still holds. Otherwise a slow sheet raises Unsolved."""
    kind, parsed = _read(sheet, date_order)
    if result := _reused(kind, parsed, earlier):
        return result
    if kind.is_slow and kind.is_slow(parsed):
        raise Unsolved(_fingerprint(parsed))
    with time_limit(WHILE_WAITING):
        return _reduced(kind, parsed)


def reused(sheet: object, date_order: str | None, earlier: Result | None) -> Result | None:
    """The earlier result if it still holds. Nothing is solved."""
    with suppress(SheetRefused):
        return _reused(*_read(sheet, date_order), earlier)
    return None


def _reused(kind: Kind, parsed: Sheet, earlier: Result | None) -> Result | None:
    if earlier and "fingerprint" in earlier and earlier["fingerprint"] == _fingerprint(parsed):
        solved = [
            with_severity(warning)
            for warning in earlier["warnings"]
            if not warning.get("is_check") and not warning.get("from_records")
        ]
        return _checked(kind, parsed, {**earlier, "warnings": solved})
    return None


def time_limit(seconds: float, watcher: Watcher | None = None) -> AbstractContextManager[None]:
    end = time.monotonic() + seconds

    def watch(share: float) -> None:
        if time.monotonic() > end:
            message = gettext("This was stopped at the limit of %(limit)s. Choose a coarser mesh.")
            raise refusal("", message % {"limit": figure(f"{seconds:g} s")})
        if watcher:
            watcher(share)

    return watched_by(watch)


def _read(sheet: Any, date_order: str | None) -> tuple[Kind, Sheet]:
    check_limits(sheet)
    kind = kind_of(sheet)
    return kind, read_part(kind.model, sheet, date_order)


def _reduced(kind: Kind, parsed: Sheet) -> Result:
    try:
        reduced: Result = kind.reduce(parsed)
    except TooIntricate:
        message = gettext(
            "This section needs too many elements. Simplify it, or choose a coarser mesh."
        )
        raise refusal("", message) from None
    except NotConverged:
        message = gettext(
            "The solution did not converge, so there is no result. Check for extreme values, or "
            "choose another mesh."
        )
        raise refusal("", message) from None
    result: Result = {"kind": kind.name, **reduced}
    if kind.is_slow:
        result["fingerprint"] = _fingerprint(parsed)
    if unexplained := _count_unexplained(parsed):
        result["warnings"].append(EXCLUSION_WITHOUT_REASON(count=unexplained))
    return _checked(kind, parsed, result)


def _checked(kind: Kind, parsed: Sheet, result: Result) -> Result:
    """Adds the dates and the checks. These are quick, so a stored solution gets them afresh."""
    result["tested_on"] = _day(parsed)
    if span := dated_span(parsed):
        result["started_at"], result["ended_at"] = span
    checks: list[ResultWarning] = list(kind.doubts(parsed, result)) if kind.doubts else []
    checks += [*date_warnings(result), *dotted_time_doubts(parsed)]
    if kind.is_slow:
        checks = [{**check, "is_check": True} for check in checks]
    result["warnings"] += checks
    return result


def _day(parsed: Sheet) -> str | None:
    return parsed.tested_on.isoformat() if parsed.tested_on else None


def _fingerprint(parsed: Sheet) -> str:
    """A digest of all that a solution depends on. The sheet's notes are left out."""
    values = []
    for name, value in parsed:
        if name in Sheet.model_fields:
            continue
        if AddedLater not in type(parsed).model_fields[name].metadata:
            values.append(value)
        elif value is not None:
            values.append((name, value))
    return sha256(repr([SOLVERS_LAST_CHANGED, values]).encode()).hexdigest()[:24]


def read_part(model: type[AnyPart], typed: object, date_order: str | None = None) -> AnyPart:
    try:
        return model.model_validate(typed, context={"date_order": date_order})
    except ValidationError as error:
        faults = error.errors(include_url=False, include_input=False)
        found = (problem for fault in faults for problem in _problems(model, fault))
        raise SheetRefused(islice(found, MOST_PROBLEMS)) from None


def plottable(
    sheet: Json, date_order: str | None = None, earlier: Result | None = None
) -> tuple[Drawable | None, bool]:
    """The result, or whatever part of one can be drawn already; and whether it is whole."""
    try:
        return reduce_quickly(sheet, date_order, earlier), True
    except SheetRefused as refused:
        kind = kind_of(sheet)
        if refused.partial or not kind.outline:
            return refused.partial, False
    return kind.outline(_readable(kind.model, sheet)), False


def _readable(model: type[Part], typed: Json) -> Json:
    """The values that can be read, whatever is wrong beside them."""
    values: Json = {}
    for name, field in fields_of(model).items():
        given = typed.get(name)
        if isinstance(field, Rows):
            rows = given[:MOST_OUTLINED] if isinstance(given, list) else []
            kept = (row for row in rows if isinstance(row, dict) and not row.get("exclude"))
            values[name] = [_readable(row_model(model, name), row) for row in kept]
        elif not is_blank(given):
            with suppress(Unreadable):
                values[name] = field.read(given, {})
    return values


def kind_of(sheet: Json) -> Kind:
    name = sheet.get("kind")
    if isinstance(name, str) and name in KINDS:
        return KINDS[name]
    options = listed([isolated(option) for option in KINDS])
    raise refusal("kind", gettext("Choose one of: %(options)s.") % {"options": options})


def path_in_words(model: type[Part], path: str) -> str:
    """ "trials.0.head" as "Trial 1, Head"."""
    words, steps = [], path.split(".") if path else []
    while steps:
        name = steps.pop(0)
        field = fields_of(model).get(name)
        if isinstance(field, Rows) and steps and steps[0].isdecimal():
            words.append(f"{field.noun} {figure(int(steps.pop(0)) + 1)}")
            model = row_model(model, name)
        else:
            words.append(str(field.label) if field else isolated(name))
    return listed(words)


def _problems(model: type[Part], fault: ErrorDetails) -> Iterator[Problem]:
    path = join_path(*fault["loc"])
    cause = fault.get("ctx", {}).get("error")
    if isinstance(cause, Inconsistent):
        yield from (
            problem._replace(path=join_path(path, problem.path)) for problem in cause.problems
        )
    elif fault["type"] == "missing" or isinstance(cause, Blank):
        yield needed(path)
    elif cause:
        yield Problem(path, str(cause))
    elif fault["type"] == "extra_forbidden":
        yield Problem(path, _unknown_field(model, fault["loc"]))
    elif fault["type"] == "list_type":
        yield Problem(path, gettext("This must be a list of rows."))
    else:
        yield Problem(path, gettext("This must be an object with named fields."))


def _unknown_field(model: type[Part], place: tuple[str | int, ...]) -> str:
    for name in place[:-1:2]:
        model = row_model(model, str(name))
    name = str(place[-1])[:60]
    message = gettext("This sheet has no field “%(name)s”.") % {"name": isolated(name)}
    for near in get_close_matches(name.lower(), fields_of(model), n=1):
        message += " " + gettext("Did you mean “%(name)s”?") % {"name": isolated(near)}
    return message


def _count_unexplained(part: Part) -> int:
    count = 0
    for name, field in fields_of(type(part)).items():
        if isinstance(field, Rows):
            rows = getattr(part, name, [])
            count += sum(row.exclude and not row.reason for row in rows)
            if holds_lists(row_model(type(part), name)):
                count += sum(_count_unexplained(row) for row in rows if not row.exclude)
    return count
