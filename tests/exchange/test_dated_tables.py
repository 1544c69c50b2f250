"""Dates, each reading's temperature and the outlet's level, through workbooks and tables."""

import io
from datetime import datetime

import pytest
from openpyxl import load_workbook

from permeability_app.exchange.tables.files import read_grids
from permeability_app.exchange.tables.layout import Corrections
from permeability_app.exchange.tables.targets import read_rows
from permeability_app.exchange.workbooks import read_workbook, workbook_bytes
from permeability_app.language.script import writing_in
from permeability_app.sheets.elapsed import dated_records
from permeability_app.sheets.registry import KINDS

MODEL = KINDS["falling_head"].model
CLAY = {
    "kind": "falling_head",
    "length": "10 cm",
    "outlet_level": "-12.5 cm",
    "series": [
        {
            "temperature": "20 degC",
            "readings": [{"time": "0 min", "head": "90 cm"}, {"time": "5 min", "head": "80 cm"}],
        },
        {
            "readings": [
                {"time": "2025-03-20 08:00", "head": "100.0 cm", "temperature": "19.5 degC"},
                {"time": "۱۴۰۴/۰۱/۰۱ ۰۸:۱۵:۳۰", "head": "88.6 cm"},
                {"time": "2025-02-30 08:00", "head": "8 cm", "exclude": True, "reason": "Misread"},
                {"time": "08:00 1404/01/02", "head": "78.7 cm", "temperature": "21 degC"},
            ]
        },
    ],
}
PUMPING = {
    "kind": "pumping",
    "pump_started": "1404/01/01 08:00",
    "wells": [
        {"distance": "30 m", "readings": [{"time": "1404/01/01 08:01", "drawdown": "0.5 m"}]}
    ],
}


@pytest.mark.parametrize("language", ["en", "fa"])
@pytest.mark.parametrize("sheet", [CLAY, PUMPING], ids=["clay", "pumping"])
def test_a_dated_sheet_comes_back_from_its_workbook_as_it_was_typed(sheet, language):
    with writing_in(language):
        data = workbook_bytes(sheet)
    assert read_workbook(read_grids(data)) == sheet


def test_a_date_that_excel_made_its_own_is_read():
    workbook = load_workbook(io.BytesIO(workbook_bytes(CLAY)))
    workbook["Readings - Record"]["B4"] = datetime(2025, 3, 20)  # midnight
    workbook.save(file := io.BytesIO())
    sheet = read_workbook(read_grids(file.getvalue()))
    assert sheet["series"][1]["readings"][0]["time"] == "2025-03-20 00:00:00"


def rows_of(data, order=None, **corrections):
    grids = read_grids(data.encode())
    table = read_rows(grids, MODEL, "series.0.readings", Corrections(**corrections), order)
    assert not table.problems
    return table.rows


@pytest.mark.parametrize(
    "data",
    [
        "Time,Head (cm)\n2025-04-03 08:00,99\n2025-04-04 20:30,88\n2025-04-07 08:00,77",
        "Date,Head (cm)\n2025-04-03 08:00,99\n2025-04-04 20:30,88\n2025-04-07 08:00,77",
        "Date;Time;Head (cm)\n03.04.2025;8:00;99\n04.04.2025;20:30;88\n07.04.2025;8:00;77",
        "Time,Head (cm)\n4/3/2025 8:00 AM,99\n4/4/2025 8:30 PM,88\n4/7/2025 8:00 AM,77",
        "تاریخ,ساعت,بار آبی (cm)\n۱۴۰۴/۰۱/۱۴,۰۸:۰۰,۹۹\n۱۴۰۴/۰۱/۱۵,۲۰:۳۰,۸۸\n۱۴۰۴/۰۱/۱۸,۰۸:۰۰,۷۷",
    ],
    ids=["one column", "headed Date", "day first", "month first", "Jalali"],
)
@pytest.mark.parametrize("order", ["dmy", "mdy"])
def test_a_table_that_runs_over_a_weekend_keeps_its_dates(data, order):
    sheet = {"series": [{"readings": rows_of(data, order)}]}
    elapsed = dict(dated_records(MODEL, sheet))["series.0.readings"]
    assert [seconds / 3600 for seconds in elapsed.values()] == [0, 36.5, 96]


def test_a_short_record_becomes_seconds_unless_its_dates_are_asked_for():
    data = "Time,Head (cm),T (°C)\n03/04/2025 08:00,99,20\n03/04/2025 08:05,88,21"
    assert rows_of(data)[1] == {"time": "300 s", "head": "88 cm", "temperature": "21 degC"}
    assert rows_of(data, "mdy", keeps_dates=True)[1]["time"] == "2025-03-04 08:05"


def test_a_column_without_a_unit_is_not_asked_about_as_a_temperature():
    grids = read_grids(b"Time (s),Volume (L),Battery\n0,0,3.6\n60,1,3.6")
    table = read_rows(grids, KINDS["constant_head"].model, "series.0.readings", Corrections())
    assert table.rows[1] == {"time": "60 s", "volume": "1 L"}
