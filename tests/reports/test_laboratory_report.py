import math
from dataclasses import replace

import pypdfium2
import pytest

from permeability_app.management.demo.laboratory import (
    CORE_CLAY,
    FILTER_SAND,
    TABLE_3_CONSTANT,
    TABLE_3_FALLING,
)
from permeability_app.reports.heading import Heading
from permeability_app.reports.rendering import render_html, render_pdf, typeset
from permeability_app.sheets.reduction import reduce_sheet
from tests.samples import constant_head, falling_head, pdf_pages, trial

SIGNED = Heading(
    "en",
    lab_name="Test Lab",
    lab_address="1 Lab Street",
    client="Owner",
    project="Dam",
    job_number="103/3",
    testers=["The tester"],
    number="R-2026-0007",
    signer="The signer",
    signed_on="2026-03-21",
)


def pdf_of(sheet, heading=SIGNED):
    return render_pdf(sheet, reduce_sheet(sheet), heading)


def as_the_eye_reads(pdf):
    """Each line's characters from left to right, by where they are drawn, without spaces."""
    with pypdfium2.PdfDocument(pdf) as document:
        text = document[0].get_textpage()
        marks = [
            (text.get_charbox(index, loose=True), text.get_text_range(index, 1))
            for index in range(text.count_chars())
        ]
    marks = [((box[1] + box[3]) / 2, box[0], each) for box, each in marks if each.strip()]
    return {
        "".join(
            each for y, _x, each in sorted(marks, key=lambda mark: mark[1]) if abs(y - level) < 5
        )
        for level in {round(y) for y, _x, _each in marks}
    }


def test_table_3_in_english():
    (page,) = pdf_pages(pdf_of(TABLE_3_CONSTANT | {"tested_on": "1403/05/12"}))
    for wanted in (
        *("Test Lab", "1 Lab Street", "R-2026-0007", "Page 1 of 1", "Owner", "103/3"),
        *("Publication 188", "2 August 2024", "21 March 2026", "The tester", "The signer"),
        *("500 × 8.6", "85.72 × 590 × 60", "1.42 × 10", "0.50"),
    ):
        assert wanted in page
    assert "DRAFT" not in page


@pytest.mark.parametrize(
    ("digits", "figures"),
    [
        ("persian", ["۱٫۴۲×۱۰−۳cm/s", "۸۵٫۷۲×۵۹۰×۶۰", "۸٫۶cm", "R-2026-0007", "۱۴۰۵"]),
        ("latin", ["1.42×10−3cm/s", "85.72×590×60", "8.6cm", "1405"]),
    ],
)
def test_table_3_in_persian_fits_a_page_and_no_number_is_scrambled(digits, figures):
    pdf = pdf_of(TABLE_3_CONSTANT, replace(SIGNED, language="fa", digits=digits))
    assert len(pdf_pages(pdf)) == 1
    lines = as_the_eye_reads(pdf)
    for figure in figures:
        assert any(figure in line for line in lines), figure


@pytest.mark.parametrize("sheet", [TABLE_3_FALLING, FILTER_SAND, CORE_CLAY], ids=range(3))
def test_a_usual_test_fits_one_page(sheet):
    assert len(pdf_pages(pdf_of(sheet, replace(SIGNED, language="fa")))) == 1


def test_long_tables_and_names_flow_on_and_a_draft_is_marked_on_every_page():
    trials = [trial(volume=f"{500 + number} cm3") for number in range(70)]
    heading = Heading("en", project="Very long name " * 20, description="W" * 400)
    pages = pdf_pages(pdf_of(constant_head(trials=trials), heading))
    assert len(pages) > 1
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page
        assert "DRAFT" in page.replace(" ", "")
    assert all(f" {500 + number} " in " ".join(pages) for number in range(70))


def test_a_loggers_record_is_thinned_and_says_so():
    readings = [{"time": f"{t} s", "head": f"{math.exp(-t / 5000):.6f} m"} for t in range(5000)]
    readings[1234] |= {"exclude": True, "reason": "bench knocked"}
    sheet = falling_head(trials=[], series=[{"temperature": "20 C", "readings": readings}])
    html = render_html(sheet, reduce_sheet(sheet), SIGNED)
    assert "thinned to 85 of 5000 readings" in html
    assert "Reading 1235 is excluded" in html and "bench knocked" in html
    assert html.count('class="excluded"') == 1


def test_users_text_stays_text():
    text = '<b>=1+1</b> $x$ 6" casing'
    assert (
        pdf_pages(pdf_of(constant_head(remarks=text), replace(SIGNED, client=text)))[0].count(text)
        == 2
    )


def test_the_renderer_opens_no_file(tmp_path):
    (style := tmp_path / "style.css").write_text("body::after { content: 'leaked' }")
    with pytest.raises(BaseException, match="Error fetching"):
        typeset(f'<link rel="stylesheet" href="{style.as_uri()}">')
