"""Loggers' layouts, and the faults that their clocks have."""

from datetime import datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from permeability_app.sheets.problems import SheetRefused
from permeability_app.sheets.reduction import reduce_sheet
from tests.exchange.logger_layouts import FILES, LAYOUTS, SECONDS, SENSOR, TAPE
from tests.exchange.table_files import (
    FOLDER,
    LEFRANC,
    LEFRANC_K,
    asked,
    column,
    drawdowns_of,
    levels_of,
    numbers,
    said,
)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_times_and_k(layout):
    data, answers = LAYOUTS[layout]
    table = levels_of(data, **answers)
    assert numbers(table, "time") == SECONDS
    result = reduce_sheet(LEFRANC | {"readings": table.rows})
    assert result["k"] == pytest.approx(LEFRANC_K, rel=0.005)


@pytest.mark.parametrize(
    "gap", ["", "NAN", "-999", "-9999.0", "-999,9", "#N/A", "---", "-7999", "99.999", "999"]
)
def test_a_gap_is_passed_over_and_named(gap):
    table = drawdowns_of(f"Time (min);Drawdown (m)\n1;0,5\n2;{gap}\n3;0,7")
    assert column(table, "time") == ["1 min", "3 min"] and "not read: 3." in said(table)


def test_nines_among_readings_of_their_size_are_a_reading():
    assert len(drawdowns_of("Time (min),Drawdown (cm)\n1,80\n2,99.9\n3,110").rows) == 3


def test_a_word_that_is_no_mark_of_a_gap_is_a_fault():
    assert asked(drawdowns_of("Time (min),Drawdown (m)\n1,0.5\n2,dry\n3,0.7")) == ["B3"]


def test_an_excluded_gap_does_not_let_the_next_one_through():
    table = drawdowns_of("Time (min),Drawdown (m),Excluded\n1,-999,yes\n2,-999,\n3,0.7,")
    assert column(table, "time") == ["1 min", "3 min"]


def test_a_twelve_hour_clock_is_not_taken_for_a_night():
    assert asked(levels_of("Date,Time,DTW (m)\n2024-05-14,12:50,4\n,1:00,4.1")) == ["B3"]


def stamped(*times):
    rows = (f"{time},{4 + count / 100:.2f}" for count, time in enumerate(times))
    return "\n".join(["Date time,Depth to water (m)", *rows])


def on(day, *clocks):
    return stamped(*(f"{day} {clock}" for clock in clocks))


def test_a_clock_that_goes_back_in_autumn_is_undone():
    table = levels_of(on("2024-10-27", "02:20", "02:40", "02:00", "02:20", "02:40", "03:00"))
    assert numbers(table, "time") == [0, 1200, 2400, 3600, 4800, 6000]
    assert "changed at row 4" in said(table)


def test_a_jump_in_spring_is_asked_about_but_a_pause_by_day_is_not():
    clocks = ("01:20", "01:40", "03:00", "03:20")
    assert asked(levels_of(on("2024-03-31", *clocks))) == ["clock_changed"]
    for answer, last in (("yes", 3600), ("no", 7200)):
        assert (
            numbers(levels_of(on("2024-03-31", *clocks), clock_changed=answer), "time")[-1] == last
        )
    assert asked(levels_of(on("2024-03-31", "11:20", "11:40", "13:00", "13:20"))) == []


def test_offsets_from_utc_carry_a_record_through_the_change():
    data = on("2024-03-31", "01:40+01:00", "03:00+02:00", "01:20Z")
    assert numbers(levels_of(data), "time") == [0, 1200, 2400]


def test_a_time_that_repeats_or_goes_back_is_named():
    table = levels_of(on("2024-05-14", "10:00", "10:01", "10:01", "10:02"))
    assert numbers(table, "time") == [0, 60, 120] and "not read: 4." in said(table)
    assert asked(levels_of(on("2024-05-14", "10:00", "10:11", "10:02", "10:03"))) == ["A4"]
    rounded = levels_of(on("2024-05-14", *["10:00"] * 4, *["10:01"] * 4))
    assert asked(rounded) == ["A"] and "lost its seconds" in rounded.problems[0].message


@pytest.mark.parametrize(
    ("days", "hours"),
    [
        (("05/06/24", "05/07/24"), 1),  # month first
        (("05/06/24", "06/06/24"), 1),
        (("24/02/28", "24/02/29"), 1),
        (("03/07/30", "03/08/01"), 1),  # Mehr has 30 days, where July has 31
        (("31.12.99", "01.01.00"), 1),
    ],
)
def test_a_short_year_is_read_in_the_order_that_makes_one_night(days, hours):
    table = levels_of(stamped(f"{days[0]} 23:30", f"{days[1]} 00:30"), order="dmy")
    assert numbers(table, "time") == [0, hours * 3600]


@given(
    st.datetimes(datetime(2005, 1, 1), datetime(2026, 1, 1)).map(
        lambda at: at.replace(microsecond=0)
    ),
    st.lists(st.integers(1, 1700), min_size=1, max_size=8),
    st.sampled_from(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%m/%d/%y", "%d.%m.%y", "%d %b %Y"]),
    st.sampled_from([" %H:%M:%S", " %I:%M:%S %p", "T%H:%M:%S+03:30"]),
)
def test_any_spelling_of_the_dates_gives_the_same_seconds(start, steps, day, clock):
    seconds = [sum(steps[:count]) for count in range(len(steps) + 1)]
    data = stamped(*(f"{start + timedelta(seconds=time):{day}{clock}}" for time in seconds))
    assert numbers(levels_of(data), "time") == seconds


SEEDS = FILES + [file.read_bytes() for file in sorted(FOLDER.glob("*.csv"))]
SPLICES = [b"", b"\n", b",", b";", b'"', b":", b"-", b"9", b"99999", b"NAN", b"e308", b"\xff", b"<"]


@given(st.data())
def test_a_damaged_record_is_read_or_refused_in_words(data):
    file = data.draw(st.sampled_from(SEEDS))
    for _splice in range(data.draw(st.integers(1, 4))):
        at, cut = data.draw(st.integers(0, len(file))), data.draw(st.integers(0, 12))
        file = file[:at] + data.draw(st.sampled_from(SPLICES)) + file[at + cut :]
    answers = data.draw(st.sampled_from([{}, SENSOR, TAPE, {"start": "23:58"}, {"end": "100 s"}]))
    try:
        table = data.draw(st.sampled_from([levels_of, drawdowns_of]))(file, **answers)
    except SheetRefused as refused:
        assert refused.problems[0].message
    else:
        assert table.rows or table.problems
        assert all(problem.message for problem in table.problems)
