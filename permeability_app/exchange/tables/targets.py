"""The lists of a sheet that a table can fill."""

import re

from django.utils.translation import gettext as _

from ...language.letters import fold
from ...language.script import isolated
from ...sheets.fields import Field, Text
from ...sheets.parts import Part, Row, Rows, fields_of, holds_lists, row_model
from ...sheets.problems import Json, refusal
from .cells import filled_down
from .grid import Grid
from .headers import PARENT
from .layout import Corrections
from .reading import Table, read_table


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
) -> Table:
    """The table for this path. If it holds several wells' or records' readings, just this one's."""
    table = read_table(grids, columns_at(model, path), corrections, date_order)
    if table.problems or not any(PARENT in row for row in table.rows):
        return table
    numbers, names = parent_numbers(table.rows)
    wanted = int(path.split(".")[-2]) + 1 if len(names) > 1 else numbers[0]
    kept = [place for place, number in enumerate(numbers) if number == wanted and table.rows[place]]
    if not kept:
        raise refusal("file", _("No rows were found under the headings."))
    table.rows, table.layout.rows = (
        [table.rows[each] for each in kept],
        [table.layout.rows[each] for each in kept],
    )
    words = {"noun": table.fields[PARENT].label, "name": isolated(names[wanted])}
    table.notes.append(_("Only the rows of “%(noun)s %(name)s” were read.") % words)
    return table


def parent_numbers(rows: list[Json]) -> tuple[list[int], dict[int, str]]:
    """Takes each row's well or record off it. Names are numbered as they first appear.

    One need stand only in the first row of its group.
    """
    labels = filled_down([row.pop(PARENT, "") for row in rows])
    distinct = dict.fromkeys(labels)
    if all(re.fullmatch(r"[1-9]\d{0,3}|", fold(label)) for label in distinct):
        numbers = {label: int(fold(label) or 1) for label in distinct}
    else:
        numbers = {label: place for place, label in enumerate(distinct, 1)}
    return [numbers[label] for label in labels], {
        number: label for label, number in numbers.items()
    }


def by_parent(rows: list[Json]) -> dict[int, list[Json]]:
    groups: dict[int, list[Json]] = {}
    for number, row in zip(parent_numbers(rows)[0], rows, strict=True):
        if row:
            groups.setdefault(number, []).append(row)
    return groups


def put_rows(sheet: Json, path: str, rows: list[Json]) -> None:
    """The next well or record may be named, and is then added."""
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
