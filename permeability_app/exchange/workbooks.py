"""A whole sheet as an XLSX workbook, and back: a worksheet for its boxes and one for each table."""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress

from django.http import HttpResponse
from django.utils.text import format_lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from ..language.script import figure, isolated
from ..reports.downloads import file_response
from ..sheets.fields import Bounded, Choice, Field, Quantity, RecordTime, is_blank
from ..sheets.kind import Kind
from ..sheets.parts import Part, Rows, fields_of, row_model
from ..sheets.problems import Json, Problem, SheetRefused, refusal
from ..sheets.registry import KINDS
from ..sheets.typed import Unreadable
from ..sheets.typed.dates import holds_a_date
from ..sheets.typed.numbers import leading_number
from ..sheets.typed.quantities import read_measure
from .spreadsheets import XLSX, Formatted, Worksheet, xlsx_bytes
from .tables.grid import Grid
from .tables.headers import PARENT, key_of, names_of, unit_in
from .tables.layout import Corrections, is_empty
from .tables.reading import as_typed, read_table
from .tables.targets import by_parent, columns_at

KIND_LABEL = gettext_lazy("Kind of test")

CellValue = str | float | Formatted | None


def _tables(model: type[Part]) -> Iterator[tuple[str, str, StrOrPromise]]:
    """Yield each table's list, the list inside it if any, and the title of its worksheet."""
    for name, field in fields_of(model).items():
        if isinstance(field, Rows):
            yield name, "", field.label
            for inner, child in fields_of(row_model(model, name)).items():
                if isinstance(child, Rows):
                    yield name, inner, format_lazy("{} - {}", child.label, field.noun)


def _columns(model: type[Part], name: str, inner: str) -> dict[str, Field]:
    return columns_at(model, f"{name}.0.{inner}" if inner else name)


def workbook_response(sheet: Json, name: str) -> HttpResponse:
    return file_response(workbook_bytes(sheet), XLSX, f"{name}.xlsx")


def workbook_bytes(sheet: Json) -> bytes:
    kind = KINDS[sheet["kind"]]
    declared = fields_of(kind.model)
    boxes: list[list[CellValue]] = [
        [_("Field"), _("Value"), _("Unit"), _("Notes")],
        [str(KIND_LABEL), str(kind.label)],
    ]
    for name in (name for section in kind.sections for name in section.fields):
        if not isinstance(field := declared[name], Rows):
            unit = _unit_of(field, [sheet.get(name)])
            options = (
                " / ".join(map(str, field.options.values())) if isinstance(field, Choice) else ""
            )
            boxes.append(
                [
                    str(field.label),
                    _cell(field, sheet.get(name), unit),
                    _symbol(field, unit),
                    options or str(field.hint),
                ]
            )
    worksheets = [Worksheet(_("Test"), boxes, (34, 26, 10, 60))]
    for name, inner, title in _tables(kind.model):
        rows = _rows(sheet, name)
        if inner:
            rows = [
                {PARENT: number, **child}
                for number, row in enumerate(rows, 1)
                for child in _rows(row, inner)
            ]
        columns = _columns(kind.model, name, inner)
        widths = [_width(field) for field in columns.values()]
        worksheets.append(Worksheet(str(title), _table(columns, rows), widths))
    return xlsx_bytes(worksheets)


def _width(field: Field) -> int:
    """Return the characters that a heading with its unit takes, or a date and time."""
    return 21 if isinstance(field, RecordTime) else max(14, len(str(field.label)) + 8)


def _rows(part: Json, name: str) -> list[Json]:
    rows = part.get(name)
    return [row for row in rows if isinstance(row, dict)] if isinstance(rows, list) else []


def _table(columns: Mapping[str, Field], rows: list[Json]) -> Iterator[list[CellValue]]:
    units = {
        name: _unit_of(field, [row.get(name) for row in rows[:50]])
        for name, field in columns.items()
    }
    symbols = {name: _symbol(field, units[name]) for name, field in columns.items()}
    yield [
        f"{field.label} ({symbols[name]})".removesuffix(" ()") for name, field in columns.items()
    ]
    for row in rows:
        yield [_cell(field, row.get(name), units[name]) for name, field in columns.items()]


def _symbol(field: Field, unit: str) -> str:
    if isinstance(field, Quantity):
        return field.dimension.by_name[unit].symbol
    return "%" if getattr(field, "percent", False) else ""


def _unit_of(field: Field, values: list[object]) -> str:
    if not isinstance(field, Quantity):
        return ""
    units: Counter[str] = Counter()
    for value in values:
        with suppress(Unreadable):
            units[read_measure(str(value), field.dimension).unit.name] += 1
    return units.most_common(1)[0][0] if units else field.unit


def _cell(field: Field, typed: object, unit: str) -> CellValue:
    """Return a number if one was typed in the column's unit, and otherwise the text as typed."""
    if is_blank(typed):
        return None
    if isinstance(typed, bool):
        return _("Yes") if typed else _("No")
    if isinstance(field, RecordTime) and holds_a_date(str(typed)):
        return str(typed)  # as text, since Excel has no Jalali dates
    if isinstance(field, Choice):
        return str(field.options.get(str(typed), typed))
    with suppress(Unreadable):
        number = leading_number(str(typed))
        is_in_unit = unit_in(number.rest, field) == unit if unit else number.rest in ("", "%")
        if isinstance(field, Bounded) and is_in_unit and not number.slashed:
            places = len(number.text.partition(".")[2])
            is_plain = places and "e" not in number.text
            return Formatted(number.value, "0." + "0" * places) if is_plain else number.value
    return str(typed)


def kind_of_workbook(grids: list[Grid]) -> Kind | None:
    for row in grids[0].rows[:4]:
        if len(row) > 1 and key_of(row[0]) in names_of(KIND_LABEL):
            return next(
                (kind for kind in KINDS.values() if key_of(row[1]) in names_of(kind.label)), None
            )
    return None


def read_workbook(grids: list[Grid], date_order: str | None = None) -> Json:
    """The sheet in a workbook that `workbook_bytes` wrote, in either language."""
    if not (kind := kind_of_workbook(grids)):
        raise refusal("file", _("This is not one of Tarava's workbooks. Import it into one table."))
    sheet: Json = {"kind": kind.name}
    problems = list(_read_boxes(grids[0], kind, sheet, date_order))
    as_it_stands = Corrections(keeps_dates=True, is_own_workbook=True)
    remaining = {key_of(grid.name): grid for grid in grids[1:]}
    for name, inner, title in _tables(kind.model):
        grid = next((remaining.pop(key) for key in names_of(title) if key in remaining), None)
        if not grid or all(is_empty("".join(row)) for row in grid.rows[1:]):
            continue
        columns = _columns(kind.model, name, inner)
        table = read_table([grid], columns, as_it_stands, date_order)
        problems += [
            problem._replace(message=f"{grid.name}: {problem.message}")
            for problem in table.problems
        ]
        if not inner:
            sheet[name] = table.rows
        elif not table.problems:
            for number, rows in by_parent(table.rows).items():
                parents = sheet.setdefault(name, [])
                parents += [{} for _missing in range(number - len(parents))]
                parents[number - 1][inner] = rows
    message = _("The worksheet “%(name)s” is not known. Remove it, or give it back its name.")
    unknown = (grid for grid in remaining.values() if any(map(any, grid.rows)))
    problems += [Problem("file", message % {"name": isolated(grid.name)}) for grid in unknown]
    if problems:
        raise SheetRefused(problems)
    return sheet


def _read_boxes(grid: Grid, kind: Kind, sheet: Json, date_order: str | None) -> Iterator[Problem]:
    boxes = {
        name: field for name, field in fields_of(kind.model).items() if not isinstance(field, Rows)
    }
    # A label's "±" tells an uncertainty from the size that it is of.
    names = {
        (key, "±" in str(field.label)): name
        for name, field in boxes.items()
        for key in names_of(field.label)
    }
    for number, row in enumerate(grid.rows[1:], 2):
        label, value, unit = [*row, "", "", ""][:3]
        if is_empty(value) or key_of(label) in names_of(KIND_LABEL):
            continue
        try:
            if not (name := names.get((key_of(label), "±" in label))):
                raise Unreadable(
                    _("This sheet has no field “%(name)s”.") % {"name": isolated(label[:60])}
                )
            field = boxes[name]
            sheet[name] = as_typed(
                field, value, unit_in(unit, field) or unit.strip(), order=date_order
            )
            field.read(sheet[name], {})
        except Unreadable as error:
            where = _("%(column)s, row %(row)s") % {"column": label[:60], "row": figure(number)}
            yield Problem(f"B{number}", f"{grid.name}: {where}: {error}")
