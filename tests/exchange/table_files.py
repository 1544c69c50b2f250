"""Tables to import, and ways of reading them."""

import io
from dataclasses import fields
from pathlib import Path

from openpyxl import Workbook

from permeability_app.exchange.tables.files import read_grids
from permeability_app.exchange.tables.layout import Corrections
from permeability_app.exchange.tables.loggers.answers import Answers
from permeability_app.exchange.tables.targets import read_rows
from permeability_app.sheets.registry import KINDS

FOLDER = Path(__file__).parent / "files" / "tables"
LEFRANC = {
    "kind": "lefranc",
    "geometry": "section",
    "method": "falling_head",
    "top": "20 m",
    "bottom": "23 m",
    "casing_diameter": "50 mm",
    "section_diameter": "100 mm",
    "water_table": "5 m",
}
# Hvorslev: k = r² ln(L/R) / (2 L T0), here with r = 25 mm, R = 50 mm, L = 3 m and T0 = 300 s.
LEFRANC_K = 1.4217e-6
_ANSWERS = {field.name for field in fields(Answers)}


def xlsx(rows, formats=(), change=None):
    workbook = Workbook()
    worksheet = workbook.create_sheet("Readings")  # after an empty one
    for row in rows:
        worksheet.append(row)
    for cell, layout in formats:
        worksheet[cell].number_format = layout
    if change:
        change(worksheet)
    workbook.save(buffer := io.BytesIO())
    return buffer.getvalue()


def table_of(data, kind="constant_head", path="trials", order=None, **said):
    """`said` are corrections and answers alike."""
    answers = Answers(**{name: said.pop(name) for name in _ANSWERS & set(said)})
    grids = read_grids(data.encode() if isinstance(data, str) else data)
    return read_rows(grids, KINDS[kind].model, path, Corrections(**said), order, answers)


def levels_of(data, **said):
    return table_of(data, "lefranc", "readings", **said)


def drawdowns_of(data, **said):
    return table_of(data, "pumping", "wells.0.readings", **said)


def column(table, name):
    assert table.problems == []
    return [row.get(name) for row in table.rows]


def numbers(table, name):
    return [float(text.split()[0]) for text in column(table, name)]


def asked(table):
    return [problem.path for problem in table.problems]


def said(table):
    return " ".join(table.notes)


def solinst_csv(rows):
    """The layout of Solinst's export, in Windows-1252. Each row is a moment and a level."""
    lines = ["Serial_number:", "1000001", "Project ID:", "Dam", "Location:", "BH-1", "LEVEL"]
    lines += ["UNIT: m", "Offset: 0.000000 m", "TEMPERATURE", "UNIT: °C"]
    lines += ["Date,Time,LEVEL,TEMPERATURE"]
    lines += [f"{moment:%Y-%m-%d,%H:%M:%S},{level:.4f},9.186" for moment, level in rows]
    return "\n".join(lines).encode("cp1252")
