"""A logger's file, or a table typed by hand, as a slug test's readings."""

import math
from datetime import datetime, timedelta

import pytest

from permeability_app.sheets.conversions import conversion_in_words
from permeability_app.sheets.reduction import reduce_sheet
from permeability_app.workflow import drafts, review, signing
from tests.exchange.ags_files import checker_errors, exported
from tests.exchange.table_files import asked, numbers, said, solinst_csv, table_of
from tests.samples import ROOT
from tests.sheets.doubting import trusted
from tests.sheets.test_slug import LAG, K, sheet_of

LOGGERS = ROOT.parent / "shared" / "public-files" / "loggers"
FIRST_ROW = datetime(2025, 3, 4, 10)


def height(second):
    """At rest, then a slug that takes 4 s to go in by 10:01:00, and is pulled out at 10:15:00."""
    falling = min(max(second - 56, 0) / 4, 1) * math.exp(min(60 - second, 0) / LAG)
    return 13 + falling - (second >= 900) * math.exp(min(900 - second, 0) / LAG)


RECORD = [(FIRST_ROW + timedelta(seconds=second), height(second)) for second in range(0, 1500, 2)]
CSV = solinst_csv(RECORD)
XLE = (
    '<?xml version="1.0" ?>\n<Body_xle><Ch1_data_header><Identification>LEVEL</Identification>'
    "<Unit>m</Unit></Ch1_data_header><Data>{}</Data></Body_xle>"
).format(
    "".join(
        f"<Log><Date>{at:%Y/%m/%d}</Date><Time>{at:%X}</Time><ms>0</ms><ch1>{level:.4f}</ch1></Log>"
        for at, level in RECORD
    )
)
FALLING = {"start": "10:01:00", "end": "10:14:00"}


def read(data, **answers):
    return table_of(data, "slug", "readings", **answers)


def on_a_sheet(table, **changes):
    assert table.problems == []
    return sheet_of(readings=table.rows, conversion=table.conversion, **changes)


@pytest.mark.parametrize("data", [CSV, XLE], ids=["csv", "xle"])
@pytest.mark.parametrize(
    ("answers", "direction"),
    [
        (FALLING | {"level_is": "height"}, "falling_head"),
        (FALLING | {"static_level": "end"}, "falling_head"),
        ({"start": "10:15:00", "level_is": "absolute"}, "rising_head"),
    ],
)
def test_heights_become_displacements_without_a_datum(data, answers, direction):
    sheet = on_a_sheet(read(data, **answers))
    assert set(sheet["readings"][0]) == {"time", "displacement"}
    assert trusted(sheet) == pytest.approx(K, rel=0.005)
    assert reduce_sheet(sheet)["direction"] == direction
    assert "taken as static" in conversion_in_words(sheet["conversion"])


def test_with_the_sensors_depth_they_become_levels():
    table = read(CSV, sensor_depth="15.4 m", **FALLING)
    assert numbers(table, "level")[0] == 1.4
    assert trusted(on_a_sheet(table, static_level="2.4 m")) == pytest.approx(K, rel=0.005)


def test_the_start_is_asked_for_and_offered():
    table = read(CSV, level_is="height", end=FALLING["end"])
    assert asked(table) == ["start"]
    assert table.record.text_of(table.record.likely_start) == "2025-03-04 10:01"


def test_a_record_that_begins_with_the_slug_has_only_its_end_for_rest():
    data = solinst_csv(RECORD[30:440])
    assert asked(read(data, level_is="height")) == ["static_level"]
    assert asked(read(data, level_is="height", static_level="2 m")) == ["static_level"]
    assert trusted(on_a_sheet(read(data, static_level="end"))) == pytest.approx(K, rel=0.005)


def test_an_end_that_is_not_at_rest_is_noted():
    table = read(CSV, static_level="end", start="10:01:00", end="10:04:00")
    assert "The level before the slug is 0.17" in said(table)


def test_a_table_with_both_columns_gives_its_displacements():
    table = read("Time (s),Water level (m),H (m)\n0,3.4,1.0\n10,3.3,0.9\n20,3.2,0.8\n")
    assert table.rows[1] == {"time": "10 s", "displacement": "0.9 m"}


def test_displacements_are_exported(site, people, tmp_path):
    sheet = sheet_of(tested_on="2025-03-04")
    run = drafts.create_run(people.technician, site.project, drafts.Draft(sheet, site.borehole))
    run = review.submit(people.technician, run, run.version)
    signing.issue(people.supervisor, run, run.version)
    data = exported(site.project)
    assert checker_errors(data, tmp_path) == {}
    assert b'"SLUG"' in data
    assert data.count(b'"DISP"') == len(sheet["readings"]) + 1  # and once in ABBR


@pytest.mark.skipif(not LOGGERS.exists(), reason="Other people's files are not in the project")
def test_real_files():
    ends = {"start": "15:01:15", "end": "15:57:00", "static_level": "end"}
    table = read((LOGGERS / "solinst_slug.csv").read_bytes(), **ends)
    # Read from the file: 0.2892 m above its last level at 15:10:36, and 0.1808 m at 15:14:03.
    lag = 207 / math.log(0.2892 / 0.1808)
    assert trusted(on_a_sheet(table)) == pytest.approx(K * LAG / lag, rel=0.02)
    still = read((LOGGERS / "solinst_slug.xle").read_bytes(), level_is="height")
    assert "only 6 mm" in said(still).replace("\xa0", " ")
