"""The lists of a sheet that a table can fill."""

from django.utils.translation import gettext as _

from ...language.script import isolated
from ...sheets.fields import Field, Number
from ...sheets.parts import Part, Row, Rows, fields_of, holds_lists, row_model
from ...sheets.problems import Json, refusal
from ...sheets.typed.numbers import read_number
from .files import Grid
from .layout import Corrections
from .reading import Table, read_table

PARENT = "_parent"  # in a workbook, the column that says which record or well a reading is of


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
            columns = {PARENT: Number(field.noun, low=1, high=10_000)}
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
    wanted = int(path.split(".")[-2]) + 1
    groups = by_parent(table.rows)
    table.rows = groups.get(wanted) or (next(iter(groups.values())) if len(groups) == 1 else [])
    if not table.rows:
        raise refusal("file", _("No rows were found under the headings."))
    return table


def by_parent(rows: list[Json]) -> dict[int, list[Json]]:
    """The number need stand only in a group's first row."""
    groups: dict[int, list[Json]] = {}
    number = 1
    for row in rows:
        if PARENT in row:
            number = round(read_number(row.pop(PARENT)))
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
        above += [{}] * (index == len(above))
        node = above[index]
    node[steps[-1]] = rows
