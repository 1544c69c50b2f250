"""Marks that a Persian reader takes for digits, and names that Persian would turn round."""

import re

import pytest

from permeability_app.language.script import with_latin_in_order, writing_in
from permeability_app.plots.canvas import Drawing, tick_text
from permeability_app.reports.heading import Heading
from permeability_app.reports.rendering import render_html, typeset
from permeability_app.reports.tags import own_text
from permeability_app.sheets.typed.units import UNITS
from tests.reports.test_appendices import words_of
from tests.reports.test_laboratory_report import as_the_eye_reads
from tests.samples import EXAMPLES, example_result

pytestmark = pytest.mark.xdist_group("examples")  # so that each is solved once

WITH_A_SLASH = sorted({unit.symbol for unit in UNITS.values() if "/" in unit.symbol}, key=len)
UNIT = re.compile("|".join(map(re.escape, ["L/min/m", "m³/s/m", *reversed(WITH_A_SLASH)])))


def test_no_example_divides_with_a_slash_or_prints_a_raised_dot(monkeypatch):
    monkeypatch.setattr("permeability_app.reports.rendering.charts_of", lambda *_: [])
    heading = Heading(
        "fa", lab_name="آزمایشگاه", borehole="۱۵", sample="۳", depth=3, cited=["R-1", "R-2"]
    )
    found = set()
    for case in EXAMPLES:
        if "expect" in case:
            page = render_html(case["sheet"], example_result(case["name"]), heading)
            found |= set(re.findall(".{0,12}[/·].{0,12}", UNIT.sub("", words_of(page))))
    assert found == set()


@pytest.mark.parametrize(
    ("name", "latin"),
    [
        ("گمانهٔ BH 15 شمالی", "BH 15"),
        ("نمونهٔ 2-B", "2-B"),
        ("نمونهٔ ۲-B", "۲-B"),
        ("کیلومتر 12+500", "12+500"),
        ("شن 2-3 mm تمیز", "2-3 mm"),
        ("تراز -5", "-5"),
        ("سد Karun 3، جناح چپ", "Karun 3"),
    ],
)
def test_a_latin_name_is_kept_whole_inside_persian(name, latin):
    assert re.findall("<(.*?)>", with_latin_in_order(name, "<", ">")) == [latin]


def test_such_names_keep_their_order_on_paper():
    names = "<br>".join(own_text(name) for name in ("گمانهٔ BH 15 شمالی", "نمونهٔ 2-B"))
    lines = " ".join(as_the_eye_reads(typeset(f'<html dir="rtl">{names}')))
    assert "BH15" in lines and "2-B" in lines


@pytest.mark.parametrize(
    ("digits", "pieces"), [("persian", ["۲٫۵×۱۰", "−۷"]), ("latin", ["2.5×10⁻⁷"])]
)
def test_a_plots_powers_of_ten_are_in_the_labs_digits(digits, pieces):
    drawing = Drawing("power", "", (30, 10))
    with writing_in("fa", digits):
        drawing.figure.text(0.5, 0.5, tick_text(2.5e-7))
    assert re.findall("<!-- (.*?) -->", drawing.svg().decode()) == pieces
