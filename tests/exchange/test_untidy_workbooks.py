"""Workbooks as people keep them. Each expected value is the one written into its file."""

import io
import zipfile
from datetime import time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from permeability_app.exchange.tables.files import read_grids
from permeability_app.exchange.tables.grid import Calculated, Grid
from permeability_app.exchange.tables.layout import Corrections
from permeability_app.exchange.tables.targets import read_rows
from permeability_app.exchange.workbooks import read_workbook, workbook_bytes
from permeability_app.sheets.problems import SheetRefused
from permeability_app.sheets.registry import KINDS
from tests.exchange.table_files import FOLDER, asked, column, levels_of, said, table_of, xlsx
from tests.samples import constant_head, trial

HEADINGS = "Head (cm),Volume (mL),Time (s),Temp (C)"
TRIALS = ["59.5,1250.5,60.2,20.5", "59.5,1248,60.1,20.5", "80.2,1690.5,60.4,21"]
VOLUMES = ["1250.5 mL", "1248 mL", "1690.5 mL"]
FALLS = "Head at start (cm),Head at end (cm),{},Temp (C)"
# One workbook, saved by LibreOffice in each format.
KEPT_BY_HAND = pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])


def kept_by_hand(ending):
    return (FOLDER / f"kept-by-hand.{ending}").read_bytes()


def lines(*rows):
    return "\n".join(rows)


def numbered(rows, start=1):
    return [f"{number},{row}" for number, row in enumerate(rows, start)]


@KEPT_BY_HAND
def test_merges_hidden_rows_averages_and_minutes_read_alike_in_every_format(ending):
    table = table_of(kept_by_hand(ending), "falling_head")
    assert column(table, "head_start") == ["100.5 cm", "100.5 cm", "120 cm"]
    assert column(table, "head_end") == ["50.2 cm", "50.8 cm", "60.4 cm"]
    assert column(table, "time") == ["10:30 min", "9:30 min", "11:15 min"]
    assert column(table, "temperature") == ["20.5 degC", "20.5 degC", "21.5 degC"]
    for words in (
        *("hidden, and were not read: 6", "no values, and were not read: 8–9"),
        *("extremes, and were not read: 10", "repeated in these rows: 5", "10 minutes 30 seconds"),
        "Hidden worksheets were not read: Old",
    ):
        assert words in said(table)


@KEPT_BY_HAND
def test_times_percentages_and_zeros_survive_every_format(ending):
    data = kept_by_hand(ending)
    logged = levels_of(data, worksheet="logger")
    assert column(logged, "time") == ["0 s", "0.5 s", "1 s"]
    assert column(logged, "level")[0] == "4.000 m" and "Stopwatch" in said(logged)
    stopwatch = column(levels_of(data, worksheet="Stopwatch"), "time")
    assert stopwatch == ["0:00:30.500", "0:10:00", "1:30:00"]
    assert column(table_of(data, "grain_size", "grading", worksheet="Grading"), "passing") == [
        "45.5 %"
    ]


@pytest.mark.parametrize(
    "rows",
    [
        [HEADINGS, *TRIALS, "66.4,1396.333,60.233,20.667"],
        [HEADINGS, *TRIALS, "", "66.4,1396.3,60.2,20.7"],
        [HEADINGS, *TRIALS, "59.5,1248,60.1,20.5", "80.2,1690.5,60.4,21", "66.4,1396.3,60.2,20.7"],
        [HEADINGS, *TRIALS, "199.2,4189,180.7,62"],
        [f"No,{HEADINGS}", *numbered(TRIALS), ",66.4,1396.3,60.2,20.7"],
        [
            f"No,{HEADINGS}",
            *numbered(TRIALS),
            "Min.,59.5,1248,60.1,20.5",
            "Max:,80.2,1690.5,60.4,21",
        ],
        [f"No,{HEADINGS}", *numbered(TRIALS), "میانگین,66,1396,60,21", "Std. dev.,12,255,0.2,0.3"],
        [HEADINGS, *TRIALS, "Mean value,1396,60,21"],
    ],
    ids=["finer", "apart", "three", "sum", "unnumbered", "extremes", "Persian", "over a head"],
)
def test_a_row_of_statistics_is_not_a_trial(rows):
    table = table_of(lines(*rows))
    assert column(table, "volume") == VOLUMES and "averages" in said(table)


def test_a_real_trial_that_equals_the_average_is_kept():
    rows = ["50,500,60,20", "70,700,60,20", "60,600,60,20"]
    assert len(table_of(lines(HEADINGS, *rows)).rows) == 3
    table = table_of(lines(HEADINGS, *rows, "60,600,60,20"))
    assert len(table.rows) == 4 and "Row 5 equals the average" in said(table)


def test_trials_that_repeat_the_lowest_and_the_highest_head_are_kept():
    rows = ["50,500,60,20", "60,600,60,20", "70,700,60,20", "50,500,60,20", "70,700,60,20"]
    assert len(table_of(lines(HEADINGS, *rows)).rows) == 5


def test_a_record_may_begin_with_formulas_that_give_zero():
    rows = [[Calculated(text) for text in row] for row in (("0", "0"), ("60", "0.5"), ("0", "0"))]
    grid = Grid("Readings", [["Time (s)", "Drawdown (m)"], *rows])
    table = read_rows([grid], KINDS["pumping"].model, "wells.0.readings", Corrections())
    assert column(table, "time") == ["0 s", "60 s"]


@given(st.lists(st.tuples(*[st.integers(1, 3)] * 3), min_size=1, max_size=7))
def test_numbered_trials_are_never_taken_for_statistics(trials):
    rows = [f"{head},{volume},{seconds},20" for head, volume, seconds in trials]
    assert len(table_of(lines(f"Trial,{HEADINGS}", *numbered(rows))).rows) == len(trials)


def test_an_operator_called_max_keeps_his_rows():
    table = table_of(lines(f"Operator,{HEADINGS}", *(f"Max,{row}" for row in TRIALS)))
    assert column(table, "volume") == VOLUMES


OTHERS = [row.replace("12", "2").replace("16", "6") for row in TRIALS]


@pytest.mark.parametrize(
    ("rows", "first"),
    [
        (
            [
                f"Sample,{HEADINGS}",
                f"U1,{TRIALS[0]}",
                f",{TRIALS[1]}",
                f"u1,{TRIALS[2]}",
                f"U2,{OTHERS[0]}",
            ],
            "U1",
        ),
        (
            [f"BH,Specimen,{HEADINGS}", *(f"BH1,A,{row}" for row in TRIALS), f"BH2,A,{OTHERS[0]}"],
            "BH1 A",
        ),
        (["Sample S10", HEADINGS, *TRIALS, "", "Sample S1", HEADINGS, *OTHERS], "Sample S10"),
        ([HEADINGS, "Sample:,U1", *TRIALS, "Sample:,U2", *OTHERS], "Sample: U1"),
        ([f"ID,{HEADINGS}", *(f"A1,{row}" for row in TRIALS), f"B7,{OTHERS[0]}"], "A1"),
        ([f"Lab no.,{HEADINGS}", *(f"A1,{row}" for row in TRIALS), f"B7,{OTHERS[0]}"], "A1"),
        ([f"Sample depth (m),{HEADINGS}", *(f"2,{row}" for row in TRIALS), f"7,{OTHERS[0]}"], "2"),
        ([HEADINGS, "نمونه ۱", *TRIALS, "نمونه ۲", *OTHERS], "نمونه ۱"),
        ([f"No,{HEADINGS}", *numbered(TRIALS), f"No,{HEADINGS}", *numbered(OTHERS)], "From row 2"),
    ],
    ids=[
        "a column",
        "two columns",
        "titled blocks",
        "in two cells",
        "ID",
        "lab number",
        "depth",
        "captions",
        "counted again",
    ],
)
def test_several_samples_are_never_pooled_unasked(rows, first):
    table = table_of(lines(*rows))
    assert asked(table) == ["only"] and len(table.layout.parts) == 2
    assert column(table_of(lines(*rows), only=first), "volume") == VOLUMES
    assert len(column(table_of(lines(*rows), only="*"), "volume")) > 3
    assert asked(table_of(lines(*rows), only="U9")) == ["only"]


def test_one_sample_printed_on_two_pages_is_one_table():
    page = ["Sample S1", f"No,{HEADINGS}"]
    rows = [*page, *numbered(TRIALS[:2]), "Page 1 of 2", *page, *numbered(TRIALS[2:], 3)]
    assert column(table_of(lines(*rows)), "volume") == VOLUMES


def test_a_second_table_in_other_units_is_not_mixed_in():
    table = table_of(lines(HEADINGS, *TRIALS, "", HEADINGS.replace("mL", "L"), "59.5,1.25,60,20"))
    assert column(table, "volume") == VOLUMES and "begins in row 6" in said(table)


@pytest.mark.parametrize(
    "headings",
    [
        ["Head (cm),,,Volume (mL),Time (s),Temp (C)", "Upper,Lower,Difference,,,"],
        ["Upper manometer (cm),Lower manometer (cm),Head (cm),Volume (mL),Time (s),Temp (C)"],
        ["Upper,Lower,Head,Outflow,,Temperature", ",,,Volume,Time,", "cm,cm,cm,mL,s,°C"],
    ],
    ids=["two rows", "both ways", "three rows"],
)
def test_manometers_beside_their_difference_are_not_taken_for_the_head(headings):
    table = table_of(lines(*headings, "69.5,10,59.5,1250.5,60.2,20.5"))
    assert table.problems == []
    assert table.rows == [
        trial(head="59.5 cm", volume="1250.5 mL", time="60.2 s", temperature="20.5 degC")
    ]


def test_a_trial_that_takes_two_rows_is_read_once():
    def merge(worksheet):
        for letter in "ABCD":
            worksheet.merge_cells(f"{letter}2:{letter}3")

    data = xlsx([HEADINGS.split(","), [59.5, 500, 60, 20], [], [80, 700, 60, 20]], change=merge)
    assert column(table_of(data), "head") == ["59.5 cm", "80 cm"]


@pytest.mark.parametrize("first", ["h1", "H₁", "h_1"])
def test_h1_is_the_start_beside_h2_and_the_end_beside_h0(first):
    for other, start in (("h2", "100 cm"), ("h0", "50 cm")):
        table = table_of(f"{first} (cm),{other} (cm),t (s)\n100,50,60", "falling_head")
        assert column(table, "head_start") == [start]


@pytest.mark.parametrize(
    ("heading", "cells", "meant"),
    [
        ("Time (mm:ss)", ["10:30:00", "25:10:00"], ["10:30 min", "25:10 min"]),
        ("Time (min:sec)", ["10:30:00 AM", "12:45:00 AM"], ["10:30 min", "0:45 min"]),
        ("Time (mm:ss)", ["0:10:30", "1:00:00"], ["0:10:30", "1:00:00"]),
        ("Time (h:mm)", ["10:30:00", "9:30"], ["10:30:00", "9:30 h"]),
        ("Time", ["10:30:00", "9:30:00"], ["10:30:00", "9:30:00"]),
    ],
)
def test_minutes_and_seconds_are_told_from_hours_and_minutes(heading, cells, meant):
    data = lines(FALLS.format(heading), *(f"100,50,{cell},20" for cell in cells))
    assert column(table_of(data, "falling_head"), "time") == meant


@pytest.mark.parametrize(
    ("heading", "cell"), [("Time (min)", "10:30:00"), ("Time (mm:ss)", "0:45:00")]
)
def test_a_time_that_could_be_either_is_asked_about(heading, cell):
    data = lines(FALLS.format(heading), f"100,50,{cell},20")
    assert asked(table_of(data, "falling_head")) == ["C"]
    for unit, meant in (("min", f"{cell[:-3]} min"), ("h", cell)):
        assert column(table_of(data, "falling_head", units={2: unit}), "time") == [meant]


@pytest.mark.parametrize(
    ("stored", "layout", "meant"),
    [
        (time(10, 30), "h:mm", "10:30 min"),
        (time(10, 30), "mm:ss", "10:30 min"),  # it shows 30:00, but 10:30 was typed
        (time(0, 10), "mm:ss", "0:10:00"),
        (timedelta(minutes=90), "[mm]:ss", "1:30:00"),
    ],
)
def test_a_cells_format_shows_which_was_typed(stored, layout, meant):
    data = xlsx([FALLS.format("Time (mm:ss)").split(","), [100, 50, stored, 20]], [("C2", layout)])
    assert column(table_of(data, "falling_head"), "time") == [meant]


def test_a_records_times_under_minutes_are_asked_about_too():
    data = "Time (min),DTW (m)\n0:00:00,4\n0:30:00,4.1\n1:00:00,4.2"
    assert asked(levels_of(data)) == ["A"]
    assert column(levels_of(data, units={0: "min"}), "time") == ["0:00 min", "0:30 min", "1:00 min"]


@pytest.mark.parametrize(
    ("headings", "times", "meant"),
    [
        ("Head (cm),Time,,Volume (mL)\n,min,sec,", ("1,30", "2,"), ["90 s", "120 s"]),
        ("Head (cm),Time (h),Time (min),Volume (mL)", ("0,10", "1,5.5"), ["10 min", "65.5 min"]),
        ("Head (cm),Time (min),Time (s),Volume (mL)", ("0.5,30", "2,120"), ["0.5 min", "2 min"]),
        ("Head (cm),Time (ms),Volume (mL)", ("1500", "60000"), ["1.5 s", "60 s"]),
    ],
)
def test_a_time_in_two_columns_or_in_milliseconds_is_one_time(headings, times, meant):
    assert column(table_of(lines(headings, *(f"50,{time},100" for time in times))), "time") == meant


def test_text_between_rows_is_quoted_and_a_change_of_unit_or_phase_is_not_passed_over():
    data = "Time (min),DTW (m)\n1,4\n2,4.1\n{},\n6,4.2"
    assert "“Tea break”" in said(levels_of(data.format("Tea break")))
    assert asked(levels_of(data.format("hours"))) == ["A4"]
    assert asked(levels_of(data.format("Recovery"))) == ["only"]


def test_a_table_that_runs_across_is_told_so():
    (problem,) = table_of(
        "Trial,1,2\nHead (cm),50,60\nVolume (mL),100,120\nTime (s),60,60"
    ).problems
    assert "down the side" in problem.message


@KEPT_BY_HAND
def test_struck_rows_and_hidden_columns_are_named_in_every_format(ending):
    table = table_of(kept_by_hand(ending), worksheet="Corrected")
    assert column(table, "volume") == ["100 mL", "121 mL"]
    assert "struck through, and were not read: 3." in said(table)
    assert "(Time (s)) is hidden" in said(table)


def with_zeros_stored(data):
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(new := io.BytesIO(), "w") as out:
        for name in old.namelist():
            part = old.read(name).replace(b"<v/>", b"<v></v>").replace(b"<v />", b"<v></v>")
            out.writestr(name, part.replace(b"<v></v>", b"<v>0</v>"))
    return new.getvalue()


@pytest.mark.parametrize("saved", [bytes, with_zeros_stored])
def test_a_formula_with_no_stored_value_is_named_unless_its_column_is_not_read(saved):
    rows = [["Time (s)", "Depth to water (m)", "k"], [0, 4, "=B2"], [60, "=5-0.7", "=B3"]]
    (problem,) = levels_of(saved(xlsx(rows))).problems
    assert problem.path == "B3" and "no stored value" in problem.message


@pytest.mark.parametrize(
    ("cells", "mark", "meant"),
    [
        ("59;1,250;60;20", "", "1.250 mL"),
        ("59,5;1.250;60;20", "", "1250 mL"),
        ("59.5;1.250;60;20", "", "1.250 mL"),
        ("59;1.250;60;20", "point", "1.250 mL"),
        ("59;1.250;60;20", "comma", "1250 mL"),
    ],
)
def test_semicolons_and_other_cells_settle_the_decimal_mark(cells, mark, meant):
    table = table_of(lines(HEADINGS.replace(",", ";"), cells), decimal_mark=mark)
    assert column(table, "volume") == [meant]


def test_all_of_a_files_problems_are_shown_at_once():
    table = table_of(lines("Head,Volumme (mL),Time (s),Temp (C)", "59,500,6o,20", "60,510,61,200"))
    assert asked(table) == ["A", "B", "C2", "D3"]


def test_a_hidden_row_of_our_own_workbook_is_excluded_not_lost():
    workbook = load_workbook(io.BytesIO(workbook_bytes(constant_head(trials=[trial(), trial()]))))
    workbook["Trials"].row_dimensions[3].hidden = True
    workbook.save(file := io.BytesIO())
    first, second = read_workbook(read_grids(file.getvalue()))["trials"]
    assert second == first | {"exclude": True, "reason": "Hidden in the workbook"}


def zipped(name):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr(name, "x")
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (b'"GROUP","PROJ"\r\n"HEADING","PROJ_ID"', "AGS file"),
        (b'"**PROJ"\r\n"*PROJ_ID","*PROJ_NAME"', "AGS file"),
        (b"%PDF-1.7\n\x00", "PDF"),
        (b"<!DOCTYPE html><table>", "web page"),
        (zipped("word/document.xml"), "not a workbook"),
        (kept_by_hand("xls")[:3000], "damaged"),
        (kept_by_hand("ods")[:3000], "damaged"),
        (b"<Body_xle><Data><Log>", "cut short"),
    ],
    ids=["AGS 4", "AGS 3", "PDF", "HTML", "Word", "xls", "ods", "xle"],
)
def test_a_file_that_is_no_table_is_named_for_what_it_is(data, named):
    with pytest.raises(SheetRefused, match=named):
        table_of(data)
