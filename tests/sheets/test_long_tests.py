"""Records that are read for days: dates in either calendar, and a temperature at each reading."""

import math
from datetime import datetime, timedelta
from itertools import accumulate

import pytest
from django.template.loader import render_to_string
from hypothesis import given
from hypothesis import strategies as st

from permeability_app.language.dates import moment_as_typed
from permeability_app.language.script import writing_in
from permeability_app.sheets.elapsed import ElapsedScale, dated_records
from permeability_app.sheets.reduction import reduce_sheet
from permeability_app.sheets.registry import KINDS
from permeability_app.sheets.transcript import Transcript
from tests.samples import codes, problems

MODEL = KINDS["falling_head"].model
DECAY = 0.005  # of ln h, in an hour
CLAY_K = 0.5 * 10 / 80 * DECAY / 3600 / 100  # m/s: a·L/A × decay (Publication 188, 1-3)


def clay(times, hours, outlet=0.0, **changes):
    """A head of 100 cm above the outlet that dies away, read at these times."""
    readings = [
        {"time": time, "head": f"{outlet + 100 * math.exp(-DECAY * hour):.6f} cm"}
        for time, hour in zip(times, hours, strict=True)
    ]
    sizes = {"length": "10 cm", "area": "80 cm2", "standpipe_area": "0.5 cm2"}
    series = [{"temperature": "20 degC", "readings": readings}]
    return {"kind": "falling_head", **sizes, "series": series, **changes}


def readings_of(sheet):
    return sheet["series"][0]["readings"]


def mornings(count, **changes):
    times = [f"2025-03-{10 + day} 08:00" for day in range(count)]
    return clay(times, range(0, 24 * count, 24), **changes)


def printed(sheet):
    return Transcript.of(MODEL, sheet, reduce_sheet(sheet)).cards["series"][0].tables["readings"]


def texts(table, row):
    return [cell.text for cell in table.lines[row].cells]


@pytest.mark.parametrize(
    ("times", "hours"),
    [
        (["2025-03-04 23:30", "2025-03-05 00:30", "2025-03-05T12:00:00"], [0, 1, 12.5]),
        (["2024-02-28 08:00", "2024-02-29 8:00 pm", "2024-03-01 08:00"], [0, 36, 48]),
        (["30/12/2024 08:00", "31.12.2024 08:00", "01/01/2025 08:00"], [0, 24, 48]),
        (["1404/06/30 08:00", "1404/06/31 08:00", "08:00 1404/07/01"], [0, 24, 48]),
        (["۱۴۰۳/۱۲/۲۹ ۰۸:۰۰", "۱۴۰۳/۱۲/۳۰ ۰۸:۰۰", "۱۴۰۴/۰۱/۰۱ ۰۸:۳۰"], [0, 24, 48.5]),
        (["2025-03-20 08:00", "1404/01/01 08:00", "٢٠٢٥-٠٣-٢٢ ٠٨:٠٠"], [0, 24, 48]),
    ],
    ids=["midnight", "leap day", "year last", "Mehr", "Nowruz", "both calendars"],
)
def test_dates_give_the_time_between_readings(times, hours):
    sheet = clay(times, hours)
    assert reduce_sheet(sheet)["k20"] == pytest.approx(CLAY_K, rel=1e-4)
    elapsed = dict(dated_records(MODEL, sheet))["series.0.readings"]
    assert list(elapsed.values()) == [hour * 3600 for hour in hours]


@given(
    st.datetimes(datetime(1990, 1, 1), datetime(2024, 1, 1)),
    st.lists(
        st.tuples(st.integers(600, 4 * 86400), st.sampled_from(["en", "fa"])),
        min_size=2,
        max_size=6,
    ),
)
def test_any_dates_in_any_calendar_give_the_k_of_their_elapsed_times(start, steps):
    start = start.replace(microsecond=0)
    seconds = list(accumulate(step for step, _language in steps))
    times = []
    for second, (_step, language) in zip(seconds, steps, strict=True):
        with writing_in(language):
            times.append(moment_as_typed(start + timedelta(seconds=second)))
    result = reduce_sheet(clay(times, [second / 3600 for second in seconds]))
    assert result["k20"] == pytest.approx(CLAY_K, rel=1e-3)
    assert result["ended_at"] == (start + timedelta(seconds=seconds[-1])).isoformat()


@pytest.mark.parametrize(
    ("time", "cause"),
    [
        ("1440 min", "have a date"),
        ("08:00 h", "have a date"),
        ("2025-03-11", "time of day"),
        ("2025-03-11 25:00", "time of day"),
        ("11/03/2025 08:00", "could be swapped"),
        ("1404/12/30 08:00", "no such date"),
        ("2025-03-09 08:00", "later than"),
    ],
)
def test_a_cell_that_does_not_fit_a_dated_record_is_refused_by_name(time, cause):
    sheet = mornings(3)
    readings_of(sheet)[1]["time"] = time
    ((path, message),) = problems(sheet).items()
    assert path == "series.0.readings.1.time" and cause in message


def test_a_half_typed_time_leaves_the_other_rows_their_elapsed_times():
    sheet = mornings(3)
    readings_of(sheet)[1]["time"] = "2025 min"
    assert dict(dated_records(MODEL, sheet)) == {"series.0.readings": {0: 0, 2: 48 * 3600}}


@pytest.mark.parametrize(
    ("seconds", "last"),
    [([0, 86400], "24 h"), ([0, 87300], "24.25 h"), ([60, 259200], "4320 min"), ([0, 5], "5 s")],
)
def test_elapsed_times_are_in_a_unit_that_shows_the_shortest_step(seconds, last):
    scale = ElapsedScale.of(seconds)
    assert f"{scale.number(seconds[-1])} {scale.unit.symbol}" == last


@pytest.mark.parametrize("dated", [{"tested_on": "2025-03-19"}, {}])
@pytest.mark.parametrize(("label", "days_apart"), [("successive days", 1), ("one day", 0)])
def test_each_answer_to_the_clock_time_question_gives_its_own_k(dated, label, days_apart):
    sheet = clay(["8:00 h", "8:15 h", "8:20 h", "8:50 h"], [0, 24.25, 48.333, 72.833], **dated)
    (doubt,) = (each for each in reduce_sheet(sheet)["warnings"] if each["code"] == "days_unclear")
    assert doubt["severity"] == "doubt"
    (mend,) = (each for each in doubt["mends"] if label in each["label"])
    as_one_day = reduce_sheet(sheet)["k20"]
    for path, value in mend["set"].items():
        readings_of(sheet)[int(path.split(".")[3])]["time"] = value
    wanted = CLAY_K if days_apart else as_one_day
    assert reduce_sheet(sheet)["k20"] == pytest.approx(wanted, rel=1e-3)
    assert "days_unclear" not in codes(sheet)


def warming_clay():
    """Two days at 10 °C and two at 30 °C, with a minute between."""
    # IAPWS 2008 gives 1.3059, 1.0016 and 0.7972 mPa·s at 10, 20 and 30 °C.
    cold, warm = 24 * 1.0016 / 1.3059, 24 * 1.0016 / 0.7972
    times = [f"2025-03-{each}" for each in ("10 08:00", "11 08:00", "12 08:00", "12 08:01")]
    times += ["2025-03-13 08:01", "2025-03-14 08:01"]
    sheet = clay(times, accumulate([0, cold, cold, 1 / 60, warm, warm]))
    del sheet["series"][0]["temperature"]
    for reading, degrees in zip(readings_of(sheet), (10, 10, 10, 30, 30, 30), strict=True):
        reading["temperature"] = f"{degrees} degC"
    return sheet


def test_a_temperature_at_each_reading_straightens_a_record_that_warmed():
    result = reduce_sheet(warming_clay())
    assert result["k20"] == pytest.approx(CLAY_K, rel=2e-3)
    assert result["determinations"][0]["temperature_range"] == [10, 30]
    assert not [each for each in result["warnings"] if each["severity"] == "doubt"]
    working = render_to_string("kinds/falling_head/working.html", {"result": result})
    assert "Record 1 was corrected reading by reading" in working


def test_a_reading_without_a_temperature_takes_the_records_or_its_neighbours():
    sheet = warming_clay()
    whole = reduce_sheet(sheet)["k20"]
    del readings_of(sheet)[1]["temperature"]
    assert reduce_sheet(sheet)["k20"] == pytest.approx(whole)
    sheet["series"][0]["temperature"] = "5 degC"
    assert reduce_sheet(sheet)["determinations"][0]["temperature_range"] == [5, 30]


@pytest.mark.parametrize(
    ("language", "moment"), [("en", "11 Mar 2025, 08:00"), ("fa", "۲۱ اسفند ۱۴۰۳، ۰۸:۰۰")]
)
def test_a_dated_table_prints_its_dates_elapsed_times_and_heads_above_the_outlet(language, moment):
    sheet = mornings(3, outlet=12.5, outlet_level="125 mm")
    with writing_in(language):
        table = printed(sheet)
    assert reduce_sheet(sheet)["k20"] == pytest.approx(CLAY_K, rel=1e-4)
    assert [column.unit for column in table.columns] == ["", "h", "cm", "cm", "cm"]
    # The head is 100·exp(−0.12), and the drop is the rest of the 100.
    assert texts(table, 1) == [moment, "24", "101.192044", "88.6920", "11.3080"]


def test_a_thinned_table_counts_from_the_first_reading_that_is_used():
    start, hours = datetime(2025, 3, 10), range(600)
    sheet = clay([str(start + timedelta(hours=hour)) for hour in hours], hours)
    for reading in readings_of(sheet)[:101]:
        reading |= {"exclude": True, "reason": "Swelling"}
    table = printed(sheet)
    assert table.thinned and texts(table, -1)[1] == "498"
    assert table.exclusions == [(1, 101, "Swelling")]


def test_rows_excluded_together_are_printed_as_one_line():
    sheet = mornings(9)
    for index, reason in {2: "Air", 3: "Air", 4: "Air", 5: "Leak", 7: "Leak"}.items():
        readings_of(sheet)[index] |= {"exclude": True, "reason": reason}
    html = render_to_string("kinds/table_notes.html", {"table": printed(sheet)})
    assert html.count("excluded:") == 3
    for words in ("Readings 3 to 5 are", "Reading 6 is", "Reading 8 is"):
        assert f"{words} excluded:" in html
