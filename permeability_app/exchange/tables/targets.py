"""The lists of a sheet that a table can fill."""

from django.utils.translation import gettext as _

from ...language.script import isolated
from ...sheets.fields import Field, RecordTime, Text
from ...sheets.parts import Part, Row, Rows, fields_of, holds_lists, row_model
from ...sheets.problems import Json, refusal
from ..text import guess_in_words
from .grid import Grid
from .headers import PARENT
from .layout import Corrections
from .loggers.answers import Answers
from .parents import by_parent, parent_numbers
from .reading import Table, read_table

# Callers find all of these here, where they were released.
__all__ = ["by_parent", "columns_at", "parent_numbers", "put_rows", "read_rows", "start_on"]


def columns_at(model: type[Part], path: str) -> dict[str, Field]:
    """The fields of the grid at a path like `trials` or `wells.0.readings`."""
    steps = path.split(".")
    columns: dict[str, Field] = {}
    for depth, name in enumerate(steps[::2]):
        field = fields_of(model).get(name)
        is_last = 2 * depth + 1 == len(steps)
        if not isinstance(field, Rows) or not (is_last or steps[2 * depth + 1].isdecimal()):
            break
        model = row_model(model, name)
        if is_last:
            own = {
                key: each for key, each in fields_of(model).items() if not isinstance(each, Rows)
            }
            return columns | dict(sorted(own.items(), key=lambda each: each[0] in Row.model_fields))
        if holds_lists(model):
            columns = {PARENT: Text(field.noun, longest=40)}
    raise refusal(
        "into", _("This sheet has no table at “%(path)s”.") % {"path": isolated(path[:60])}
    )


def read_rows(
    grids: list[Grid],
    model: type[Part],
    path: str,
    corrections: Corrections,
    date_order: str | None = None,
    answers: Answers | None = None,
) -> Table:
    """The table for this path. If it holds several wells' or records' readings, just this one's."""
    fields = columns_at(model, path)
    parent = int(path.split(".")[-2]) + 1 if PARENT in fields else None
    for name in path.split(".")[::2]:
        model = row_model(model, name)
    table = read_table(grids, fields, corrections, date_order, answers, parent, model.alternatives)
    if not corrections.encoding and (guess := guess_in_words(table.layout.grid.encoding)):
        table.notes.append(guess)
    return table


def start_on(sheet: Json, model: type[Part], path: str) -> str:
    """Time zero as the sheet gives it, such as when the pump started."""
    time = columns_at(model, path).get("time")
    start = sheet.get(time.counts_from) if isinstance(time, RecordTime) else None
    return start if isinstance(start, str) else ""


def put_rows(sheet: Json, path: str, rows: list[Json], conversion: str = "") -> None:
    """The next well or record may be named, and is then added.

    Any conversion of the rows that were there goes with them.
    """
    node, steps = sheet, path.split(".")
    for name, index in zip(steps[:-1:2], map(int, steps[1::2]), strict=True):
        above = node[name] = node.get(name) or []
        if (
            not isinstance(above, list)
            or index > len(above)
            or not all(isinstance(each, dict) for each in above)
        ):
            raise refusal(
                "into", _("This sheet has no table at “%(path)s”.") % {"path": isolated(path[:60])}
            )
        if index == len(above):
            above.append({})
        node = above[index]
    node[steps[-1]] = rows
    if steps[-1] == "readings":
        node.pop("conversion", None)
    if conversion:
        node["conversion"] = conversion
