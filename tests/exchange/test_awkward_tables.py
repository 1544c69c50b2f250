"""The files in files/tables, through `tarava table`. cases.json has each one's answer."""

import json

import pytest
from django.core.management import call_command

from permeability_app.sheets.cautions import doubts_in
from permeability_app.sheets.reduction import reduce_sheet
from tests.exchange.table_files import FOLDER, LEFRANC
from tests.samples import PUBLIC_FILES, check_answer

CASES = json.loads((FOLDER / "cases.json").read_text("utf-8"))
# An ambiguous file may be asked about. These are, each by the path of its question.
QUESTIONS = {
    "semicolon-thousands.csv": ("decimal_mark", ["--decimal-mark", "comma"]),
    "two-worksheets.xlsx": ("worksheet", None),
    "two-samples.xlsx": ("only", ["--only", "S1"]),
    "formula-uncached.xlsx": ("A6", None),
    "logger-before-start.csv": ("start", ["--start", "10:00"]),
    "logger-spring-clock.csv": ("clock_changed", ["--clock-changed", "yes"]),
}
LOGGERS = PUBLIC_FILES / "loggers"
needs_public_files = pytest.mark.skipif(not LOGGERS.exists(), reason="They are not part of Tarava.")


@pytest.fixture
def run_table(tmp_path, capsys):
    def run(file, sheet, into, flags=()):
        (path := tmp_path / "sheet.json").write_text(json.dumps(sheet))
        try:
            call_command("table", file, "--sheet", path, "--into", into, *map(str, flags))
        except SystemExit as stopped:
            assert stopped.code == 2
        printed = capsys.readouterr()
        return json.loads(printed.out), printed.err

    return run


@pytest.mark.parametrize("case", CASES, ids=[case["file"] for case in CASES])
def test_each_file_gives_its_answer_or_the_question_that_leads_to_it(case, run_table):
    arguments = FOLDER / case["file"], case["sheet"], case["into"]
    sheet, _notes = run_table(*arguments, case.get("flags", ()))
    if case.get("may_ask") and case["file"] in QUESTIONS:
        path, answer = QUESTIONS[case["file"]]
        assert sheet["errors"][0]["path"] == path
        if not answer:
            return
        sheet, _notes = run_table(*arguments, answer)
    result = reduce_sheet(sheet)
    if case.get("may_ask") and case["file"] == "logger-height-above-sensor.csv":
        assert doubts_in(result)
        return
    check_answer(case, result)
    if "rows" in case:
        assert len(result["determinations"]) == case["rows"]


def test_a_question_names_the_flag_that_answers_it(run_table):
    file = FOLDER / "logger-depth-to-water.csv"
    _errors, printed = run_table(file, {"kind": "pumping"}, "wells.0.readings")
    assert "(--static-level)" in printed


def test_the_pumps_start_on_the_sheet_is_time_zero(run_table):
    file, sheet = FOLDER / "logger-before-start.csv", {"kind": "pumping", "pump_started": "10:00 h"}
    well = run_table(file, sheet, "wells.0.readings")[0]["wells"][0]
    assert well["readings"][1] == {"time": "60 s", "drawdown": "0.594 m"}
    assert "start=2024-05-14 10:00" in well["conversion"]


def test_new_rows_take_the_old_ones_conversion_away(run_table):
    sheet = LEFRANC | {"conversion": "holds=height; sensor_depth=18 m"}
    assert "conversion" not in run_table(FOLDER / "logger-notes-table.csv", sheet, "readings")[0]


@needs_public_files
@pytest.mark.parametrize(
    ("name", "questions", "flags", "rows"),  # the rows were counted in each file
    [
        ("solinst_slug.csv", ["level_is"], ["--dip", "14:57:44=5 m"], 4089),
        ("solinst_slug.xle", ["level_is"], ["--dip", "10:16:37=5 m"], 587),
        ("solinst_edge.lev", ["level_is"], ["--sensor-depth", "20 m"], 200),
        ("solinst_decimal_comma.csv", ["level_is"], ["--sensor-depth", "20 m"], 10),
        ("diver.csv", ["barometer", "start"], ["--dip", "06:00=3 m", "--end", "12:00"], 7),
        ("utah_dips.csv", ["C"], ["--column", "C=level:ft"], 2),
    ],
)
def test_a_real_loggers_file_needs_only_what_it_cannot_say(run_table, name, questions, flags, rows):
    refused, _notes = run_table(LOGGERS / name, LEFRANC, "readings")
    assert [error["path"] for error in refused["errors"]] == questions
    assert len(run_table(LOGGERS / name, LEFRANC, "readings", flags)[0]["readings"]) == rows


@needs_public_files
def test_the_utah_record_closes_on_its_second_tape_reading(run_table):
    flags = ["--barometer", LOGGERS / "utah_barometer.csv", "--barometer-column", "pw03:ft"]
    flags += ["--dips", LOGGERS / "utah_dips.csv", "--dips-column", ":ft"]
    sheet, notes = run_table(LOGGERS / "utah_well.xle", LEFRANC, "readings", flags)
    last = float(sheet["readings"][-1]["level"].removesuffix(" m"))
    assert last == pytest.approx(107.15 * 0.3048, abs=0.02)  # the Survey's own tape reading
    assert "differed by 12\u00a0mm" in notes and "more than 20 mm" not in notes
