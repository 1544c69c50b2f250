"""The rules of docs/input.md."""

import math
from contextlib import suppress
from datetime import date

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from permeability_app.language.dates import date_as_typed, date_in_words
from permeability_app.language.script import writing_in
from permeability_app.sheets.typed import Unreadable, units
from permeability_app.sheets.typed.dates import read_date
from permeability_app.sheets.typed.numbers import read_number
from permeability_app.sheets.typed.quantities import read_measure, read_quantity

READ_AS = {
    8.6: ["۸٫۶", "٨٫٦", "۸.۶", "8,6", "۸/۶", "۸،۶", "\u200f 8.6\u00a0", "+8.6", "8.60"],
    0.125: ["0,125", ".125", "۰/۱۲۵"],
    1250: ["1 250", "۱٬۲۵۰", "1\u202f250", "1250."],
    1.25: ["1.250", "۱/۲۵۰", "۱٫۲۵۰"],
    1250.5: ["1,250.5", "1.250,5", "1 250,5", "۱٬۲۵۰٫۵", "1250,500", "1.250,500"],
    1250000: ["1,250,000", "1.250.000", "1 250 000"],
    0.0014: ["1.4e-3", "1.4E-003", "1.4×10^-3", "1.4×10⁻³", "1,4 x 10^(-3)", "۱/۴×۱۰^−۳"],
    0.001: ["10^-3", "10⁻³", "0.001 0"],
    -0.5: ["−0.5", "-0,5", "\u200e−\u200e۰٫۵"],
    0: ["0", "۰", "0.000", "0e5"],
}
REFUSED = [
    *(
        "8/6",
        "۸/6",
        "۱ ۱/۲",
        "۱/۲/۳",
        "1,250",
        "۱,۲۵۰",
        "8 6",
        "12 34",
        "1 2345",
        "0 125",
        "5\t250",
    ),
    *("nan", "inf", "1e999", "1e-999", "12..5", "1,2,3", "1.2.3", "۱٬۲۵", "1,25.5", "2*4.3"),
    *("", "-", "--1", "1-2", "1e", "0x10", "1_000", "½", "10²5", "9" * 200, "1,250e3", "8\u200f6"),
]


@pytest.mark.parametrize(
    ("typed", "value"), [(typed, value) for value, forms in READ_AS.items() for typed in forms]
)
def test_numbers(typed, value):
    assert read_number(typed) == value


@pytest.mark.parametrize("typed", REFUSED)
def test_unclear_numbers_are_refused(typed):
    with pytest.raises(Unreadable):
        read_number(typed)


def test_an_ambiguous_comma_shows_both_readings():
    with pytest.raises(Unreadable, match=r"1250 or 1\.250"):
        read_number("1,250")


@pytest.mark.parametrize(
    ("typed", "dimension", "si"),
    [
        *((f"500 {u}", units.VOLUME, 5e-4) for u in ("ml", "mL", "cc", "CM3", "cm³", "سی سی")),
        *((f"2 {u}", units.VOLUME, 2e-3) for u in ("l", "L", "lit", "ليتر")),
        *((f"20{u}", units.TEMPERATURE, 20) for u in ("°C", " C", " degC", "℃", " ºC")),
        ("68 °F", units.TEMPERATURE, 20),
        ("۸/۶ سانتی‌متر", units.LENGTH, 0.086),
        ("۸۵/۷۲ سانتیمتر مربع", units.AREA, 85.72e-4),
        ("۶۰ لیتر بر دقیقه", units.FLOW, 1e-3),
        ('6"', units.LENGTH, 0.1524),
        ("1 kgf/cm²", units.PRESSURE, 98066.5),
        ("1 mpa", units.PRESSURE, 1e6),
        ("1 US gal", units.VOLUME, 3.785411784e-3),
        ("1:30 min", units.TIME, 90),
        ("1:30 h", units.TIME, 5400),
        ("0:01:30", units.TIME, 90),
        ("۱:۳۰٫۵ دقیقه", units.TIME, 90.5),
    ],
)
def test_quantities(typed, dimension, si):
    assert read_quantity(typed, dimension) == pytest.approx(si, rel=1e-12)


@pytest.mark.parametrize(
    ("typed", "dimension", "cause"),
    [
        ("۱/۲ in", units.LENGTH, "fraction"),
        ("8.6", units.LENGTH, "Add a unit"),
        ("8.6 s", units.LENGTH, "measures time"),
        ("8.6 furlong", units.LENGTH, "not a known unit"),
        ("5 ft 6 in", units.LENGTH, "not a known unit"),
        ("3 gal", units.VOLUME, "which gallon"),
        ("1 mPa", units.PRESSURE, "not a known unit"),
        ("5 m", units.TIME, "measures length"),
        ("1:30", units.TIME, "counts"),
        ("1:30 s", units.TIME, "counts"),
        ("1:30:50 min", units.TIME, "counts"),
        ("1:75 min", units.TIME, "not a time"),
    ],
)
def test_unclear_quantities_name_the_cause(typed, dimension, cause):
    with pytest.raises(Unreadable, match=cause):
        read_quantity(typed, dimension)


def test_factors_agree_with_pint():
    registry = pint.UnitRegistry()
    renamed = {"US gal": "US_liquid_gallon", "imp gal": "imperial_gallon", "2": "**2", "3": "**3"}
    for dimension in set(units.DIMENSIONS) - {units.ANGLE}:
        # A metre of water follows the 9810 N/m³ of the methods, not Pint's standard gravity.
        for unit in (each for each in dimension.units if each.name != "mH2O"):
            name = unit.name
            for ours, theirs in renamed.items():
                name = name.replace(ours, theirs)
            amount = registry.Quantity(7.0, name)
            si = amount.to("degC") if dimension is units.TEMPERATURE else amount.to_base_units()
            assert unit.to_si(7.0) == pytest.approx(si.magnitude, rel=1e-9), unit.name


def test_every_spelling_finds_its_own_unit():
    for dimension in units.DIMENSIONS:
        for unit in dimension.units:
            for spelling in (unit.symbol, *unit.spellings):
                assert read_measure(f"2 {spelling}", dimension).unit is unit, spelling


@given(
    st.floats(1e-9, 1e9), st.sampled_from(["٫", "/", "."]), st.sampled_from(units.LENGTH.units[:3])
)
def test_persian_and_latin_spellings_agree(value, mark, unit):
    latin = f"{value:.9f}"
    persian = latin.translate(str.maketrans("0123456789.", "۰۱۲۳۴۵۶۷۸۹" + mark))
    assert read_quantity(f"{persian}{unit.name}", units.LENGTH) == unit.to_si(float(latin))
    assert read_quantity(f"{latin} {unit.name}", units.LENGTH) == unit.to_si(float(latin))


@given(st.text("0159۰۵.,٫٬/ :eE-+×x^⁻³()msh\u200f", max_size=12) | st.text(max_size=12))
def test_any_text_gives_a_finite_value_or_a_message(typed):
    for dimension in (units.LENGTH, units.TIME):
        with suppress(Unreadable):
            assert math.isfinite(read_quantity(typed, dimension))
        with suppress(Unreadable):
            assert math.isfinite(read_quantity(f"{typed} {dimension.units[1].name}", dimension))
    with suppress(Unreadable):
        assert 1900 <= read_date(typed).year <= 2121


@pytest.mark.parametrize(
    ("typed", "order", "day"),
    [
        # Nowruz 1403 fell on 20 March 2024, and that year was a leap year.
        ("1403/05/12", None, date(2024, 8, 2)),
        ("۱۴۰۳-۰۵-۱۲", None, date(2024, 8, 2)),
        ("12/05/1403", "mdy", date(2024, 8, 2)),
        ("1403/12/30", None, date(2025, 3, 20)),
        ("2025-04-03", "mdy", date(2025, 4, 3)),
        ("03/04/2025", "dmy", date(2025, 4, 3)),
        ("03/04/2025", "mdy", date(2025, 3, 4)),
        ("04/25/2025", None, date(2025, 4, 25)),
    ],
)
def test_dates(typed, order, day):
    assert read_date(typed, order) == day


@pytest.mark.parametrize(
    "typed", ["03/04/2025", "1404/12/30", "2025-02-30", "03/04/25", "1700/1/1"]
)
def test_unclear_or_impossible_dates_are_refused(typed):
    with pytest.raises(Unreadable):
        read_date(typed)


@given(st.dates(date(1950, 1, 1), date(2100, 1, 1)), st.sampled_from(["en", "fa"]))
def test_a_date_that_we_fill_in_reads_back(day, language):
    with writing_in(language):
        assert read_date(date_as_typed(day)) == day


@given(st.dates(date(1925, 1, 1), date(2119, 12, 31)), st.sampled_from(["en", "fa"]))
def test_a_date_is_read_as_the_pages_write_it(day, language):
    with writing_in(language):
        assert read_date(date_in_words(day)) == day


def test_a_months_name_is_read_only_in_its_own_calendar():
    for typed in ("3-Sep-2031", "3rd sept. 2031", "September 3, 2031"):
        assert read_date(typed) == date(2031, 9, 3)
    for typed in ("3 Jan 1409", "3 دی 2031", "31 Feb 2031", "3 Ju 2031", "3 Jan 31", "3 Mayo 2031"):
        with pytest.raises(Unreadable):
            read_date(typed)
