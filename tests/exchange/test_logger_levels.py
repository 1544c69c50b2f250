"""From what a logger measured to what a sheet asks for. A metre of water is 9806.65 Pa."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import exp1

from permeability_app.exchange.tables.loggers.answers import Companion, Dip
from permeability_app.language.script import writing_in
from permeability_app.sheets.conversions import Conversion, conversion_in_words
from tests.exchange.table_files import (
    asked,
    column,
    drawdowns_of,
    levels_of,
    numbers,
    said,
    table_of,
)

TEN = datetime(2024, 5, 14, 10)


def logged(heading, values, step=60, start=TEN, time="Date time"):
    rows = (
        f"{start + timedelta(seconds=step * count)},{value}" for count, value in enumerate(values)
    )
    return "\n".join([f'"{time}",{heading}', *rows])


def file_of(text, words=""):
    return Companion.said("other.csv", text.encode(), words)


HEIGHTS = logged("Level (m)", [14, 13.5, 13.25])


def test_a_bare_level_is_asked_about_on_a_page_and_assumed_aloud_elsewhere():
    assert asked(levels_of(HEIGHTS, is_interview=True)) == ["level_is"]
    table = levels_of(HEIGHTS)
    assert numbers(table, "level") == [14, 13.5, 13.25] and "taken as: Depth to water" in said(
        table
    )
    assert table.conversion == ""


@pytest.mark.parametrize(
    ("heading", "question"),
    [
        ("Depth (m)", "level_is"),  # Win-Situ's is the height above the sensor
        ("Water depth (m)", "level_is"),
        ("Pressure (kPa)", "level_is"),
        ("Height above sensor (m)", "sensor_depth"),
        ("Sensor Depth (m)", "sensor_depth"),
        ("Vented pressure (kPa)", "sensor_depth"),
        ("Pressure (psia)", "barometer"),
        ("Depth to water (m)", None),
        ("Water level below casing (m)", None),
    ],
)
def test_only_what_the_heading_leaves_open_is_asked(heading, question):
    assert asked(levels_of(logged(heading, [4, 5]), is_interview=True)) == [question] * bool(
        question
    )


@pytest.mark.parametrize(
    ("unit", "ten_metres"),
    [("kPa", 98.0665), ("mbar", 980.665), ("psi", 14.22334), ("cmH2O", 1000), ("ft", 32.8084)],
)
def test_every_unit_of_a_height_gives_one_depth(unit, ten_metres):
    table = levels_of(logged(f"Level ({unit})", [ten_metres] * 2), sensor_depth="1800 cm")
    assert column(table, "level") == ["8.000 m"] * 2


@pytest.mark.parametrize(("later", "is_noted"), [("4.735 m", False), ("4.72 m", True)])
def test_the_first_tape_reading_fixes_the_sensor_and_later_ones_give_the_drift(later, is_noted):
    table = levels_of(HEIGHTS, dips=(Dip("10:02", later), Dip("10:00:30", "4.25 m")))
    assert numbers(table, "level") == [4, 4.5, 4.75]
    words = conversion_in_words(table.conversion)
    assert "The sensor was 18.000\u00a0m below" in words
    assert ("more than 20 mm" in words) == ("more than 20 mm" in said(table)) == is_noted


def test_a_tape_reading_from_before_the_start_still_counts():
    table = levels_of(HEIGHTS, dips=(Dip("", "4 m"),), start="10:01")
    assert table.rows == [{"time": "0 s", "level": "4.500 m"}, {"time": "60 s", "level": "4.750 m"}]


@pytest.mark.parametrize(
    ("answers", "path"),
    [
        ({"dips": (Dip("12:00", "4 m"),)}, "dips"),
        ({"dips": (Dip("10:00", "4"),)}, "dips"),
        ({"dips": (Dip("noon", "4 m"),)}, "dips"),
        ({"sensor_depth": "18 kg"}, "sensor_depth"),
        ({"sensor_depth": "1.8 m"}, "level_is"),  # the water would stand above the casing
        ({"level_is": "depth", "sensor_depth": "18 m"}, "sensor_depth"),
        ({"level_is": "absolute", "sensor_depth": "18 m"}, "barometer"),
        ({"level_is": "drawdown"}, "level_is"),
        ({"static_level": "5 m"}, "static_level"),
        ({"start": "10:05"}, "start"),
        ({"start": "10:02", "end": "10:01"}, "start"),
        ({"end": "teatime"}, "end"),
    ],
)
def test_an_answer_that_cannot_be_right_is_refused_by_name(answers, path):
    assert asked(levels_of(HEIGHTS, **answers)) == [path]


ABSOLUTE = logged("Abs Pres (mH2O)", [24.0, 23.6, 23.45], 1800, time="Date Time, GMT+02:00")


@pytest.mark.parametrize(
    "barometer",
    [
        file_of(logged("Baro (mH2O)", [10, 10.2], 3600)),
        file_of(logged("Temp (C),Pressure (hPa)", ["9,980.665", "9,1000.278"], 3600)),
        file_of(logged("Level (m),Barometric (m)", ["3,10", "3,10.2"], 3600)),
        file_of(logged("a,b", ["1,10", "1,10.2"], 3600), "b:m"),
        file_of(logged("Baro (m)", [10, 10.2], 3600, TEN - timedelta(hours=2), "Time (UTC)")),
    ],
    ids=["hourly", "hPa", "beside a level", "named", "on another clock"],
)
def test_the_air_is_taken_off_an_absolute_pressure(barometer):
    table = levels_of(ABSOLUTE, barometer=barometer, sensor_depth="18 m")
    assert numbers(table, "level") == [4, 4.5, 4.75]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (logged("Baro (m)", [10, 10], start=TEN - timedelta(days=1)), "does not cover"),
        (logged("a,b", ["1,10"] * 2, 3600), "Say which column"),
        (logged("Baro", [10, 10], 3600), "unit is not stated"),
        ("Time (min),Baro (m)\n0,10\n60,10", "dates and times"),
        ("Notes", "No times"),
    ],
)
def test_a_barometers_record_that_will_not_do_says_why(text, words):
    (problem,) = levels_of(ABSOLUTE, barometer=file_of(text), sensor_depth="18 m").problems
    assert problem.path == "barometer" and words in problem.message


def test_a_file_of_tape_readings_is_read_in_the_order_that_suits_the_record():
    data = logged("Level (m)", [14, 13.5], start=datetime(2024, 5, 3, 10))
    tape = file_of("When,Date time,DTW (m)\nam,5/3/2024 10:01,4.5\npm,9/9/2024 10:00,7")
    table = levels_of(data, order="dmy", dips_file=tape)
    assert numbers(table, "level") == [4, 4.5] and "were not used" in said(table)


@pytest.mark.parametrize(
    ("heading", "values", "answers"),
    [
        ("Drawdown (m)", [0, -0.5, -0.75], {}),
        ("Depth to water (m)", [6, 6.5, 6.75], {"static_level": "6 m"}),
        ("Level (m)", [6, 6.5, 6.75], {"static_level": "600 cm"}),
        ("Level (m)", [14, 13.5, 13.25], {"static_level": "6 m", "sensor_depth": "20 m"}),
        ("Abs Pres (mH2O)", [24, 23.5, 23.25], {"static_level": "start"}),
        ("Head (m)", [0, -0.5, -0.75], {"level_is": "negative-drawdown"}),
    ],
)
def test_each_way_to_log_a_drawdown_gives_the_same_one(heading, values, answers):
    assert numbers(drawdowns_of(logged(heading, values), **answers), "drawdown") == [0, 0.5, 0.75]


@pytest.mark.parametrize("heading", ["Head (m)", "Level Surface Elevation (m)", "Height (m)"])
def test_no_other_heading_is_assumed_to_be_a_depth(heading):
    assert asked(levels_of(logged(heading, [4, 5]))) == ["level_is"]


@pytest.mark.parametrize("heading", ["Depth to water (m bgl)", "Depth below ground level (m)"])
def test_a_depth_below_the_ground_needs_the_casings_height(heading):
    data = logged(heading, [1, 1.5])
    assert asked(levels_of(data)) == ["casing_height"]
    table = levels_of(data, casing_height="80 cm")
    assert numbers(table, "level") == [1.8, 2.3] and "casing_height=80 cm" in table.conversion
    assert numbers(drawdowns_of(data, static_level="1 m"), "drawdown") == [0, 0.5]


def test_in_situs_depth_is_not_assumed_to_be_the_depth_to_water():
    assert asked(levels_of("Log Data:\n" + logged("Depth (ft) (123)", [9, 8]))) == ["level_is"]


def test_a_drawdown_at_the_start_or_a_drift_is_said_whatever_the_static_level():
    answers = {
        "level_is": "height",
        "start": "10:00",
        "dips": (Dip("", "4 m"), Dip("10:02", "4.7 m")),
    }
    assert "at the start is 2.00 m" in said(drawdowns_of(HEIGHTS, static_level="2 m", **answers))
    table = drawdowns_of(HEIGHTS, static_level="start", **answers)
    assert numbers(table, "drawdown") == [0, 0.5, 0.75] and "more than 20 mm" in said(table)


def test_a_depth_in_a_standpipe_is_not_taken_for_its_head():
    assert asked(table_of("Time (s),Depth (cm)\n0,5", "falling_head", "series.0.readings")) == ["B"]


def test_a_static_level_is_not_taken_off_a_drawdown():
    assert asked(drawdowns_of(logged("Drawdown (m)", [0, 1]), static_level="6 m")) == [
        "static_level"
    ]


def test_a_bare_level_is_never_taken_for_drawdown_unless_someone_says_so():
    assert asked(drawdowns_of(HEIGHTS)) == ["level_is"]
    data = logged("Level (m)", [0, 0.5])
    assert numbers(drawdowns_of(data, fields={1: "drawdown"}), "drawdown") == [0, 0.5]
    # On a page that choice may be a remembered one, so it says nothing about the datum.
    foreign = drawdowns_of(logged("Pegel (m)", [6, 7]), fields={1: "drawdown"}, is_interview=True)
    assert asked(foreign) == ["level_is"]


@pytest.mark.parametrize(("wait", "questions"), [(0, []), (600, ["start"]), (7200, ["start"])])
def test_a_logger_that_ran_before_the_pump_is_noticed(wait, questions):
    seconds = np.arange(0, wait + 7200, 10) - wait
    theis = np.where(seconds > 0, exp1(60 / np.maximum(seconds, 1)), 0)  # u = 1 after a minute
    assert asked(drawdowns_of(logged("Drawdown (m)", theis.round(3), 10))) == questions


@pytest.mark.parametrize(
    ("data", "start", "end"),
    [
        (logged("DTW (m)", [5, 4, 4.5, 9]), "2024-05-14 10:01", "1403/02/25 10:02"),
        (logged("DTW (m)", [5, 4, 4.5, 9]), "۱۰:۰۱", "2 min"),
        (logged("DTW (m)", [5, 4, 4.5, 9], start=TEN.replace(hour=23, minute=59)), "0:00", "0:01"),
        ("Time (min),DTW (m)\n0,5\n1,4\n2,4.5\n3,9", "1", "120 s"),
        ("Time,DTW (m)\n23:59:00,5\n00:00:00,4\n00:01:00,4.5\n00:02:00,9", "00:00", "00:01"),
    ],
    ids=["dates", "time of day", "after midnight", "elapsed", "no dates"],
)
def test_the_start_and_the_end_can_be_given_as_the_record_has_them(data, start, end):
    table = levels_of(data, start=start, end=end)
    assert table.rows == [{"time": "0 s", "level": "4 m"}, {"time": "60 s", "level": "4.5 m"}]


def test_an_excluded_row_is_converted_too_and_one_with_no_time_is_refused():
    data = "Time (s),Level (m),Excluded\n0,14,\n30,2,yes\n60,13.5,"
    assert numbers(levels_of(data, sensor_depth="18 m"), "level") == [4, 16, 4.5]
    assert asked(levels_of(data + "\n,13.4,", sensor_depth="18 m")) == ["B5"]


def test_a_standpipes_transducer_gives_its_head():
    data = "Time (s),Gauge pressure (kPa)\n0,9.80665\n60,4.903325"
    table = table_of(data, "falling_head", "series.0.readings")
    assert column(table, "head") == ["1.000 m", "0.500 m"]
    assert "9806.65 Pa" in conversion_in_words(table.conversion)


@given(
    st.lists(st.integers(0, 9000), min_size=2, max_size=9),
    st.lists(st.integers(9500, 10500), min_size=9, max_size=9),
    st.integers(10, 40),
    st.integers(0, 8),
)
def test_a_simulated_well_comes_back_to_the_millimetre(millimetres, air, sensor, taped):
    depths, taped = [depth / 1000 for depth in millimetres], taped % len(millimetres)
    kilopascals = [
        f"{(sensor - depth + over / 1000) * 9.80665:.5f}"
        for depth, over in zip(depths, air, strict=False)
    ]
    table = levels_of(
        logged("Absolute pressure (kPa)", kilopascals),
        barometer=file_of(logged("Baro (mmH2O)", air)),
        dips=(Dip(f"10:0{taped}", f"{depths[taped]} m"),),
    )
    assert numbers(table, "level") == pytest.approx(depths, abs=1e-4)
    assert Conversion.of(table.conversion).sensor_depth == f"{sensor}.000 m"


def test_one_stored_conversion_reads_in_either_language_and_free_text_stays():
    line = Conversion(file="a;b.csv", holds="height", sensor_depth="18 m").as_line()
    assert conversion_in_words(f"{line}\nZeroed by hand.") == (
        "The readings are from the file a b.csv. The logger recorded the height of water above its "
        "sensor. The sensor was 18\u00a0m below the top of the casing. Zeroed by hand."
    )
    with writing_in("fa"):
        assert "۱۸" in conversion_in_words(line) and "sensor" not in conversion_in_words(line)
