"""A flexible-wall test through workbooks, and its readings from people's and loggers' tables."""

from datetime import datetime, timedelta

import pytest

from permeability_app.exchange.tables.files import read_grids
from permeability_app.exchange.tables.layout import Corrections
from permeability_app.exchange.tables.targets import read_rows
from permeability_app.exchange.workbooks import read_workbook, workbook_bytes
from permeability_app.language.script import writing_in
from permeability_app.sheets.reduction import reduce_sheet
from permeability_app.sheets.registry import TESTS
from tests.samples import example_of_test
from tests.simulator import SOUND
from tests.simulator.tally import cases

EXAMPLE = example_of_test("flexible_wall")
SIMULATED = {name: each for name, each in SOUND.items() if name.startswith("flexible_wall")}


def table_of(text):
    grids = read_grids(text.encode())
    return read_rows(grids, TESTS["flexible_wall"].model, "stages.0.readings", Corrections())


def k_from(text, **stage):
    table = table_of(text)
    assert not table.problems
    stages = [EXAMPLE["sheet"]["stages"][0] | {"readings": table.rows} | stage]
    return reduce_sheet(EXAMPLE["sheet"] | {"stages": stages})["k20"]


@pytest.mark.parametrize("language", ["en", "fa"])
def test_every_way_of_recording_comes_back_from_its_workbook(language):
    for name, case in cases(SIMULATED, 1, 188):
        with writing_in(language):
            sheet = read_workbook(read_grids(workbook_bytes(case.sheet)))
        assert reduce_sheet(sheet)["k20"] == pytest.approx(
            reduce_sheet(case.sheet)["k20"], rel=1e-9, abs=0
        ), name


@pytest.mark.parametrize(
    "headings",
    [
        "Time (h),Inflow (cm3),Outflow (cm3)",
        "Elapsed time (h),Volume in (mL),Volume out (mL)",
        "t (h),Vin (cc),Vout (cc)",
        "زمان (ساعت),حجم ورودی (سی‌سی),حجم خروجی (سی‌سی)",
    ],
)
def test_a_table_is_read_under_its_usual_headings(headings):
    lines = [f"{2 * i},{1.12 * i:.2f},{1.08 * i:.2f}" for i in range(5)]
    assert k_from("\n".join([headings, *lines])) == pytest.approx(EXAMPLE["k"], rel=1e-3, abs=0)


def test_a_logger_that_ran_for_days_gives_its_k():
    start = datetime(2026, 3, 1, 8)
    lines = [
        f"{start + timedelta(minutes=10 * i)},{1120 * i / 12:.0f},{1080 * i / 12:.0f},20.0,3.6"
        for i in range(500)
    ]
    headings = "Date and time,Inflow (mm3),Outflow (mm3),Temperature (degC),Battery (V)"
    k = k_from("\n".join([headings, *lines]), interval="8 h")
    assert k == pytest.approx(EXAMPLE["k"], rel=1e-3, abs=0)


def test_a_column_of_volumes_that_names_no_end_is_asked_about():
    assert table_of("Time (h),Back volume (mm3),Base volume (mm3)\n0,0,0\n2,1120,-1080").problems
