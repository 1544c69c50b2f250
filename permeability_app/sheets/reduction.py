"""Sheet in, result out: the path that forms, the API and the command line all take."""

from collections.abc import Iterator
from contextlib import suppress
from difflib import get_close_matches
from itertools import islice
from typing import Any, TypeVar

from django.utils.translation import gettext, gettext_lazy
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ..language.script import figure, isolated, listed
from .cautions import Caution
from .documents import check_limits
from .fields import Blank, is_blank
from .kind import Kind
from .parts import Inconsistent, Part, Rows, fields_of, holds_lists, needed, row_model
from .problems import Json, Problem, SheetRefused, join_path, refusal
from .registry import KINDS
from .typed import Unreadable

# Stored with every run. Raise it, with a migration, if a field ever changes its meaning.
SHEET_FORMAT = 1
MOST_PROBLEMS = 200

AnyPart = TypeVar("AnyPart", bound=Part)

EXCLUSION_WITHOUT_REASON = Caution(
    "exclusion_without_reason", gettext_lazy("Excluded rows with no reason given: %(count)s.")
)


def reduce_sheet(sheet: Any, date_order: str | None = None) -> Json:
    """The result of a sheet, in SI. Raises SheetRefused with every problem found."""
    check_limits(sheet)
    kind = kind_of(sheet)
    parsed = read_part(kind.model, sheet, date_order)
    tested_on = parsed.tested_on.isoformat() if parsed.tested_on else None
    result = {"kind": kind.name, **kind.reduce(parsed), "tested_on": tested_on}
    if unexplained := _count_unexplained(parsed):
        result["warnings"].append(EXCLUSION_WITHOUT_REASON(count=unexplained))
    return result


def read_part(model: type[AnyPart], typed: Any, date_order: str | None = None) -> AnyPart:
    try:
        return model.model_validate(typed, context={"date_order": date_order})
    except ValidationError as error:
        faults = error.errors(include_url=False, include_input=False)
        found = (each for fault in faults for each in _problems(model, fault))
        raise SheetRefused(islice(found, MOST_PROBLEMS)) from None


def plottable(sheet: Json, date_order: str | None = None) -> tuple[Json | None, bool]:
    """The result, or whatever part of one can be drawn already; and whether it is whole."""
    try:
        return reduce_sheet(sheet, date_order), True
    except SheetRefused as refused:
        kind = kind_of(sheet)
        if refused.partial or not kind.outline:
            return refused.partial, False
    values = {}
    for name, field in fields_of(kind.model).items():
        if not isinstance(field, Rows) and not is_blank(sheet.get(name)):
            with suppress(Unreadable):
                values[name] = field.read(sheet[name], {})
    return kind.outline(values), False


def kind_of(sheet: Json) -> Kind:
    name = sheet.get("kind")
    if isinstance(name, str) and name in KINDS:
        return KINDS[name]
    options = listed([isolated(each) for each in KINDS])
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
        yield from (each._replace(path=join_path(path, each.path)) for each in cause.problems)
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
